import { getEncoding } from "js-tiktoken";
import { expect, test } from "vitest";
import { cited, project } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

const encoding = getEncoding("cl100k_base");
const tokensOf = (text: string) => encoding.encode(text).length;

const WORDY = Object.fromEntries(
  Array.from({ length: 30 }, (_, at) => [
    `src/billing/providers/invoice_exporter_${at}.py`,
    `def export_invoice_${at}(customer: Customer, period: BillingPeriod, currency: str = "EUR") -> ExportedInvoice:
    """Exports one invoice for the accounting department, with all of its taxes, discounts and credit notes."""
${"    total = total + line_amount(customer, period)\n".repeat(20)}`,
  ]),
);

test("a source is a citation, a signature and a first doc line", async () => {
  const server = await project(SHOP).serve();
  expect(await server.ask("sum of item prices", { limit: 1 })).toMatch(
    /^`Cart\.total` #src\/cart\.ts:4 \(\d\.\d\d\)\n {2}total\(discount: number\): number\n {2}Sums the prices of all items\.$/,
  );
  expect(cited(await server.ask("authentication"))[0]).toBe("login src/account.py:4");
  expect(await server.ask("zzqx wvvk")).toMatch(/^Nothing in .* matches/);
});

test("a directive to a tool is not shown as the doc line", async () => {
  const server = await project({
    "a.ts": "// @__NO_SIDE_EFFECTS__\n// Makes a cart.\nfunction makeCart() {}\n",
  }).serve();
  expect((await server.ask("makeCart")).split("\n").at(-1)).toBe("  Makes a cart.");
});

test("filters narrow by path, language and kind", async () => {
  const server = await project(SHOP).serve();
  const first = async (filters: Record<string, string>) => cited(await server.ask("clear", filters))[0];
  expect(await first({ path: "src/cart.ts" })).toBe("Cart.clear src/cart.ts:8");
  expect(await first({ path: "**/*.js" })).toBe("clear src/images.js:5");
  expect(await first({ language: "TypeScript" })).toBe("Cart.clear src/cart.ts:8");
  expect(await first({ kind: "function" })).toBe("clear src/images.js:5");
  expect(await server.ask("zzqx", { path: "src" })).toContain("drop the filters");
  expect(await server.refusal("query_memory", { user_query: "clear", language: "klingon" })).toContain("python");
});

test("the budget is respected, and a larger one adds bodies, best first", async () => {
  const server = await project(WORDY).serve();
  const byDefault = await server.ask("export an invoice");
  expect(tokensOf(byDefault)).toBeLessThanOrEqual(500);
  expect(byDefault.match(/^ {2}Exports one invoice/gm)).toHaveLength(cited(byDefault).length);
  expect(cited(await server.ask("export an invoice", { limit: 10 }))).toHaveLength(10);
  for (const budget of [50, 120, 900, 1500, 4000]) {
    expect(tokensOf(await server.ask("export an invoice", { max_tokens: budget }))).toBeLessThanOrEqual(budget);
  }
  const [, afterFirst, ...rest] = (await server.ask("export an invoice", { max_tokens: 1200 })).split(/^`export.*$/m);
  expect(afterFirst).toContain("total = total + line_amount");
  expect(rest.at(-1)).not.toContain("total = total");
});

test("a long entity is found by its last lines and cited once", async () => {
  const filler = Array.from({ length: 400 }, (_, at) => `    step_${at} = advance(${at})\n`).join("");
  const server = await project({
    "long.py": `def migrate():\n    rename_columns()\n${filler}    vacuum_columns()\n`,
  }).serve();
  expect(cited(await server.ask("columns"))).toEqual(["migrate long.py:1"]);
  expect(await server.ask("vacuum", { max_tokens: 3000 })).toContain("vacuum_columns()");
});

test("the rerank can be turned off, and a threshold drops far sources", async () => {
  const shop = project(SHOP);
  const distances = async (env: Record<string, string>) =>
    [...(await (await shop.serve({ env })).ask("clear the image canvas")).matchAll(/\((\d\.\d\d)\)$/gm)].map(
      ([, text]) => Number(text),
    );
  const byVector = await distances({ ENABLE_LEXICAL_RERANK: "false" });
  expect(byVector).toEqual(byVector.toSorted());
  expect(await distances({ QUERY_DISTANCE_THRESHOLD: String(byVector[0]! + 0.006) })).toEqual([byVector[0]]);
});

test("a question about how something works also gets what its best hit calls", async () => {
  const distractors = Array.from({ length: 12 }, (_, at) => `def order_checkout_note_${at}():\n    pass\n`).join("");
  const server = await project({
    "checkout.py": 'from bank import bill\n\ndef checkout(order):\n    """Checks an order out."""\n    bill(order)\n',
    "bank.py": "def bill(purchase):\n    charge(purchase.payment, purchase.customer)\n",
    "notes.py": distractors,
  }).serve();
  await server.call("scan_workspace");
  expect(await server.ask("how does checkout of an order work")).toMatch(
    /`bill` #bank\.py:1 .*\n.*\n {2}\(called by checkout\)$/,
  );
  expect(await server.ask("checkout of an order")).not.toContain("`bill`");
});

test("a question about the whole project is answered from the map", async () => {
  const overview = await (await project(SHOP).serve()).ask("give me an overview");
  expect(overview).toContain("`Cart` #src/cart.ts:2");
  expect(cited(overview)).toEqual([]);
  expect(tokensOf(overview)).toBeLessThanOrEqual(500);
});
