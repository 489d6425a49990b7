/** Finds the sentence in which a definition's authors say what it is for. */

import { entityAt, entityKey, fileIdOf } from "../../index/entity-table.ts";
import { ENTITY_KINDS } from "../../parse/entity.ts";
import { type Database, sql } from "../../store/sqlite.ts";
import { oneLine } from "../../util/format.ts";

const LONGEST = 120;
const FEWEST_WORDS = 3;
const SENTENCE_END = /(?<=[.!?])(?<!\b(?:e\.g|i\.e)\.)\s|\n\s*\n|(?:^|\n)\s*@/;
/** Sphinx's roles, the tags of XML docs and Javadoc, the end of a comment, and backticks, which could be taken for a citation's. */
const MARKUP = /:[\w:]+:`~?|<\/?(?:summary|p|code|c|a)\b[^>]*>|\*\/$|"""$|\[`|`\]?/g;
const FILE_COMMENT = /^(?:\/\*\*|\/\/!|""")\s*(?!.*(?:copyright|licen[cs]e|\(c\)))(\p{L}.*)/iu;

/** Empty where nothing says. A file's main definition takes the file's one-line purpose, as its own doc is then about details. */
export function purposeOf(database: Database, key: number, isMain: boolean): string {
  const opening = isMain ? openingLine(database, fileIdOf(key)) : "";
  const ofFile = sentenceOf(FILE_COMMENT.exec(opening)?.[1] ?? "");
  return /[.…]$/.test(ofFile) ? ofFile : sentenceOf(entityAt(database, key)!.doc);
}

function openingLine(database: Database, fileId: number): string {
  const first = "SELECT signature FROM entities WHERE key >= ? AND key < ? AND kind = ? AND start_line = 1";
  const range = [entityKey(fileId, 0), entityKey(fileId + 1, 0)];
  return sql<string>(database, first).pluck().get(range, ENTITY_KINDS.indexOf("chunk")) ?? "";
}

function sentenceOf(doc: string): string {
  const sentence = doc
    .slice(0, 1000)
    .split(SENTENCE_END, 1)[0]!
    .replace(MARKUP, "")
    .replace(/\{@\w+ ([^}]*)\}/g, "$1");
  return (sentence.match(/\p{L}+/gu)?.length ?? 0) < FEWEST_WORDS ? "" : oneLine(sentence, LONGEST);
}
