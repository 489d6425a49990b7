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

test("a stack frame, a path from elsewhere or a component's name gives its code", async () => {
  const app = project({
    "backend/shop/cart.py": "def total():\n    return 1\n",
    "backend/main.py": "def start():\n    pass\n",
    "src/pay.ts": "export function pay() {\n  return 1;\n}\n",
    "java/com/a/B.java": "package com.a;\nclass B {\n  void m() {}\n}\n",
    "java/com/z/B.java": "package com.z;\nclass B {\n  void other() {}\n}\n",
    "Api/Till.cs": "class Till {\n  void Open() {}\n}\n",
    "web/components/RecipeCard.vue": "<template><p/></template>\n<style>\n.recipe-card {\n color: red;\n}\n</style>\n",
    "web/components/base/Button.vue": "<template><p/></template>\n",
    "lib/sums.erl": "-module(sums).\ncart_sum(Items) -> 0.\n",
  });
  await app.run("scan");
  const server = await app.serve();
  const cases = {
    "`total`": ["/app/shop/cart.py:2", 'File "/usr/lib/python3.12/site-packages/shop/cart.py", line 2, in total'],
    "`start`": ["/app/main.py:2", 'File "/app/shop/cart.py", line 2, in total\nFile "/app/main.py", line 2, in start'],
    "`pay`": [
      "at pay (/usr/src/app/src/pay.ts:2:3)",
      "at async pay (file:///app/src/pay.ts:2:3)",
      "at pay (/app/dist/pay.js:40:3)",
      "C:\\My Code\\shop\\src\\pay.ts:2",
      "webpack://shop/./src/pay.ts:2:1",
      "at pay (webpack-internal:///(rsc)/./src/pay.ts:2:1)",
      "pay@http://localhost:5173/src/pay.ts?t=17:2:1",
      "src/pay.ts(2,3): error TS2304",
      "#0 /var/www/html/src/pay.ts(2): pay()",
      "/app/src/pay.ts:2:in 'pay'",
      "/app/src/pay.ts:2 +0x1d",
    ],
    "`B.m`": ["at com.a.B.m(B.java:3)", "com.a.B.m(B.java:3) ~[classes/:na]"],
    "`Till.Open`": ["at Shop.Till.Open() in C:\\b\\Api\\Till.cs:line 2", "at Shop.Till.Open(String id)"],
    "src/pay.ts": ["/app/src/pay.ts"],
    "web/components/RecipeCard.vue": ["RecipeCard", "recipe-card", "<recipe-card>"],
    "web/components/base/Button.vue": ["BaseButton"],
  };
  for (const [start, symbols] of Object.entries(cases)) {
    for (const symbol of symbols) {
      const text = await server.call("get_symbol", { symbol }).catch(String);
      expect.soft([symbol, text.split(" ")[0]]).toEqual([symbol, start]);
    }
  }
  for (const symbol of [
    "/usr/lib/python3.12/site-packages/uvicorn/main.py:2",
    "at pay (/app/node_modules/stripe/src/pay.ts:2:3)",
    "at org.lib.B.m(B.java:3)",
    "web/src/pay.ts:2",
  ])
    expect(await server.refusal("get_symbol", { symbol })).toContain("Nothing indexed is at");
  expect(await server.refusal("get_symbol", { symbol: "cart_sum" })).toContain(
    "No symbols are extracted from erlang. The name occurs at:\n  #lib/sums.erl:2 cart_sum(Items) -> 0.",
  );
});
