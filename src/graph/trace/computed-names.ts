/** Finds where a name is put together from a fixed start or end and a part that varies. */

const MAX_CONTEXT = 200;
const QUOTE = /["'`]$/;
/** These stand for a value in a string: `{x}`, `#{x}`, `${x}`, `$1` or `%s`. */
const PLACEHOLDER = String.raw`(?:[#$]?\{[^}\n]*\}|\$[\w@]+|%(?:\(\w+\))?[sd])`;
const JOIN = String.raw` ?(?:[+.~]|\.\.|<<) ?`;
const JOINS_NEXT = new RegExp(String.raw`^["'\`]${JOIN}[\w$@(]`);
const VARIES_NEXT = new RegExp(String.raw`^${PLACEHOLDER}([\w?!=]*)(?:["'\`]|$)`);
const VARIES_BEFORE = new RegExp(String.raw`(?:["'\`](\w*)${PLACEHOLDER}|[\w)\]]${JOIN}["'\`]|## ?)$`);
const PASTED = /^ ?##/;
/** A shell needs no quotes around a command's name. */
const UNQUOTED = /^\$(?:\{\w+\}|\w+)(?=\s|;|$)/;
/** These pick names by their start or their end. */
const TESTS_START = /(?:starts?_?with\??[( ]\(?["'`]|["'/](?:\^|\\A))$/i;
const TESTS_END = /ends?_?with\??[( ]\(?["'`]$/i;

/** Returns the offsets at which `part`, the start or the end of `name`, is joined to something or searched for. */
export function computedOffsets(part: string, name: string, text: string): number[] {
  const isComputed = name.startsWith(part) ? isComputedStart : isComputedEnd;
  const offsets: number[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1))
    if (isComputed(name, text, at, at + part.length)) offsets.push(at);
  return offsets;
}

function isComputedStart(name: string, text: string, start: number, least: number): boolean {
  const before = text.slice(Math.max(0, start - MAX_CONTEXT), start);
  if (/\w$/.test(before) && !before.endsWith("\\A")) return false;
  let end = least;
  while (end - start < name.length && name[end - start] === text[end]) end++;
  const after = text.slice(end, end + MAX_CONTEXT);
  if (PASTED.test(after) || (TESTS_START.test(before) && !/^\w/.test(after))) return true;
  if (!QUOTE.test(before)) return UNQUOTED.test(after);
  const rest = VARIES_NEXT.exec(after)?.[1];
  return JOINS_NEXT.test(after) || (rest !== undefined && name.endsWith(rest));
}

function isComputedEnd(name: string, text: string, latest: number, end: number): boolean {
  if (/\w/.test(text.charAt(end))) return false;
  const isComputedFrom = (start: number): boolean => {
    const before = text.slice(Math.max(0, start - MAX_CONTEXT), start);
    const found = VARIES_BEFORE.exec(before);
    if (!found) return TESTS_END.test(before) && QUOTE.test(text.charAt(end));
    return name.startsWith(found[1] ?? "") && (found[0].startsWith("##") || QUOTE.test(text.charAt(end)));
  };
  for (let start = latest; start >= 0 && end - start < name.length && name.endsWith(text.slice(start, end)); start--)
    if (isComputedFrom(start)) return true;
  return false;
}
