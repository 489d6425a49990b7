import { expect, test } from "vitest";
import { project } from "../support/server.ts";

const LOW = /^Risk: low \(no dependent was found outside tests;/m;
const EXPORTED = "exported by its package";
const LANGUAGE = "called by the language";
const PATH = "through its file's path";

/** Holds files, the symbols in them that are dead, and the others with a part of the reason to doubt that. */
interface Case {
  files: Record<string, string>;
  dead: string[];
  doubted: Record<string, string>;
}

const CASES: Record<string, Case> = {
  python: {
    files: {
      "app/views.py": `from django.views import View
@app.route("/a")
def routed(): ...
def flat_helper(): ...
def commented(): ...
def in_template(): ...
def in_settings(): ...
def retry(n): return retry(n - 1)
class Money:
    def __add__(self, other): ...
    @staticmethod
    def unused_static(): ...
    @property
    def unused_property(self): ...
class OwnError(Exception):
    def explain(self): ...
class Mixin:
    def get_queryset(self): ...
class Base(View): pass
class Page(Mixin, Base):
    def post(self): ...
    def __hidden(self): ...
class Commands:
    def run(self, name): getattr(self, f"cmd_{name}")()
    def cmd_stop(self): ...
# commented is no longer needed
`,
      "app/other.py": "def flat_helper(): ...\nflat_helper()\n",
      "app/page.html": "{{ in_template }}",
      "app/hooks.yaml": "hook: app.views.in_settings",
      "app/CHANGELOG.md": "Stop using commented.",
      "app/script.py": 'if __name__ == "__main__":\n    print(1)\n',
      "app/orphan.py": "def orphaned(): ...\n",
      "app/job.py": "def work(): ...\n",
      "app/Procfile": "worker: python -m job",
      "app/tests/test_a.py": "def test_it(): ...\ndef stale_helper(): ...\n",
      "pylib/pyproject.toml": '[build-system]\n[project]\nname = "kit"\n',
      "pylib/kit/__init__.py": "from ._impl import (\n    reexported,\n)\n",
      "pylib/kit/_impl.py": "def reexported(): ...\ndef kept_inside(): ...\n",
      "pylib/kit/text.py": "def slugify(): ...\ndef _private(): ...\n",
    },
    dead: [
      ...["views.flat_helper", "commented", "retry", "Money", "unused_static", "unused_property", "OwnError"],
      ...["explain", "__hidden", "stale_helper", "kept_inside", "_private", "app/orphan.py"],
    ],
    doubted: {
      routed: "@app.route",
      in_template: "1 mention in code",
      in_settings: "1 mention in code",
      cmd_stop: "1 mention in code",
      "app/job.py": "1 mention in code",
      __add__: LANGUAGE,
      post: "`View`",
      get_queryset: "`View`",
      Page: "`View`",
      test_it: "test runner",
      "app/script.py": "script",
      reexported: EXPORTED,
      slugify: EXPORTED,
    },
  },
  node: {
    files: {
      "web/package.json": '{"private": true, "dependencies": {"next": "15"}}',
      "web/app/shop/page.tsx": "export default function ShopPage() {}\nfunction pageHelper() {}\n",
      "web/pages/old.tsx": "export default function OldPage() {}\n",
      "web/lib/util.ts": `export function innerExport() {}
export class Plain { idle() {} toJSON() {} }
export class Widget extends HTMLElement { focusRing() {} private secretly() {} }
export class MyBadge {}
socket.onmessage = () => {};
plugin({ transformChunk() {} }, function onDone() {});
`,
      "web/index.html": "<my-badge></my-badge>",
      "kit/package.json":
        '{"name": "kit", "main": "dist/index.js", "exports": {".": "./dist/index.js", "./x/*": "./dist/x/*.js"}}',
      "kit/src/index.ts": 'export { named } from "./a";\nexport * from "./b";\nexport function direct() {}\n',
      "kit/src/a.ts": "export function named() {}\nexport function notReexported() {}\n",
      "kit/src/b.ts": "export function starred() {}\nfunction unexported() {}\nexport class Api { fetchAll() {} }\n",
      "hidden/.gitignore": "package.json",
      "hidden/package.json": "{}",
      "hidden/a.ts": "export function maybePublic() {}\n",
      "kit/src/x/y.ts": "export function subpath() {}\n",
    },
    dead: ["pageHelper", "innerExport", "Plain", "idle", "secretly", "notReexported", "unexported"],
    doubted: {
      ShopPage: PATH,
      OldPage: PATH,
      toJSON: LANGUAGE,
      focusRing: "`HTMLElement`",
      MyBadge: "1 mention in code",
      onDone: "handed on",
      maybePublic: "manifest is not indexed",
      onmessage: "handed to code outside",
      transformChunk: "handed to code outside",
      ...Object.fromEntries(["named", "direct", "starred", "subpath", "fetchAll"].map((name) => [name, "its package"])),
    },
  },
  go: {
    files: {
      "go/go.mod": "module example.com/shop\n",
      "go/main.go": "package main\nfunc main() {}\nfunc init() {}\nfunc InMain() {}\n",
      "go/client/c.go": "package client\nfunc Dial() {}\nfunc lower() {}\n",
      "go/internal/s/s.go":
        "package s\ntype T struct{}\nfunc Internal() {}\nfunc (T) ServeHTTP() {}\nfunc (T) Purge() {}\n//export Bridge\nfunc Bridge() {}\n",
    },
    dead: ["InMain", "lower", "Internal", "Purge", "T"],
    doubted: { "#go/main.go:2": "starts", init: LANGUAGE, Dial: EXPORTED, ServeHTTP: "interface", Bridge: "directive" },
  },
  rust: {
    files: {
      "crate/Cargo.toml": '[package]\nname = "a"\n',
      "crate/src/lib.rs": `pub fn public_api() {}
pub(crate) fn crate_only() {}
#[inline]
fn inlined() {}
#[no_mangle]
fn unmangled() {}
struct Guard;
impl Drop for Guard { fn drop(&mut self) {} }
impl Guard { fn inherent(&self) {} }
`,
      "tool/Cargo.toml": '[package]\nname = "b"\n',
      "tool/src/util.rs": "pub fn in_binary() {}\n",
    },
    dead: ["crate_only", "inlined", "inherent", "in_binary"],
    doubted: { public_api: EXPORTED, unmangled: "#[no_mangle]", drop: "trait" },
  },
  "the JVM and .NET": {
    files: {
      "boot/pom.xml": "<artifactId>spring-boot-starter-web</artifactId>",
      "boot/Shop.java": `public class Shop implements Runnable {
  @GetMapping("/") public void mapped() {}
  @Override public void run() {}
  private void privately() {}
}
class Item {
  @Deprecated public void outdated() {}
  public String toString() { return ""; }
  public int getPrice() { return 1; }
}
`,
      "boot/item.jsp": "<b>item.price</b>",
      "jar/pom.xml": "<artifactId>kit</artifactId>",
      "jar/Kit.java": "public class Kit {\n  public void offered() {}\n  void packaged() {}\n}\n",
      "net/App.csproj": "<OutputType>Exe</OutputType>",
      "net/A.cs": "public class A {\n  public void Spare() {}\n  [HttpGet] public void Fetch() {}\n}\n",
    },
    dead: ["privately", "outdated", "packaged", "Spare"],
    doubted: {
      mapped: "@GetMapping",
      "Shop.run": "overrides",
      toString: LANGUAGE,
      getPrice: "1 mention in code",
      offered: EXPORTED,
      Fetch: "[HttpGet]",
    },
  },
  "Ruby, PHP and C": {
    files: {
      "app/controllers/orders_controller.rb":
        "class OrdersController\n  def archive; end\n  private\n  def forgotten; end\nend\n",
      "app/lib/cart.rb": "class Cart\n  def to_s; end\n  def ready; end\n  def go; x.ready?; end\nend\n",
      "php/Box.php": "<?php\nclass Box {\n  public function __get($a) {}\n  public function unopened() {}\n}\n",
      "c/a.c": "static void leftover(void) {}\nint main(void) { return 0; }\n",
      "c/fs.c": "#define RUN(x) fs__##x()\nstatic void fs__open(void) {}\n",
      "c/include/a.h": "void in_header(void);\n",
    },
    dead: ["forgotten", "ready", "unopened", "leftover"],
    doubted: {
      archive: "action",
      to_s: LANGUAGE,
      __get: LANGUAGE,
      "#c/a.c:2": "starts",
      in_header: EXPORTED,
      fs__open: "1 mention in code",
    },
  },
};

test("dead code is low, and what may be used unseen is unknown with the reason", async () => {
  const cases = Object.values(CASES);
  const server = await project(Object.assign({}, ...cases.map(({ files }) => files))).serve();
  await server.call("scan_workspace");
  const trace = (symbol: string, direction: string) => server.call("trace_symbol", { symbol, direction });
  for (const symbol of cases.flatMap(({ dead }) => dead)) {
    expect.soft(await trace(symbol, "impact"), symbol).toMatch(LOW);
    expect.soft(await trace(symbol, "callers"), symbol).toContain("Callers: none found.");
  }
  for (const [symbol, reason] of cases.flatMap(({ doubted }) => Object.entries(doubted))) {
    const [impact, callers] = [await trace(symbol, "impact"), await trace(symbol, "callers")];
    expect.soft(/^Risk: unknown \((.*)/m.exec(impact)?.[1] ?? impact, symbol).toContain(reason);
    expect.soft(impact, symbol).toContain("Risk: unknown");
    expect.soft(callers, symbol).toContain(reason);
    expect.soft(impact + callers, symbol).not.toContain("none found");
  }
  expect(await trace("commented", "callers")).toMatchInlineSnapshot(`
    "\`commented\` #app/views.py:5
    Callers: none found.
    Mentions that the graph does not explain:
      #app/views.py:26 (comment) # commented is no longer needed
      #app/CHANGELOG.md:1 (docs) Stop using commented."
  `);
});

test("what could not be searched is a reason for doubt", async () => {
  const filler = "def other(): ...\n".repeat(300);
  const wide = Array.from({ length: 600 }, (_, at) => [`conf/${at}.conf`, "set_up on\n"]);
  const files = {
    "a.py": "def in_large(): ...\ndef nowhere(): ...\ndef up(): ...\n",
    "large.py": `${filler}in_large()\n`,
    ...Object.fromEntries(wide),
  };
  const server = await project(files, { MAX_FILE_BYTES: "2000" }).serve();
  await server.call("scan_workspace");
  const impact = (symbol: string) => server.call("trace_symbol", { symbol, direction: "impact" });
  expect(await impact("in_large")).toContain("Risk: unknown (large.py names it, and is not indexed");
  expect(await impact("up")).toMatch(/Risk: unknown \(\d+ files that may name it went unread/);
  expect(await impact("nowhere")).toMatch(LOW);
});
