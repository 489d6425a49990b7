import { expect, test } from "vitest";
import { project } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

test("a name, a qualified name or a citation gives the source", async () => {
  const server = await project(SHOP).serve();
  const [heading] = (await server.ask("Cart.total")).split("\n");
  for (const symbol of [
    "total",
    "Cart.total",
    "Cart::total",
    "cart.total()",
    "#src/cart.ts:4",
    "src/cart.ts:5",
    heading,
  ]) {
    const text = await server.call("get_symbol", { symbol });
    expect(text).toMatch(/^`Cart\.total` #src\/cart\.ts:4\n```typescript\n {2}\/\*\* Sums.*\n.*\n.*\n {2}}\n```$/);
  }
  expect(await server.call("get_symbol", { symbol: "findUser" })).toContain("`find_user` #src/account.py:9");
});

test("an ambiguous name lists its candidates, a path gives an outline, and an unknown name gets suggestions", async () => {
  const server = await project(SHOP).serve();
  const candidates = await server.call("get_symbol", { symbol: "clear" });
  expect(candidates).toContain("`Cart.clear` #src/cart.ts:8");
  expect(candidates).toContain("`clear` #src/images.js:5");
  expect((await server.call("get_symbol", { symbol: "src/cart.ts" })).split("\n")).toEqual([
    "src/cart.ts (typescript, 11 lines)",
    "`Cart` #src/cart.ts:2 export class Cart",
    "`Cart.total` #src/cart.ts:4 total(discount: number): number",
    "`Cart.clear` #src/cart.ts:8 clear(): void",
  ]);
  expect(await server.refusal("get_symbol", { symbol: "resizeImg" })).toContain("resizeImage");
});

test("a class too long for the budget is cut, with an outline of the rest", async () => {
  const methods = Array.from(
    { length: 12 },
    (_, at) => `    def step${at}(self):\n${"        self.advance(1, 2, 3)\n".repeat(10)}`,
  );
  const server = await project({ "a.py": `class Machine:\n${methods.join("")}` }).serve();
  const text = await server.call("get_symbol", { symbol: "Machine", max_tokens: 600 });
  expect(text).toContain("more lines left out");
  expect(text).toContain("`Machine.step11` #a.py:123");
});

test("a name qualified by its package wins over a method that differs in letter case", async () => {
  const server = await project({
    "handler/feed.go": "package handler\n\nfunc RefreshFeed() {}\n",
    "ui/feed.go": "package ui\n\nfunc (h *handler) refreshFeed() {}\n",
  }).serve();
  expect(await server.call("get_symbol", { symbol: "handler.RefreshFeed" })).toContain("#handler/feed.go:3");
  expect(await server.call("get_symbol", { symbol: "handler.refreshFeed" })).toContain("#ui/feed.go:3");
});
