/** Edits TOML a statement at a time: the library parses, but cannot write without losing comments. */

import { parse, TomlError } from "smol-toml";
import { isObject, type JsonObject, valueAt } from "../../util/collections.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { type ConfigSyntax, withValue } from "./syntax.ts";

/** A header, an assignment, or a line that is blank or a comment. */
interface Statement {
  text: string;
  /** The header that it stands under, or is. */
  table: string[];
  /** The full path of a header or an assignment. */
  path?: string[];
  /** An assignment's text before the `=`. */
  key?: string;
}

const KEY = /^(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^="'])+/;

export const toml: ConfigSyntax = {
  parse(text: string): JsonObject {
    try {
      return parse(text, { integersAsBigInt: "asNeeded" });
    } catch (error) {
      // The rest of the library's message quotes the file, which may hold keys.
      throw error instanceof TomlError ? new Error(`${error.message.split("\n")[0]} on line ${error.line}`) : error;
    }
  },

  set(text: string, path: string[], value: unknown, newline: string): string {
    const statements = statementsOf(text);
    if (reassign(statements, text, path, value)) return textOf(statements);

    const parent = path.slice(0, -1);
    const sibling = statements.findLast((other) => startsWith(other.path, parent) && startsWith(parent, other.table));
    const assignment = `${dottedKey(path.slice((sibling?.table ?? parent).length))} = ${formatValue(value)}${newline}`;
    const endLine = (lines: string): string => lines.replace(/.$/, `$&${newline}`);
    if (sibling === undefined) return `${text && endLine(text) + newline}[${dottedKey(parent)}]${newline}${assignment}`;
    sibling.text = endLine(sibling.text) + assignment;
    return textOf(statements);
  },

  remove(text: string, path: string[]): string {
    const statements = statementsOf(text);
    const isRemoved = (statement?: Statement): boolean => startsWith(statement?.path, path);
    if (!statements.some(isRemoved)) reassign(statements, text, path, undefined);
    return textOf(statements.filter((each, at) => !isRemoved(each.text.trim() === "" ? statements[at + 1] : each)));
  },
};

/** A statement ends with the first line at which it parses, so a string or an array may span many. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let table: string[] = [];
  let pending = "";
  for (const line of text.split(/(?<=\n)/)) {
    pending += line;
    if (!parses(pending)) continue;
    if (/^\s*(?:#|$)/.test(pending)) {
      statements.push({ text: pending, table });
    } else if (/^\s*\[/.test(pending)) {
      table = onlyPath(parse(pending));
      statements.push({ text: pending, table, path: table });
    } else {
      const key = KEY.exec(pending)![0];
      statements.push({ text: pending, table, key, path: [...table, ...onlyPath(parse(`${key}= 0`))] });
    }
    pending = "";
  }
  return statements;
}

/** Rewrites the assignment of `path`, or of an inline table around it, if there is one. */
function reassign(statements: Statement[], text: string, path: string[], value: unknown): boolean {
  const owner = statements.find((other) => other.key !== undefined && startsWith(path, other.path!));
  if (owner === undefined) return false;
  const ending = [...owner.text.matchAll(/[ \t]*(?:#|\r?\n|$)/g)].find(({ index }) =>
    parses(owner.text.slice(0, index)),
  );
  const assigned = valueAt(withValue(toml.parse(text), path, value), ...owner.path!);
  owner.text = `${owner.key}= ${formatValue(assigned)}${owner.text.slice(ending!.index)}`;
  return true;
}

function parses(text: string): boolean {
  return tryOrUndefined(() => toml.parse(text)) !== undefined;
}

function onlyPath(value: unknown): string[] {
  const [entry] = isObject(value) ? Object.entries(value) : [];
  return entry === undefined ? [] : [entry[0], ...onlyPath(entry[1])];
}

function startsWith(path: string[] | undefined, start: string[]): boolean {
  return path !== undefined && start.every((key, at) => path[at] === key);
}

function dottedKey(path: string[]): string {
  return path.map((key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))).join(".");
}

function formatValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(formatValue).join(", ")}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const pairs = Object.entries(value).map(([key, inner]) => `${dottedKey([key])} = ${formatValue(inner)}`);
  return `{ ${pairs.join(", ")} }`;
}

function textOf(statements: Statement[]): string {
  return statements.map(({ text }) => text).join("");
}
