/** A configuration language whose text can be changed in one place, leaving the rest as it was typed. */

import { isObject, type JsonObject } from "../../util/collections.ts";

/** The text has no byte-order mark. `newline` ends the lines that are added. */
export interface Syntax {
  /** Throws, saying where, unless the text is a table or is blank. */
  parse(text: string): JsonObject;
  set(text: string, path: string[], value: unknown, newline: string): string;
  remove(text: string, path: string[]): string;
}

/** A copy with `value` at `path`, where `undefined` takes the key out. */
export function withValue(root: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const table = isObject(root) ? { ...root } : {};
  table[key] = withValue(table[key], rest, value);
  if (table[key] === undefined) delete table[key];
  return table;
}
