/** Parses a question into its terms, the names and phrases that it quotes, and the kinds of file that it asks for. */

import { splitIdentifier, termsOfWord, wordsOf } from "../terms/terms.ts";
import type { FileRole } from "../workspace/file-role.ts";

export interface Question {
  text: string;
  /** The words that carry its meaning, in order. */
  words: string[];
  /** Whether it is nothing but one name, such as `Router.pickModel`. */
  isSymbol: boolean;
  /** The words that are written like identifiers. */
  symbols: { written: string; key: string }[];
  /** The texts between quotes or backticks, as written. */
  quoted: string[];
  /** Texts to look for word for word, each as a `phraseKey`. */
  phrases: string[];
  /** The words that are written like file paths, in lower case. */
  paths: string[];
  /** Roles that are otherwise ranked down. */
  wantedRoles: Set<FileRole>;
}

const STOP_WORDS = new Set(
  `a about an and any are as at be been being by can could did do does for from had has have how i if in into is it its
   me my of on or our should so than that the their them then there these they this those to us via was we were what
   when where whether which while who why will with would you your`.split(/\s+/),
);

const ROLE_WORDS: [FileRole, RegExp][] = [
  ["test", /\b(tests?|tested|testing|specs? for|fixtures?|mocks?)\b/i],
  ["example", /\b(examples?|samples?|demos?|benchmarks?)\b/i],
  ["generated", /\b(auto-?generated|generated (code|files?|client|types|stubs?))\b/i],
  ["vendored", /\b(vendor(ed)?|third[- ]party)\b/i],
  [
    "docs",
    /\b(docs?|documentation|documented|readme|guide|tutorial|manual|faq|contributing|licen[cs]e|how (do|can) i|how to)\b/i,
  ],
  ["changelog", /\b(change ?log|release notes?|what('s| is| was) new|what changed|(version|release) v?\d)/i],
  ["data", /\b(config(uration)? files?|manifest|workflows?|dependencies|ya?ml|toml)\b/i],
];

/** The last word of "how does caching work" is no part of its subject. */
const HOW_IT_WORKS = /^(how .+) works?\W{0,3}$/i;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|#|->|\\|:)[\p{L}_$][\p{L}\p{N}_$]*)*[!?]?/gu;
const OPERATOR = /^[\p{P}\p{S}]{1,8}$/u;
const NAME_SEPARATOR = /\s*(?:\.|::|#|->|\\|:| > )\s*/;
const IDENTIFIER_MARK = /.\p{Lu}\p{Ll}|\p{Ll}\p{Lu}|[_$.:#>\\]/u;
const QUOTED = /"([^"]+)"|“([^”]+)”|[„«「‘]([^“”»」’]+)[“”»」’]|`([^`]+)`|(?<!\w)'((?:[^']|(?<=\w)'(?=\w))+)'(?!\w)/g;
const PATH = /[\p{L}\p{N}_][./\\][\p{L}\p{N}_.]/u;
/** From this length on, a question may be a pasted message. */
const MIN_UNQUOTED_PHRASE_WORDS = 3;
const MAX_SYMBOLS = 8;

export function parseQuestion(text: string): Question {
  const allWords = wordsOf(text.replace(HOW_IT_WORKS, "$1"));
  const meaningful = allWords.filter((word) => !STOP_WORDS.has(word.toLowerCase()));
  const bare = text.trim().replace(/^`|(\(\))?`?$/g, "");
  const isSymbol = bare.match(NAME)?.[0] === bare || OPERATOR.test(bare);
  const quoted = [...text.matchAll(QUOTED)].map((match) => match.slice(1).join(""));
  const symbols = isSymbol ? [bare] : namesIn(text, quoted);
  const phrases = allWords.length >= MIN_UNQUOTED_PHRASE_WORDS && quoted.length === 0 ? [text] : quoted;
  return {
    text,
    words: meaningful.length > 0 ? meaningful : allWords,
    isSymbol,
    quoted,
    symbols: [...new Set(symbols)].slice(0, MAX_SYMBOLS).map((written) => ({ written, key: symbolKey(written) })),
    phrases: phrases.map(phraseKey).filter((phrase) => phrase.trim().includes(" ")),
    paths: text
      .split(/[\s"'`(),;]+/)
      .filter((word) => PATH.test(word))
      .map((word) =>
        word
          .toLowerCase()
          .replaceAll("\\", "/")
          .replace(/^(#|\.\/)|(:\d+)*[.?!:]?$/g, ""),
      ),
    wantedRoles: new Set(ROLE_WORDS.flatMap(([role, words]) => (words.test(text) ? [role] : []))),
  };
}

/** Normalises a name across casings and languages' separators: `Foo::pick_model` becomes `foo.pickmodel`. */
export function symbolKey(name: string): string {
  const segments = segmentsOf(name).map((segment) => splitIdentifier(segment).join(""));
  return segments.filter(Boolean).join(".") || name;
}

/** Lists the entity names, letter case aside, that a user may mean by what they wrote. */
export function storedNames(written: string): string[] {
  const segments = segmentsOf(written);
  const parts = splitIdentifier(segments.at(-1) ?? written);
  const endings = segments.map((_, at) => segments.slice(at).join("."));
  const names = [
    written,
    written.split(" > ").at(-1)!,
    ...endings,
    ...["", "_", "-"].map((separator) => parts.join(separator)),
  ];
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()].filter(Boolean);
}

export function segmentsOf(name: string): string[] {
  return name.split(NAME_SEPARATOR).filter(Boolean);
}

/** Reduces a text to its words, so that a phrase is found across quotes, line breaks and letter case. */
export function phraseKey(text: string): string {
  return ` ${wordsOf(text).join(" ").toLowerCase()} `;
}

/** Returns a question's terms for the built-in embedder and the keyword index. */
export function questionTerms(question: Question): string[] {
  return question.words.flatMap(termsOfWord);
}

function namesIn(text: string, quoted: string[]): string[] {
  return [...text.matchAll(NAME)].flatMap(({ 0: written, index }) => {
    const name = written.replace(/[!?]$/, "");
    const isCapitalised = /^\p{Lu}\p{Ll}/u.test(name) && !STOP_WORDS.has(name.toLowerCase());
    const isCalled = text[index + name.length] === "(";
    const followsWord = index > 0 && !/[.!?]\s*$/.test(text.slice(Math.max(0, index - 3), index));
    return IDENTIFIER_MARK.test(name) || isCalled || quoted.includes(name) || (isCapitalised && followsWord)
      ? [name]
      : [];
  });
}
