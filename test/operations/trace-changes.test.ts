import { chmodSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { RemovalReport } from "../../src/operations/trace/removals.ts";
import { countTokens } from "../../src/tokens/count.ts";
import { writeFiles } from "../support/files.ts";
import { commitAll, git } from "../support/git.ts";
import { project } from "../support/server.ts";

/** Each file as it is committed and then as it is edited. One text is unchanged, and null is no file. */
type Edits = Record<string, [before: string | null, after?: string | null]>;

function editedProject(edits: Edits) {
  const version = (at: number) =>
    Object.fromEntries(
      Object.entries(edits).flatMap(([path, texts]) => (typeof texts[at] === "string" ? [[path, texts[at]]] : [])),
    );
  const shop = project(version(0));
  commitAll(shop.root);
  writeFiles(shop.root, version(1));
  for (const [path, [, after]] of Object.entries(edits)) if (after === null) rmSync(join(shop.root, path));
  return shop;
}

const GO: Edits = {
  "go.mod": ["module example.test/shop\ngo 1.19\n"],
  "tax.go": [
    "package shop\n\nfunc keep() {}\n\nfunc tax(n int) int { return n / 5 }\n",
    "package shop\n\nfunc keep() {}\n",
  ],
  "total.go": ["package shop\n\nfunc total(n int) int { return n + tax(n) }\n"],
  "total_test.go": ['package shop\n\nimport "testing"\n\nfunc TestTotal(t *testing.T) { total(1) }\n'],
};

test("a deleted function lists its users, the tests to run and a high risk, for the diff and by name", async () => {
  const server = await editedProject(GO).serve();
  const answer = await server.call("trace_symbol", { direction: "impact" });
  expect(answer).toMatchInlineSnapshot(`
    "Deleted: \`tax\` in tax.go. Still referred to by:
      \`total\` #total.go:3 calls at #total.go:3
    Risk: high (1 line still needs what was removed; 1 dependent in 1 file outside tests, 1 of them direct; reached by 1 test file).
    Tests to run, at least: total_test.go
    Further dependents, to depth 3:
      In tests (1 in 1 file): \`TestTotal\` #total_test.go:5 calls total at #total_test.go:5"
  `);
  for (const symbol of ["tax", "tax()", "tax.tax", "`tax` #tax.go:5"])
    expect(await server.call("trace_symbol", { symbol }), symbol).toContain(answer);
  expect(await server.refusal("trace_symbol", { symbol: "taxes" })).toContain("No symbol or file");
  expect(await server.refusal("trace_symbol", { symbol: "other.tax" })).toContain("No symbol or file");
});

test("each kind of removal finds its references, and no one else's", async () => {
  const fee = "func fee(n int) int { return n*3 + 1 }\n";
  const body = "    total = sum(item.price for item in items)\n    return round(total * rate, 2)\n";
  const shop = editedProject({
    "go.mod": ["module example.test/shop\n"],
    "a/a.go": [
      `package a\nconst limit = 3\n${fee}func twin() {}\ntype Card struct{}\nfunc (Card) Pay() {}\n`,
      "package a\ntype Card struct{}\n",
    ],
    "a/b.go": ["package a\n", `package a\n${fee}`],
    "a/use.go": ["package a\ntype Payer interface{ Pay() }\nfunc use() int { return fee(limit) }\n"],
    "b/b.go": ["package b\nfunc twin() {}\nfunc use() { twin() }\n"],

    "py/money.py": [
      `def net(items, rate):\n${body}\ndef _half(x):\n    return x / 2\n\ndef split(x):\n    return _half(x)\n`,
      `def subtotal(items, rate):\n${body}\ndef split(x):\n    return _half(x)\n`,
    ],
    "py/cards.py": [
      "class Base:\n    def fee(self): return 0\nclass Card(Base):\n    def fee(self): return 1\n    def void(self): pass\nclass Gift:\n    def spend(self): pass\n",
      "class Base:\n    def fee(self): return 0\nclass Card(Base):\n    pass\n",
    ],
    "py/__init__.py": ["from .money import split\n", ""],
    "py/old.py": ["def kept():\n    return 1\n\ndef too():\n    return 2\n", null],
    "py/new.py": [null, "def kept():\n    return 1\n\ndef too():\n    return 2\n"],
    "py/gone.py": ["def lost(): pass\n", null],
    "app.py": [
      "import py\nfrom py import cards, gone\nfrom py.money import net as n\nfrom py.old import kept\ndef run(card: cards.Card):\n    n([], 1)\n    card.fee()\n    card.void()\n    cards.Gift().spend()\n    py.split(1)\n    gone.lost()\n",
    ],
    "updated.py": ["from py.old import too\ntoo()\n", "from py.new import too\ntoo()\n"],

    "ts/lib.ts": [
      "export function open() {}\nexport function shut() {}\nexport const api = {\n  get() {},\n  drop() {},\n};\nexport function there() { return 1; }\nexport default function main() {}\n",
      'function open() {}\nexport function shut() {}\nexport const api = {\n  get() {},\n};\nexport { there } from "./other";\nexport function main() {}\n',
    ],
    "ts/other.ts": [null, "export function there() { return 1; }\n"],
    "ts/index.ts": ['export { shut as close } from "./lib";\nexport * from "./more";\n', "export {};\n"],
    "ts/more.ts": ["export function extra() {}\n"],
    "ts/dock.ts": ['import { extra } from "./more";\nextra();\n', null],
    "ts/deep/dock.ts": [null, 'import { extra } from "./more";\nextra();\n'],
    "ts/port.js": ["export function port() {}\n", null],
    "ts/port.ts": [null, "export function port() {}\n"],
    "ts/use.ts": [
      'import start, { api, open, there } from "./lib";\nimport * as all from "./index";\nimport { port } from "./port";\nfunction use() {\n  open();\n  api.drop();\n  all.close();\n  all.extra();\n  there(port());\n  start();\n}\n',
    ],

    "java/Log.java": [
      "class Log {\n  void add(int n) {}\n  void add(String s) {}\n  void add(long a, long b) {}\n}\n",
      "class Log {\n  void add(int n) {}\n}\n",
    ],
    "java/Use.java": ['class Use {\n  void use(Log log) {\n    log.add(1);\n    log.add("a");\n  }\n}\n'],
    "rs/Cargo.toml": ['[package]\nname = "rs"\n'],
    "rs/src/main.rs": ["mod util;\nfn main() {\n    util::trim();\n}\n"],
    "rs/src/util.rs": ["pub fn trim() {}\npub fn pad() -> u8 { 1 }\n", "pub fn pad() -> u8 { 1 }\n"],
    "c/sum.c": ["int sum(int a) { return a; }\nint one(void) { return 1; }\n", "int one(void) { return 1; }\n"],
    "c/sum.h": ["int sum(int a);\n"],
    "c/main.c": ['#include "sum.h"\nint main(void) { return sum(1); }\n'],
    "rb/cart.rb": [
      "class Cart\n  def weigh\n  end\n\n  def ship\n    weigh\n  end\nend\n",
      "class Cart\n  def ship\n    weigh\n  end\nend\n",
    ],
  });
  const { removed, text } = await shop.json("trace", "--direction", "impact", "--max-tokens", "6000");

  const summary = removed.map(({ change, name, path, now, references }: RemovalReport) => {
    const sites = references.map(({ path, line, certain }) => `${path}:${line}${certain ? "" : "?"}`);
    const target = now && change !== "unexported" && change !== "unreachable" ? ` to ${now.name} in ${now.path}` : "";
    return `${change} ${name}${name === path ? "" : ` in ${path}`}${target}: ${[...new Set(sites)].sort().join(" ")}`;
  });
  expect(summary).toMatchInlineSnapshot(`
    [
      "deleted limit in a/a.go: a/use.go:3",
      "moved fee in a/a.go to fee in a/b.go: ",
      "deleted twin in a/a.go: ",
      "deleted Card.Pay in a/a.go: a/use.go:2?",
      "deleted sum in c/sum.c: c/main.c:2? c/sum.h:1?",
      "deleted Log.add in java/Log.java: java/Use.java:4",
      "deleted Card.fee in py/cards.py: app.py:7 py/cards.py:2",
      "deleted Card.void in py/cards.py: app.py:8",
      "deleted Gift in py/cards.py: app.py:9",
      "deleted py/gone.py: app.py:11 app.py:2",
      "renamed net in py/money.py to subtotal in py/money.py: app.py:3 app.py:6",
      "deleted _half in py/money.py: py/money.py:6",
      "renamed py/old.py to new.py in py/new.py: app.py:4",
      "deleted Cart.weigh in rb/cart.rb: rb/cart.rb:3",
      "deleted trim in rs/src/util.rs: rs/src/main.rs:3",
      "renamed ts/dock.ts to dock.ts in ts/deep/dock.ts: ",
      "deleted api.drop in ts/lib.ts: ts/use.ts:6",
      "moved there in ts/lib.ts to there in ts/other.ts: ",
      "renamed ts/port.js to port.ts in ts/port.ts: ",
      "unexported open in ts/lib.ts: ts/use.ts:1 ts/use.ts:5",
      "unreachable split in py/money.py: app.py:10",
      "unreachable ts/more.ts: ts/deep/dock.ts:1",
      "unreachable extra in ts/more.ts: ts/deep/dock.ts:1 ts/use.ts:8",
      "unreachable main in ts/lib.ts: ts/use.ts:1 ts/use.ts:10",
      "unreachable shut in ts/lib.ts: ts/use.ts:7",
    ]
  `);

  expect(text).toContain("calls at #app.py:7, which now means `Base.fee` #py/cards.py:2");
  expect(text).toContain("`net` in py/money.py renamed to `subtotal` #py/money.py:1");

  const server = await shop.serve();
  for (const max_tokens of [200, 500])
    expect(countTokens(await server.call("trace_symbol", { direction: "impact", max_tokens }))).toBeLessThanOrEqual(
      max_tokens,
    );
  expect(await server.call("trace_symbol", { symbol: "py/gone.py" })).toContain("calls lost at #app.py:11");
  expect(await server.call("trace_symbol", { symbol: "Gift.spend" })).toContain("calls at #app.py:9");
  expect(await server.call("trace_symbol", { symbol: "old.py" })).toContain("py/old.py renamed to py/new.py");
});

test("a removal is of low risk only when the text agrees and nothing outside may use it", async () => {
  const files = {
    "jobs.py":
      "def dead():\n    return 1\n\ndef nightly():\n    return 2\n\n@app.route('/')\ndef home():\n    return 3\n",
    "models.py": "from django.db import models\nclass Order(models.Model):\n    pass\n",
    "view.py": 'def show():\n    return render("pages/cart.html")\n',
    "pages/cart.html": "<p>Cart</p>\n",
    "cron.yml": "task: jobs.nightly\n",
    "README.md": "Call dead() for nothing.\n",
    "private.py": "def hidden_name(): pass\n",
    ".memignore": "private.py\n",
    "lib/package.json": '{ "name": "lib", "main": "index.js" }',
    "lib/index.js": 'export { shared } from "./shared.js";\n',
    "lib/shared.js": "export function shared() {}\n",
  };
  const shop = project(files);
  commitAll(shop.root);
  const server = await shop.serve();
  const impactOf = async (edits: Record<string, string | null>) => {
    git(shop.root, "checkout", ".");
    for (const [path, text] of Object.entries(edits))
      text === null ? rmSync(join(shop.root, path)) : writeFiles(shop.root, { [path]: text });
    await server.call("scan_workspace");
    return server.call("trace_symbol", { direction: "impact" });
  };
  const without = (name: string) => ({
    "jobs.py": files["jobs.py"]
      .split("\n\n")
      .filter((part) => !part.includes(name))
      .join("\n\n"),
  });
  expect(await impactOf(without("dead"))).toMatchInlineSnapshot(`
    "Deleted: \`dead\` in jobs.py
    Risk: low (no dependent was found outside tests; no test is known to reach it).
    Dependents, to depth 3: none found.
    Mentions that the graph does not explain:
      #README.md:1 (docs) Call dead() for nothing."
  `);
  expect(await impactOf(without("nightly"))).toMatch(/Risk: unknown[\s\S]*#cron.yml:1 task: jobs.nightly/);
  expect(await impactOf(without("home"))).toMatch(/Risk: unknown \(as committed, `home` has @app.route/);
  expect(await impactOf({ "models.py": "from django.db import models\n" })).toMatch(/Risk: unknown.*`Order`.*`Model`/);
  expect(await impactOf({ "pages/cart.html": null })).toMatch(/Risk: unknown[\s\S]*#view.py:2/);
  expect(await impactOf({ "lib/index.js": "", "lib/shared.js": "" })).toMatch(
    /unknown.*`shared` is exported by its package/,
  );
  expect(await impactOf({ "private.py": null })).toMatch(/^Deleted: private.py\nRisk: unknown/);
  expect(await server.refusal("trace_symbol", { symbol: "hidden_name" })).toContain("No symbol or file");
});

test("every file that git lists is named, and nothing else is", async () => {
  const shop = project({
    "in/pay.py": "def refund(user):\n    assert user.is_admin\n    return 1\n",
    "in/app.py": "from pay import refund\ndef run(user):\n    return refund(user)\n",
    "in/key.py": 'def key():\n    password = "hunter2hunter2"\n',
    "out/away.py": "def away(): pass\n",
    ...Object.fromEntries(
      ["ends.py", "run.py", "staged.py", "kept.py", "yarn.lock", "notes.md"].map((name) => [name, "a\n"]),
    ),
  });
  git(commitAll(shop.root), "sparse-checkout", "set", "in");
  const impact = async () => (await shop.json("trace", "--direction", "impact")).text;
  expect(await impact()).toBe("Nothing differs from the last commit.");

  git(shop.root, "sparse-checkout", "disable");
  writeFiles(shop.root, {
    "in/pay.py": "def refund(user):\n\n    return 1\n",
    "in/key.py": 'def key():\n    password = "hunter3hunter3"\n',
    "ends.py": "a\r\n",
    ...Object.fromEntries(["staged.py", "yarn.lock", "notes.md"].map((name) => [name, "b\n"])),
  });
  git(shop.root, "add", "staged.py");
  git(shop.root, "rm", "--cached", "kept.py");
  git(shop.root, "update-index", "--chmod=+x", "run.py");
  chmodSync(join(shop.root, "run.py"), 0o755);
  writeFiles(shop.root, { "staged.py": "a\n" });
  renameSync(join(shop.root, "out/away.py"), join(shop.root, "out/far.py"));
  expect(await impact()).toMatchInlineSnapshot(`
    "Changed: \`key\` #in/key.py:1, \`refund\` #in/pay.py:1, \`kept.py\` #kept.py:1
    Moved or renamed: out/away.py renamed to out/far.py
    Changed in line ends or encoding alone: ends.py
    Deleted from git, but still on disk: kept.py
    Changed, but not code: notes.md
    Changed in mode alone: run.py
    Changed, but not indexed: yarn.lock
    Staged, but on disk as in the last commit: staged.py
    Risk: medium (2 dependents in 1 file outside tests, 2 of them direct; no test is known to reach it).
    Dependents, to depth 3:
      \`run\` #in/app.py:2 calls refund at #in/app.py:3
      \`app.py\` #in/app.py:1 imports refund at #in/app.py:1"
  `);
});
