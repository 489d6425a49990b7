/** Reads the SQL statements that create, alter, rename and drop tables, in a file of SQL or in the strings of code. */

import type { ColumnChange, SiteSource, TableSite } from "./site.ts";
import { matchesInCode } from "./text.ts";

/** In code, a name's quotes may be escaped. */
const PART = String.raw`(?:[\p{L}_][\p{L}\p{N}_$]*|\\?"[\p{L}\p{N}_ $-]+\\?"|\\?\x60[\p{L}\p{N}_ $-]+\\?\x60|\[[\p{L}\p{N}_ $-]+\])`;
const NAME = String.raw`(?:${PART}\.)*(${PART})`;
const IF_EXISTS = String.raw`(?:if\s+(?:not\s+)?exists\s+)?`;
const caseless = (source: string): RegExp => new RegExp(source, "iu");

const STATEMENT = String.raw`\b(?:CREATE|[Cc]reate|ALTER|[Aa]lter|DROP|[Dd]rop|RENAME|[Rr]ename)\s+(?:(?:OR REPLACE|or replace|UNLOGGED|unlogged|VIRTUAL|virtual)\s+)?(?:TABLE|[Tt]able)\s+`;
const TARGET = caseless(String.raw`^${IF_EXISTS}(?:only\s+)?${NAME}(?![\p{L}\p{N}_{%])`);
const CONSTRAINT = String.raw`(?:constraint|primary\s+key|foreign\s+key|unique|check|exclude|fulltext|spatial|like|period\s+for|partition)\b|(?:index|key)\s*(?:${PART}\s*)?(?:using\s+\w+\s*)?\((?!\s*\d)`;
const COLUMN = caseless(`^(?!${CONSTRAINT})(${PART})`);
const ADD = caseless(String.raw`^add\s+(?:column\s+|(?!${CONSTRAINT}))${IF_EXISTS}(${PART})`);
const DROP = caseless(
  String.raw`^drop\s+(?:column\s+|(?!(?:constraint|primary|foreign|index|key|check|partition)\b))${IF_EXISTS}(${PART})`,
);
const RENAME = caseless(String.raw`^rename\s+(?:column\s+)?(${PART})\s+to\s+(${PART})`);
const CHANGE = caseless(String.raw`^change\s+(?:column\s+)?(${PART})\s+(${PART})`);
const RENAME_TABLE = caseless(String.raw`^(?:rename\s+)?(?:to|as)\s+${NAME}`);
const ACTION = /^(?:add|drop|rename|change|modify|alter)\b/i;
const TOKEN = /--.*|\/\*[\s\S]*?\*\/|'[^'\n]*'|[(),;]|\n\s*\n/g;
/** White space and comments, and in code the marks that join one string to the next. */
const GAP = /^(?:\s|--.*|\/\*[\s\S]*?\*\/|\\[nt]|["'](?:\s*[+.\\]\s*|\s*\n\s*)["'])*/;
/** The part of a migration that undoes it, as goose, dbmate, sql-migrate and Play mark it. */
const DOWN_SECTION = /^(?:--|#)[- ]*(?:\+goose |\+migrate |migrate:|!)down/im;
const MAX_STATEMENT_LENGTH = 100_000;

export function findSqlSites(source: SiteSource): TableSite[] {
  const { text, lineAt, language } = source;
  const end = DOWN_SECTION.exec(text)?.index ?? text.length;
  const matches = matchesInCode(STATEMENT, source).filter(({ index }) => index < end);
  return matches.flatMap((match, at): TableSite[] => {
    const start = match.index + match[0].length;
    const rest = text.slice(start, Math.min(matches[at + 1]?.index ?? end, start + MAX_STATEMENT_LENGTH));
    const target = TARGET.exec(rest);
    if (!target) return [];
    const verb = /^\w+/.exec(match[0])![0].toLowerCase();
    const line = lineAt(match.index);
    const site = { kind: "table" as const, name: unquote(target[1]!), line, endLine: line, changes: [] };
    const [body, offset] = [rest.slice(target[0].length), start + target[0].length];
    const spanning = (items: Item[]): number => lineAt(offset + (items.at(-1)?.end ?? 0));
    if (verb === "drop")
      return [site.name, ...droppedWith(body)].map((name) => ({ ...site, name, role: "drop" }));
    if (verb === "create") {
      const opening = /^\s*(?:using\s+\w+\s*)?\(/i.exec(body);
      // Prose in a string may say "create table failed (…)", but then no column has a type.
      const items = opening ? splitItems(body, opening[0].length, false) : [];
      const isStatement = language === "sql" || items.some((item) => /^\S+\s+\w/.test(item.text));
      const changes = items.flatMap((item) => {
        const name = /^\w+\s*=/.test(item.text) ? undefined : COLUMN.exec(item.text)?.[1];
        return name ? [{ to: unquote(name), line: lineAt(offset + item.start) }] : [];
      });
      return isStatement ? [{ ...site, role: "create", endLine: spanning(items), changes }] : [];
    }
    const all = splitItems(body, 0, true);
    const renamed = RENAME_TABLE.exec(all[0]!.text)?.[1];
    if (renamed) return [{ ...site, role: "rename", to: unquote(renamed) }];
    const changes = alterations(all, (item) => lineAt(offset + item.start));
    return changes.length > 0 ? [{ ...site, role: "alter", endLine: changes.at(-1)!.line, changes }] : [];
  });
}

interface Item {
  text: string;
  start: number;
  end: number;
}

/** Splits at the commas outside brackets, up to the end of the list or of the statement. */
function splitItems(text: string, from: number, endsAtBlankLine: boolean): Item[] {
  const items: Item[] = [];
  let [start, depth] = [from, 0];
  const add = (end: number): void => {
    start += GAP.exec(text.slice(start, end))![0].length;
    items.push({ text: text.slice(start, end), start, end });
    start = end + 1;
  };
  for (const { 0: token, index } of text.slice(from).matchAll(TOKEN)) {
    if (token === "(") depth++;
    else if (depth > 0) depth -= Number(token === ")");
    else if (token === ",") add(from + index);
    else if (
      token === ")" ||
      token === ";" ||
      (endsAtBlankLine && token[0] === "\n" && text.slice(start, from + index).trim())
    ) {
      add(from + index);
      return items;
    }
  }
  add(text.length);
  return items;
}

function alterations(items: Item[], lineOf: (item: Item) => number): ColumnChange[] {
  const last = items.findIndex(({ text }) => !ACTION.test(text));
  return items.slice(0, last < 0 ? undefined : last).flatMap((item): ColumnChange[] => {
    const line = lineOf(item);
    const list = /^add\s*(?:column\s*)?\(/i.exec(item.text);
    const listed = list
      ? splitItems(item.text, list[0].length, false).map(({ text }) => COLUMN.exec(text))
      : [ADD.exec(item.text)];
    const added = listed.flatMap((match) => (match ? [{ to: unquote(match[1]!), line }] : []));
    const [, from, to] = RENAME.exec(item.text) ?? CHANGE.exec(item.text) ?? DROP.exec(item.text) ?? [];
    return from ? [{ from: unquote(from), to: to && unquote(to), line }] : added;
  });
}

/** Returns the further tables of `DROP TABLE a, b`. */
function droppedWith(rest: string): string[] {
  const next = caseless(String.raw`^,\s*${NAME}`).exec(rest);
  return next ? [unquote(next[1]!), ...droppedWith(rest.slice(next[0].length))] : [];
}

function unquote(name: string): string {
  return name.replace(/["`[\]\\]/g, "");
}
