/** Defines a configuration format whose text can be changed in one place, leaving the rest as it was typed. */

import { isObject, type JsonObject } from "../../util/collections.ts";

/** Parses and edits text that has no byte-order mark. `newline` ends the lines that are added. */
export interface ConfigSyntax {
  /** Returns the root table. It throws, giving the line, unless the text is a table or is blank. */
  parse(text: string): JsonObject;
  set(text: string, path: string[], value: unknown, newline: string): string;
  remove(text: string, path: string[]): string;
}

/** Returns a copy with `value` at the path, or without that key when `value` is undefined. */
export function withValue(root: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const table = isObject(root) ? { ...root } : {};
  table[key] = withValue(table[key], rest, value);
  if (table[key] === undefined) delete table[key];
  return table;
}
