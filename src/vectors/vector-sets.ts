/**
 * A vector set is one model's vectors for every passage of a snapshot.
 *
 * The built-in set is part of each segment, so it is always whole. A remote embedder's set is filled in after each
 * scan, by `remote-vectors.ts`. It takes the built-in set's place only while it covers every passage, so one question
 * never meets two models.
 */

import { builtinModel } from "../embed/builtin.ts";
import type { LoadedSegment } from "../index/snapshot.ts";
import { VectorMatrix } from "./matrix.ts";

export interface VectorSet {
  /** Changes with the model and with its dimensions. */
  model: string;
  /** Set on the built-in set while it serves in place of a remote one. Chroma does not take it in. */
  isStopgap?: boolean;
  /** One row for each of the segment's passages. */
  matrixOf(segment: LoadedSegment): VectorMatrix;
}

/** A question's unit vector, and the set that it can be compared with. */
export interface QuestionVector {
  vector: Float32Array;
  set: VectorSet;
}

export function builtinVectors(): VectorSet {
  return { model: builtinModel().id, matrixOf: (segment) => new VectorMatrix(segment.vectors, segment.scales) };
}
