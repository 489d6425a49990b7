/** Implements the exact scan, which compares a question with every vector of a snapshot. */

import type { Snapshot } from "../index/snapshot.ts";
import { topIndices } from "../util/top-k.ts";
import type { QuestionVector } from "./vector-sets.ts";

/** Returns the numbers of the `count` nearest passages that `isWanted` accepts, nearest first. */
export function exactNearest(
  snapshot: Snapshot,
  { vector, set }: QuestionVector,
  count: number,
  isWanted: (passage: number) => boolean,
): number[] {
  const cosines = new Float32Array(snapshot.fileOfPassage.length);
  for (const { segment, firstPassage } of snapshot.segments) {
    set.matrixOf(segment).cosines(vector, cosines.subarray(firstPassage));
  }
  return topIndices(cosines, count, isWanted);
}
