import { afterAll, expect, test } from "vitest";
import { parsers, sitesOf } from "./support.ts";

afterAll(() => parsers.close());

const KINDS = ["call", "uses", "inherits", "implements", "import"];

test("an Objective-C message goes to the method with its whole selector", async () => {
  const files = {
    "Cart.h": `@interface Cart : Store
@property Store *store;
- (void)add:(id)item;
- (void)add:(id)item count:(int)count;
@end`,
    "Store.m": `@interface Store
@end
@interface Other
@end
@implementation Store
- (void)save {}
+ (id)shared {}
@end
@implementation Other
- (void)save {}
- (void)add:(id)item {}
@end`,
    "Cart.m": `#import "Cart.h"
static int clamp(int count) { return count; }
@implementation Cart
- (void)add:(id)item { [self add:item count:clamp(1)]; }
- (void)add:(id)item count:(int)count {
  [super save];
  [self.store save];
  [self tidyUp];
}
@end
@implementation Cart (Tidy)
- (void)tidyUp { [self add:nil]; }
@end`,
    "main.m": `#import "Cart.h"
void run(Other *other, id any) {
  Cart *cart = [[Cart alloc] init];
  [cart add:@"a"];
  [other add:cart];
  [Store shared];
  [any performSelector:@selector(add:count:)];
}`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Cart.h:1 inherits Store.m:Store:1
    Cart.h:2 uses Store.m:Store:1
    Cart.m:1 import Cart.h
    Cart.m:4 call Cart.h:Cart.add:count:, call clamp, implements Cart.h:Cart.add:
    Cart.m:5 implements Cart.h:Cart.add:count:
    Cart.m:6 call Store.m:Store.save
    Cart.m:7 call Store.m:Store.save, uses Cart.h:Cart.store
    Cart.m:8 call Cart.tidyUp
    Cart.m:12 call Cart.h:Cart.add:
    main.m:1 import Cart.h
    main.m:2 uses Store.m:Other:3
    main.m:3 uses Cart.h:Cart
    main.m:4 call Cart.h:Cart.add:
    main.m:5 call Store.m:Other.add:
    main.m:6 call Store.m:Store.shared, uses Store.m:Store:1
    main.m:7 uses Cart.m:Cart.add:count:?
    "
  `);
});

test("PowerShell's commands, methods and bases are found", async () => {
  const files = {
    "lib.psm1": `function Get-Total($Cart) { $Cart.Sum() }
class Store { [void] Save() { } }
class Cart : Store {
  [int] Sum() { $this.Save(); return 1 }
  static [Cart] Empty() { return $null }
}`,
    "run.ps1": `$cart = [Cart]::Empty()
$cart | Get-Total
& Get-Total $cart
Write-Host "$(Get-Total $cart) Get-Total"
Set-Alias total Get-Total
$new = [Store]::new()`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    lib.psm1:1 call Cart.Sum?
    lib.psm1:3 inherits Store
    lib.psm1:4 call Store.Save
    lib.psm1:5 uses Cart
    run.ps1:1 call lib.psm1:Cart.Empty, uses lib.psm1:Cart
    run.ps1:2 call lib.psm1:Get-Total?
    run.ps1:3 call lib.psm1:Get-Total?
    run.ps1:4 call lib.psm1:Get-Total?
    run.ps1:5 uses lib.psm1:Get-Total?
    run.ps1:6 uses lib.psm1:Store
    "
  `);
});

test("R's calls, methods and bases are found, and a local name hides a function", async () => {
  const files = {
    "R/lib.R": `cart.total <- function(x) sum(x)
\`%+%\` <- function(a, b) a
RATE <- 2
Store <- R6Class("Store", public = list(save = function() 1))
Cart <- R6Class("Cart", inherit = Store,
  public = list(add = function() private$check()),
  private = list(check = function() super$save()))`,
    "run.R": `source("R/lib.R")
run <- function(cart) {
  cart.total(RATE) %+% 1
  lapply(cart, shop::cart.total)
  cart$add()
  do.call("cart.total", list(RATE = 1))
  Cart$new()
}
hide <- function(cart.total) {
  RATE <- 3
  cart.total(RATE)
}`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    R/lib.R:5 inherits Store
    R/lib.R:6 call Cart.check
    R/lib.R:7 call Store.save
    run.R:1 import R/lib.R
    run.R:3 call R/lib.R:%+%, call R/lib.R:cart.total, uses R/lib.R:RATE
    run.R:4 uses R/lib.R:cart.total
    run.R:5 call R/lib.R:Cart.add?
    run.R:6 uses R/lib.R:cart.total
    run.R:7 uses R/lib.R:Cart
    "
  `);
});

test("Astro's imports, tags and expressions are found", async () => {
  const files = {
    "Badge.astro": "<b><slot /></b>\n",
    "money.ts": "export function euros(n) {}\nexport function item() {}\n",
    "Card.astro": `---
import Badge from "./Badge.astro";
import { euros, item } from "./money";
const items: Array<number> = [];
---
<Badge client:load n={euros(1)} />
{items.map((item) => <Badge>{item()}</Badge>)}
{items.length > 0 && <p>It's <Badge /></p>}
<p title="euros(1)" is:raw>{euros(2)}</p>
<a href=\`/\${euros(3)}\`>euros(4)</a>
`,
  };
  expect(await sitesOf(files, KINDS)).toMatchInlineSnapshot(`
    "
    Card.astro:2 import Badge.astro
    Card.astro:3 import money.ts, import money.ts:euros, import money.ts:item
    Card.astro:6 call Badge.astro, call money.ts:euros
    Card.astro:7 call Badge.astro, uses items
    Card.astro:8 call Badge.astro
    Card.astro:10 call money.ts:euros
    "
  `);
});
