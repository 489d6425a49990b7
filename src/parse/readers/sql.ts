/** Reads SQL's statements. One that creates something takes its name; others are named by their verb and table. */

import { collapseToLine, docText } from "../display-text.ts";
import type { Entity } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import { plainEntity, type ReaderResult } from "../reader.ts";
import { splitStatements } from "./sql-statements.ts";

const MAX_HEAD_LENGTH = 600;
const MAX_SIGNATURE_LENGTH = 160;
const OBJECT =
  "(?:table|view|index|function|procedure|proc|trigger|type|sequence|schema|database|domain|extension|policy|role|user|event|package(?: body)?)";
const NAME = String.raw`(?:concurrently |only |if (?:not )?exists )*((?:[\p{L}\p{N}_$#.]|"[^"]+"|\x60[^\x60]+\x60|\[[^\]]+\])+)`;
const CREATION = new RegExp(String.raw`^create (?:\S+ ){0,8}?${OBJECT} (?:on )?${NAME}`, "iu");
const CREATES_TABLE = /^create\s+(?:(?:or\s+replace|unlogged|virtual)\s+)?table\s/i;
const CHANGE = new RegExp(
  String.raw`^((?:alter|drop|comment on) (?:\w+ )??${OBJECT}|(?:insert|replace|merge)(?: \w+){0,2}? into|delete from|truncate(?: table)?|update|copy|with(?: recursive)?) ${NAME}`,
  "iu",
);
const SELECTION = new RegExp(`^(select) .*? from ${NAME}`, "iu");
/** The convention of sqlc, yesql and similar tools. */
const NAMING_COMMENT = /^name: ?([\w-]+)/m;

export function readSql(text: string, language: string): ReaderResult {
  const lineAt = lineFinder(text);
  const entities: Entity[] = [];
  for (const { start, end, comments } of splitStatements(text)) {
    const head = text.slice(start, Math.min(end, start + MAX_HEAD_LENGTH)).replace(/--.*/g, "");
    const doc = docText(comments.map((comment) => comment.text));
    const names = namesOf(head.replace(/\s+/g, " "), doc);
    if (!names) continue;
    const previous = entities.at(-1);
    const [startLine, endLine] = [lineAt(start), lineAt(end - 1)];
    // A thousand inserts into one table are one thing to find.
    if (previous?.qualifiedName === names.qualifiedName && names.name.includes(" ") && doc === "") {
      previous.endLine = endLine;
      continue;
    }
    const signature = collapseToLine(head, MAX_SIGNATURE_LENGTH).replace(/;$/, "");
    const leadLine = lineAt(comments[0]?.start ?? start);
    const kind = CREATES_TABLE.test(head) && !NAMING_COMMENT.test(doc) ? "table" : "statement";
    entities.push(plainEntity({ kind, ...names, signature, doc, language, leadLine, startLine, endLine }));
  }
  return { entities };
}

/** Returns undefined for statements such as `BEGIN` and `SET`, which are left to chunks. */
function namesOf(head: string, doc: string): Pick<Entity, "name" | "qualifiedName"> | undefined {
  const created = NAMING_COMMENT.exec(doc)?.[1] ?? CREATION.exec(head)?.[1];
  if (created) {
    const qualifiedName = stripQuotes(created);
    return { name: qualifiedName.split(".").at(-1) || qualifiedName, qualifiedName };
  }
  const [, verb, target] = CHANGE.exec(head) ?? SELECTION.exec(head) ?? [];
  if (!verb || !target) return undefined;
  const name = `${verb.toUpperCase()} ${stripQuotes(target)}`;
  return { name, qualifiedName: name };
}

function stripQuotes(name: string): string {
  return name.replace(/["`[\]]/g, "") || name;
}
