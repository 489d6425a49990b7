/** Defines what parsing finds in a file. */

import type { FileReferences } from "./references/expression.ts";

export const ENTITY_KINDS = [
  "function",
  "method",
  "class",
  "interface",
  "struct",
  "enum",
  "type",
  "module",
  "constant",
  "variable",
  "property",
  "macro",
  "section",
  "element",
  "rule",
  "key",
  "statement",
  "cell",
  "chunk",
  "route",
  "setting",
  "table",
] as const;

export type EntityKind = (typeof ENTITY_KINDS)[number];

/** An entity is a definition, a section, or a chunk between them. Lines count from 1, and ranges include both ends. */
export interface Entity {
  kind: EntityKind;
  name: string;
  /** Code joins its owners with dots in every language (`Router.pickModel`); headings are joined with ` > `. */
  qualifiedName: string;
  /** The declaration on one line, without its body. */
  signature: string;
  /** The doc comment or docstring, without comment markers. */
  doc: string;
  /** The entity's language, which differs from the file's in an inline script or style. */
  language: string;
  /** The position, in the file's list, of the entity that encloses this one. */
  parent?: number;
  /** The first line of the leading comments and decorators, or `startLine` when there are none. */
  leadLine: number;
  /** The first line of the declaration itself. This is the line that is cited. */
  startLine: number;
  endLine: number;
  returnType?: string;
  parameterCount?: number;
  decorators: string[];
  /** Whether code outside the file or the owner may use it. */
  exported: boolean;
}

export interface ParsedFile {
  /** The entities in source order, each after its parent. */
  entities: Entity[];
  /** The text to search in place of the file's, line for line: a notebook's decoded cells, without their outputs. */
  searchableText?: string;
  /** The code's references, or undefined when the file has no code. */
  references?: FileReferences;
}

export function isCallable(kind: string): boolean {
  return kind === "function" || kind === "method";
}
