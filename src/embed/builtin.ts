/** Loads the built-in embedding model, which sums one learnt vector a term. `model/README.md` is its card. */

import { readFileSync } from "node:fs";
import { packagePath } from "../process/package.ts";
import { decodeModel } from "./builtin-file.ts";
import { ModelRows } from "./builtin-rows.ts";
import { dot, normalise } from "./vector.ts";

export interface BuiltinModel {
  /** An identifier that changes with the weights. */
  id: string;
  dimensions: number;
  /** The vocabulary, from the term that most packages use to the one that fewest do. */
  terms: readonly string[];
  hasTerm(term: string): boolean;
  /** Returns the unit vector of a text with these term counts, or a zero vector when no term is known. */
  embed(counts: ReadonlyMap<string, number>): Float32Array;
  /** Returns the term's row, or -1. Callers that cache rows can `add` each once and take the sum, as `embed` does. */
  rowOf(term: string): number;
  add(row: number, count: number): void;
  /** Returns the sum of the added rows. It is not normalised, and is valid until the next sum. */
  takeSum(): Float32Array;
  /** Returns the norm of the term's vector, which is how much it says about a text, or 0 for an unknown term. */
  weight(term: string): number;
  /** Returns the cosine of two terms' vectors, or 0 when either is unknown. */
  similarity(a: string, b: string): number;
}

let cachedModel: BuiltinModel | undefined;

export function builtinModel(): BuiltinModel {
  cachedModel ??= loadModel(readFileSync(packagePath("model", "embedding.bin")));
  return cachedModel;
}

/** Loads a model from the bytes of a model file. */
export function loadModel(file: Buffer): BuiltinModel {
  const { digest, dimensions, terms, scales, rows: bytes } = decodeModel(file);
  const rows = new ModelRows(bytes, dimensions);
  const positions = new Map<string, number>();
  for (let at = 0; at < terms.length; at++) positions.set(terms[at]!, at);
  const add = (row: number, count: number): void => rows.add(row, Math.sqrt(count) * scales[row]!);

  return {
    id: `builtin-${digest}`,
    dimensions,
    terms,
    hasTerm: (term) => positions.has(term),
    embed(counts) {
      counts.forEach((count, term) => {
        const position = positions.get(term);
        if (position !== undefined) add(position, count);
      });
      return normalise(rows.takeSum().slice());
    },
    rowOf: (term) => positions.get(term) ?? -1,
    add,
    takeSum: () => rows.takeSum(),
    weight(term) {
      const position = positions.get(term);
      return position === undefined ? 0 : scales[position]! * normOf(rows.at(position));
    },
    similarity(a, b) {
      const [left, right] = [positions.get(a), positions.get(b)];
      if (left === undefined || right === undefined) return 0;
      return cosineOf(rows.at(left), rows.at(right));
    },
  };
}

function cosineOf(left: Int8Array, right: Int8Array): number {
  return dot(left, right) / Math.sqrt(dot(left, left) * dot(right, right));
}

function normOf(row: Int8Array): number {
  return Math.sqrt(dot(row, row));
}
