import { afterAll, expect, test } from "vitest";
import { temporaryFolder } from "../support/files.ts";
import { edgesOf, indexOf, parsers, sitesOf } from "./support.ts";

afterAll(() => parsers.close());

/** Keeps the edges to members, since those to the classes only show their construction. */
async function memberSites(files: Record<string, string>) {
  const lines = (await sitesOf(files)).split("\n").filter((line) => /\.(?:go|run)\b/.test(line));
  return `\n${lines.join("\n")}\n`;
}

test("each type that a variable, a field or a result may have gets an edge", async () => {
  const files = {
    "a.py": `class A:
    def go(self): pass
class B:
    def go(self): pass
class Sub(A):
    def go(self): pass
def straight():
    s = A()
    s = B()
    s.go()
def branches(x):
    s = A()
    if x:
        s = B()
        s.go()
    s.go()
def loop(xs):
    s = A()
    for x in xs:
        s.go()
        s = B()
def union(s: A | B, t: Union[None, A, B], u: A | None):
    s.go()
    t.go()
    u.go()
class Holder:
    shared = A()
    def __init__(self, base: A):
        self.own = A()
        self.base = base
    def swap(self):
        self.own = B()
        self.shared = B()
        self.base = Sub()
    def use(self):
        self.own.go()
        self.shared.go()
        self.base.go()
top = A()
if X:
    top = B()
top.go()
`,
    "b.rb": `class A; def go; end; end
class B; def go; end; end
def modifier(x)
  v = A.new
  v = B.new if x
  v.go
end
def block(xs)
  v = A.new
  xs.each { v = B.new }
  v.go
end
def straight
  v = A.new
  v = B.new
  v.go
end
`,
    "c.ts": `class A { go() {} }
class B { go() {} }
function make(x) { if (x) return new A(); return new B(); }
make(1).go();
export function local() {
  let p = new A();
  const swap = () => { p = new B(); };
  p.go();
}
let top = new A();
export function swap() { top = new B(); }
top.go();
class Holder {
  own = new A();
  swap() { this.own = new B(); }
  use(each: (A | B)[], one: A | B) {
    this.own.go();
    one.go();
  }
}
`,
    "d.php": `<?php
class A { function go() {} }
class B { function go() {} }
function f($x) {
  $v = new A();
  if ($x) { $v = new B(); }
  $v->go();
}
`,
  };
  expect(await memberSites(files)).toMatchInlineSnapshot(`
    "
    a.py:10 call B.go
    a.py:15 call B.go
    a.py:16 call A.go?, call B.go?
    a.py:20 call A.go?, call B.go?
    a.py:23 call A.go?, call B.go?
    a.py:24 call A.go?, call B.go?
    a.py:25 call A.go
    a.py:36 call A.go?, call B.go?, uses Holder
    a.py:37 call A.go?, call B.go?, uses Holder.shared
    a.py:38 call A.go, uses Holder
    a.py:42 call A.go?, call B.go?, uses top:39, uses top:41
    b.rb:6 call A.go?, call B.go?
    b.rb:11 call A.go?, call B.go?
    b.rb:16 call B.go
    c.ts:4 call A.go?, call B.go?, call make
    c.ts:8 call A.go?, call B.go?
    c.ts:12 call A.go?, call B.go?, uses top
    c.ts:17 call A.go?, call B.go?, uses Holder.own
    c.ts:18 call A.go?, call B.go?
    d.php:7 call A.go?, call B.go?
    "
  `);
});

test("a class or a typed object implements an interface that it does not name", async () => {
  const index = await indexOf(
    temporaryFolder({
      "a.ts": `interface Sink { name: string; size?: number; flushAll(): void; closeAll?(): void }
type Drain = { drainAll(): void };
interface Closer { close(): void }
class Full { name = ""; flushAll() {} drainAll() {} close() {} }
class Nameless { flushAll() {} }
export const typed: Sink = { name: "", flushAll() {} };
export const checked = { drainAll: () => {} } satisfies Drain;
export function made(): Drain { return { drainAll() {} }; }
`,
      "b.py": `import typing
class Shuts(typing.Protocol):
    def shut_it(self): ...
    def open_it(self): ...
class Plain:
    def lock_it(self): ...
class Door:
    def shut_it(self): pass
    def open_it(self): pass
    def lock_it(self): pass
class Lid:
    def shut_it(self): pass
`,
    }),
  );
  const edges = edgesOf(index).filter(({ kind }) => kind === "implements");
  expect(edges.map(({ text }) => text).sort()).toMatchInlineSnapshot(`
    [
      "a.ts:Full implements a.ts:Drain?",
      "a.ts:Full implements a.ts:Sink?",
      "a.ts:Full.drainAll implements a.ts:Drain.drainAll?",
      "a.ts:Full.flushAll implements a.ts:Sink.flushAll?",
      "a.ts:checked.drainAll implements a.ts:Drain.drainAll",
      "a.ts:made.drainAll implements a.ts:Drain.drainAll",
      "a.ts:typed.flushAll implements a.ts:Sink.flushAll",
      "b.py:Door implements b.py:Shuts?",
      "b.py:Door.open_it implements b.py:Shuts.open_it?",
      "b.py:Door.shut_it implements b.py:Shuts.shut_it?",
    ]
  `);
});

test("accessors, format strings, aliases, factories, scopes and unnamed parameters give edges", async () => {
  const files = {
    "Prof.kt": `class Prof(val age: Int) {
  var nick: String = ""
  var isOpen: Boolean = false
}
fun read(bean: Bean) = bean.title
`,
    "Bean.java": `public class Bean {
  private String title;
  public String getTitle() { return ""; }
  public void setTitle(String text) {}
  void f(Prof p) {
    p.getNick();
    p.setOpen(true);
    p.getAge();
    p.isOpen();
  }
}
`,
    "main.rs": `const WIDE: usize = 3;
const TALL: usize = 3;
fn main() {
    println!("{WIDE:?} {{TALL}}");
    println!("{:>TALL$}", 1);
}
`,
    "a.cpp": 'void pr(int) {}\nvoid pr(const char*) {}\nvoid pr(double) {}\nvoid u() { pr("x"); }\n',
    "app/story.rb": `class Story < ActiveRecord::Base
  has_many :replies
  scope :unmerged, -> { 1 }
  scope :not_deleted, -> { 1 }
  def old_name; end
  alias_method :new_name, :old_name
end
`,
    "app/story_reply.rb": `class StoryReply < ActiveRecord::Base
  scope :not_deleted, -> { 1 }
end
Story.unmerged.not_deleted
Story.first.replies.not_deleted
`,
    "spec/reply_spec.rb": "create(:story_reply)\nFactoryBot.build_list(:story, 2)\ncreate(:other)\n",
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    a.cpp:4 call pr:2
    app/story_reply.rb:4 call app/story.rb:Story.not_deleted?, call app/story.rb:Story.unmerged, uses app/story.rb:Story
    app/story_reply.rb:5 call app/story.rb:Story.replies?, call StoryReply.not_deleted?, uses app/story.rb:Story
    app/story.rb:6 uses Story.old_name
    Bean.java:5 uses Prof.kt:Prof
    Bean.java:6 uses Prof.kt:Prof.nick
    Bean.java:7 uses Prof.kt:Prof.isOpen
    Bean.java:8 uses Prof.kt:Prof
    Bean.java:9 call Prof.kt:Prof.isOpen
    main.rs:4 uses WIDE
    main.rs:5 uses TALL
    Prof.kt:5 uses Bean.java:Bean, uses Bean.java:Bean.getTitle?, uses Bean.java:Bean.setTitle?
    spec/reply_spec.rb:1 uses app/story_reply.rb:StoryReply
    spec/reply_spec.rb:2 uses app/story.rb:Story
    "
  `);
});
