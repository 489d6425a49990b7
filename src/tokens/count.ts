/**
 * Counts tokens exactly as js-tiktoken's cl100k_base does, from its ranks, without the time and memory that it takes
 * to load. Text that looks like a special token is plain text.
 */

import { readFileSync } from "node:fs";
import { getOrCreate } from "../util/collections.ts";
import { tokenEnds } from "./byte-pairs.ts";
import { TOKEN_TABLE_PATH, TokenTable } from "./table.ts";

/** The encoding's rule for splitting text into pieces. No token spans two of them. */
const PIECE =
  /'(?:[sStTmMdD]|[rRvV][eE]|[lL][lL])|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+/gu;

const MAX_TOKEN_BYTES = 128;
const MAX_CACHED_PIECES = 20_000;
/** V8 stores a longer piece as a view of its text, which the cache would then keep alive. */
const MAX_CACHED_PIECE_LENGTH = 12;

const cachedCounts = new Map<string, number>();
let table: TokenTable | undefined;

export function countTokens(text: string): number {
  let count = 0;
  for (const [piece] of text.matchAll(PIECE)) count += countPiece(piece);
  return count;
}

/** Counts the tokens of the lines, each with its line break. */
export function countLineTokens(lines: string[]): number {
  return lines.reduce((sum, line) => sum + countTokens(`${line}\n`), 0);
}

/** Returns the start of the text that fits in `budget` tokens. It never splits a character. */
export function truncateToTokens(text: string, budget: number): string {
  let remaining = Math.max(0, Math.floor(budget));
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    const prefix = piece.slice(0, (remaining + 1) * MAX_TOKEN_BYTES);
    const count = countPiece(prefix);
    // The cut can change how the last pieces split, so the shorter text is measured again.
    if (count > remaining) return truncateToTokens(text.slice(0, index + lengthOfTokens(prefix, remaining)), budget);
    remaining -= count;
  }
  return text;
}

/** Returns as many whole lines as fit in `budget` tokens, or the start of the first line if even that is too long. */
export function firstLinesWithin(text: string, budget: number): string {
  const start = truncateToTokens(text, budget);
  const lastBreak = start.lastIndexOf("\n");
  return start === text || lastBreak < 0 ? start : start.slice(0, lastBreak);
}

function countPiece(piece: string): number {
  if (piece.length > MAX_CACHED_PIECE_LENGTH) return endsOf(Buffer.from(piece)).length;
  return getOrCreate(cachedCounts, piece, () => {
    if (cachedCounts.size >= MAX_CACHED_PIECES) cachedCounts.clear();
    return endsOf(Buffer.from(piece)).length;
  });
}

/** Returns the length of the whole characters within the piece's first `count` tokens. */
function lengthOfTokens(piece: string, count: number): number {
  const bytes = Buffer.from(piece);
  let end = endsOf(bytes)[count - 1] ?? 0;
  while (isContinuationByte(bytes[end]!)) end--;
  return bytes.toString("utf8", 0, end).length;
}

function isContinuationByte(byte: number): boolean {
  return byte >> 6 === 0b10;
}

function endsOf(piece: Uint8Array): number[] {
  table ??= new TokenTable(readFileSync(TOKEN_TABLE_PATH));
  return tokenEnds(piece, table);
}
