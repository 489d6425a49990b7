/** Limits the size of a chunk. Documents count tokens; the scan counts characters, which costs nothing. */

import { countTokens, truncateToTokens } from "../../tokens/count.ts";
import type { TextSpan } from "./span.ts";

export interface Budget {
  size: number;
  measure(text: string): number;
  /** Returns the last offset at which `header` and the span up to there fit. It never splits a surrogate pair. */
  maxEnd(text: string, span: TextSpan, header?: string): number;
}

/** This is a little more than prose needs, so that the first window is usually enough. */
const CHARACTERS_PER_TOKEN = 6;
/** The tokeniser is slow on a run that forms one huge piece. It is not natural text, so it is cut by bytes instead. */
const LONG_RUN = /^\s{0,40}(?:\p{L}{1000}|[^\s\p{L}\p{N}]{1000})/u;

export function characterBudget(size: number): Budget {
  return {
    size,
    measure: (text) => text.length,
    maxEnd: (text, { start, end }, header = "") => clampOffset(text, start + size - header.length, end),
  };
}

export function tokenBudget(size: number): Budget {
  return {
    size,
    measure: countTokens,
    maxEnd(text, { start, end }, header = "") {
      // Growing the window only as needed keeps the work linear.
      for (let length = size * CHARACTERS_PER_TOKEN; ; length *= 2) {
        const stop = clampOffset(text, start + length, end);
        const candidate = header + text.slice(start, stop);
        // No token is shorter than a byte.
        if (stop === end && Buffer.byteLength(candidate) <= size) return end;
        const fittingLength =
          !header && LONG_RUN.test(text.slice(start, end))
            ? new TextEncoder().encodeInto(candidate, new Uint8Array(size)).read
            : truncateToTokens(candidate, size).length;
        const reached = start + fittingLength - header.length;
        if (reached < stop || stop === end) return reached;
      }
    },
  };
}

function clampOffset(text: string, offset: number, end: number): number {
  if (offset >= end) return end;
  return text.codePointAt(offset - 1)! > 0xffff ? offset - 1 : offset;
}
