/** Finds the identifiers in a question, and the lines that have them. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import { offsetsOf } from "../occurrences.ts";
import { type Question, segmentsOf } from "../question.ts";
import { findSymbol, NOT_CODE } from "../symbols.ts";
import { catalogueAt } from "../translations/catalogues.ts";
import { keysOf } from "../translations/keys.ts";
import { countSubjectWords } from "./frame.ts";
import { byLikelihood, type LineMatch, placesOf, type TextSearch } from "./text-search.ts";

export interface Identifier {
  text: string;
  /** Whether the question asks about nothing else. */
  isSubject: boolean;
  /** Whether it can only be code. `WebSocket` and `e-mail` are also words of prose. */
  isCode: boolean;
}

const TOKEN = /[-@$%./:#]{0,2}[\p{L}\p{N}_](?:[\p{L}\p{N}_$@./:#\\=>+-]*[\p{L}\p{N}_])?/gu;
const IDENTIFIER = /\p{Ll}\p{Lu}|\p{Lu}{2}|\p{L}\d|[_$@./:\\-]/u;
const CODE =
  /_|^--|^\p{Ll}+\p{Lu}\p{Ll}{2}|\p{Ll}\p{Lu}\p{Ll}+\p{Lu}|\w{2}(?:\.|::|->)\w+(?:\.|::|->)\w|-\w+-|^\p{Lu}+-?\d{3}|^[/@$]\w/u;
const IMPORT = /^\s*(?:import|from|use|using|require|#include)\b/;
const MAX_IDENTIFIERS = 3;
const MAX_FILES = 1000;
const MAX_CATALOGUES = 5;
const MAX_NAME_LENGTH = 200;

/** Returns the identifiers that are worth looking for, the most telling first. */
export function identifiersOf({ text, quoted }: Question): Identifier[] {
  const tokens = new Set([...quoted.filter((each) => !/\s/.test(each)), ...(text.match(TOKEN) ?? [])]);
  return [...tokens]
    .filter((token) => token.length > 1 && token.length <= MAX_NAME_LENGTH && /\p{L}|\d{3}/u.test(token))
    .slice(0, 100)
    .flatMap((token) => {
      const isQuoted = quoted.includes(token);
      const isAlone = text.trim().replace(/\?$/, "") === token;
      const isCapitalised = /^[\p{Lu}\p{Lo}]/u.test(token) && !text.trimStart().startsWith(token);
      if (!isQuoted && !isAlone && !isCapitalised && !IDENTIFIER.test(token)) return [];
      const isSubject = countSubjectWords(text.replaceAll(token, " ")) === 0;
      const isCode = isQuoted || CODE.test(token);
      return isSubject || isCode || /\p{Ll}\p{Lu}/u.test(token) ? [{ text: token, isSubject, isCode }] : [];
    })
    .sort(
      (left, right) => Number(right.isSubject) - Number(left.isSubject) || Number(right.isCode) - Number(left.isCode),
    )
    .slice(0, MAX_IDENTIFIERS);
}

/** Returns the code that has just this name, or "file" if the identifier is a file's. */
export function definitionsOf({ view }: TextSearch, name: string): IndexedEntity[] | "file" {
  const { entities = [], files = [] } = findSymbol(view, name);
  if (files.length > 0 && /[./\\]/.test(name)) return "file";
  const last = segmentsOf(name).at(-1);
  return entities.filter(({ kind, name: own }) => !NOT_CODE.has(kind) && segmentsOf(own).at(-1) === last);
}

/** Returns the lines that have an identifier, best first. `relevance` rates a file by the question's other words. */
export function findIdentifier(search: TextSearch, name: string, relevance: (match: LineMatch) => number): LineMatch[] {
  const found = search.inFiles(search.filesWith(name), MAX_FILES, (content) =>
    placesOf(
      content,
      offsetsOf(name, content).map((offset) => ({
        offset,
        isString: /^["'`>]["'`<]$/.test(`${content[offset - 1]}${content[offset + name.length]}`),
        isImport: IMPORT.test(content.slice(content.lastIndexOf("\n", offset) + 1, offset)),
      })),
    ),
  );
  return found.sort(
    (left, right) =>
      byLikelihood(search.question, left, right) ||
      Number(left.isImport) - Number(right.isImport) ||
      Number(right.isString) - Number(left.isString) ||
      relevance(right) - relevance(left),
  );
}

/** Returns the line that gives a translation's key its text in the default locale. A nested key is on no one line. */
export function findKey(search: TextSearch, name: string): LineMatch[] {
  const { view } = search;
  const catalogues = search
    .filesWith(name.split(/[.:]/).at(-1)!)
    .flatMap(({ path }) => catalogueAt(view.snapshot, path) ?? []);
  return catalogues
    .filter((catalogue) => catalogue.locales[0] === catalogue)
    .slice(0, MAX_CATALOGUES)
    .flatMap((catalogue) => {
      const key = keysOf(view, catalogue).find((each) =>
        [each.name, `${each.namespace}.${each.name}`, `${each.namespace}:${each.name}`].includes(name),
      );
      return key
        ? [{ file: catalogue.file, line: key.line, column: 0, isComment: false, survivesMasking: () => true }]
        : [];
    });
}
