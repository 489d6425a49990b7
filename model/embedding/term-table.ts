/** Holds the weights being trained: a vector for each term, summed to embed texts and updated by Adagrad. */

import type { TermVectors } from "../../src/embed/builtin-file.ts";
import { quantise } from "../../src/embed/vector.ts";
import type { Arithmetic, Matrix } from "./arithmetic.ts";
import type { Dataset, Term } from "./dataset.ts";
import type { Random } from "./random.ts";
import type { Recipe } from "./recipe.ts";

const NONE = -1;
/** Keeps a rare term's first, tiny gradient from being taken as a full step. */
const INITIAL_ACCUMULATOR = 1e-4;

export class TermTable {
  readonly #arithmetic: Arithmetic;
  readonly #vocabulary: Term[];
  readonly #rowOfTerm: Int32Array;
  readonly #vectors: Matrix;
  readonly #gradient: Matrix;
  readonly #gradientSquares: Float64Array;

  // The uses of terms since the last `applyGradients`, as one linked list for each row.
  readonly #lastUse: Int32Array;
  readonly #uses = { count: 0, previous: [] as number[], text: [] as number[], weight: [] as number[] };

  constructor(arithmetic: Arithmetic, dataset: Dataset, recipe: Recipe, random: Random) {
    this.#arithmetic = arithmetic;
    this.#vocabulary = dataset.vocabulary(recipe.vocabularySize);
    const rows = this.#vocabulary.length;
    this.#rowOfTerm = new Int32Array(dataset.termCount).fill(NONE);
    this.#vectors = arithmetic.matrix(rows, recipe.dimensions);
    this.#gradient = arithmetic.matrix(1, recipe.dimensions);
    this.#gradientSquares = new Float64Array(rows).fill(INITIAL_ACCUMULATOR);
    this.#lastUse = new Int32Array(rows).fill(NONE);

    // Random directions with lengths by IDF: the model starts as an approximation of TF-IDF.
    const texts = 2 * dataset.exampleCount;
    this.#vocabulary.forEach((term, row) => {
      this.#rowOfTerm[term.id] = row;
      const length = (recipe.initialScale * Math.log(1 + texts / (term.texts + texts / 10_000))) / 5;
      const vector = this.#vectors.row(row);
      for (let at = 0; at < vector.length; at++)
        vector[at] = (random() * 2 - 1) * length * Math.sqrt(3 / vector.length);
    });
  }

  /** Adds a term to the sum for one text of the batch, weighted as `BuiltinModel.embed` weights it. */
  addTerm(text: number, term: number, count: number): void {
    const row = this.#rowOfTerm[term]!;
    if (row === NONE) return;
    const weight = Math.sqrt(count);
    this.#arithmetic.add(weight, this.#vectors, row);
    const use = this.#uses.count++;
    this.#uses.previous[use] = this.#lastUse[row]!;
    this.#uses.text[use] = text;
    this.#uses.weight[use] = weight;
    this.#lastUse[row] = use;
  }

  /** Scores each question of the batch against each answer by the terms that they share, the rarer the higher. */
  matchKeywords(matches: Matrix): void {
    const { values, columns: size } = matches;
    const { previous, text } = this.#uses;
    values.fill(0);
    for (const last of this.#lastUse) {
      const questions: number[] = [];
      const answers: number[] = [];
      for (let use = last; use !== NONE; use = previous[use]!)
        (text[use]! < size ? questions : answers).push(text[use]!);
      if (questions.length === 0) continue;
      const idf = Math.log(size / answers.length);
      for (const question of questions) for (const answer of answers) values[question * size + answer - size]! += idf;
    }
  }

  /** Moves each term that was added against the gradients of the sums that hold it. */
  applyGradients(sumGradients: Matrix, learningRate: number): void {
    const arithmetic = this.#arithmetic;
    const { previous, text, weight } = this.#uses;
    for (let row = 0; row < this.#lastUse.length; row++) {
      if (this.#lastUse[row] === NONE) continue;
      for (let use = this.#lastUse[row]!; use !== NONE; use = previous[use]!) {
        arithmetic.add(weight[use]!, sumGradients, text[use]!);
      }
      arithmetic.storeSum(this.#gradient, 0);
      this.#gradientSquares[row]! += arithmetic.dot(this.#gradient, 0, this.#gradient, 0);
      arithmetic.add(1, this.#vectors, row);
      arithmetic.add(-learningRate / Math.sqrt(this.#gradientSquares[row]!), this.#gradient, 0);
      arithmetic.storeSum(this.#vectors, row);
    }
    this.#lastUse.fill(NONE);
    this.#uses.count = 0;
  }

  quantised(): TermVectors {
    const dimensions = this.#vectors.columns;
    const rows = new Int8Array(this.#vectors.values.length);
    const scales = Float32Array.from(this.#vocabulary, (_, row) => {
      const length = Math.sqrt(this.#arithmetic.dot(this.#vectors, row, this.#vectors, row));
      return length * quantise(this.#vectors.row(row), rows.subarray(row * dimensions, (row + 1) * dimensions));
    });
    return { dimensions, terms: this.#vocabulary.map((term) => term.text), scales, rows };
  }
}
