/** Converts an indexed entity to the form that results show. */

import { type IndexedEntity, stableId } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import type { EntityDetails } from "../../parse/declaration.ts";
import type { Entity } from "../../parse/entity.ts";

export interface EntityReport extends EntityDetails, Pick<Entity, "kind" | "language" | "endLine"> {
  /** An id that is stable across edits and line shifts. */
  id: string;
  /** The name, qualified by its enclosing definitions. */
  name: string;
  path: string;
  /** The line on which the definition starts. */
  line: number;
  parent?: string;
}

/** Matches comments that are directives to a tool. */
const DIRECTIVE = /^\s*([@#]__\w+__|@ts-|(eslint|biome|prettier)-(disable|ignore)|go:\w|nolint\b|noqa\b)/;

/** Returns the entity's report, and marks its file to be verified against the disk before the answer is sent. */
export function reportEntity(view: IndexView, entity: IndexedEntity): EntityReport {
  const { qualifiedName, name, kind, language, path, startLine, endLine, signature, doc } = entity;
  view.cite(path);
  return {
    id: stableId(view.database, entity),
    name: qualifiedName,
    kind,
    language,
    path,
    line: startLine,
    endLine,
    signature,
    doc,
    parent: qualifiedName.slice(0, -name.length).replace(/(\.| > )$/, "") || undefined,
    returnType: entity.returnType,
    parameterCount: entity.parameterCount,
    decorators: entity.decorators,
  };
}

/** Returns the signature, unless it only repeats the name, and the first line of the doc comment. */
export function summariseEntity({ name, signature, doc }: EntityReport): string[] {
  const firstLine = doc.split("\n").find((line) => line.trim() !== "" && !DIRECTIVE.test(line)) ?? "";
  return [signature === name ? "" : signature, firstLine].filter((line) => line.trim() !== "");
}
