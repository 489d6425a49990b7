import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { detectLanguage } from "../../src/parse/languages.ts";
import { packagePath } from "../../src/process/package.ts";
import type { Files } from "../support/files.ts";
import { project } from "../support/server.ts";

const samples = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, readFileSync(packagePath("test", "parse", "fixtures", path), "utf8")]));

const SAMPLES = samples(
  "astro/Card.astro",
  "graphql/schema.graphql",
  "groovy/build.gradle",
  "kotlin/build.gradle.kts",
  "objective-c/Cart.h",
  "powershell/tools.ps1",
  "prisma/schema.prisma",
  "protobuf/cart.proto",
  "r/cart.R",
);

/** The command waits for the whole scan, where the server would answer from a part of it. */
async function scanned(files: Files) {
  const workspace = project(files);
  await workspace.json("scan");
  return workspace.serve();
}

test("a definition is found by the name that its language gives it", async () => {
  const server = await scanned(SAMPLES);
  const addItem = "`Cart.addItem:count:` #objective-c/Cart.h:39";
  const rpc = "`shop.v1.CartService.AddItem` #protobuf/cart.proto:17";
  const category = "`Cart.Pricing` #objective-c/Cart.h:45";
  const expected = {
    formatPrice: "`formatPrice` #astro/Card.astro:14",
    Basket: "`Basket` #graphql/schema.graphql:6",
    "Query.baskets": "`Query.baskets` #graphql/schema.graphql:19",
    "@auth": "`auth` #graphql/schema.graphql:48",
    sourcesJar: "`sourcesJar` #kotlin/build.gradle.kts:11",
    ":app:gitHash": "`gitHash` #groovy/build.gradle:4",
    addItem,
    "addItem:": addItem,
    "addItem:count": addItem,
    "Cart.addItem:count:": addItem,
    "-[Cart addItem:count:]": addItem,
    "-[Cart(Pricing) totalCents]": "`Cart.totalCents` #objective-c/Cart.h:46",
    "Cart+Pricing": category,
    "Cart (Pricing)": category,
    "Get-CartTotal": "`Get-CartTotal` #powershell/tools.ps1:13",
    "get-carttotal": "`Get-CartTotal` #powershell/tools.ps1:13",
    "[Cart]::Empty": "`Cart.Empty` #powershell/tools.ps1:65",
    Customer: "`Customer` #prisma/schema.prisma:15",
    CartService: "`shop.v1.CartService` #protobuf/cart.proto:15",
    "CartService.AddItem": rpc,
    "/shop.v1.CartService/AddItem": rpc,
    cart_total: "`cart_total` #r/cart.R:8",
    "print.cart": "`print.cart` #r/cart.R:15",
    "%+%": "`%+%` #r/cart.R:16",
    ".onLoad": "`.onLoad` #r/cart.R:18",
    Account$deposit: "`Account.deposit` #r/cart.R:39",
  };
  for (const [symbol, heading] of Object.entries(expected))
    expect.soft(await server.call("get_symbol", { symbol }), symbol).toContain(heading);
  expect(await server.refusal("get_symbol", { symbol: "-[Store addItem:count:]" })).toContain("No symbol");
});

test("a trace doubts its result where the graph cannot see every use", async () => {
  const server = await scanned({
    ...SAMPLES,
    "call.ps1": "select-expensive\n",
    "Timer.m": '#import "Cart.h"\n#define ADD(cart) [cart addItem:@"a" count:1]\n',
  });
  for (const symbol of ["CartService.Watch", "BasketPage", "gitHash"])
    expect(await server.refusal("trace_symbol", { symbol })).toContain("is not code whose calls can be traced");
  expect(await server.call("trace_symbol", { symbol: "sourcesJar" })).toContain("Gradle runs by its name");
  expect(await server.call("trace_symbol", { symbol: "Select-Expensive" })).toContain("another letter case");
  expect(await server.call("trace_symbol", { symbol: "addItem:count:" })).toContain("#Timer.m:2");
});

test.each([
  ["a.h", "#import <Foundation/Foundation.h>\nextern NSString *const Key;\n", "objective-c"],
  ["a.h", "@interface Cart : NSObject\r\n@end\r\n", "objective-c"],
  ["a.h", "/** Starts.\n@class Cart\n@endcode\n*/\nint total(void);\n", "c"],
  ["a.h", "namespace shop {\nclass Cart;\n}\n", "cpp"],
  ["a.m", '#import "a.h"\nint rest = 5\n  % 2;\n', "objective-c"],
  ["a.m", "int main(void) { return 0; }\n", "objective-c"],
  ["a.m", "function y = total(x)\n  y = sum(x);\nend\n", "matlab"],
  ["a.m", "% Plots the totals.\nplot(x)\n", "matlab"],
])("%s with %j is %s", (path, text, language) => {
  expect(detectLanguage(path, text)).toBe(language);
});
