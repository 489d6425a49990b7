import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { detectLanguage } from "../../src/parse/languages.ts";
import { parseFile } from "../../src/parse/parse.ts";
import { splitIntoPassages } from "../../src/parse/passages.ts";
import { messyText, visible } from "../documents/texts.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");
// One language of each sort serves, since dividing goes by entities alone.
const fixtures = readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
  .filter((path) => /\.(py|js|md|rst|adoc|html|ipynb|yaml|sql)$/.test(path))
  .map((path) => ({ path, text: readFileSync(join(FIXTURES, path), "utf8") }));

async function divide(path: string, text: string) {
  const language = detectLanguage(path, text);
  const parsed = await parseFile(text, language);
  return { ...splitIntoPassages(path, text, language, parsed), searched: parsed.searchableText ?? text };
}

async function expectEveryLineFindable({ path, text }: { path: string; text: string }) {
  const { entities, passages, searched } = await divide(path, text);
  expect(new Set(passages.map(({ entity }) => entity)).size).toBe(entities.length);
  const lost = searched.split("\n").filter((line, row) => {
    const citing = passages.filter(({ startLine, endLine }) => startLine <= row + 1 && row + 1 <= endLine);
    return !visible(citing.map((passage) => passage.text).join("")).includes(visible(line));
  });
  expect(lost, path).toEqual([]);
}

test("every line of a file is in a passage that cites it", async () => {
  for (const fixture of fixtures) await expectEveryLineFindable(fixture);
});

test("so is every line of broken code and of awkward prose", async () => {
  const broken = fc
    .tuple(fc.constantFrom(...fixtures), fc.nat(2000), fc.nat(300))
    .map(([{ path, text }, at, length]) => ({ path, text: text.slice(0, at) + text.slice(at + length) }));
  const awkward = fc.record({ path: fc.constantFrom("a.md", "a.rst", "a.adoc", "a.txt", "a.py"), text: messyText });
  await fc.assert(fc.asyncProperty(fc.oneof(broken, awkward), expectEveryLineFindable), {
    seed: 6,
    numRuns: 200,
  });
});

test("prose is cut as a document is: code whole, and a long table under its header", async () => {
  const code = `\`\`\`\n${"total += price(item)\n\n".repeat(60)}\`\`\``;
  const header = "| Plan | Seats |\n|---|---|\n";
  const text = `# Plans\n\n${"Seats are billed monthly. ".repeat(80)}\n\n${code}\n\n${header}${"| team | 20 |\n".repeat(300)}`;
  const { passages } = await divide("plans.md", text);
  expect(passages.map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    "1-3",
    "5-126",
    "128-341",
    "342-429",
  ]);
  expect(passages[1].text).toBe(code);
  expect(passages[3].text.startsWith(`${header}| team`)).toBe(true);
});

test("a notebook's outputs are in no passage", async () => {
  const cell = {
    cell_type: "code",
    outputs: [{ output_type: "stream", text: ["printed secret\n"] }],
    source: ["load(prices)"],
  };
  for (const indent of [0, 1]) {
    const { passages } = await divide("a.ipynb", JSON.stringify({ cells: [cell], nbformat: 4 }, null, indent));
    expect(passages.map(({ text }) => text)).toEqual(["load(prices)"]);
  }
});
