/** Gives a reader of frameworks one parsed file, and takes the entities that it finds there. */

import type { Node } from "web-tree-sitter";
import { collapseToLine } from "../display-text.ts";
import type { Entity, EntityKind } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import { plainEntity } from "../reader.ts";
import type { Expression, FileReferences } from "../references/expression.ts";
import type { Syntax } from "./syntax.ts";

const MAX_SIGNATURE_LENGTH = 200;

/** It is valid until the file's syntax tree is freed. */
export class SourceTree {
  readonly added: Entity[] = [];
  readonly lineAt: (offset: number) => number;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly language: string,
    readonly syntax: Syntax,
    /** The definitions of the language itself. */
    readonly entities: Entity[],
    readonly references: FileReferences,
    /** Returns what a node refers to, for the graph to resolve. */
    readonly expressionOf: (node: Node) => Expression | undefined,
  ) {
    this.lineAt = lineFinder(text);
  }

  /** Adds an entity that spans these offsets, and has their text as its signature. */
  add(kind: EntityKind, name: string, start: number, end: number, fields: Partial<Entity> = {}): Entity {
    const signature = collapseToLine(this.text.slice(start, end), MAX_SIGNATURE_LENGTH);
    const [startLine, endLine] = [this.lineAt(start), this.lineAt(end - 1)];
    const entity = plainEntity({ kind, name, signature, language: this.language, startLine, endLine, ...fields });
    this.added.push(entity);
    return entity;
  }

  /** Returns the innermost definition around a node, which may be among its decorators. */
  entityAround(node: Node, test: (entity: Entity) => boolean = () => true): Entity | undefined {
    const line = this.lineAt(node.startIndex);
    return this.entities.findLast((entity) => entity.leadLine <= line && line <= entity.endLine && test(entity));
  }
}

/** Returns the file's own entities with the added ones among them, in source order and each under the one around it. */
export function withAddedEntities(own: Entity[], added: Entity[]): Entity[] {
  if (added.length === 0) return own;
  const parents = new Map(own.map((entity) => [entity, own[entity.parent ?? -1]]));
  for (const entity of added) {
    const isAround = ({ startLine, endLine }: Entity): boolean =>
      startLine < entity.startLine && entity.endLine <= endLine;
    parents.set(entity, own.findLast(isAround));
  }
  // The file's own keep their order, which on one line is not that of their starts.
  const waiting = added.toSorted((a, b) => b.startLine - a.startLine || added.indexOf(b) - added.indexOf(a));
  const merged = own.flatMap((entity) => {
    const before: Entity[] = [];
    while (waiting.length > 0 && waiting.at(-1)!.startLine <= entity.startLine) before.push(waiting.pop()!);
    return [...before, entity];
  });
  merged.push(...waiting.reverse());
  const positions = new Map<Entity | undefined, number>(merged.map((entity, position) => [entity, position]));
  for (const entity of merged) entity.parent = positions.get(parents.get(entity));
  return merged;
}
