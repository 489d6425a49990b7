/** Defines ranges of a text. Chunking works on offsets alone, so that it cannot alter or lose what it divides. */

/** Holds two offsets into a text; `end` is exclusive. */
export interface TextSpan {
  start: number;
  end: number;
}

const MAX_INDENT_LENGTH = 40;
const SPACE = /\s/;

/** Returns the span without surrounding white space, except its first line's indentation. The result may be empty. */
export function trimSpan(text: string, { start, end }: TextSpan): TextSpan {
  let [first, last, lineStart] = [start, end, start === 0 || text[start - 1] === "\n" ? start : -1];
  for (; first < end && SPACE.test(text[first]!); first++) if (text[first] === "\n") lineStart = first + 1;
  while (last > first && SPACE.test(text[last - 1]!)) last--;
  const keepsIndent = first < last && lineStart >= 0 && first - lineStart <= MAX_INDENT_LENGTH;
  return { start: keepsIndent ? lineStart : first, end: last };
}

/** Returns the offset at which the line that holds `offset` ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  const found = text.indexOf("\n", offset);
  return found < 0 ? text.length : found;
}
