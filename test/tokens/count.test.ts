import { readFileSync } from "node:fs";
import fc from "fast-check";
import { Tiktoken } from "js-tiktoken/lite";
import ranks from "js-tiktoken/ranks/cl100k_base";
import { expect, test } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { countTokens, truncateToTokens } from "../../src/tokens/count.ts";

const reference = new Tiktoken(ranks);
const referenceCount = (text: string) => reference.encode(text, [], []).length;

const fragments = [
  "'s",
  "'LL",
  "'rE",
  " ",
  "   ",
  "\n",
  "\r\n",
  "\t",
  "==",
  "12345",
  "get",
  "Router",
  "aaaa",
  "é",
  "漢字",
];
const messyText = fc
  .array(
    fc.oneof(
      fc.constantFrom(...fragments, "😀", "\ud83d", "\ufeff", "<|endoftext|>"),
      fc.string(),
      fc.string({ unit: "binary", maxLength: 4 }),
    ),
    { maxLength: 30, size: "max" },
  )
  .map((parts) => parts.join(""));

test("any text has js-tiktoken's count", () => {
  fc.assert(
    fc.property(messyText, (text) => countTokens(text) === referenceCount(text)),
    { numRuns: 2000 },
  );
});

test.each(["src/tokens/count.ts", "LICENSE", "biome.json"])("%s has js-tiktoken's count", (path) => {
  const text = readFileSync(packagePath(path), "utf8");
  expect(countTokens(text)).toBe(referenceCount(text));
});

test("a special token is plain text", () => {
  expect(countTokens("<|endoftext|>")).toBe(7);
});

test("a long run is counted", () => {
  expect(countTokens("a".repeat(400))).toBe(referenceCount("a".repeat(400)));
  expect(countTokens("a".repeat(200_000))).toBe(25_000);
});

test("truncation gives a start of the text that fits, and the whole text if that fits", () => {
  fc.assert(
    fc.property(messyText, fc.integer({ min: 0, max: 60 }), (text, budget) => {
      const cut = truncateToTokens(text, budget);
      expect(text.startsWith(cut)).toBe(true);
      expect(referenceCount(cut)).toBeLessThanOrEqual(budget);
      if (referenceCount(text) <= budget) expect(cut).toBe(text);
      else expect(referenceCount(cut)).toBeGreaterThanOrEqual(budget - 4);
    }),
    { numRuns: 500 },
  );
});

test("truncation cuts inside a long run, but never inside a character", () => {
  expect(truncateToTokens("a".repeat(1_000_000), 10)).toBe("a".repeat(80));
  expect(truncateToTokens("😀😀😀", 3)).toBe("😀");
  expect(truncateToTokens("text", -1)).toBe("");
});
