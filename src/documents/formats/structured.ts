/** Checks a document that an agent has structured, and renders it as Markdown with the author's blocks kept whole. */

import { parse } from "jsonc-parser";
import * as z from "zod";
import { normaliseLineEnds } from "../../encoding/decode.ts";
import type { MarkupBlock } from "../../parse/chunking/blocks.ts";
import { tokenBudget } from "../../parse/chunking/budget.ts";
import { trimSpan } from "../../parse/chunking/span.ts";
import { countWhile } from "../../parse/lines.ts";
import { countTokens } from "../../tokens/count.ts";
import { UserError } from "../../util/errors.ts";
import { codeBlock, formatNumber, oneLine } from "../../util/format.ts";
import type { Outline, OutlineHeading } from "../outline.ts";
import {
  MAX_BLOCK_TOKENS,
  MAX_SECTION_TOKENS,
  type StructuredBlock,
  type StructuredDocument,
  type StructuredSection,
  structuredDocument,
} from "../structured-schema.ts";
import { visitJson } from "./json.ts";
import { MappedTextBuilder } from "./mapped-text.ts";
import { stripMarkdown } from "./markdown.ts";

type Path = PropertyKey[];
type Report = (path: Path, message: string) => void;

const MAX_ISSUES_SHOWN = 10;
const MAX_SECTION_DEPTH = 6;
/** Tokens are counted in this many characters at most, which is more than a valid block can have. */
const MAX_COUNTED_LENGTH = 100_000;
const MAX_VALUES = 100_000;

export function outlineStructured(source: string): Outline {
  const lines = objectLines(source);
  const result = structuredDocument.superRefine(checkLimits).safeParse(parse(source, [], { allowTrailingComma: true }));
  if (!result.success) throw validationError(result.error.issues);

  const { title, summary, keywords, sections, cross_references = [] } = result.data;
  const out = new MappedTextBuilder();
  const headings: OutlineHeading[] = [];
  const blocks: MarkupBlock[] = [];
  const anchors = new Map<string, number>();
  const add = (kind: MarkupBlock["kind"], text: string, path: Path): MarkupBlock => {
    if (out.length > 0) out.append("\n\n");
    const start = out.length;
    out.append(normaliseLineEnds(text).trimEnd(), lines.get(path.join()));
    blocks.push({ kind, start, end: out.length });
    return blocks.at(-1)!;
  };
  const addSection = (section: StructuredSection, path: Path): void => {
    const level = path.length / 2;
    const { start, end } = add("heading", `${"#".repeat(level)} ${section.title.trim().replace(/\s+/g, " ")}`, path);
    headings.push({ start, end, level, title: section.title });
    if (section.id) anchors.set(section.id, start);
    section.blocks?.forEach((block, at) => {
      for (const [kind, text] of renderBlock(block)) add(kind, text, [...path, "blocks", at]);
    });
    for (const [at, child] of section.subsections?.entries() ?? []) addSection(child, [...path, "subsections", at]);
  };
  if (summary?.trim()) add("prose", summary, []);
  for (const [at, section] of sections.entries()) addSection(section, ["sections", at]);

  const { text, sourceLine } = out;
  const position = (offset: number): number => countWhile(blocks, ({ start }) => start < offset);
  return {
    text,
    sourceLine,
    title,
    summary,
    keywords,
    headings,
    anchors,
    links: cross_references.map(({ from, to, label = "" }) => ({ offset: anchors.get(from)!, anchor: to, label })),
    blocksIn: ({ start, end }) =>
      blocks.slice(position(start), position(end)).map((block) => ({ ...block, ...trimSpan(text, block) })),
    stripMarkup: stripMarkdown,
  };
}

/** Returns each object's line, by its path. It also limits the values, which bounds the issues that zod collects. */
function objectLines(source: string): Map<string, number> {
  const lines = new Map<string, number>();
  let values = 0;
  visitJson(source, {
    onObjectBegin(_offset, _length, row, _column, pathOf) {
      const path = pathOf();
      if (path.length <= 2 * MAX_SECTION_DEPTH + 2) lines.set(path.join(), row + 1);
    },
    onSeparator(separator) {
      if (separator !== "," || ++values <= MAX_VALUES) return;
      throw new UserError(`The structured document has over ${formatNumber(MAX_VALUES)} values. Split it.`);
    },
  });
  return lines;
}

/** A fence must not push a block that is within its limit over it. */
function renderBlock({ type, content, language = "", caption = "" }: StructuredBlock): [MarkupBlock["kind"], string][] {
  const asCode = type === "text" ? undefined : codeBlock(content.trimEnd(), language);
  const isFenced =
    asCode && tokenBudget(MAX_BLOCK_TOKENS).maxEnd(asCode, { start: 0, end: asCode.length }) === asCode.length;
  const label = [caption.trim(), !isFenced && language && `(${language})`].filter(Boolean).join(" ");
  const body: [MarkupBlock["kind"], string] = [asCode ? "code" : "prose", isFenced ? asCode : content];
  return label ? [["heading", label], body] : [body];
}

function checkLimits({ sections, cross_references = [] }: StructuredDocument, context: z.RefinementCtx): void {
  const report: Report = (path, message) => context.addIssue({ code: "custom", path, message });
  const ids = new Set<string>();
  for (const [at, section] of sections.entries()) checkSection(section, ["sections", at], ids, report);
  for (const [at, reference] of cross_references.entries()) {
    for (const side of ["from", "to"] as const) {
      if (!ids.has(reference[side])) report(["cross_references", at, side], "no section has this id");
    }
  }
}

/** Returns the number of tokens in the section's blocks, including those of its subsections. */
function checkSection(section: StructuredSection, path: Path, ids: Set<string>, report: Report): number {
  if (path.length > 2 * MAX_SECTION_DEPTH) {
    report(path, `sections nest at most ${MAX_SECTION_DEPTH} deep`);
    return 0;
  }
  if (section.id && ids.has(section.id)) report([...path, "id"], "another section has this id");
  if (section.id) ids.add(section.id);
  let tokens = 0;
  for (const [at, { content }] of section.blocks?.entries() ?? []) {
    const count = countTokens(content.slice(0, MAX_COUNTED_LENGTH));
    if (count > MAX_BLOCK_TOKENS) report([...path, "blocks", at, "content"], tooLong("block", count, MAX_BLOCK_TOKENS));
    tokens += count;
  }
  for (const [at, child] of section.subsections?.entries() ?? []) {
    tokens += checkSection(child, [...path, "subsections", at], ids, report);
  }
  if (tokens > MAX_SECTION_TOKENS) report(path, tooLong("section", tokens, MAX_SECTION_TOKENS));
  return tokens;
}

function tooLong(what: string, tokens: number, max: number): string {
  return `has at least ${formatNumber(tokens)} tokens, and a ${what} holds ${formatNumber(max)}; split it`;
}

function validationError(issues: z.core.$ZodIssue[]): UserError {
  const lines = issues
    .slice(0, MAX_ISSUES_SHOWN)
    .map(({ path, message }) => `- ${oneLine(`${z.core.toDotPath(path) || "the top level"}: ${message}`, 300)}`);
  if (issues.length > MAX_ISSUES_SHOWN) lines.push(`- and ${formatNumber(issues.length - MAX_ISSUES_SHOWN)} more`);
  const advice = 'The prompt `document` gives the schema. To take the JSON as it is, give the format "text".';
  return new UserError(["The structured document is not valid:", ...lines, advice].join("\n"));
}
