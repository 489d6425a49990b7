/** Finds the text and the identifiers that a question has word for word. */

import { formatNumber, pluralise } from "../../util/format.ts";
import type { ExactMatch } from "../exact/finder.ts";
import type { QueryContext } from "../query-context.ts";
import { type Catalogue, catalogueAt } from "../translations/catalogues.ts";
import { describeOtherLocales, followTranslation, type Translation } from "../translations/follow.ts";
import { countSubjectWords, EXPLANATORY } from "./frame.ts";
import { definitionsOf, findIdentifier, findKey, type Identifier, identifiersOf } from "./identifiers.ts";
import { Phrase } from "./phrase.ts";
import { findPhrase } from "./phrases.ts";
import type { Strength } from "./strength.ts";
import { type LineMatch, TextSearch } from "./text-search.ts";

export interface LiteralResult {
  matches: ExactMatch[];
  strength: Strength;
  /** Whether the matches answer all of the question, so that other hits would only pad the answer. */
  isComplete: boolean;
  /** The identifier whose line a ranked hit should show, if it has one. */
  identifier?: string;
  /** Says what was left out or not found. */
  notice?: string;
}

type Found = Omit<LiteralResult, "matches" | "notice"> & { lines: LineMatch[]; definitions?: ExactMatch[] };

const MAX_QUOTATIONS = 3;
const MAX_PASTED_LINES = 4;
const MAX_MATCHES = 6;
const MAX_KEYS = 3;
const MAX_FOLLOWED_KEYS = 6;
const MAX_DEFINITIONS = 2;
/** In a question with more words than this, an identifier says where to look rather than what to find. */
const MAX_WORDS_BESIDE_NAME = 3;
/** Matches a question about where a name is written, which its definition alone does not answer. */
const ASKS_FOR_USES =
  /\b(?:use[ds]?|usages?|reads?|sets?|written|check(?:s|ed)?|referenc\w+|mention\w*|thrown|raised|appears?|occurs?)\b/i;

export function findLiteralText(context: QueryContext, limit: number): LiteralResult {
  const { view, question, scope } = context;
  const search = new TextSearch(view, question, scope);
  const text = findText(search);
  const identifier = text?.strength === "certain" ? undefined : findName(search, context);
  const found = identifier?.strength === "certain" || !text ? identifier : text;
  const { lines = [], definitions = [], ...result } = found ?? { strength: "possible", isComplete: false };
  const count = result.strength === "certain" ? Math.max(MAX_MATCHES, limit - 4) : 1;
  const matches = [...definitions, ...toSources(search, lines, count)];
  const isCertain = result.strength === "certain" && matches.length > 0;
  const inCode = lines.filter(({ file }) => !catalogueAt(view.snapshot, file.path));
  const files = new Set(inCode.map(({ file }) => file)).size;
  const notices = [
    isCertain &&
      inCode.length > count &&
      `The text is on ${pluralise(inCode.length, "line")} of ${pluralise(files, "file")}.`,
    search.unread.size > 0 &&
      `Not searched for the text: ${formatNumber(search.unread.size)} more files with its words.`,
  ].filter(Boolean);
  const notice = notices.length > 0 ? `${notices.join(" ")} Narrow with path.` : undefined;
  return { ...result, matches, isComplete: result.isComplete && isCertain, notice };
}

function findText(search: TextSearch): Found | undefined {
  const { text, quoted, isSymbol } = search.question;
  if (isSymbol && new Phrase(text).words.every(({ weight }) => weight === 1)) return undefined;
  // Quotes may also be part of a pasted message, around one of its values.
  const pasted = text.split("\n").filter((line) => line.trim() !== "");
  const unquoted = (pasted.length > 2 ? [text, ...pasted.slice(0, MAX_PASTED_LINES), pasted.at(-1)!] : [text]).map(
    (each) => findPhrase(search, each, false),
  );
  const isText = (each: string): boolean =>
    /\s|[^\0-\x7f]/.test(each) || (/^\p{Lu}\p{Ll}+\W*$/u.test(each) && !text.includes(`\`${each}\``));
  const quotations = quoted.filter(isText).slice(0, MAX_QUOTATIONS);
  const inQuotes = quotations.map((each) => findPhrase(search, each, true));
  const [best = [], ...others] = [...inQuotes, ...unquoted]
    .filter((matches) => matches.length > 0)
    .sort(
      ([left], [right]) =>
        Number(right!.strength === "certain") - Number(left!.strength === "certain") || right!.weight - left!.weight,
    );
  const [first] = best;
  if (first === undefined) return undefined;
  const alsoQuoted = inQuotes.includes(best) ? others.filter((matches) => inQuotes.includes(matches)) : [];
  const lines = [
    first,
    ...alsoQuoted.map(([match]) => match!),
    ...best.slice(1),
    ...alsoQuoted.flatMap((matches) => matches.slice(1)),
  ];
  const words = new Phrase(text).words.map((word) => word.text);
  const rest = inQuotes.includes(best)
    ? quotations.reduce((left, each) => left.replace(each, " "), text)
    : [
        ...(first.isOpenAtStart ? [] : words.slice(0, first.first)),
        ...(first.isOpenAtEnd ? [] : words.slice(first.last + 1)),
      ].join(" ");
  const isComplete =
    (first.isWhole || inQuotes.includes(best)) && countSubjectWords(rest) <= 1 && !EXPLANATORY.test(text);
  return { lines, strength: first.strength, isComplete };
}

function findName(search: TextSearch, context: QueryContext): Found | undefined {
  const found = identifiersOf(search.question).flatMap((identifier) => findOneName(search, context, identifier) ?? []);
  return (
    found.find(({ strength }) => strength === "certain") ?? found.find(({ lines }) => lines.length > 0) ?? found[0]
  );
}

function findOneName(
  search: TextSearch,
  context: QueryContext,
  { text, isSubject, isCode }: Identifier,
): Found | undefined {
  const { view, question } = search;
  const definitions = definitionsOf(search, text);
  if (definitions === "file") return undefined;
  const ranked: Found = { lines: [], strength: "possible", isComplete: false, identifier: text };
  const asksForUses = isSubject && ASKS_FOR_USES.test(question.text.replace(text, ""));
  // The ranker finds a definition, and knows best what a word of prose is about.
  if (definitions.length > 0 ? !asksForUses : !isCode && (!isSubject || /^\p{Ll}+$/u.test(text))) return ranked;

  const relevance = ({ file }: LineMatch): number =>
    context.matches.files.scores[view.snapshot.ordinalOf(file.id)!] ?? 0;
  const isDefinition = ({ file, line }: LineMatch): boolean =>
    definitions.some(({ path, startLine }) => path === file.path && startLine === line);
  const lines = [
    ...findKey(search, text),
    ...findIdentifier(search, text, relevance).filter((line) => !isDefinition(line)),
  ];
  if (lines.length === 0) return definitions.length > 0 ? ranked : undefined;
  // `Response` may be on hundreds of lines while the ranker finds the `response` that is meant.
  const hasNamesake = definitions.length === 0 && !isCode && context.nameMatches.size > 0;
  const isBrief =
    !EXPLANATORY.test(question.text) && countSubjectWords(question.text.replace(text, " ")) <= MAX_WORDS_BESIDE_NAME;
  const isCertain = !hasNamesake && (isSubject || isBrief);
  return {
    ...ranked,
    lines,
    definitions: definitions
      .filter(search.scope.hasEntity)
      .slice(0, MAX_DEFINITIONS)
      .map((entity) => ({ entity })),
    strength: isCertain ? "certain" : "possible",
    isComplete: isSubject,
  };
}

/** Lists each translated text's key with its first use, and then the other uses. One locale stands for all. */
function toSources(search: TextSearch, lines: LineMatch[], count: number): ExactMatch[] {
  const { snapshot } = search.view;
  const shownLocales = new Map<Catalogue[], Catalogue>();
  const translations = new Map<string, Translation>();
  const plain: LineMatch[] = [];
  let plainBefore: number | undefined;
  for (const line of count === 1 ? lines.slice(0, 1) : lines) {
    const catalogue = catalogueAt(snapshot, line.file.path);
    if (catalogue && !shownLocales.has(catalogue.locales)) shownLocales.set(catalogue.locales, catalogue);
    if (catalogue && (shownLocales.get(catalogue.locales) !== catalogue || translations.size >= MAX_FOLLOWED_KEYS))
      continue;
    const translation = catalogue && followTranslation(search, catalogue, line);
    if (!translation) plain.push(line);
    else if (!translations.has(translation.key.entity.name)) translations.set(translation.key.entity.name, translation);
    if (translation) plainBefore ??= plain.length;
  }
  const isUsed = ({ uses }: Translation): boolean => uses.some(({ via }) => via === undefined);
  const keys = [...translations.values()]
    .sort((left, right) => Number(isUsed(right)) - Number(isUsed(left)))
    .slice(0, MAX_KEYS);
  const matches = search.toMatches(plain, count);
  // One line of code may come before a key and its use, so that all three are among the first three sources.
  const lead = matches.splice(0, Math.min(plainBefore ?? 0, 1));
  const pairs = keys.flatMap(({ key, uses, catalogue }, at) => {
    const isFirst = keys.findIndex((other) => other.catalogue === catalogue) === at;
    const via = [key.via, isFirst && describeOtherLocales(catalogue)].filter(Boolean).join("; ") || undefined;
    return [{ ...key, via }, ...uses.slice(0, 1)];
  });
  const all = [...lead, ...pairs, ...keys.flatMap(({ uses }) => uses.slice(1)), ...matches];
  return all.slice(0, Math.max(count, 2));
}
