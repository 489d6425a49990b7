/** Measures how near a question is to each passage of the candidate files, and to each file as a whole. */

import { entityKey, fileIdOf } from "../index/entity-table.ts";
import type { FileRange, IndexedFile, Snapshot } from "../index/snapshot.ts";
import { getOrCreate } from "../util/collections.ts";
import type { QuestionVector } from "../vectors/vector-sets.ts";
import type { QueryContext } from "./query-context.ts";

export interface FileCosines {
  /** Each passage's cosine, as the model in use gives it. */
  raw: Float32Array;
  /** The same on the built-in model's scale, for which the ranking's weights are fitted. */
  scaled: Float32Array;
  /** The cosine with the mean of the file's built-in vectors. */
  ofMean: number;
}

const MAX_SAMPLED_FILES = 200;
/** A model whose cosines vary less than this has found nothing, and its noise must not be stretched into matches. */
const MIN_DEVIATION = 0.02;

const normsOfSums = new WeakMap<IndexedFile, number>();

export function fileCosines({ view, builtin, remote }: QueryContext, files: FileRange[]): FileCosines[] {
  const own = files.map((file) => cosinesOf(builtin, file));
  const raw = remote ? files.map((file) => cosinesOf(remote, file)) : own;
  const rescale = remote && createRescaler(remote, builtin, view.snapshot.fileRanges);
  return files.map((file, at) => ({
    raw: raw[at]!,
    scaled: rescale ? raw[at]!.map(rescale) : raw[at]!,
    ofMean:
      own[at]!.reduce((sum, cosine) => sum + cosine, 0) / getOrCreate(normsOfSums, file.file, () => normOfSum(file)),
  }));
}

/** Returns the question's cosine with the entity's nearest passage, or 0 if it has none. */
export function entityCosine(snapshot: Snapshot, question: QuestionVector, key: number): number {
  const file = snapshot.fileRanges[snapshot.ordinalOf(fileIdOf(key))!]!;
  const entities = file.segment.entities.subarray(file.firstRow, file.firstRow + file.count);
  const position = key - entityKey(file.file.id, 0);
  const [first, last] = [entities.indexOf(position), entities.lastIndexOf(position)];
  if (first < 0) return 0;
  return Math.max(...cosinesOf(question, { ...file, firstRow: file.firstRow + first, count: last - first + 1 }));
}

function cosinesOf({ vector, set }: QuestionVector, { segment, firstRow, count }: FileRange): Float32Array {
  const cosines = new Float32Array(count);
  set.matrixOf(segment).cosines(vector, cosines, firstRow, count);
  return cosines;
}

/** Maps one model's cosines to the mean and spread of another's, over the workspace: the candidates are all near. */
function createRescaler(from: QuestionVector, to: QuestionVector, files: FileRange[]): (cosine: number) => number {
  const sample = files.filter((_, at) => at % Math.ceil(files.length / MAX_SAMPLED_FILES) === 0);
  const [source, target] = [spreadOf(from, sample), spreadOf(to, sample)];
  // The built-in model may know none of the question's words, and then has no spread to offer.
  const scale = Math.max(target.deviation, 0.1) / Math.max(source.deviation, MIN_DEVIATION);
  return (cosine) => target.mean + (cosine - source.mean) * scale;
}

function spreadOf(question: QuestionVector, files: FileRange[]): { mean: number; deviation: number } {
  const values = files.flatMap((file) => [...cosinesOf(question, file)]);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return { mean, deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) };
}

/** Returns the length of the sum of a file's built-in vectors. */
function normOfSum({ segment, firstRow, count }: FileRange): number {
  const { vectors, scales } = segment;
  const sum = new Float32Array(vectors.length / scales.length);
  for (let row = firstRow; row < firstRow + count; row++) {
    const [scale, start] = [scales[row]!, row * sum.length];
    for (let at = 0; at < sum.length; at++) sum[at]! += vectors[start + at]! * scale;
  }
  return Math.hypot(...sum) || 1;
}
