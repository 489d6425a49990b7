/** Samples batches that are balanced by language and package, and rich in hard negatives. */

import type { Example, Group } from "./dataset.ts";
import { type Random, shuffle } from "./random.ts";
import type { Recipe } from "./recipe.ts";

/** Yields batches forever. As in a real search, negatives come from one project, and the hardest from one file. */
export function* sampleBatches(groups: Group[], recipe: Recipe, random: Random): Generator<Example[], never> {
  const weights = samplingWeights(groups, recipe);
  const total = weights.reduce((sum, weight) => sum + weight);
  const streams = groups.map((group) => runsOf(group.examples, recipe.neighbours, random));
  for (;;) {
    const batch = new Set<Example>();
    while (batch.size < recipe.batchSize) {
      const chosen = positionAt(weights, random() * total);
      const drawn = drawSize(groups[chosen]!, recipe);
      for (let count = 0; count < drawn && batch.size < recipe.batchSize; count++) {
        batch.add(streams[chosen]!.next().value);
      }
    }
    yield [...batch];
  }
}

/** Returns each group's sampling weight. Square roots upweight small packages and rare languages. */
function samplingWeights(groups: Group[], recipe: Recipe): number[] {
  const damped = groups.map(({ examples }) => examples.length / Math.sqrt(Math.max(examples.length, 500)));
  const languageTotals = new Map<string, number>();
  groups.forEach(({ language }, at) => {
    languageTotals.set(language, (languageTotals.get(language) ?? 0) + damped[at]!);
  });
  const floor = Math.max(...languageTotals.values()) / 10;
  return groups.map((group, at) => {
    const balanced = damped[at]! / Math.max(languageTotals.get(group.language)!, floor) ** recipe.languageBalance;
    return (balanced * recipe.kindWeights[group.kind]) / drawSize(group, recipe);
  });
}

function drawSize(group: Group, recipe: Recipe): number {
  return Math.min(group.examples.length, recipe.drawSize);
}

function positionAt(weights: number[], point: number): number {
  let cumulative = 0;
  for (let at = 0; at < weights.length; at++) {
    cumulative += weights[at]!;
    if (point < cumulative) return at;
  }
  return weights.length - 1;
}

/** Cycles through the examples forever, in shuffled runs of neighbours. */
function* runsOf(examples: Example[], length: number, random: Random): Generator<Example, never> {
  for (;;) {
    const starts: number[] = [];
    for (let start = -Math.floor(random() * length); start < examples.length; start += length) starts.push(start);
    for (const start of shuffle(starts, random)) yield* examples.slice(Math.max(start, 0), start + length);
  }
}
