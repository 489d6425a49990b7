/** Builds a document from its outline: sections, chunks and their locations, title, keywords and summary. */

import { win32 } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { tokenBudget } from "../parse/chunking/budget.ts";
import { textOfChunk } from "../parse/chunking/chunk.ts";
import { lineEnd, type TextSpan } from "../parse/chunking/span.ts";
import { countWhile, lineFinder } from "../parse/lines.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { DocumentChunk, DocumentInput, DocumentLocation, ParsedDocument } from "./document.ts";
import { outlineDocument } from "./formats/index.ts";
import type { Outline } from "./outline.ts";
import { buildSections, findCrossReferences, MAX_TITLE_LENGTH, type OutlineSection } from "./sections.ts";
import { STRATEGIES } from "./strategies.ts";
import { summariseDocument } from "./summary.ts";

type ResolvedInput = DocumentInput & Required<Pick<DocumentInput, "strategy" | "chunkTokens" | "overlap">>;

/** A long document takes seconds, so chunking yields to the event loop to keep the server responsive. */
const CHUNKS_PER_YIELD = 100;

export async function assembleDocument(input: ResolvedInput): Promise<ParsedDocument> {
  const { format, outline } = await outlineDocument(input);
  const { text } = outline;
  if (!/\S/.test(text)) throw new UserError("The document holds no text. Check that it is the one you meant.");

  const { sections, spans } = buildSections(outline);
  const locate = locationFinder(outline);
  const budget = tokenBudget(input.chunkTokens);
  const chunks: DocumentChunk[] = [];
  for (const { section, ...span } of spans) {
    const headings = sections[section ?? -1]?.headings ?? [];
    for (const chunk of STRATEGIES[input.strategy](outline, span, budget, input.overlap)) {
      if (chunks.length % CHUNKS_PER_YIELD === 0) await nextTurn();
      const last = chunks.at(-1);
      if (last) last.next = chunks.length;
      chunks.push({
        text: textOfChunk(text, chunk),
        headings,
        section,
        previous: last && chunks.length - 1,
        ...locate(chunk),
      });
    }
  }
  const title = titleOf(input, outline, format === "json" ? [] : sections);
  return {
    title,
    format,
    strategy: input.strategy,
    ...summariseDocument(outline, title, sections, spans),
    text,
    pages: outline.pageStarts?.length,
    warning: outline.warning,
    sections: sections.map((section) => ({ ...section, ...locate(section) })),
    references: findCrossReferences(outline, sections),
    chunks,
  };
}

function locationFinder(outline: Outline): (span: TextSpan) => DocumentLocation {
  const { text, pageStarts, sourceLine = lineFinder(text) } = outline;
  const pageAt = (offset: number): number => countWhile(pageStarts!, (start) => start <= offset);
  return ({ start, end }) => ({
    start,
    end,
    startLine: sourceLine(start),
    endLine: sourceLine(end - 1),
    ...(pageStarts && { page: pageAt(start), endPage: pageAt(end - 1) }),
  });
}

/** The first heading is the title only if it outranks all others; otherwise the file's name says more. */
function titleOf({ title, name = "" }: DocumentInput, outline: Outline, sections: OutlineSection[]): string {
  const { text, headings } = outline;
  const hasSoleTopHeading = headings.every(({ level }, at) => at === 0 || level > headings[0]!.level);
  const firstWord = Math.max(0, text.search(/[\p{L}\p{N}]/u));
  const firstLine = text.slice(firstWord, Math.min(lineEnd(text, firstWord), firstWord + 2 * MAX_TITLE_LENGTH));
  const heading = sections[0]?.title;
  const choices = [title, outline.title, hasSoleTopHeading ? heading : "", win32.parse(name).name, heading, firstLine];
  return oneLine(choices.find((choice) => choice?.trim()) ?? "Untitled", MAX_TITLE_LENGTH);
}
