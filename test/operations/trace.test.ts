import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { countTokens } from "../../src/tokens/count.ts";
import { writeFiles } from "../support/files.ts";
import { git } from "../support/git.ts";
import { project } from "../support/server.ts";

const SHOP = {
  "money.py": "def cents(x):\n    return x\n\ndef round(x):\n    y = cents(x)\n    print(y)\n\ndef unused(): ...\n",
  "geo.py": "def round(x): ...\n",
  "pay.py": `from money import round
class Method:
    def charge(self): ...
class Card(Method):
    def charge(self):
        round(1)
        round(2)
def checkout(method: Method):
    method.charge()
`,
  "tests/test_pay.py": "from pay import checkout\ndef test_checkout():\n    checkout(None)\n",
  "README.md": "# Shop\n",
};

test("callers, callees, chains and impact, with their sites", async () => {
  const server = await project(SHOP).serve();
  const trace = async (args: Record<string, unknown>) => `\n${await server.call("trace_symbol", args)}\n`;
  expect(await trace({ symbol: "money.round" })).toMatchInlineSnapshot(`
    "
    \`round\` #money.py:4
    Callers:
      \`Card.charge\` #pay.py:5 calls at #pay.py:6, 7
        \`checkout\` #pay.py:8 calls Method.charge at #pay.py:9 (likely)
    Callees:
      \`cents\` #money.py:1 called at #money.py:5
    "
  `);
  expect(await trace({ symbol: "checkout", direction: "callees", depth: 3 })).toMatchInlineSnapshot(`
    "
    \`checkout\` #pay.py:8
    Callees:
      \`Method.charge\` #pay.py:3 called at #pay.py:9
        \`Card.charge\` #pay.py:5 overrides it (likely)
          \`round\` #money.py:4 called at #pay.py:6, 7
    "
  `);
  expect(await trace({ symbol: "test_checkout", to: "cents" })).toMatchInlineSnapshot(`
    "
    Shortest chains from \`test_checkout\` #tests/test_pay.py:2 to \`cents\` #money.py:1:
    1. \`test_checkout\` #tests/test_pay.py:2
      → \`checkout\` #pay.py:8 called at #tests/test_pay.py:3
      → \`Method.charge\` #pay.py:3 called at #pay.py:9
      → \`Card.charge\` #pay.py:5 overrides it (likely)
      → \`round\` #money.py:4 called at #pay.py:6
      → \`cents\` #money.py:1 called at #money.py:5
    "
  `);
  expect(await trace({ symbol: "cents", to: "money.round" })).toMatchInlineSnapshot(`
    "
    No chain of up to 10 calls was found from \`cents\` #money.py:1 to \`round\` #money.py:4. The other way:
    1. \`round\` #money.py:4
      → \`cents\` #money.py:1 called at #money.py:5
    "
  `);
  expect(await trace({ symbol: "#money.py:1", direction: "impact" })).toMatchInlineSnapshot(`
    "
    \`cents\` #money.py:1
    Risk: low (4 dependents in 2 files outside tests, 1 of them direct; reached by 1 test file).
    Tests to run, at least: tests/test_pay.py
    Dependents, to depth 3:
      \`round\` #money.py:4 calls at #money.py:5
        \`Card.charge\` #pay.py:5 calls at #pay.py:6, 7
          \`checkout\` #pay.py:8 calls Method.charge at #pay.py:9 (likely)
        \`pay.py\` #pay.py:1 imports at #pay.py:1
    "
  `);
  expect(await trace({ symbol: "pay.py", direction: "impact" })).toMatchInlineSnapshot(`
    "
    \`pay.py\` #pay.py:1
    Risk: low (no dependent was found outside tests; reached by 1 test file).
    Tests to run, at least: tests/test_pay.py
    Dependents, to depth 3:
      In tests (2 in 1 file): \`test_checkout\` #tests/test_pay.py:2 calls checkout at #tests/test_pay.py:3; \`test_pay.py\` #tests/test_pay.py:1 imports at #tests/test_pay.py:1
    "
  `);
  expect(await trace({ symbol: "geo.round", direction: "callers" })).toMatchInlineSnapshot(`
    "
    \`round\` #geo.py:1
    Callers: none found.
    "
  `);
  expect(await trace({ symbol: "round" })).toMatchInlineSnapshot(`
    "
    "round" has 2 definitions. Give the citation of one:
    \`round\` #geo.py:1
      def round(x)
    \`round\` #money.py:4
      def round(x)
    "
  `);

  expect(await server.refusal("trace_symbol", {})).toContain("Give a `symbol`");
  expect(await server.refusal("trace_symbol", { symbol: "cents", depth: 11 })).toContain("depth");
  expect(await server.refusal("trace_symbol", { symbol: "centz" })).toContain("No symbol or file");
  expect(await server.refusal("trace_symbol", { symbol: "README.md" })).toContain("not code");
  expect(await server.refusal("trace_symbol", { direction: "impact" })).toContain("not in a git repository");

  await server.call("save_to_memory", { content: "Rounding must favour the customer.", symbols: ["money.round"] });
  expect(await trace({ symbol: "cents", direction: "impact" })).toContain("Rounding must favour the customer.");
});

test("a trace reflects an edit at once", async () => {
  const shop = project(SHOP);
  const server = await shop.serve();
  await server.call("trace_symbol", { symbol: "cents" });
  writeFiles(shop.root, { "money.py": `\n\n${SHOP["money.py"]}` });
  expect(await server.call("trace_symbol", { symbol: "cents" })).toContain("`round` #money.py:6 calls at #money.py:7");
});

test("a wide trace fits its budget, certain edges first, and says what it left out", async () => {
  const callers = Array.from({ length: 40 }, (_, at) => [
    `m${at}.py`,
    `from hub import Hub\ndef use${at}(${at % 2 ? "x: Hub" : "x"}):\n    x.serve()`,
  ]);
  const wide = project({ "hub.py": "class Hub:\n    def serve(self): ...", ...Object.fromEntries(callers) });
  const { text, nodes, edges, leftOut, risk } = await wide.json(
    "trace",
    "Hub.serve",
    "--direction",
    "impact",
    "--max-tokens",
    "250",
  );
  expect(countTokens(text)).toBeLessThanOrEqual(250);
  expect(text).not.toContain("likely");
  expect(text).toContain(`…and ${leftOut} more`);
  expect(nodes.length - 1 + leftOut).toBe(40);
  expect(edges).toEqual(
    nodes
      .slice(1)
      .map(({ id, path }) => ({ from: id, to: nodes[0].id, kind: "call", certain: true, path, lines: [3] })),
  );
  expect(risk.level).toBe("high");
});

test("the uncommitted diff is traced without running anything that the project configures", async () => {
  const shop = project({ ...SHOP, ".gitattributes": "*.py filter=mark diff=mark\n" });
  git(shop.root, "init");
  const server = await shop.serve();
  const impact = async () => `\n${await server.call("trace_symbol", { direction: "impact" })}\n`;
  expect(await impact()).toContain("`cents` #money.py:1");
  git(shop.root, "add", ".");
  git(shop.root, "commit", "-m", "Start");
  const mark = join(shop.home, "ran").replaceAll("\\", "/");
  for (const key of ["core.fsmonitor", "core.pager", "diff.external", "diff.mark.textconv", "filter.mark.clean"]) {
    git(shop.root, "config", key, `echo >"${mark}"; cat`);
  }
  writeFiles(shop.root, { "pay.py": SHOP["pay.py"].replaceAll("\n", "\r\n") });
  expect(await impact()).toContain("Not compared: pay.py (git's filter mark is not run)");

  writeFiles(shop.root, { ".git/info/attributes": "money.py -filter\ngeo.py -filter\n", "pay.py": SHOP["pay.py"] });
  writeFiles(shop.root, { "money.py": SHOP["money.py"].replace("    print(y)\n", ""), "README.md": "# Store\n" });
  rmSync(join(shop.root, "geo.py"));
  await server.call("scan_workspace");
  expect(await impact()).toMatchInlineSnapshot(`
    "
    Changed: \`round\` #money.py:4
    Deleted: geo.py
    Changed, but not code: README.md
    Risk: low (3 dependents in 1 file outside tests, 2 of them direct; reached by 1 test file).
    Tests to run, at least: tests/test_pay.py
    Dependents, to depth 3:
      \`Card.charge\` #pay.py:5 calls round at #pay.py:6, 7
        \`checkout\` #pay.py:8 calls Method.charge at #pay.py:9 (likely)
      \`pay.py\` #pay.py:1 imports round at #pay.py:1
      In tests (2 in 1 file): \`test_checkout\` #tests/test_pay.py:2 calls checkout at #tests/test_pay.py:3; \`test_pay.py\` #tests/test_pay.py:1 imports checkout at #tests/test_pay.py:1
    "
  `);
  expect(existsSync(mark)).toBe(false);
});
