/** Defines the hyperparameters of a training run. */

import type { PairKind } from "./pairs.ts";

export interface Recipe {
  seed: number;
  /** The length of a vector, which must be a multiple of 32. */
  dimensions: number;
  vocabularySize: number;
  steps: number;
  /** The pairs per batch, a multiple of 32. Each question must find its answer among all the batch's answers. */
  batchSize: number;
  /** How many pairs are sampled at a time from one package, language and kind. */
  drawSize: number;
  /** How many of those are consecutive in the source. */
  neighbours: number;
  /** At 0 a language is sampled by its amount of data; at 1 all but the rarest are sampled equally. */
  languageBalance: number;
  kindWeights: Record<PairKind, number>;
  /** The factor that multiplies cosines before the softmax: the inverse temperature. */
  cosineScale: number;
  /** The bonus added to the cosine of a question's best keyword match, so that vectors learn what keywords miss. */
  keywordWeight: number;
  learningRate: number;
  /** The probability that a term is left out of a text. */
  dropout: number;
  /** The probability that a question's term is hidden in its answer, which must then be found by meaning. */
  masking: number;
  /** The probability that a question gets a template such as "how does … work", which the model must ignore. */
  templateRate: number;
  /** The scale of the initial random vectors. The shorter they are, the less of their noise remains. */
  initialScale: number;
}

export const RECIPE: Recipe = {
  seed: 1,
  dimensions: 192,
  vocabularySize: 36_000,
  steps: 6000,
  batchSize: 256,
  drawSize: 64,
  neighbours: 4,
  languageBalance: 0.5,
  kindWeights: { doc: 2, name: 1, comment: 1, heading: 1, file: 1, detail: 0.5 },
  cosineScale: 14,
  keywordWeight: 0.2,
  learningRate: 0.25,
  dropout: 0.15,
  masking: 0.25,
  templateRate: 0.25,
  initialScale: 0.3,
};
