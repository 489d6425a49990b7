/** Fits a linear model that picks the correct option from each list, by Newton's method on the softmax likelihood. */

import { softmax, weightedSum } from "../../src/search/rank.ts";

export interface Choice {
  /** Each option's signals. */
  options: number[][];
  /** The indices of the correct options, any one of which may be picked. */
  correct: number[];
  weight: number;
}

const MAX_ITERATIONS = 30;
const MIN_DEVIATION = 0.05;
const TOLERANCE = 1e-2;
const MAX_STEP = 2;
/** Options less probable than this, which is nearly all of them, hardly affect the Hessian. */
const MIN_PROBABILITY = 1e-3;

/** Returns the weights. The L2 `penalty` is in units of each signal's standard deviation, so no scale matters. */
export function fitSoftmax(choices: Choice[], penalty: number, start?: number[]): number[] {
  let weights = start ?? choices[0]!.options[0]!.map(() => 0);
  const penalties = standardDeviations(choices).map((deviation) => penalty * (deviation + MIN_DEVIATION) ** 2);
  for (let step = 0; step < MAX_ITERATIONS; step++) {
    const gradient = weights.map((weight, at) => penalties[at]! * weight);
    const hessian = weights.map((_, row) => weights.map((_, column) => (row === column ? penalties[row]! : 0)));
    for (const choice of choices) accumulate(choice, weights, gradient, hessian);
    const update = solve(hessian, gradient);
    const maxUpdate = Math.max(...update.map(Math.abs));
    weights = weights.map((weight, at) => weight - update[at]! * Math.min(1, MAX_STEP / maxUpdate));
    if (maxUpdate < TOLERANCE) break;
  }
  return weights;
}

/** Each signal's standard deviation among the options of one choice. */
function standardDeviations(choices: Choice[]): number[] {
  const variances = choices[0]!.options[0]!.map(() => 0);
  for (const { options } of choices) {
    const means = average(
      options,
      options.map(() => 1 / options.length),
    );
    for (const signals of options) {
      for (let at = 0; at < means.length; at++) variances[at]! += (signals[at]! - means[at]!) ** 2 / options.length;
    }
  }
  return variances.map((variance) => Math.sqrt(variance / choices.length));
}

/** Adds one choice to `gradient` and to the lower triangle of `hessian`. */
function accumulate(
  { options, correct, weight }: Choice,
  weights: number[],
  gradient: number[],
  hessian: number[][],
): void {
  const scores = options.map((signals) => weightedSum(signals, weights));
  const probabilities = softmax(scores);
  const expected = average(options, probabilities);
  const observed = average(
    correct.map((at) => options[at]!),
    softmax(correct.map((at) => scores[at]!)),
  );
  for (let at = 0; at < weights.length; at++) gradient[at]! += weight * (expected[at]! - observed[at]!);
  options.forEach((signals, option) => {
    if (probabilities[option]! < MIN_PROBABILITY) return;
    for (let row = 0; row < signals.length; row++) {
      const factor = weight * probabilities[option]! * (signals[row]! - expected[row]!);
      if (Math.abs(factor) < 1e-9) continue;
      const cells = hessian[row]!;
      for (let column = 0; column <= row; column++) cells[column]! += factor * (signals[column]! - expected[column]!);
    }
  });
}

function average(options: number[][], probabilities: number[]): Float64Array {
  const sum = new Float64Array(options[0]!.length);
  options.forEach((signals, option) => {
    for (let at = 0; at < sum.length; at++) sum[at]! += probabilities[option]! * signals[at]!;
  });
  return sum;
}

/** Solves a positive definite system, given as its lower triangle, by Cholesky's method. */
function solve(matrix: number[][], values: number[]): number[] {
  const factor: number[][] = [];
  const forward: number[] = [];
  matrix.forEach((cells, row) => {
    const own: number[] = [];
    for (let column = 0; column < row; column++)
      own.push((cells[column]! - weightedSum(own, factor[column]!)) / factor[column]![column]!);
    const diagonal = Math.sqrt(cells[row]! - weightedSum(own, own));
    forward.push((values[row]! - weightedSum(own, forward)) / diagonal);
    factor.push([...own, diagonal]);
  });
  for (let row = forward.length - 1; row >= 0; row--) {
    forward[row]! /= factor[row]![row]!;
    for (let column = 0; column < row; column++) forward[column]! -= factor[row]![column]! * forward[row]!;
  }
  return forward;
}
