/**
 * Chunks prose, in scanned files and ingested documents alike. Every chunk fits its budget, and every
 * character but white space lands in one.
 */

import type { MarkupBlock } from "./blocks.ts";
import { LINE, lastBoundary, PUNCTUATION, SENTENCE, WORD } from "./boundaries.ts";
import type { Budget } from "./budget.ts";
import { type TextSpan, trimSpan } from "./span.ts";

export interface Chunk extends TextSpan {
  /** The header rows of the table in which the chunk starts, which are prepended to its text. */
  header?: string;
}

const BOUNDARIES: Record<MarkupBlock["kind"], RegExp[]> = {
  heading: [WORD],
  prose: [SENTENCE, LINE, WORD, PUNCTUATION],
  code: [LINE, WORD, PUNCTUATION],
  table: [LINE, WORD, PUNCTUATION],
};

export function textOfChunk(text: string, { start, end, header = "" }: Chunk): string {
  return header + text.slice(start, end);
}

/** Packs whole blocks together, and cuts only a block that is too long by itself. The blocks lie within the span. */
export function* chunkBlocks(
  text: string,
  span: TextSpan,
  blocks: Iterable<MarkupBlock>,
  budget: Budget,
): Generator<Chunk> {
  const whole = trimSpan(text, span);
  const maxEnd = (start: number, header?: string): number => budget.maxEnd(text, { start, end: whole.end }, header);
  let open: Chunk = { start: whole.start, end: whole.start };
  let limit = maxEnd(open.start);
  if (limit === whole.end) return yield* whole.start < whole.end ? [whole] : [];

  let holdsOnlyHeadings = true;
  for (const untrimmed of blocks) {
    const block = { ...untrimmed, ...trimSpan(text, untrimmed) };
    if (block.end > limit && open.end > open.start) {
      const limitAlone = maxEnd(block.start);
      // A heading stays with a block that has to be cut anyway, if it leaves room.
      const leavesRoom = holdsOnlyHeadings && limit - block.start >= (limitAlone - block.start) / 2;
      if (block.end <= limitAlone || !leavesRoom) {
        yield* trimToFit(text, open, budget);
        [open, limit, holdsOnlyHeadings] = [{ start: block.start, end: block.start }, limitAlone, true];
      }
    }
    const header = block.end > limit ? repeatedHeader(text, block, budget) : undefined;
    while (block.end > limit) {
      const cut = lastBoundary(text, { start: Math.max(open.start, block.start), end: limit }, BOUNDARIES[block.kind]);
      yield* trimToFit(text, { ...open, end: cut }, budget);
      const { start } = trimSpan(text, { start: cut, end: block.end });
      open = { start, end: start, header: header && start >= block.header!.end ? header : undefined };
      limit = maxEnd(start, open.header);
    }
    open.end = block.end;
    holdsOnlyHeadings &&= block.kind === "heading";
  }
  yield* trimToFit(text, open, budget);
}

/**
 * Fills each chunk, and ends it at the last match of the first pattern in `cuts` that it holds. With `overlap`, in
 * the budget's unit and at most half of it, each chunk starts that far before the end of the last.
 */
export function* chunkAt(text: string, span: TextSpan, cuts: RegExp[], budget: Budget, overlap = 0): Generator<Chunk> {
  let { start, end } = trimSpan(text, span);
  while (start < end) {
    const limit = budget.maxEnd(text, { start, end });
    const cut = limit === end ? end : lastBoundary(text, { start, end: limit }, cuts);
    yield* trimToFit(text, { start, end: cut }, budget);
    const next = overlap > 0 && cut < end ? overlapStart(text, { start, end: cut }, budget, overlap) : cut;
    start = trimSpan(text, { start: next, end }).start;
  }
}

/** Trims a chunk and measures it as it will be stored: a shorter text can, rarely, take more tokens. */
function* trimToFit(text: string, chunk: Chunk, budget: Budget): Generator<Chunk> {
  const { start, end } = trimSpan(text, chunk);
  if (start === end) return;
  const limit = budget.maxEnd(text, { start, end }, chunk.header);
  if (limit === end) return yield { start, end, header: chunk.header };
  yield* trimToFit(text, { start, end: limit, header: chunk.header }, budget);
  yield* trimToFit(text, { start: limit, end }, budget);
}

/** A header that would crowd out the rows is not repeated. */
function repeatedHeader(text: string, { header }: MarkupBlock, budget: Budget): string | undefined {
  if (!header || budget.maxEnd(text, header) < header.end) return undefined;
  const rows = `${textOfChunk(text, header)}\n`;
  return budget.measure(rows) <= budget.size / 2 ? rows : undefined;
}

/** Returns the offset of the chunk's last words that together measure no more than `overlap`. */
function overlapStart(text: string, { start, end }: TextSpan, budget: Budget, overlap: number): number {
  const words = text.slice(start, end).match(/\s*\S{1,8}|\s+/gu)!;
  let from = end;
  for (let remaining = overlap; words.length > 1; from -= words.pop()!.length) {
    remaining -= budget.measure(words.at(-1)!);
    if (remaining < 0) break;
  }
  const midWord = /^\S*(?=\s)/.exec(text.slice(from, end))?.[0] ?? "";
  return from + midWord.length;
}
