import { expect, test } from "vitest";
import { project } from "../support/server.ts";
import { APPS, MARKUP, SHOP } from "../ui/support.ts";
import { startHost } from "./host.ts";
import { overflowOf, textsOf, useBrowser } from "./support.ts";

const newPage = useBrowser();

async function host() {
  const [{ client }, page] = await Promise.all([project(SHOP).serve({ capabilities: APPS }), newPage(400)]);
  return { page, ...(await startHost(page, client)) };
}

test("the search view opens the host's editor, and asks for more through the host", async () => {
  const { show, links } = await host();
  const view = await show("query_memory", { user_query: "add sales tax", limit: 1 });
  await textsOf(view.locator(".result h2")).toEqual(["addTax"]);
  await textsOf(view.locator(".t-comment")).toEqual([expect.stringContaining(MARKUP)]);
  expect(await overflowOf(view.locator("html"))).toBe(0);

  await view.getByRole("link").click();
  await expect.poll(() => links.opened).toEqual([expect.stringMatching(/^cursor:\/\/file\/.*\/billing\/tax.ts:2:1$/)]);
  links.areRefused = true;
  await view.getByRole("link").click();
  await textsOf(view.locator(".notice code")).toEqual(["billing/tax.ts:2"]);

  await view.getByRole("button", { name: "Calls" }).click();
  await textsOf(view.locator(".node.affected button")).toEqual(["invoiceTotal", "checkOut"]);
  await view.getByRole("button", { name: "Back" }).click();
  await view.getByLabel("Language").selectOption("python");
  await textsOf(view.locator(".result h2")).toEqual(["tax_report"]);
});

test("in a host that drops _meta, the view fetches its data, or else shows the result's text", async () => {
  const { show, dropsMeta } = await host();
  const ask = () => show("query_memory", { user_query: "add sales tax", limit: 1 });
  dropsMeta.announced = true;
  await textsOf((await ask()).locator(".result h2")).toEqual(["addTax"]);
  dropsMeta.called = true;
  await textsOf((await ask()).locator(".result-text")).toEqual([expect.stringContaining("#billing/tax.ts:2")]);
});

test("the other views show their tools' results, a failure, and the host's theme", async () => {
  const { page, show } = await host();
  let view = await show("get_map");
  await view.getByRole("button", { name: "All files" }).click();
  await view.getByRole("button", { name: "Tests" }).press("Enter");
  await textsOf(view.locator(".details h2").first()).toEqual(["Tests"]);

  view = await show("trace_symbol", { symbol: "addTax", direction: "impact" });
  await textsOf(view.locator(".trace-details .tests a")).toEqual(["test/tax.test.ts"]);

  view = await show("trace_symbol", { symbol: "checkOut", to: "addTax" });
  await textsOf(view.locator(".node button")).toEqual(["checkOut", "invoiceTotal", "addTax"]);

  view = await show("trace_symbol", { symbol: "noSuchThing" });
  await textsOf(view.getByRole("alert")).toEqual([expect.stringContaining('is called "noSuchThing"')]);

  view = await show("get_brief");
  await textsOf(view.locator(".sections h2")).toHaveLength(9);

  view = await show("get_status", {}, "dark");
  await view.getByText("may hold secrets").waitFor();
  const scheme = () => view.locator("html").evaluate((html) => getComputedStyle(html).colorScheme);
  expect(await scheme()).toBe("dark");
  await page.evaluate(() => window.bridge.setHostContext({ theme: "light" }));
  await expect.poll(scheme).toBe("light");
  const height = (await view.locator("body").boundingBox()).height;
  await expect.poll(async () => (await page.locator("iframe").boundingBox()).height).toBe(Math.ceil(height));
});
