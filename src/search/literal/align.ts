/** Finds runs of a phrase's words in source text, across line breaks, markup and a message's placeholders. */

import { type Phrase, WORD, wordKey } from "./phrase.ts";

export interface Alignment {
  /** Where the run starts in the source text. */
  offset: number;
  /** The positions in the phrase of the run's first and last words. */
  first: number;
  last: number;
  /** How many of the phrase's words the source has. The others between `first` and `last` fill placeholders. */
  words: number;
  /** The same count, in which a character of a script without spaces is half a word. */
  weight: number;
  isSameCase: boolean;
  /** Whether the run is all of a string, a value or an element's text, placeholders aside. */
  isWhole: boolean;
  /** Whether a placeholder or a concatenation comes before the run, and after it. */
  isOpenAtStart: boolean;
  isOpenAtEnd: boolean;
}

const PLACEHOLDER = [
  String.raw`\{\{[^{}\n]{0,80}\}\}|[$#%]?\{[^{}\n]{0,80}\}`, // {{name}}, ${name}, #{name}, %{name} and {0}
  String.raw`%(?:\(\w+\)|\[\d\]|\d\$)?[-+#\d.]{0,5}l{0,2}[a-zA-Z@](?![a-z])|%\w+%`, // printf's verbs, and %name%
  String.raw`<%=[^\n]{0,80}?%>|<\?(?:=|php)[^\n]{0,80}?\?>|\\\([^\n]{0,80}?\)`, // ERB, PHP and Swift
  String.raw`\$\w+(?:->\w+)*|(?<![\w:]):[a-z]\w*|(?<!\w)@[A-Za-z][\w.]*\w`, // $name, Laravel's :name and Razor
  String.raw`["'\x60]\s*(?:[+.~]|<<|<>)\s*[\w$@(][^"'\x60\n]{0,80}?\s*(?:[+.~]|<<|<>)\s*["'\x60]`, // " + name + "
].join("|");
/** What may stand around a placeholder or a text without being part of it. */
const DECORATION = String.raw`(?:<\/?\w[^<>\n]{0,120}>|[^\p{L}\p{N};])`;
const PLACEHOLDERS = new RegExp(`(?:${DECORATION}{0,40}?(?:${PLACEHOLDER})){1,4}`, "uy");
const LEADING_PLACEHOLDER = new RegExp(String.raw`(?:${PLACEHOLDER})[^\p{L}\p{N}\n]{0,4}$`, "u");
const WORDS = new RegExp(WORD, "gu");
const NEXT_WORD = new RegExp(String.raw`((?:<\/?\w[^<>]{0,200}>|[^\p{L}\p{N}_]){0,200}?)(${WORD})`, "uy");

/** Matches the seam between two halves of a string, the start of a comment's next line, and a tag. */
const SEAM = /["'`]\s*[+.\\]?\s*\n\s*[+.]?\s*["'`]|["'`] ?[+.] ?["'`]|\\\n|\n\s*(?:\/\/+|#+|\*|--)?|\{" "\}|<[^<>]*>/g;
const LEAVES_STRING = /[;={}]|["'`][\s,)\]]*\n|["'`]\s*[,:]\s*["'`]/;
const PUNCTUATION = /^[\s,.:;!?…–—*-]*$/;
const STARTS_STRING = /(?:["'`“>|]|\[CDATA\[)[^\p{L}\p{N}"'`,;=(){}]{0,40}\(?$/u;
const ENDS_STRING = /^[^\p{L}\p{N}"'`;={}]{0,40}?(?:["`”<|]|'(?!\p{L}))/u;
const STARTS_VALUE = /^\s*[\w."'-]+\s*[=:]\s*[^\p{L}\p{N}]{0,3}$/u;
const STARTS_LINE = /^\s*[^\p{L}\p{N}#/*;-]{0,3}$/u;
const ENDS_LINE = /^[^\p{L}\p{N};{(=,]{0,4}\s*$/u;

const MAX_FILLED_WORDS = 16;
const MAX_CONTEXT_LENGTH = 160;

/** Returns the longest run that starts at each place, and none that lies within another. */
export function findAlignments(phrase: Phrase, text: string): Alignment[] {
  const alignments: Alignment[] = [];
  const minWords = Math.min(2, phrase.words.length);
  let covered = 0;
  for (const { 0: word, index } of text.matchAll(WORDS)) {
    const starts = index < covered ? undefined : phrase.positions.get(wordKey(word));
    if (starts === undefined) continue;
    const run = starts
      .map((first) => extend(phrase, text, first, word, index))
      .reduce((best, other) => (other.words > best.words ? other : best));
    if (run.words < minWords) continue;
    const { end, ...alignment } = run;
    covered = end;
    alignments.push({ ...alignment, ...boundsOf(text, index, end) });
  }
  return alignments;
}

type Run = Omit<Alignment, keyof Bounds> & { end: number };
type Bounds = Pick<Alignment, "isWhole" | "isOpenAtStart" | "isOpenAtEnd">;

function extend({ words, positions }: Phrase, text: string, first: number, word: string, offset: number): Run {
  const { weight, text: written } = words[first]!;
  const run = { offset, first, last: first, words: 1, weight, isSameCase: word === written, end: offset + word.length };
  while (run.last + 1 < words.length) {
    let next = wordAfter(text, run.end);
    let position: number | undefined = run.last + 1;
    if (next?.key !== words[position]!.key || !isSameSeparator(next.separator, words[position]!.separator)) {
      const end = endOfPlaceholders(text, run.end);
      next = end === undefined ? undefined : wordAfter(text, end);
      if (!next || LEAVES_STRING.test(next.separator.replace(SEAM, ""))) break;
      position = positions.get(next.key)?.find((at) => at > run.last && at <= run.last + 1 + MAX_FILLED_WORDS);
      if (position === undefined) break;
    }
    run.last = position;
    run.words++;
    run.weight += words[position]!.weight;
    run.isSameCase &&= next.word === words[position]!.text;
    run.end = next.end;
  }
  return run;
}

function wordAfter(
  text: string,
  at: number,
): { separator: string; word: string; key: string; end: number } | undefined {
  NEXT_WORD.lastIndex = at;
  const match = NEXT_WORD.exec(text);
  return match
    ? { separator: match[1]!, word: match[2]!, key: wordKey(match[2]!), end: NEXT_WORD.lastIndex }
    : undefined;
}

function endOfPlaceholders(text: string, at: number): number | undefined {
  PLACEHOLDERS.lastIndex = at;
  return PLACEHOLDERS.test(text) ? PLACEHOLDERS.lastIndex : undefined;
}

/** A user may drop or change a sentence's punctuation, but `add(to, plan)` is not "add to plan". */
function isSameSeparator(inSource: string, written: string): boolean {
  if (inSource === written) return true;
  const source = inSource.replace(SEAM, (seam) => (/^["'`<]/.test(seam) ? "" : " "));
  const marks = (separator: string): string => separator.replace(/\s/g, "").replace(/["'`‘’“”]+/g, "'");
  if (marks(source) === marks(written)) return true;
  return /\s/.test(source) && /\s/.test(written) && PUNCTUATION.test(source) && PUNCTUATION.test(written);
}

function boundsOf(text: string, start: number, end: number): Bounds {
  const lead = text.slice(Math.max(0, start - MAX_CONTEXT_LENGTH), start);
  const fullBefore = lead.slice(lead.lastIndexOf("\n") + 1);
  let before = fullBefore;
  while (LEADING_PLACEHOLDER.test(before) && !STARTS_STRING.test(before.replace(/['"]\s$/, "")))
    before = before.replace(LEADING_PLACEHOLDER, "");
  const lineFrom = (at: number): string => text.slice(at, at + MAX_CONTEXT_LENGTH).split("\n", 1)[0]!;
  const placeholdersEnd = endOfPlaceholders(lineFrom(end), 0);
  const [fullAfter, after] = [lineFrom(end), lineFrom(end + (placeholdersEnd ?? 0))];
  // A line of code may be bare words too, as `return value` is, but it does not start like a sentence.
  const isSentence = before !== fullBefore || !/\p{Ll}/u.test(text[start]!);
  const isStart = STARTS_STRING.test(before) || STARTS_VALUE.test(before) || (isSentence && STARTS_LINE.test(before));
  const isEnd = ENDS_STRING.test(fullAfter) || ENDS_STRING.test(after) || ENDS_LINE.test(after);
  return {
    isWhole: isStart && isEnd,
    isOpenAtStart: before !== fullBefore || /["'`][:,]? $/.test(before),
    isOpenAtEnd: placeholdersEnd !== undefined || /^[:=]? ["'`]|^["'`]\s*[+,]\s*[a-z]\w*[).]/.test(fullAfter),
  };
}
