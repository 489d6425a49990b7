/** Fits the ranker's two models and the test for weak matches. */

import { gainAt, type HitLocation, matchesTarget } from "../../bench/retrieval/eval-case.ts";
import { quantile } from "../../bench/stats.ts";
import { CONFIDENCE_SIGNAL_NAMES, type ConfidenceWeights } from "../../src/search/confidence.ts";
import { type Weights, weightedSum } from "../../src/search/rank.ts";
import { SIGNAL_NAMES, type SignalName } from "../../src/search/signals.ts";
import type { Example } from "./examples.ts";
import { type Choice, fitSoftmax } from "./softmax-fit.ts";

/** A training set holds examples, and their weights in the entity model and in the file model. */
export interface TrainingSet {
  examples: Example[];
  entity: number;
  file: number;
}

const ENTITY_PENALTY = 10;
const FILE_PENALTY = 40;
const CONFIDENCE_PENALTY = 1;
/** A higher value helps a question about one function, and a lower one a question about a topic. */
const ENTITY_SHARE = 0.2;
/** The share of answerable questions that may be called weak. */
const FALSE_POSITIVE_RATE = 0.03;

/** Fits the entity and file models. `start` is a warm start, which only speeds up convergence. */
export function fitRanker(trainingSets: TrainingSet[], start?: Weights): Weights {
  const fit = (
    model: "entity" | "file",
    penalty: number,
    optionsOf: (example: Example) => Example["files"][number],
  ): Weights["entity"] => {
    const choices = trainingSets.flatMap(({ examples, [model]: weight }) =>
      (weight > 0 ? examples : []).flatMap((example) =>
        buildChoices(example, optionsOf(example), weight, model === "file"),
      ),
    );
    return byName(
      SIGNAL_NAMES,
      fitSoftmax(choices, penalty, start && SIGNAL_NAMES.map((name) => start[model][name] ?? 0)),
    );
  };
  const entity = fit("entity", ENTITY_PENALTY, ({ files }) => files.flat());
  const entityWeights = SIGNAL_NAMES.map((name) => entity[name] ?? 0);
  const file = fit("file", FILE_PENALTY, ({ files }) =>
    files.map((items) =>
      items.reduce((best, item) =>
        weightedSum(item.signals, entityWeights) > weightedSum(best.signals, entityWeights) ? item : best,
      ),
    ),
  );
  return { entity, file, entityShare: ENTITY_SHARE };
}

/** Fits a logistic regression, as a softmax choice between a question's confidence signals and a zero vector. */
export function fitConfidence(answerable: Example[], unanswerable: Example[]): ConfidenceWeights {
  const choice = ({ confidenceSignals }: Example, correct: number): Choice => ({
    options: [[...confidenceSignals, 1], [...confidenceSignals, 1].fill(0)],
    correct: [correct],
    weight: 1,
  });
  const choices = [
    ...answerable.map((example) => choice(example, 0)),
    ...unanswerable.map((example) => choice(example, 1)),
  ];
  const weights = fitSoftmax(choices, CONFIDENCE_PENALTY);
  const threshold = quantile(
    answerable.map(({ confidenceSignals }) => weightedSum(confidenceSignals, weights)),
    FALSE_POSITIVE_RATE,
  );
  return { weights: byName(CONFIDENCE_SIGNAL_NAMES, weights), threshold: round(threshold) };
}

/** One choice for each target, from which the other targets' options are left out. */
function buildChoices(
  { evalCase }: Example,
  options: Example["files"][number],
  weight: number,
  byFile: boolean,
): Choice[] {
  const targets = evalCase.targets.map((target) => (byFile ? { path: target.path } : target));
  const answers = (hit: HitLocation): number => targets.findIndex((target) => matchesTarget(evalCase, target, hit));
  const all = options.map((option) => ({
    answer: answers(option),
    signals: option.signals,
  }));
  return targets.flatMap((_, target): Choice[] => {
    const kept = all.filter(({ answer }) => answer === target || answer < 0);
    const correct = kept.flatMap(({ answer }, at) => (answer === target ? [at] : []));
    // Each target is weighted by its gain in NDCG.
    const share = gainAt(target) / targets.reduce((sum, _, at) => sum + gainAt(at), 0);
    return correct.length === 0
      ? []
      : [{ options: kept.map(({ signals }) => signals), correct, weight: weight * share }];
  });
}

function byName<Name extends SignalName | (typeof CONFIDENCE_SIGNAL_NAMES)[number]>(
  names: Name[],
  weights: number[],
): Record<Name, number> {
  return Object.fromEntries(names.map((name, at) => [name, round(weights[at]!)])) as Record<Name, number>;
}

function round(value: number): number {
  return Number(value.toFixed(2));
}
