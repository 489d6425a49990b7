/** Edits TOML a statement at a time: the library parses, but cannot write without losing comments. */

import { parse, TomlError } from "smol-toml";
import { isObject, type JsonObject, valueAt } from "../../util/collections.ts";
import { type Syntax, withValue } from "./syntax.ts";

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

export const toml: Syntax = {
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
    if (reassign(statements, text, path, value)) return joined(statements);

    const parent = path.slice(0, -1);
    const sibling = statements.findLast((other) => startsWith(other.path, parent) && startsWith(parent, other.table));
    const assignment = `${dotted(path.slice((sibling?.table ?? parent).length))} = ${inline(value)}${newline}`;
    const ended = (lines: string): string => lines.replace(/.$/, `$&${newline}`);
    if (sibling === undefined) return `${text && ended(text) + newline}[${dotted(parent)}]${newline}${assignment}`;
    sibling.text = ended(sibling.text) + assignment;
    return joined(statements);
  },

  remove(text: string, path: string[]): string {
    const statements = statementsOf(text);
    const goes = (statement?: Statement): boolean => startsWith(statement?.path, path);
    if (!statements.some(goes)) reassign(statements, text, path, undefined);
    return joined(statements.filter((each, at) => !goes(each.text.trim() === "" ? statements[at + 1] : each)));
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
  owner.text = `${owner.key}= ${inline(assigned)}${owner.text.slice(ending!.index)}`;
  return true;
}

function parses(text: string): boolean {
  try {
    toml.parse(text);
    return true;
  } catch {
    return false;
  }
}

function onlyPath(value: unknown): string[] {
  const [entry] = isObject(value) ? Object.entries(value) : [];
  return entry === undefined ? [] : [entry[0], ...onlyPath(entry[1])];
}

function startsWith(path: string[] | undefined, start: string[]): boolean {
  return path !== undefined && start.every((key, at) => path[at] === key);
}

function dotted(path: string[]): string {
  return path.map((key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))).join(".");
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const pairs = Object.entries(value).map(([key, inner]) => `${dotted([key])} = ${inline(inner)}`);
  return `{ ${pairs.join(", ")} }`;
}

function joined(statements: Statement[]): string {
  return statements.map(({ text }) => text).join("");
}
