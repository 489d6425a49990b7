import { expect, test } from "vitest";
import { countTokens } from "../../src/tokens/count.ts";
import { writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";

const LONG = "AnExceedinglyLongNameForAClassThatHandlesPayments";

test("uses, certainty, long names and mentions are shown", async () => {
  const shop = project({
    "app.js": 'function listOrders(req, res) {}\nexport function wire(bus) {\n  bus.get("orders", listOrders);\n}\n',
    "m.ts": "export class Mailer { send(x: string) {} }\nexport function imported() {}\n",
    "o.ts": `import { Mailer, imported } from './m';
export class ${LONG} {
  constructor(private mailer: Mailer, private other: any) {}
  deliverEverything(x: string) {
    this.mailer.send(x);
    this.other.send(x);
  }
}
`,
    "Lots.java": "public class Lots {\n  public Lots() {}\n}\n",
    "Page.java": "class Page {\n  void make() { new Lots(); }\n}\n",
    "cache.py": "def get(): ...\ndef hook(): ...\n",
    "hooks.py": 'HOOK = "cache.hook"; password = "hunter2-Xk29fjq8"\n',
    "form.html": "<p>{{ .RetryLimit }}</p>\n",
    ...Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`far/${at}.py`, "options = {}\noptions.get(1)\n"])),
  });
  const server = await shop.serve();
  await server.call("scan_workspace");
  const callers = async (symbol: string) =>
    `\n${await server.call("trace_symbol", { symbol, direction: "callers" })}\n`;
  expect(await server.call("trace_symbol", { symbol: "listOrders" })).toContain("`wire` #app.js:2 uses at #app.js:3");
  expect(await server.call("trace_symbol", { symbol: "wire" })).toContain("`listOrders` #app.js:1 used at #app.js:3");
  expect(await callers("imported")).toContain("`o.ts` #o.ts:1 imports at #o.ts:1");
  expect(await callers("Lots")).toContain("`Page.make` #Page.java:2 calls");
  expect(await callers("Mailer.send")).toMatchInlineSnapshot(`
    "
    \`Mailer.send\` #m.ts:1
    Callers:
      \`…deliverEverything\` #o.ts:4 calls at #o.ts:5, and at #o.ts:6 (likely)
    "
  `);
  const { edges } = await shop.json("trace", "Mailer.send");
  expect(edges).toMatchObject([
    { certain: true, lines: [5] },
    { certain: false, lines: [6] },
  ]);

  expect(await callers("cache.get")).toMatchInlineSnapshot(`
    "
    \`get\` #cache.py:1
    Callers: unknown (the graph has no use of it, but 31 mentions in code may be uses).
    Mentions that the graph does not explain:
      #app.js:3 bus.get("orders", listOrders);
      #far/0.py:2 options.get(1)
      #far/1.py:2 options.get(1)
      #far/10.py:2 options.get(1)
      #far/11.py:2 options.get(1)
      …and 26 more in 26 files, 26 of them in code.
    "
  `);
  const small = await shop.json("trace", "cache.get", "--direction", "impact", "--max-tokens", "200");
  expect(countTokens(small.text)).toBeLessThanOrEqual(200);
  expect(small).toMatchObject({ mentionCount: 31, risk: { level: "unknown" } });
  expect(small.mentions[1]).toEqual({ name: "get", path: "far/0.py", line: 2, kind: "code", text: "options.get(1)" });

  expect(await callers("cache.hook")).not.toContain("hunter2");
  writeFiles(shop.root, { "hooks.py": '\n\nHOOK = "cache.hook"\n' });
  expect(await callers("cache.hook")).toContain('#hooks.py:3 HOOK = "cache.hook"');
  expect(await server.refusal("trace_symbol", { symbol: "Config.RetryLimit" })).toMatch(
    /^No symbol or file .*\nMentions of RetryLimit:\n {2}#form.html:1 <p>/,
  );
});

test("tests to run are found at any depth, through fixtures and in source files, nearest first", async () => {
  const steps = Array.from({ length: 14 }, (_, at) => `def step${at + 1}(): step${at}()\n`).join("");
  const shop = project({
    "pay.py": `def step0(): ...\n${steps}def connect(): ...\ndef configure(): ...\ndef at_import(): ...\n`,
    "boot.py": "from pay import at_import\nat_import()\ndef version(): ...\n",
    "shapes.py": `class Shape:
    def area(self): ...
class Square(Shape):
    def area(self): ...
    def __len__(self): ...
class Circle(Shape):
    def area(self): ...
def total(shape: Shape): shape.area()
`,
    "tests/test_a_far.py": "from pay import step14\ndef test_far(): step14()\n",
    "tests/test_near.py": "from pay import step0\ndef test_near(): step0()\n",
    "tests/helpers.py": "from pay import step3\ndef prepare(): step3()\n",
    "tests/test_helped.py": "from helpers import prepare\ndef test_helped(): prepare()\n",
    "tests/test_boot.py": "from boot import version\ndef test_version(): version()\n",
    "tests/test_square.py": "from shapes import Square, total\ndef test_square(): total(Square())\n",
    "tests/test_circle.py": "from shapes import Circle, total\ndef test_circle(): total(Circle())\n",
    "tests/db/conftest.py": `import pytest, pay
@pytest.fixture
def database(): pay.connect()
@pytest.fixture
def client(database): ...
@pytest.fixture(autouse=True)
def always(): pay.configure()
`,
    "tests/db/test_client.py": "def test_client(client): ...\n",
    "tests/db/test_plain.py": "def test_plain(): ...\n",
    "Cargo.toml": '[package]\nname = "shop"\n',
    "src/main.rs":
      "fn twice(n: i32) -> i32 { n * 2 }\n#[cfg(test)]\nmod tests {\n    use super::*;\n    #[test]\n    fn doubles() { assert_eq!(twice(2), 4); }\n}\n",
    "half.zig": 'fn half() void {}\ntest "halves" {\n    half();\n}\n',
  });
  const server = await shop.serve();
  await server.call("scan_workspace");
  const impact = (symbol: string) => server.call("trace_symbol", { symbol, direction: "impact" });
  const tests = async (symbol: string) => /^Tests to run, at least: (.*)/m.exec(await impact(symbol))?.[1];
  expect(await tests("step0")).toBe("tests/test_near.py, tests/test_helped.py, tests/test_a_far.py");
  expect(await tests("step5")).toBe("tests/test_a_far.py");
  expect(await tests("connect")).toBe("tests/db/test_client.py");
  expect(await tests("configure")).toBe("tests/db/test_client.py, tests/db/test_plain.py");
  expect(await tests("at_import")).toBe("tests/test_boot.py");
  expect(await tests("Square.area")).toBe("tests/test_square.py");
  expect(await tests("Circle.area")).toBe("tests/test_circle.py");
  expect(await tests("Square.__len__")).toBe("tests/test_square.py");
  expect(await tests("half")).toBe("half.zig (halves)");
  expect(`\n${await impact("twice")}\n`).toMatchInlineSnapshot(`
    "
    \`twice\` #src/main.rs:1
    Risk: low (no dependent was found outside tests; reached by 1 test file).
    Tests to run, at least: src/main.rs (tests.doubles)
    Dependents, to depth 3:
      In tests (1 in 1 file): \`tests.doubles\` #src/main.rs:6 calls at #src/main.rs:6
    "
  `);
});

test("a field that is no entity has its readers and writers, and not those of its type's other fields", async () => {
  const server = await project({
    "go.mod": "module example.test/shop\n",
    "cfg/config.go": "package cfg\n\ntype Config struct {\n\tHost string\n\tPort int\n}\n",
    "web/config.go": "package web\n\ntype Config struct{ Host string }\n",
    "main.go": `package main
import "example.test/shop/cfg"
func listen(c cfg.Config) int { return c.Port }
func greet(c cfg.Config) string { return c.Host }
func main() { listen(cfg.Config{}) }
`,
    "page.html": "<p>{{ .Port }}</p>\n",
  }).serve();
  expect(await server.call("trace_symbol", { symbol: "Config.Port", direction: "impact" })).toMatchInlineSnapshot(`
    "\`Config.Port\` #cfg/config.go:5, a field of \`Config\` #cfg/config.go:3
    Readers and writers:
      \`listen\` #main.go:3 uses at #main.go:3
    Risk: medium (2 dependents in 1 file outside tests, 1 of them direct; no test is known to reach it; a field may be read or set without its name, as a serialiser does; 1 mention in code may be of it).
    Further dependents, to depth 3:
      \`main\` #main.go:5 calls listen at #main.go:5
    Mentions that the graph does not explain:
      #page.html:1 <p>{{ .Port }}</p>"
  `);
  expect(await server.refusal("trace_symbol", { symbol: "Host" })).toMatchInlineSnapshot(`
    ""Host" is a field of 2 types. Give the qualified name of one:
    \`cfg.config.Config.Host\` #cfg/config.go:4
    \`web.config.Config.Host\` #web/config.go:3"
  `);
  expect(await server.call("trace_symbol", { symbol: "cfg.Config.Host" })).toContain("`greet` #main.go:4 uses");
});
