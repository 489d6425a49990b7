import { afterAll, describe, expect, test } from "vitest";
import { needsCustomTag } from "../../src/parse/references/build-constraint.ts";
import { parsers, sitesOf } from "./support.ts";

afterAll(() => parsers.close());

describe("Python", () => {
  test("a function, a constant or a field is used wherever it is named, and a local name is not", async () => {
    const files = {
      "a.py": `import threading
LIMIT = 3
def work(): ...
def item(): ...
class Settings:
    TRIES: int = 5
    def check(self, tries=TRIES): return self.TRIES
    valid = check
    @property
    def total(self): ...
TABLE = {"work": work, "all": [work]}
def start(s: Settings, run=work):
    threading.Thread(target=work, item=1)
    s.TRIES = LIMIT
    return f"{s.total}", Settings(TRIES=1)
def locals_only(pairs, *work, **LIMIT):
    for n, (item, _) in pairs: print(item, work, LIMIT)
    return [start for _, start in pairs]
def unknown(other): return other.total, other.TRIES
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      a.py:7 uses Settings.TRIES
      a.py:8 uses Settings.check
      a.py:11 uses work
      a.py:12 uses Settings, uses work
      a.py:13 uses work
      a.py:14 uses LIMIT, uses Settings.TRIES
      a.py:15 call Settings, uses Settings.total, uses Settings.TRIES
      a.py:19 uses Settings.TRIES?
      "
    `);
  });

  test("operators and statements call the methods of a known type", async () => {
    const files = {
      "a.py": `class Base:
    def __init__(self): ...
class Box(Base):
    def __call__(self) -> "Box": ...
    def __add__(self, other): ...
    def __getitem__(self, key) -> "Box": ...
    def __contains__(self, key): ...
    def __enter__(self): ...
    def __iter__(self): ...
    def __len__(self): ...
    def get(self): ...
    @classmethod
    def make(cls): return cls()
def use(box: Box, other):
    box().get()
    box + 1, other + 1
    box["a"].get()
    1 in box
    with box as held: pass
    for each in box: pass
    len(box)
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      a.py:4 uses Box
      a.py:6 uses Box
      a.py:13 uses Base.__init__, uses Box
      a.py:14 uses Box
      a.py:15 call Box.get, uses Box.__call__
      a.py:16 uses Box.__add__
      a.py:17 call Box.get, uses Box.__getitem__
      a.py:18 uses Box.__contains__
      a.py:19 uses Box.__enter__
      a.py:20 uses Box.__iter__
      a.py:21 uses Box.__len__
      "
    `);
  });

  test("decorators give a type, a call's argument is not its callee, and an import hides a built-in", async () => {
    const files = {
      "out.py": "def print(text): ...\n",
      "a.py": `import abc, codecs
from typing import Callable
from out import print
class Menu:
    def add(self): ...
    def set_title(self): ...
def menu(f) -> Menu: ...
def titled(title) -> Callable[..., Menu]: ...
@menu
def top(): ...
@titled("a")
def side(): ...
class Page(abc.ABC):
    def __init__(self, given): self.menu = given
    def show(self, m: Menu):
        top.add(), print(1)
        side.add()
        codecs.getreader(m.add)(None)
        self.menu.set_title()
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      a.py:7 uses Menu
      a.py:8 uses Menu
      a.py:9 call menu
      a.py:11 call titled
      a.py:14 uses Page
      a.py:15 uses Menu
      a.py:16 call Menu.add, call out.py:print, uses top
      a.py:17 call Menu.add, uses side
      a.py:18 uses Menu.add
      a.py:19 call Menu.set_title?, uses Page
      "
    `);
  });
});

describe("JavaScript and TypeScript", () => {
  test("values in arguments, objects, JSX and types; locals and export lists are not uses", async () => {
    const files = {
      "ctl.ts": `export function list() {}
export const VAT = 0.2;
export interface Row { id: number }
export class Ctl { show() {} get size() { return 1; } count = 0 }
function spare() {}
export { spare };
`,
      "view.tsx": `import * as ctl from "./ctl";
import { Ctl, type Row, VAT } from "./ctl";
function onSave() {}
export const table = { save: onSave, VAT };
export function Form(c: Ctl, rows: Array<Row>) {
  route("/", ctl.list, c.show, c["size"]);
  c.count += VAT;
  const { size } = c;
  return <button onClick={onSave}>{rows.map((row) => row.id)}</button>;
}
export function hidden({ onSave, a: [table] }, ...VAT) { return [onSave, table, VAT, { Form: 1 }]; }
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      view.tsx:4 uses ctl.ts:VAT, uses onSave
      view.tsx:5 uses ctl.ts:Ctl, uses ctl.ts:Row
      view.tsx:6 uses ctl.ts:Ctl.show, uses ctl.ts:Ctl.size, uses ctl.ts:list
      view.tsx:7 uses ctl.ts:Ctl.count, uses ctl.ts:VAT
      view.tsx:8 uses ctl.ts:Ctl.size
      view.tsx:9 uses ctl.ts:Row, uses onSave
      "
    `);
  });

  test("wrapped default exports, dynamic imports, stores, arrows and plain scripts", async () => {
    const files = {
      "row.jsx": "import { memo } from 'react';\nfunction Row() {}\nexport default memo(Row);\n",
      "card.js": "import { connect } from 'redux';\nfunction Card() {}\nexport default connect(1)(Card);\n",
      "page.js": "export default function Page() {}\nexport function tally() {}\n",
      "store.js": "import { create } from 'zustand';\nexport const useLots = create(() => ({ reload: () => {} }));\n",
      "main.jsx": `import Card from "./card";
import Row from "./row";
import { useLots } from "./store";
export const List = () => <Row />;
export const Hand = () => <Card />;
export const routes = [{ component: () => import("./page") }];
export function load() {
  import("./page").then((m) => m.tally());
  import("./page").then(({ tally }) => tally());
  useLots.getState().reload();
  const { reload } = useLots();
  reload();
}
export class Frame {
  fail() {}
  open(el) {
    el.onload = () => this.fail();
    start({ fail: () => this.fail() });
  }
}
`,
      "static/one.js": "function confirmDelete() {}\n",
      "static/two.js": "confirmDelete();\ntally();\n",
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      card.js:3 uses Card
      main.jsx:4 call row.jsx:Row
      main.jsx:5 call card.js:Card?
      main.jsx:6 uses page.js:Page
      main.jsx:8 call page.js:tally
      main.jsx:9 call page.js:tally
      main.jsx:10 call store.js:useLots.reload?, uses store.js:useLots
      main.jsx:11 call store.js:useLots, uses store.js:useLots.reload?
      main.jsx:12 call store.js:useLots.reload?
      main.jsx:17 call Frame.fail
      main.jsx:18 call Frame.fail
      row.jsx:3 uses Row
      static/two.js:1 call static/one.js:confirmDelete?
      "
    `);
  });
});

test("a name means nothing else of its spelling: a built-in type, a module's own import, a constructor's argument", async () => {
  const files = {
    "parse.ts": "export function parse() {}\n",
    "kinds.ts": `import * as parse from "./parse";
export function string() {}
interface Reply {
  (text: string): number
  <T extends string>(text: T): T
}
export class Page { reply: Reply = () => 1 }
`,
    "index.ts": 'export * from "./kinds";\nexport * from "./parse";\n',
    "use.ts": `import * as z from "./index";
function held() {}
export async function run(page: z.Page) {
  z.parse();
  page.reply("a");
  await using held = open();
  return held;
}
`,
    "style.py": `class Style:
    def __init__(self, color): ...
    @property
    def color(self): ...
Style(color=1)
`,
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    kinds.ts:7 uses Reply
    style.py:5 call Style, call Style.__init__
    use.ts:3 uses kinds.ts:Page
    use.ts:4 call parse.ts:parse
    use.ts:5 call kinds.ts:Page.reply
    "
  `);
});

describe("Go", () => {
  test("functions, constants and fields as values; generic calls; fields of table tests", async () => {
    const files = {
      "go.mod": "module example.test/shop\n",
      "cfg/c.go":
        "package cfg\nconst Max = 5\ntype Config struct { Port int }\nfunc Load() Config { return Config{} }\n",
      "main.go": `package main
import "example.test/shop/cfg"
type server struct{}
func (s *server) lots() {}
func (s *server) Close() {}
func pad() {}
func pick[T any](a ...int) (t T) { return }
var table = map[int]func(){cfg.Max: pad}
func main() {
	s := new(server)
	handle("/lots", s.lots, (*server).Close)
	listen(cfg.Load().Port)
	pick[string](1)
	pick[string](1, 2)
	for _, tt := range []struct{ pad *server }{{pad: nil}} {
		tt.pad.Close()
	}
}
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      cfg/c.go:4 uses Config
      main.go:4 uses server
      main.go:5 uses server
      main.go:8 uses cfg/c.go:Max, uses pad
      main.go:10 uses server
      main.go:11 uses server, uses server.Close, uses server.lots
      main.go:12 call cfg/c.go:Load, uses cfg/c.go:Config
      main.go:13 call pick
      main.go:14 call pick
      main.go:15 uses server
      main.go:16 call server.Close
      "
    `);
  });

  test("the version behind a custom build tag is used, and the others are called", async () => {
    const files = {
      "go.mod": "module example.test/shop\n",
      "fast.go": "//go:build turbo\n\npackage shop\nfunc sum() {}\n",
      "linux.go": "//go:build linux && !turbo\n\npackage shop\nfunc sum() {}\n",
      "use.go": "package shop\nfunc Total() { sum() }\n",
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      use.go:2 call linux.go:sum?, uses fast.go:sum?
      "
    `);
  });

  test.each([
    ["turbo", true],
    ["!turbo", false],
    ["linux || turbo", false],
    ["(linux || darwin) && turbo", true],
    ["!(linux && turbo)", false],
    ["!linux", false],
  ])("the constraint %s needs a custom tag: %s", (constraint, expected) => {
    expect(needsCustomTag(`//go:build ${constraint}`, "^(?:linux|darwin)$")).toBe(expected);
  });
});

describe("Java", () => {
  test("an overload is chosen by its arguments' types, among any number", async () => {
    const files = {
      "Out.java": `class Out {
  void put(int v) {}
  void put(long v) {}
  void put(char v) {}
  void put(Number v) {}
  void put(String v) {}
  void put(Shape v) {}
  void put(Object v) {}
  void put(int[] v) {}
  void put(Object[] v) {}
  void put(String a, int... rest) {}
}
class Shape {}
class Circle extends Shape { String name() { return ""; } }
`,
      "Use.java": `class Use {
  void run(Out out, Circle circle, short small, Integer boxed, Object any, long[] longs, int[][] grid) {
    out.put("a");
    out.put(1L + small);
    out.put('c');
    out.put(small);
    out.put(boxed);
    out.put(circle);
    out.put(circle.name());
    out.put(any);
    out.put(small + "a");
    out.put(new int[] {1});
    out.put(longs);
    out.put(grid);
    out.put("a", 1, 2);
    out.put(Library.make());
  }
}
`,
    };
    expect(await sitesOf(files)).toMatchInlineSnapshot(`
      "
      Out.java:7 uses Shape
      Use.java:2 uses Out.java:Circle, uses Out.java:Out
      Use.java:3 call Out.java:Out.put:6
      Use.java:4 call Out.java:Out.put:3
      Use.java:5 call Out.java:Out.put:4
      Use.java:6 call Out.java:Out.put:2
      Use.java:7 call Out.java:Out.put:5
      Use.java:8 call Out.java:Out.put:7
      Use.java:9 call Out.java:Circle.name, call Out.java:Out.put:6
      Use.java:10 call Out.java:Out.put:8
      Use.java:11 call Out.java:Out.put:6
      Use.java:12 call Out.java:Out.put:9
      Use.java:13 call Out.java:Out.put:8
      Use.java:14 call Out.java:Out.put:10
      Use.java:15 call Out.java:Out.put:11
      Use.java:16 call Out.java:Out.put:8?, uses Out.java:Out.put:10?, uses Out.java:Out.put:2?, uses Out.java:Out.put:3?, uses Out.java:Out.put:4?, uses Out.java:Out.put:5?, uses Out.java:Out.put:6?, uses Out.java:Out.put:7?, uses Out.java:Out.put:9?
      "
    `);
  });

  test("methods, variables and types have separate names; inherited overloads and constructors are found", async () => {
    const files = {
      "A.java": `import java.net.URI;
class Base { int size() { return 0; } int step() { return 0; } }
class Sub extends Base { int size(String key) { return 1; } }
record Pair(Sub left) {}
enum Mode { FAST(1) { int cost() { return 0; } }; Mode(int n) {} int cost() { return 1; } }
class A {
  static final Object URI = null;
  int count;
  A() { this(1); }
  A(int n) { this.count = n; }
  String label(int n) { return ""; }
  Object run(Pair pair) throws Exception {
    String label = label(count);
    pair.left().size();
    Mode.FAST.cost();
    map(this::label, Sub::new);
    new Base() { int size() {
      return step(); } };
    return new URI(label);
  }
}
`,
    };
    expect(await sitesOf(files, ["call", "uses", "implements"])).toMatchInlineSnapshot(`
      "
      A.java:4 uses Sub
      A.java:5 implements Mode.cost, uses Mode.Mode
      A.java:9 call A.A:10
      A.java:10 uses A.count
      A.java:12 uses Pair
      A.java:13 call A.label, uses A.count
      A.java:14 call Base.size, uses Pair
      A.java:15 call Mode.cost, uses Mode, uses Mode.FAST
      A.java:16 uses A.label, uses Sub
      A.java:17 call Base, implements Base.size
      A.java:18 call Base.step?
      "
    `);
  });
});

test("Rust: functions as values, constants, fields, operators, and calls inside a macro's block", async () => {
  const files = {
    "Cargo.toml": '[package]\nname = "shop"\n',
    "src/lib.rs": `const MAX: u8 = 3;
struct Money { cents: u8 }
impl std::ops::Add for Money { fn add(self, other: Self) -> Self { self } }
fn twice(n: u8) -> u8 { n }
fn take(n: &mut u8) {}
fn run(a: Money, b: Money, v: Vec<u8>) {
    v.into_iter().map(twice);
    match a.cents { MAX => {}, take => drop(take) };
    a + b;
}
fn inside(mut n: u8) {
    with!(self, mut this => { this.f(move || { let x = take(&mut n); }); })
}
`,
  };
  expect(await sitesOf(files)).toMatchInlineSnapshot(`
    "
    src/lib.rs:6 uses Money
    src/lib.rs:7 uses twice
    src/lib.rs:8 uses MAX, uses Money
    src/lib.rs:9 uses Money.add
    src/lib.rs:12 call take
    "
  `);
});

test("C: callbacks, macro bodies, enumerators, prototypes, and a version for each platform", async () => {
  const platforms = Object.fromEntries(
    ["aix", "bsd", "linux", "mac", "sun"].map((os) => [`${os}.c`, "void poll_io(void) {}\n"]),
  );
  const files = {
    ...platforms,
    "api.h": "#ifndef API_H\n#define API_H\nenum mode { FAST, SLOW };\nvoid sort_lots(int *v);\n#endif\n",
    "a.c": `#include "api.h"
static void unused(void);
extern void poll_io(void);
static int by_price(const void *a, const void *b) { return 0; }
static void on_read(void) {}
static struct ops disk = { .read = on_read };
#define CHECK(unused) by_price(unused, "on_read")
#ifdef OLD
#define isatty(fd) 0
#endif
void sort_lots(int *v) {
  int disk = FAST, *on_read;
  qsort(v, disk, on_read, by_price);
  poll_io();
  isatty(CHECK(1));
}
static void unused(void) {}
`,
  };
  expect(await sitesOf(files, ["call", "uses", "implements"])).toMatchInlineSnapshot(`
    "
    a.c:6 uses on_read
    a.c:7 uses by_price
    a.c:11 implements api.h:sort_lots
    a.c:12 uses api.h:mode?
    a.c:13 uses by_price
    a.c:14 call aix.c:poll_io?, call bsd.c:poll_io?, call linux.c:poll_io?, call mac.c:poll_io?, call sun.c:poll_io?
    a.c:15 call CHECK, call isatty?
    aix.c:1 implements a.c:poll_io?
    bsd.c:1 implements a.c:poll_io?
    linux.c:1 implements a.c:poll_io?
    mac.c:1 implements a.c:poll_io?
    sun.c:1 implements a.c:poll_io?
    "
  `);
});
