/** Divides Groovy into tokens, and gathers what stands in brackets under the opening one. */

export interface Token {
  /** A bracket stands for its whole group, whose tokens are `inside`. */
  text: string;
  start: number;
  end: number;
  startsLine: boolean;
  /** The comments on the lines directly above. */
  comments: { start: number; text: string }[];
  inside?: Token[];
}

/** Deeper brackets stay plain tokens, so that no file exhausts the stack. */
const MAX_DEPTH = 100;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|^#!.*/y;
const PLAIN_STRING = /'''(?:\\[\s\S]|[^\\])*?(?:'''|$)|'(?:\\[\s\S]|[^'\\\n])*'?|(?<![\w$])\$\/[\s\S]*?(?:\/\$|$)/y;
/** A slash starts a string only where a value is expected. */
const SLASHY_STRING = /(?<=(?:[(,=~:[!&|?{;]|\b(?:return|case|assert))\s{0,20})\/(?:\\\/|[^/\n])+\//y;
const WORD = /[\p{L}\p{N}_$]+|\S/uy;

export function tokenise(text: string): Token[] {
  const top: Token[] = [];
  const open: Token[] = [];
  let comments: Token["comments"] = [];
  let [previousEnd, startsLine] = [0, true];
  const next = /\S/g;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const start = found.index;
    const breaks = text.slice(previousEnd, start).split("\n").length - 1;
    startsLine ||= breaks > 0;
    if (breaks > 1) comments = [];
    const commentEnd = endOf(COMMENT, text, start);
    const end = commentEnd ?? tokenEnd(text, start, 0);
    const written = text.slice(start, end);
    next.lastIndex = previousEnd = end;
    if (commentEnd !== undefined) {
      if (startsLine && !written.startsWith("#!")) comments.push({ start, text: written });
      continue;
    }
    // A closing brace also ends any bracket that was left open inside it.
    const closed = open.findLastIndex((group) => CLOSERS[group.text] === written);
    if (closed >= 0 && (written === "}" || closed === open.length - 1)) {
      for (const group of open.splice(closed)) group.end = end;
    } else {
      const token: Token = { text: written, start, end, startsLine, comments };
      (open.at(-1)?.inside ?? top).push(token);
      if (Object.hasOwn(CLOSERS, written) && open.length < MAX_DEPTH) open.push(Object.assign(token, { inside: [] }));
    }
    [comments, startsLine] = [[], false];
  }
  for (const group of open) group.end = previousEnd;
  return top;
}

function tokenEnd(text: string, start: number, depth: number): number {
  if (text[start] === '"') return interpolatedEnd(text, start, depth);
  return endOf(PLAIN_STRING, text, start) ?? endOf(SLASHY_STRING, text, start) ?? endOf(WORD, text, start) ?? start + 1;
}

/** The code in `${…}` may have strings and braces of its own. */
function interpolatedEnd(text: string, start: number, depth: number): number {
  const quote = text.startsWith('"""', start) ? '"""' : '"';
  let braces = 0;
  for (let at = start + quote.length; at < text.length; ) {
    if (braces > 0) {
      braces += Number(text[at] === "{") - Number(text[at] === "}");
      at = tokenEnd(text, at, depth + 1);
    } else if (text.startsWith(quote, at)) return at + quote.length;
    else if (text[at] === "\n" && quote === '"') return at;
    else {
      braces = Number(depth < MAX_DEPTH && text.startsWith("${", at));
      at += braces > 0 || text[at] === "\\" ? 2 : 1;
    }
  }
  return text.length;
}

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}
