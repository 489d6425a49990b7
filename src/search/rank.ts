/**
 * Orders the candidates. A question may want one entity or a subject that spans files, so two linear models read the
 * same signals: one gives each entity's probability of being the answer, the other each file's. The list is then filled
 * greedily, and a file's probability counts for its first entity alone, which gives diversity without a cap.
 */

import { isLexical, SIGNAL_NAMES, type SignalName } from "./signals.ts";

export interface Weights {
  entity: Partial<Record<SignalName, number>>;
  file: Partial<Record<SignalName, number>>;
  /** The entity model's part in the mixture. */
  entityShare: number;
}

export interface Ranked<Item> {
  item: Item;
  /** Roughly the probability that this hit is what the question wants, given that one of the candidates is. */
  score: number;
  /** The parts of `score` that come from each model. */
  fromEntity: number;
  fromFile: number;
}

/** A file's later entities are worth a rank only if they are likely: they show the reader no new file. */
const LATER_HIT_EXPONENT = 1.5;

/** Ranks all candidates, best first. `files` holds each file's candidates. */
export function rank<Item extends { signals: number[] }>(files: Item[][], weights: Weights): Ranked<Item>[] {
  const [entityWeights, fileWeights] = [asList(weights.entity), asList(weights.file)];
  const entityProbabilities = softmax(files.flat().map(({ signals }) => weightedSum(signals, entityWeights)));
  let next = 0;
  const ordered = files.map((items) =>
    items
      .map((item) => ({ item, probability: entityProbabilities[next++]! }))
      .sort((left, right) => right.probability - left.probability),
  );
  const fileProbabilities = softmax(ordered.map(([best]) => weightedSum(best!.item.signals, fileWeights)));
  return ordered
    .flatMap((items, file) =>
      items.map(({ item, probability }, position) => {
        const fromEntity = weights.entityShare * probability ** (position === 0 ? 1 : LATER_HIT_EXPONENT);
        const fromFile = position === 0 ? (1 - weights.entityShare) * fileProbabilities[file]! : 0;
        return { item, score: fromEntity + fromFile, fromEntity, fromFile };
      }),
    )
    .sort((left, right) => right.score - left.score);
}

/** Returns each signal's signed contribution to a hit's score, relative to the mean candidate, as a share of all. */
export function signalShares(
  { item, score, fromEntity, fromFile }: Ranked<{ signals: number[] }>,
  candidates: { signals: number[] }[],
  weights: Weights,
): Partial<Record<SignalName, number>> {
  const effects = SIGNAL_NAMES.map((name, at) => {
    const average = candidates.reduce((sum, { signals }) => sum + signals[at]!, 0) / candidates.length;
    const weight = (fromEntity * (weights.entity[name] ?? 0) + fromFile * (weights.file[name] ?? 0)) / (score || 1);
    return { name, effect: weight * (item.signals[at]! - (candidates.length > 1 ? average : 0)) };
  });
  const total = effects.reduce((sum, { effect }) => sum + Math.abs(effect), 0);
  return Object.fromEntries(
    effects
      .filter(({ effect }) => effect !== 0)
      .sort((left, right) => Math.abs(right.effect) - Math.abs(left.effect))
      .map(({ name, effect }) => [name, effect / total]),
  );
}

export function withLexicalWeight(weights: Weights, factor: number): Weights {
  const scale = (model: Weights["entity"]): Weights["entity"] =>
    Object.fromEntries(SIGNAL_NAMES.map((name) => [name, (model[name] ?? 0) * (isLexical(name) ? factor : 1)]));
  return { ...weights, entity: scale(weights.entity), file: scale(weights.file) };
}

export function weightedSum(signals: number[], weights: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < signals.length; at++) sum += signals[at]! * weights[at]!;
  return sum;
}

export function softmax(scores: number[]): number[] {
  const best = Math.max(...scores);
  const exponentials = scores.map((score) => Math.exp(score - best));
  const total = exponentials.reduce((sum, value) => sum + value, 0);
  return exponentials.map((value) => value / total);
}

function asList(weights: Weights["entity"]): number[] {
  return SIGNAL_NAMES.map((name) => weights[name] ?? 0);
}
