/** Finds where a JavaScript expression inside a template ends, without parsing it. */

export interface TextRange {
  start: number;
  end: number;
}

const MAX_DEPTH = 100;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const STRING = /"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'/y;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//y;
const REGULAR_EXPRESSION =
  /(?<=(?:^|[(,=:[!&|?{;>]|\b(?:if|return)|@html)\s{0,20})\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;

/** Returns the match of a sticky pattern at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/**
 * Returns the first offset outside brackets, strings and comments at which the sticky pattern `stop` matches, or else
 * the text's length. Returns undefined when a bracket or a string on the way is not closed properly.
 */
export function findOutside(text: string, start: number, stop?: RegExp): number | undefined {
  const expected: string[] = [];
  for (let at = start; at < text.length; at++) {
    const character = text[at]!;
    if (expected.at(-1) === "`") {
      if (character === "\\") at++;
      else if (character === "`") expected.pop();
      else if (text.startsWith("${", at)) expected.push(CLOSERS[text[++at]!]!);
    } else if (expected.length === 0 && stop && matchAt(stop, text, at)) {
      return at;
    } else if (character === '"' || character === "'") {
      if (!matchAt(STRING, text, at)) return undefined;
      at = STRING.lastIndex - 1;
    } else if (character === "/") {
      at += ((matchAt(COMMENT, text, at) ?? matchAt(REGULAR_EXPRESSION, text, at))?.[0].length ?? 1) - 1;
    } else if ("([{`".includes(character)) {
      if (expected.push(CLOSERS[character] ?? character) > MAX_DEPTH) return undefined;
    } else if (")]}".includes(character) && expected.pop() !== character) {
      return undefined;
    }
  }
  return expected.length === 0 ? text.length : undefined;
}

/** Splits a range at each match of `separator` outside brackets. What follows a malformed part is left out. */
export function splitOutside(text: string, { start, end }: TextRange, separator: RegExp): TextRange[] {
  const whole = text.slice(start, end);
  const parts: TextRange[] = [];
  for (let from = 0; from <= whole.length; ) {
    const to = findOutside(whole, from, separator);
    if (to === undefined) break;
    parts.push({ start: start + from, end: start + to });
    from = to + (matchAt(separator, whole, to)?.[0].length || 1);
  }
  return parts;
}
