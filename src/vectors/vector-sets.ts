/**
 * A vector set is one model's vectors for every passage of a snapshot.
 *
 * The built-in set is part of each segment, so it is always whole. A remote embedder's set is filled in after each
 * scan, by `remote/remote-vectors.ts`. It replaces the built-in set only while it covers every passage, so one question
 * never meets two models.
 */

import { builtinModel } from "../embed/builtin.ts";
import type { LoadedSegment } from "../index/snapshot.ts";
import { VectorMatrix } from "./matrix.ts";

export interface VectorSet {
  /** An id that changes with the model and with its dimensions. */
  model: string;
  /** Whether this is the built-in set serving in place of a remote one. Chroma is not sent such a set. */
  isFallback?: boolean;
  /** Returns a matrix with one row for each of the segment's passages. */
  matrixOf(segment: LoadedSegment): VectorMatrix;
}

/** Pairs a question's unit vector with the set that it can be compared with. */
export interface QuestionVector {
  vector: Float32Array;
  set: VectorSet;
}

export function builtinVectors(): VectorSet {
  return { model: builtinModel().id, matrixOf: (segment) => new VectorMatrix(segment.vectors, segment.scales) };
}
