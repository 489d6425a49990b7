/** Writes the messages for a `symbol` argument that is unknown or ambiguous. */

import type { Settings } from "../../config/settings.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { categoryOf, hasSymbols } from "../../parse/languages.ts";
import { findIdentifier, findKey } from "../../search/literal/identifiers.ts";
import { TextSearch } from "../../search/literal/text-search.ts";
import { parseQuestion, segmentsOf } from "../../search/question.ts";
import { searchScope } from "../../search/scope.ts";
import { searchCode } from "../../search/search.ts";
import { parseStackFrames } from "../../search/stack-frames.ts";
import { UserError } from "../../util/errors.ts";
import { excerpt, formatCitation, formatNumber, oneLine, pluralise } from "../../util/format.ts";
import type { EntityReport } from "./entity.ts";

export const MAX_LISTED_CANDIDATES = 20;
const MAX_SUGGESTIONS = 3;
const MAX_OCCURRENCES = 8;
const MAX_OCCURRENCE_LENGTH = 120;

/** Lists the lines that have a name with no definition. Returns undefined if there are none. */
export function undefinedNameError(view: IndexView, symbol: string): UserError | undefined {
  const name = symbol.replace(/^`(.*)`$/, "$1").replace(/\(\)$/, "");
  if (parseStackFrames(name).length > 0) return undefined;
  const search = new TextSearch(view, parseQuestion(""), searchScope(view, {}));
  const lacksSymbols = ({ language }: IndexedFile): boolean => !hasSymbols(language) && categoryOf(language) === "code";
  const linesWith = (text: string) => [...findKey(search, text), ...findIdentifier(search, text, () => 0)];
  const whole = linesWith(name);
  // Where there are no symbols, a member is written without its owner.
  const all =
    whole.length > 0 ? whole : linesWith(segmentsOf(name).at(-1) ?? name).filter(({ file }) => lacksSymbols(file));
  const found = [...new Map(all.map((match) => [`${match.file.id}:${match.line}`, match])).values()].sort(
    (left, right) => Number(lacksSymbols(right.file)) - Number(lacksSymbols(left.file)),
  );
  const shown = found.slice(0, MAX_OCCURRENCES).filter((match) => search.toMatch(match));
  if (shown.length === 0) return undefined;

  const languages = [...new Set(shown.flatMap(({ file }) => (lacksSymbols(file) ? [file.language] : [])))];
  const reason = languages.length > 0 ? ` No symbols are extracted from ${languages.join(" or ")}.` : "";
  const lines = shown.map(({ file: { path }, line, column }) => {
    const text = excerpt(view.lines(path, line, line).join(""), column, MAX_OCCURRENCE_LENGTH);
    return `  #${path}:${line} ${text}`;
  });
  const rest = [
    found.length > MAX_OCCURRENCES && `  …and ${pluralise(found.length - MAX_OCCURRENCES, "more line")}.`,
    search.unread.size > 0 && `  ${pluralise(search.unread.size, "file")} that may have more went unread.`,
  ].filter(Boolean);
  const heading = `No definition of "${oneLine(symbol, 200)}" is indexed.${reason} The name occurs at:`;
  return new UserError([heading, ...lines, ...rest].join("\n"));
}

export function unknownSymbolError(view: IndexView, symbol: string, settings: Settings): UserError {
  const shown = oneLine(symbol, 200);
  if (/[/\\]|:\d+$/.test(symbol) || parseStackFrames(symbol).length > 0) {
    return new UserError(
      `Nothing indexed is at "${shown}". Check the path and the line; the status lists skipped files.`,
    );
  }
  const { hits } = searchCode(view, { question: parseQuestion(shown), filters: {} }, MAX_SUGGESTIONS, settings);
  const names = [...new Set(hits.flatMap(({ entity }) => (entity.kind === "chunk" ? [] : [entity.qualifiedName])))];
  const nextStep = names.length > 0 ? `The nearest names: ${names.join(", ")}.` : "Search for it with query_memory.";
  return new UserError(`No symbol or file is called "${shown}". ${nextStep}`);
}

/** Asks the user to pick one of `candidates`, which are the first of `total` matching definitions. */
export function describeCandidates(symbol: string, candidates: EntityReport[], total: number): string {
  const lines = candidates.map(
    ({ name, path, line, signature }) => `${formatCitation(name, path, line)}\n  ${oneLine(signature, 120)}`,
  );
  const rest =
    total > candidates.length ? [`…and ${formatNumber(total - candidates.length)} more. Qualify the name.`] : [];
  return [
    `"${oneLine(symbol, 200)}" has ${formatNumber(total)} definitions. Give the citation of one:`,
    ...lines,
    ...rest,
  ].join("\n");
}

/** Asks the user to pick one of `paths`, which are the first of `total` matching files. */
export function describeCandidateFiles(symbol: string, paths: string[], total: number): string {
  const heading = `"${oneLine(symbol, 200)}" could mean ${pluralise(total, "file")}. Give the path of one:`;
  return [heading, ...paths].join("\n");
}
