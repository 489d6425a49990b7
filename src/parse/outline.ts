/** Prunes the entities of a data file or a page down to an outline. What is dropped stays in its parent's text. */

import type { DescriptorField } from "./descriptor.ts";
import type { Entity } from "./entity.ts";

/** A file with more than this is bulk data, so its deeper levels go, and if need be all of them. */
const MAX_ENTITIES = 300;

export function pruneToOutline(entities: Entity[], rules: DescriptorField<"outline">): Entity[] {
  const { maxDepth = Infinity, minLines = [] } = rules;
  const levels: number[] = [];
  const counts: number[] = [];
  for (const { parent, startLine, endLine } of entities) {
    const level = parent === undefined ? 0 : levels[parent]! + 1;
    const isKept = level < maxDepth && endLine - startLine + 1 >= (minLines[level] ?? 1);
    levels.push(isKept ? level : Infinity);
    if (isKept) counts[level] = (counts[level] ?? 0) + 1;
  }
  while (counts.reduce((sum, count) => sum + count, 0) > MAX_ENTITIES) counts.pop();

  const kept: Entity[] = [];
  const positions = new Map<number | undefined, number>();
  entities.forEach((entity, position) => {
    if (levels[position]! >= counts.length) return;
    positions.set(position, kept.push({ ...entity, parent: positions.get(entity.parent) }) - 1);
  });
  return kept;
}
