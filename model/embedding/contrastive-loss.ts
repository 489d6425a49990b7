/** Computes the contrastive loss: a softmax over cosines, in which each question of a batch must pick its answer. */

import type { Arithmetic, Matrix } from "./arithmetic.ts";
import type { Recipe } from "./recipe.ts";

/** Most negatives are less probable than this, and leaving them out of the gradient saves most of its cost. */
const MIN_PROBABILITY = 5e-4;

export class ContrastiveLoss {
  /** The input: each question's sum of term vectors, then each answer's. `run` scales them to length 1. */
  readonly sums: Matrix;
  /** The other input: a row for each question, of its keyword scores for the answers. */
  readonly keywordMatches: Matrix;
  /** The output: the loss's gradient for each row of `sums`. */
  readonly gradients: Matrix;

  readonly #arithmetic: Arithmetic;
  readonly #size: number;
  readonly #cosineScale: number;
  readonly #keywordWeight: number;
  readonly #inverseLengths: Float64Array;
  readonly #answerColumns: Matrix;
  /** A row for each question: first its cosines with the answers, then the loss's derivative for each of them. */
  readonly #scores: Matrix;

  constructor(arithmetic: Arithmetic, { batchSize, dimensions, cosineScale, keywordWeight }: Recipe) {
    this.keywordMatches = arithmetic.matrix(batchSize, batchSize);
    this.#keywordWeight = keywordWeight;
    this.sums = arithmetic.matrix(2 * batchSize, dimensions);
    this.gradients = arithmetic.matrix(2 * batchSize, dimensions);
    this.#arithmetic = arithmetic;
    this.#size = batchSize;
    this.#cosineScale = cosineScale;
    this.#inverseLengths = new Float64Array(2 * batchSize);
    this.#answerColumns = arithmetic.matrix(dimensions, batchSize);
    this.#scores = arithmetic.matrix(batchSize, batchSize);
  }

  /** Fills `gradients`, and returns the mean loss. */
  run(): number {
    this.#normalise();
    this.#computeCosines();
    let loss = 0;
    for (let question = 0; question < this.#size; question++) loss += this.#softmax(question);
    for (let at = 0; at < this.#size; at++) {
      this.#computeGradient(at, this.#size, at * this.#size, 1);
      this.#computeGradient(this.#size + at, 0, at, this.#size);
    }
    return loss / this.#size;
  }

  #normalise(): void {
    for (let text = 0; text < 2 * this.#size; text++) {
      const length = Math.sqrt(this.#arithmetic.dot(this.sums, text, this.sums, text));
      this.#inverseLengths[text] = length > 0 ? 1 / length : 0;
      this.#arithmetic.add(this.#inverseLengths[text]!, this.sums, text);
      this.#arithmetic.storeSum(this.sums, text);
    }
  }

  #computeCosines(): void {
    const { values, columns: dimensions } = this.sums;
    const size = this.#size;
    for (let answer = 0; answer < size; answer++) {
      for (let at = 0; at < dimensions; at++) {
        this.#answerColumns.values[at * size + answer] = values[(size + answer) * dimensions + at]!;
      }
    }
    for (let question = 0; question < size; question++) {
      for (let at = 0; at < dimensions; at++) {
        this.#arithmetic.add(values[question * dimensions + at]!, this.#answerColumns, at);
      }
      this.#arithmetic.storeSum(this.#scores, question);
    }
  }

  /** Replaces a question's cosines with the loss's derivatives, and returns its loss. */
  #softmax(question: number): number {
    const scores = this.#scores.row(question);
    const matches = this.keywordMatches.row(question);
    let best = 1;
    for (let at = 0; at < matches.length; at++) best = Math.max(best, matches[at]!);
    const keywordFactor = this.#keywordWeight / best;
    let total = 0;
    for (let at = 0; at < scores.length; at++) {
      scores[at] = Math.exp(this.#cosineScale * (scores[at]! + keywordFactor * matches[at]!));
      total += scores[at]!;
    }
    const loss = -Math.log(scores[question]! / total);
    let kept = 0;
    scores[question] = 0;
    for (let at = 0; at < scores.length; at++) {
      const probability = scores[at]! / total;
      scores[at] = probability < MIN_PROBABILITY ? 0 : probability;
      kept += scores[at]!;
    }
    scores[question] = -kept;
    return loss;
  }

  /** The other side's texts start at `firstOther`; their derivatives are in the scores from `start`, `stride` apart. */
  #computeGradient(text: number, firstOther: number, start: number, stride: number): void {
    const arithmetic = this.#arithmetic;
    const derivatives = this.#scores.values;
    for (let other = 0; other < this.#size; other++) {
      const derivative = derivatives[start + other * stride]!;
      if (derivative !== 0) arithmetic.add(derivative, this.sums, firstOther + other);
    }
    arithmetic.storeSum(this.gradients, text);

    // A change along the sum itself leaves its direction, and so the loss, as it is.
    const factor = this.#cosineScale * this.#inverseLengths[text]!;
    arithmetic.add(-factor * arithmetic.dot(this.gradients, text, this.sums, text), this.sums, text);
    arithmetic.add(factor, this.gradients, text);
    arithmetic.storeSum(this.gradients, text);
  }
}
