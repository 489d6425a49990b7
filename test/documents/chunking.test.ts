import fc from "fast-check";
import { getEncoding } from "js-tiktoken";
import { describe, expect, test } from "vitest";
import { CHUNK_STRATEGIES, type DocumentInput } from "../../src/documents/document.ts";
import { readDocument } from "../../src/documents/read.ts";
import { messyText, visible } from "./texts.ts";

const encoding = getEncoding("cl100k_base");
const tokensIn = (text: string) => encoding.encode(text, [], []).length;
const chunksOf = async (content: string, options: Partial<DocumentInput> = {}) =>
  (await readDocument({ content, format: "markdown", chunkTokens: 64, ...options })).chunks.map(({ text }) => text);
const numbered = (count: number, item: (at: number) => string) => Array.from({ length: count }, (_, at) => item(at));
const sentences = (count: number) =>
  numbered(count, (at) => `Step ${at} copies the rows, e.g. From\nthe old table.`).join(" ");

const anyDocument = fc.oneof(
  { weight: 4, arbitrary: fc.record({ content: messyText, format: fc.constantFrom("markdown", "text", "latex") }) },
  {
    weight: 1,
    arbitrary: fc.record({ content: messyText.map((text) => `start${text}`), format: fc.constant("html") }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      content: fc
        .tuple(fc.jsonValue(), messyText, fc.nat(2))
        .map(([a, b, indent]) => JSON.stringify({ a, b: [{ b }, a] }, null, indent)),
      format: fc.constant("json"),
    }),
  },
);

test.each(CHUNK_STRATEGIES)("%s: no chunk exceeds its budget, and no text is lost", async (strategy) => {
  const holds = fc.asyncProperty(anyDocument, fc.integer({ min: 32, max: 150 }), async (input, chunkTokens) => {
    const { text, chunks, sections } = await readDocument({ ...input, strategy, chunkTokens } as DocumentInput);
    if (input.format !== "html") expect(text).toBe(input.content);
    let [covered, kept] = [0, ""];
    for (const chunk of chunks) {
      expect(tokensIn(chunk.text)).toBeLessThanOrEqual(chunkTokens);
      expect(chunk.text.isWellFormed() && visible(chunk.text) !== "").toBe(true);
      expect(chunk.text.endsWith(text.slice(chunk.start, chunk.end))).toBe(true);
      expect(chunk.end).toBeLessThanOrEqual(sections[chunk.section!]?.end ?? text.length);
      if (strategy !== "token") expect(chunk.start).toBeGreaterThanOrEqual(covered);
      kept += text.slice(Math.max(covered, chunk.start), chunk.end);
      covered = Math.max(covered, chunk.end);
    }
    expect(visible(kept)).toBe(visible(text));
  });
  await fc.assert(holds, { seed: 6, numRuns: 100 });
});

test.each(["a", "=", "中", "😀"])("a long run of %s is cut within the budget", async (character) => {
  const chunks = await chunksOf(character.repeat(1100));
  expect(chunks.join("")).toBe(character.repeat(1100));
  expect(Math.max(...chunks.map(tokensIn))).toBeLessThanOrEqual(64);
});

describe("structure", () => {
  const code = `\`\`\`py\n# not a heading\n${numbered(4, (at) => `total += price(${at})`).join("\n\n")}\n\`\`\``;
  const table = (rows: number) => numbered(rows, (at) => `| plan ${at} | ${at} |`).join("\n");

  test.each([
    ["fenced code", "markdown", code],
    ["a table", "markdown", `| Plan | Seats |\n|---|---|\n${table(5)}`],
    ["an indented block", "text", numbered(5, (at) => `    total += price(${at})`).join("\n\n")],
    [
      "a listing",
      "latex",
      `\\begin{verbatim}\n${numbered(4, (at) => `total += price(${at})`).join("\n\n")}\n\\end{verbatim}`,
    ],
  ] as const)("keeps %s whole", async (_, format, block) => {
    const chunks = await chunksOf(`${sentences(3)}\n\n${block}\n\n${sentences(3)}`, { format });
    expect(chunks).toEqual([sentences(3), block, sentences(3)]);
  });

  test.each([
    ["markdown", "| Plan | Seats |\n|---|---|\n", ""],
    ["text", "+------+-------+\n| Plan | Seats |\n+======+=======+\n", ""],
    ["latex", "\\begin{tabular}{ll}\nPlan & Seats \\\\\n", "\n\\end{tabular}"],
  ] as const)("repeats the header of a long table in %s", async (format, header, footer) => {
    const chunks = await chunksOf(header + table(30) + footer, { format });
    expect(chunks.length).toBeGreaterThan(3);
    expect(chunks.map((chunk) => chunk.slice(0, header.length))).toEqual(chunks.map(() => header));
    expect(chunks.map((chunk) => chunk.slice(header.length)).join("\n")).toBe(table(30) + footer);
  });

  test("keeps a heading with the start of a long paragraph", async () => {
    expect((await chunksOf(`# Moving\n\n${sentences(9)}`))[0]).toBe(`# Moving\n\n${sentences(3)}`);
  });
});

test("recursive cuts between paragraphs when it can", async () => {
  expect(await chunksOf(`${sentences(2)}\n\n${sentences(3)}`, { strategy: "recursive" })).toEqual([
    sentences(2),
    sentences(3),
  ]);
});

test("sentence cuts neither at an abbreviation nor where a line wraps", async () => {
  const chunks = await chunksOf(sentences(20), { strategy: "sentence" });
  expect(chunks.length).toBeGreaterThan(3);
  for (const chunk of chunks) expect(chunk).toMatch(/^Step .* table\.$/s);
});

test("token fills each chunk and overlaps it with the last", async () => {
  const content = numbered(60, (at) => `red green ${at % 10 ? "blue" : "grey"}`).join(" ");
  const { chunks } = await readDocument({ content, strategy: "token", chunkTokens: 50, overlap: 10 });
  expect(chunks.map(({ text }) => tokensIn(text))).toEqual([50, 50, 50, 50, 20]);
  expect(chunks.slice(1).map(({ start }, at) => tokensIn(content.slice(start, chunks[at].end)))).toEqual([
    10, 10, 10, 10,
  ]);
});

test("semantic cuts where the topic changes", async () => {
  const topics = [
    "Users log in with a password. Each user's password is hashed before login compares it. A login that succeeds gives the user a session. A wrong password fails the login.",
    "The chart draws each series as a coloured line. The chart's axes are drawn in grey. A legend under the chart shows each line's colour. Lines are drawn two pixels wide.",
    "Every SQL query runs in a database transaction. An index on the table speeds up the query. A failed query rolls the transaction back. Migrations add tables to the database.",
  ];
  expect(await chunksOf(topics.join(" "), { strategy: "semantic", chunkTokens: 512 })).toEqual(topics);
});
