/** Pairs the definitions of two versions of a file, and finds those whose own lines differ. */

import { type Entity, isCallable } from "../../parse/entity.ts";
import { groupBy } from "../../util/collections.ts";

export interface FileVersion {
  entities: Entity[];
  lines: string[];
}

/** Definitions are given by their positions among a version's entities. */
export interface DefinitionChanges {
  /** For each earlier definition, the one that it has become, if it is still there. */
  counterparts: (number | undefined)[];
  /** The present definitions that were edited or put in another order. What is inside one is not its own. */
  edited: number[];
  added: number[];
  isTopLevelEdited: boolean;
}

const TOP_LEVEL = -1;
/** With more definitions out of order than this, they count as an edit of what holds them. */
const MAX_REORDERED = 1000;

export async function compareDefinitions(before: FileVersion, after: FileVersion): Promise<DefinitionChanges> {
  const counterparts = pairDefinitions(before, after);
  const origins = new Map(
    counterparts.flatMap((position, origin) => (position === undefined ? [] : [[position, origin]])),
  );
  const reordered = await findReordered([...origins.keys()]);
  const markerOf = (position: number | undefined): number | undefined =>
    position !== undefined && origins.has(position) && !reordered.has(position) ? position : undefined;
  const ownBefore = ownLinesReader(before, (origin) => markerOf(counterparts[origin]));
  const ownAfter = ownLinesReader(after, markerOf);

  const added = [...after.entities.keys()].filter((position) => !origins.has(position));
  const edited = new Set(reordered);
  const holdsChange = new Set<number>();
  const markAround = (position = TOP_LEVEL): void => {
    holdsChange.add(position);
    if (position !== TOP_LEVEL) markAround(after.entities[position]!.parent);
  };
  for (const position of [...added, ...reordered]) markAround(after.entities[position]!.parent);
  for (const [origin, { parent }] of before.entities.entries())
    if (counterparts[origin] === undefined) markAround(counterparts[parent ?? TOP_LEVEL]);

  // Children come after their parents, so this order sees them first.
  for (const position of [...[...origins.keys()].sort((a, b) => b - a), TOP_LEVEL]) {
    const entity = after.entities[position];
    // The blank lines between definitions come and go with them.
    const skipsBlanks = holdsChange.has(position) && !isCallable(entity?.kind ?? "");
    const textOf = (lines: string[]): string => lines.filter((line) => !skipsBlanks || line.trim() !== "").join("\n");
    if (textOf(ownBefore(origins.get(position) ?? TOP_LEVEL)) === textOf(ownAfter(position))) continue;
    edited.add(position);
    markAround(entity?.parent);
  }
  const isTopLevelEdited = edited.delete(TOP_LEVEL);
  return { counterparts, edited: [...edited].sort((a, b) => a - b), added, isTopLevelEdited };
}

/** Definitions of one name, such as overloads, are paired by the most that they have in common. */
function pairDefinitions(before: FileVersion, after: FileVersion): (number | undefined)[] {
  const counterparts: (number | undefined)[] = before.entities.map(() => undefined);
  const taken = new Set<number>();
  const likenesses: ((entity: Entity, lines: string[]) => unknown)[] = [
    ({ startLine, endLine }, lines) => lines.slice(startLine - 1, endLine).join("\n"),
    ({ signature }) => signature,
    ({ parameterCount }) => parameterCount,
    () => "",
  ];
  for (const likeness of likenesses) {
    const keyOf = ({ entities, lines }: FileVersion, at: number): string =>
      `${entities[at]!.qualifiedName}\0${likeness(entities[at]!, lines)}`;
    const free = [...after.entities.keys()].filter((position) => !taken.has(position));
    const candidates = groupBy(free.reverse(), (position) => keyOf(after, position));
    for (const origin of before.entities.keys()) {
      counterparts[origin] ??= candidates.get(keyOf(before, origin))?.pop();
      if (counterparts[origin] !== undefined) taken.add(counterparts[origin]);
    }
  }
  return counterparts;
}

/** Returns the fewest positions that must move for all to be ascending. */
async function findReordered(positions: number[]): Promise<Set<number>> {
  const { diffArrays } = await import("diff");
  const ascending = positions.toSorted((a, b) => a - b);
  const parts = diffArrays(positions, ascending, { maxEditLength: MAX_REORDERED }) ?? [];
  return new Set(parts.flatMap(({ added, value }) => (added ? value : [])));
}

/** Returns a function that gives a definition's lines, or the file's, with at most a marker in place of each child. */
function ownLinesReader(
  { entities, lines }: FileVersion,
  markerOf: (position: number) => number | undefined,
): (position: number) => string[] {
  const children = groupBy(entities.keys(), (position) => entities[position]!.parent ?? TOP_LEVEL);
  return (position) => {
    const { leadLine = 1, startLine = 0, endLine = lines.length } = entities[position] ?? {};
    const own: string[] = [];
    let next = leadLine;
    const takeUntil = (last: number): void => {
      for (; next <= last; next++) own.push(lines[next - 1]!);
    };
    // A definition's first line is its own even if a child starts there too.
    takeUntil(startLine);
    for (const child of children.get(position) ?? []) {
      takeUntil(entities[child]!.leadLine - 1);
      const marker = markerOf(child);
      if (marker !== undefined) own.push(`\0${marker}`);
      next = Math.max(next, entities[child]!.endLine + 1);
    }
    takeUntil(endLine);
    return own;
  };
}
