/** Defines a reader, which replaces the query-driven engine for a format that has no definitions. */

import type { QueryMatch } from "web-tree-sitter";
import type { Entity, ParsedFile } from "./entity.ts";

/** A reader finds a file's entities. `matches` are those of the language's query, and empty when it has no grammar. */
export type Reader = (text: string, language: string, matches: QueryMatch[]) => ReaderResult;

export interface ReaderResult extends ParsedFile {
  embedded?: EmbeddedCode[];
}

/** Describes code in another language inside a file: a script, a style sheet or a notebook's cell. */
export interface EmbeddedCode {
  language: string;
  text: string;
  /** Returns the file's line for a line of `text`. */
  lineInFile: (line: number) => number;
}

type RequiredFields = Pick<Entity, "kind" | "name" | "signature" | "language" | "startLine" | "endLine">;

/** Creates an entity that is no definition. By default it is public and has no doc or decorators. */
export function plainEntity(fields: RequiredFields & Partial<Entity>): Entity {
  return { qualifiedName: fields.name, doc: "", leadLine: fields.startLine, decorators: [], exported: true, ...fields };
}
