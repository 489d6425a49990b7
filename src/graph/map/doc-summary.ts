/** Extracts the sentence of a doc comment that says what a definition is for. */

import { entityAt, entityKey, fileIdOf } from "../../index/entity-table.ts";
import { ENTITY_KINDS } from "../../parse/entity.ts";
import { type Database, sql } from "../../store/sqlite.ts";
import { oneLine } from "../../util/format.ts";

const MAX_SENTENCE_LENGTH = 120;
const MIN_WORDS = 3;
const SENTENCE_END = /(?<=[.!?])(?<!\b(?:e\.g|i\.e)\.)\s|\n\s*\n|(?:^|\n)\s*@/;
/** Matches Sphinx roles, XML doc and Javadoc tags, comment ends, and backticks, which could pass for a citation's. */
const MARKUP = /:[\w:]+:`~?|<\/?(?:summary|p|code|c|a)\b[^>]*>|\*\/$|"""$|\[`|`\]?/g;
const FILE_COMMENT = /^(?:\/\*\*|\/\/!|""")\s*(?!.*(?:copyright|licen[cs]e|\(c\)))(\p{L}.*)/iu;

/** Returns the sentence, or "". A file's main definition prefers the file's header, as its own doc is about details. */
export function docSummaryOf(database: Database, key: number, isMain: boolean): string {
  const opening = isMain ? openingLine(database, fileIdOf(key)) : "";
  const fileSummary = sentenceOf(FILE_COMMENT.exec(opening)?.[1] ?? "");
  return /[.…]$/.test(fileSummary) ? fileSummary : sentenceOf(entityAt(database, key)!.doc);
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
  return (sentence.match(/\p{L}+/gu)?.length ?? 0) < MIN_WORDS ? "" : oneLine(sentence, MAX_SENTENCE_LENGTH);
}
