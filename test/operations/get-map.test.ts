import { expect, test } from "vitest";
import { countTokens } from "../../src/tokens/count.ts";
import { SHOP } from "../graph/map/shop.ts";
import { writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";

async function serveShop() {
  const shop = project(SHOP);
  const server = await shop.serve();
  await server.call("scan_workspace");
  return { shop, server, map: (request = {}) => server.call("get_map", request) };
}

test("references divide a flat folder, tests and docs are listed apart, and citations track an edit", async () => {
  const { shop, map } = await serveShop();
  expect(await map()).toMatchInlineSnapshot(`
    "Map of 10 source files, 69 lines, level 1:
    [1] ledger, tax, coupon (5 files) uses mailer
      also invoice, refund
      \`make_tax\` #shop/tax.py:5
      \`Ledger\` #shop/ledger.py:4
      \`make_coupon\` #shop/coupon.py:5
      \`make_invoice\` #shop/invoice.py:5
      \`make_refund\` #shop/refund.py:5
    [2] mailer, bounce, digest (5 files)
      also newsletter, welcome
      \`Mailer\` #shop/mailer.py:1
      \`make_bounce\` #shop/bounce.py:5
      \`make_digest\` #shop/digest.py:5
      \`make_newsletter\` #shop/newsletter.py:5
      \`make_welcome\` #shop/welcome.py:5
    [3] Tests (1 file), [4] Docs (1 file)
    Drill down with get_map: give focus a [number], a path or a question."
  `);
  writeFiles(shop.root, { "shop/mailer.py": `\n\n${SHOP["shop/mailer.py"]}` });
  expect(await map()).toContain("`Mailer` #shop/mailer.py:3");
});

test("a level or a part's number drills down as far as files, within any budget", async () => {
  const { server, map } = await serveShop();
  const inside = await map({ focus: "[1]" });
  expect(inside).toMatch(/^Inside \[1\] .*\nshop\/ledger.py \(\d+ lines\)\n {2}`Ledger` #shop\/ledger.py:4/);
  expect(inside).not.toContain("mailer");
  expect(await server.refusal("get_map", { focus: "7.1" })).toContain("no part [7.1]");

  expect((await map({ level: 2 })).match(/^shop\//gm)).toHaveLength(10);
  for (const max_tokens of [100, 130, 170]) {
    const text = await map({ level: 2, max_tokens });
    expect(countTokens(text)).toBeLessThanOrEqual(max_tokens);
    expect(text).toContain(`Left out: ${10 - text.match(/^shop\//gm).length} files`);
  }
});

test("a question or a file puts its part first", async () => {
  const { server, map } = await serveShop();
  const firstSymbol = async (focus) => (await map({ focus, level: 1 })).match(/`(.+)` #/)[1];
  expect(await firstSymbol("how is a refund made")).toBe("make_refund");
  expect(await firstSymbol("shop/digest.py")).toBe("make_digest");
  expect(await server.refusal("get_map", { focus: "zzzqqq" })).toContain("No code matches");
});

test("the command takes a resolution, and its JSON has the hierarchy whatever the budget", async () => {
  const { communities } = await project(SHOP).json("map", "--resolution", "10", "--max-tokens", "100");
  expect(communities.filter(({ role }) => role === "source")).toHaveLength(10);
  expect(communities.find(({ name }) => name === "mailer")).toMatchObject({
    fileCount: 1,
    lines: 5,
    files: [{ path: "shop/mailer.py", lines: 5, keySymbols: [{ name: "Mailer", line: 1, lines: 5 }] }],
  });
});

test("a project without code is mapped by role, and an empty one says so", async () => {
  expect((await project({ "guide.md": "# Guide\n" }).run("map")).stdout).toContain("[1] Docs (1 file)\n  guide.md");
  expect((await project().run("map")).stdout).toContain("Nothing is indexed");
});
