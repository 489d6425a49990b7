/** Fits the ranker's two models and the test for weak matches. */

import { quantile } from "../../bench/figures.ts";
import { gainAt, isHit, type Place } from "../../bench/retrieval/trial.ts";
import { type Weights, weighted } from "../../src/search/rank.ts";
import { SIGNAL_NAMES, type SignalName } from "../../src/search/signals.ts";
import { ASSURANCE_NAMES, type AssuranceWeights } from "../../src/search/weakness.ts";
import type { Example } from "./examples.ts";
import { type Choice, fitSoftmax } from "./softmax-fit.ts";

/** A training set holds examples, and their weights in the entity model and in the file model. */
export interface Lesson {
  examples: Example[];
  entity: number;
  file: number;
}

const ENTITY_PENALTY = 10;
const FILE_PENALTY = 40;
const ASSURANCE_PENALTY = 1;
/** A higher value helps a question about one function, and a lower one a question about a topic. */
const ENTITY_SHARE = 0.2;
/** The share of answerable questions that may be called weak. */
const FALSE_ALARMS = 0.03;

/** Fits the entity and file models. `start` is a warm start, which only speeds up convergence. */
export function fitRanker(lessons: Lesson[], start?: Weights): Weights {
  const fit = (
    model: "entity" | "file",
    penalty: number,
    optionsOf: (example: Example) => Example["files"][number],
  ): Weights["entity"] => {
    const choices = lessons.flatMap(({ examples, [model]: weight }) =>
      (weight > 0 ? examples : []).flatMap((example) =>
        choicesOf(example, optionsOf(example), weight, model === "file"),
      ),
    );
    return named(
      SIGNAL_NAMES,
      fitSoftmax(choices, penalty, start && SIGNAL_NAMES.map((name) => start[model][name] ?? 0)),
    );
  };
  const entity = fit("entity", ENTITY_PENALTY, ({ files }) => files.flat());
  const entityWeights = SIGNAL_NAMES.map((name) => entity[name] ?? 0);
  const file = fit("file", FILE_PENALTY, ({ files }) =>
    files.map((items) =>
      items.reduce((best, item) =>
        weighted(item.signals, entityWeights) > weighted(best.signals, entityWeights) ? item : best,
      ),
    ),
  );
  return { entity, file, entityShare: ENTITY_SHARE };
}

/** Fits a logistic regression, as a softmax choice between a question's confidence signals and a zero vector. */
export function fitAssurance(answerable: Example[], foreign: Example[]): AssuranceWeights {
  const choice = ({ assurance }: Example, right: number): Choice => ({
    options: [[...assurance, 1], [...assurance, 1].fill(0)],
    right: [right],
    weight: 1,
  });
  const choices = [...answerable.map((example) => choice(example, 0)), ...foreign.map((example) => choice(example, 1))];
  const weights = fitSoftmax(choices, ASSURANCE_PENALTY);
  const least = quantile(
    answerable.map(({ assurance }) => weighted(assurance, weights)),
    FALSE_ALARMS,
  );
  return { weights: named(ASSURANCE_NAMES, weights), least: rounded(least) };
}

/** One choice for each target, from which the other targets' options are left out. */
function choicesOf({ trial }: Example, options: Example["files"][number], weight: number, byFile: boolean): Choice[] {
  const targets = trial.targets.map((target) => (byFile ? { path: target.path } : target));
  const answers = (place: Place): number => targets.findIndex((target) => isHit(trial, target, place));
  const all = options.map((option) => ({
    answer: answers(option),
    signals: option.signals,
  }));
  return targets.flatMap((_, target): Choice[] => {
    const kept = all.filter(({ answer }) => answer === target || answer < 0);
    const right = kept.flatMap(({ answer }, at) => (answer === target ? [at] : []));
    // Each target is weighted by its gain in NDCG.
    const share = gainAt(target) / targets.reduce((sum, _, at) => sum + gainAt(at), 0);
    return right.length === 0 ? [] : [{ options: kept.map(({ signals }) => signals), right, weight: weight * share }];
  });
}

function named<Name extends SignalName | (typeof ASSURANCE_NAMES)[number]>(
  names: Name[],
  weights: number[],
): Record<Name, number> {
  return Object.fromEntries(names.map((name, at) => [name, rounded(weights[at]!)])) as Record<Name, number>;
}

function rounded(value: number): number {
  return Number(value.toFixed(2));
}
