import { basename } from "node:path";
import { expect, test } from "vitest";
import { recordUsage } from "../../src/llm/usage.ts";
import { openMemory } from "../../src/store/memory.ts";
import { writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";
import { MARKUP, SHOP, startPage } from "../ui/support.ts";
import { overflowOf, textsOf, useBrowser } from "./support.ts";

const newPage = useBrowser();

async function open(shop: ReturnType<typeof project>, view = "", width?: number) {
  const [server, page] = await Promise.all([startPage(shop), newPage(width)]);
  await page.goto(`${server.url}#${view}`);
  return { page, server, button: (name: string) => page.getByRole("button", { name, exact: true }) };
}

test("a search leads by keyboard to the editor, and on to the calls and their impact", async () => {
  const shop = project(SHOP);
  const { page, button } = await open(shop);
  await page.getByText("Search the code, notes and documents").waitFor();
  await page.keyboard.type("add sales tax");
  await textsOf(page.locator(".result h2").first()).toEqual(["addTax"]);
  const card = page.locator(".result").first();
  await textsOf(card.locator(".t-keyword")).toEqual(["export", "function", "return"]);
  await textsOf(card.locator(".ranking li").first()).toEqual([expect.stringMatching(/^[a-z ]+\d+%$/)]);

  await page.keyboard.press("ArrowDown");
  const link = () => page.locator(":focus").getAttribute("href");
  expect(await link()).toMatch(new RegExp(`^vscode://file/.*${basename(shop.root)}/billing/tax.ts:2:1$`));
  await page.getByLabel("Editor").selectOption("cursor");
  await expect.poll(() => card.getByRole("link").getAttribute("href")).toMatch(/^cursor:/);

  await page.getByLabel("Language").selectOption("python");
  await textsOf(page.locator(".result h2")).toEqual(["tax_report"]);
  await page.getByLabel("Kind").selectOption("class");
  await page.getByText("No matches").waitFor();
  await page.getByLabel("Kind").selectOption("");
  await page.getByLabel("Language").selectOption("");

  await page.locator(".result", { hasText: "billing/tax.ts:2" }).getByRole("button", { name: "Calls" }).click();
  await textsOf(page.locator(".node.affected button")).toEqual(["invoiceTotal", "checkOut"]);
  await textsOf(page.locator(".folded-tests summary")).toEqual(["In tests: 1 in 1 file"]);
  expect(await page.locator(".diagram > svg path").count()).toBe(2);
  await button("Impact").click();
  await textsOf(page.locator(".trace-details .tests a")).toEqual(["test/tax.test.ts"]);
  await button("invoiceTotal").click();
  await textsOf(page.locator(".node.subject button")).toEqual(["invoiceTotal"]);
  await page.goBack();
  await textsOf(page.locator(".node.subject button")).toEqual(["addTax"]);
});

test("a trace shows doubts, mentions and likely sites, and a long name keeps its method", async () => {
  const owner = "AnExceedinglyLongNameForAClassThatSendsLetters";
  const { page } = await open(
    project({
      "m.ts": "export class Mailer { post(x: string) {} }\nexport function unseen() {}\n",
      "o.ts": `import { Mailer } from "./m";
export class ${owner} {
  flush(mailer: Mailer, other: any) {
    mailer.post("a");
    other.post("b");
  }
}
`,
      "hooks.yaml": `run: unseen ${MARKUP}\n`,
    }),
    "trace",
  );
  const trace = async (symbol: string) => {
    await page.getByLabel("Symbol").fill(symbol);
    await page.keyboard.press("Enter");
  };
  await trace("Mailer.post");
  await textsOf(page.locator(".sites li")).toEqual(["o.ts:4", "o.ts:5likely"]);
  const isCut = (part: string) =>
    page.locator(`.node.affected .${part}`).evaluate((span) => span.scrollWidth > span.clientWidth);
  expect([await isCut("owner"), await isCut("own")]).toEqual([true, false]);

  await trace("unseen");
  await textsOf(page.locator(".mentions a")).toEqual(["hooks.yaml:1"]);
  await page.getByText("callers unknown").waitFor();
  expect(await page.locator(".mentions img").count()).toBe(0);
});

test("the map opens and closes by keyboard, and markup in names, code and notes stays text", async () => {
  // Windows allows no angle brackets in a name.
  const name = process.platform === "win32" ? "&lt;b&gt;.test.ts" : "<img src=x>.test.ts";
  const shop = project({ ...SHOP, [`test/${name}`]: SHOP["test/tax.test.ts"] });
  const note = `${MARKUP} and [this](javascript:alert(1)) ![that](http://127.0.0.1/x.png)`;
  const nested = `${"> ".repeat(5000)}deep`;
  for (const text of [nested, note]) await shop.json("note", text);
  const { page, button } = await open(shop, "map");

  await button("All files").click();
  await button("Tests").press("Enter");
  // Until the group has loaded, the file's box is the one that opens the group.
  await textsOf(page.locator(".breadcrumbs button")).toEqual([basename(shop.root), "Tests"]);
  await button(name).press("Enter");
  await page.locator(".breadcrumbs button").first().focus();
  await textsOf(page.locator(".details h2").first()).toEqual([name]);
  await page.keyboard.press("Escape");
  await textsOf(page.locator(".breadcrumbs button")).toEqual([basename(shop.root)]);

  await page.keyboard.press("5");
  await textsOf(page.locator(".note .prose")).toEqual([note, nested]);
  await page.getByRole("link", { name: "Search" }).click();
  await page.getByLabel("Question").fill("addTax");
  await textsOf(page.locator(".result .t-comment").first()).toEqual([expect.stringContaining(MARKUP)]);
});

test("stale notes come first, and can be confirmed, edited, followed and archived", async () => {
  const shop = project(SHOP);
  const rate = await shop.json("note", "`addTax` uses the UK rate.");
  const cents = await shop.json("note", "Prices are in cents.", "--relation", "caused_by", "--to", rate.id);
  writeFiles(shop.root, { "billing/tax.ts": SHOP["billing/tax.ts"].replace("1.2", "1.25") });
  const { page, button } = await open(shop, "notes");
  const texts = page.locator(".note .prose");

  await textsOf(texts).toEqual(["addTax uses the UK rate.", "Prices are in cents."]);
  await textsOf(page.locator(".review .change")).toEqual([expect.stringContaining("1.25")]);
  await button("Confirm").click();
  await textsOf(page.locator(".review")).toEqual([]);

  await button(`cause of ${cents.id}`).click();
  await textsOf(texts).toEqual(["Prices are in cents."]);
  await button("Edit").click();
  await page.getByLabel("Text").fill(" ");
  await button("Save").click();
  await page.getByText("The note is empty").waitFor();
  await page.getByLabel("Text").fill("Prices are in pence.");
  await page.getByLabel("Text").press("Control+Enter");
  await textsOf(texts).toEqual(["Prices are in pence."]);
  await button("Archive").click();
  await button("Restore").waitFor();

  await button("All notes").click();
  await textsOf(texts).toEqual(["addTax uses the UK rate."]);
  await page.getByLabel("Status").selectOption("archived");
  await textsOf(texts).toEqual(["Prices are in pence."]);
});

test("in a side panel: the status, the brief, another workspace, the dark theme and a stopped server", async () => {
  const shop = project(SHOP);
  const blog = project({ "post.py": "def publish():\n    pass\n" }, { CODE_MEMORY_HOME: shop.home });
  const { workspace } = await blog.json("scan");
  await blog.json("update-brief", "--new-content", "## Purpose\nIt publishes posts.");
  writeFiles(blog.root, { "feeds/atom.py": "def feed():\n    pass\n" });
  const memory = openMemory(shop.home);
  const tokens = { inputTokens: 4000, cachedTokens: 1000, outputTokens: 500, costUsd: 0.25 };
  recordUsage(memory, { workspaceId: workspace.id, purpose: "answer", provider: "deepseek", model: "m", ...tokens });
  memory.close();
  const { page, button, server } = await open(shop, "status", 360);

  await page.getByText("Not scanned yet").waitFor();
  await button("Scan now").click();
  await page.getByText("may hold secrets").click();
  await page.getByRole("listitem").getByText(".env").waitFor();

  await page.getByLabel("Workspace").selectOption(workspace.id);
  await textsOf(page.locator(".stats").last().locator("dd")).toEqual(["1", "4.5K", "25%", "$0.2500"]);
  await expect.poll(() => page.locator(".day-chart canvas").count()).toBe(3);
  expect(await overflowOf(page.locator("main"))).toBe(0);

  await page.getByRole("link", { name: "Brief" }).click();
  await textsOf(page.locator(".sections h2")).toEqual(["Purpose"]);
  await page.locator("aside").getByText("out of date").waitFor();
  await page.getByRole("button", { name: "v1" }).click();
  await textsOf(page.locator(".sections h2")).toHaveLength(9);
  expect(await overflowOf(page.locator("main"))).toBe(0);

  await page.getByLabel("Theme").selectOption("dark");
  await page.reload();
  await expect.poll(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(15, 17, 21)");

  await page.locator(".sections").waitFor();
  await server.stop();
  await page.getByRole("link", { name: "Map" }).click();
  await textsOf(page.getByRole("alert")).toEqual([expect.stringContaining("server has stopped")]);
});
