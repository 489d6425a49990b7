/** Fits `model/ranker.json`, and prints its scores, cross-validated by repository. */

import { writeFileSync } from "node:fs";
import { macroAverage, ndcg, reciprocalRank } from "../../bench/retrieval/eval-case.ts";
import { Harness, harnessCommand } from "../../bench/retrieval/harness.ts";
import { onWholeCheckout, unanswerableCases, withTypos } from "../../bench/retrieval/labelled.ts";
import { groupBy, printTable } from "../../bench/stats.ts";
import { packagePath } from "../../src/process/package.ts";
import { isWeak } from "../../src/search/confidence.ts";
import { buildExamples, type Example, rankHits } from "./examples.ts";
import { fitConfidence, fitRanker, type TrainingSet } from "./fit.ts";

const FOLDS = 5;

const harness = new Harness(harnessCommand("fit:ranker").parse(), { serverMode: false });
const labelled = await buildExamples(harness, harness.labelled);
const mistyped = await buildExamples(harness, withTypos(harness.labelled));
const unanswerable = await buildExamples(harness, unanswerableCases(harness.labelled));
const whole = await buildExamples(harness, harness.labelled.map(onWholeCheckout));
const docComments = await buildExamples(harness, await harness.docComments());
const lookups = await buildExamples(harness, await harness.lookups());
await harness.close();

const trainingSets: TrainingSet[] = [
  { examples: labelled, entity: 1, file: 1 },
  { examples: whole, entity: 0.5, file: 0.25 },
  { examples: docComments, entity: 1, file: 0.02 },
  { examples: lookups, entity: 0.3, file: 0.05 },
];
const ranker = fitRanker(trainingSets);
const fitted = { ...ranker, confidence: fitConfidence(labelled, unanswerable) };
writeFileSync(packagePath("model", "ranker.json"), `${JSON.stringify(fitted, undefined, 2)}\n`);

const repositories = [...new Set(labelled.map(({ evalCase }) => evalCase.repository))];
const foldOf = ({ evalCase }: Example): number => repositories.indexOf(evalCase.repository) % FOLDS;
const heldOut = Array.from({ length: FOLDS }, (_, fold) => {
  const outsideFold = (examples: Example[]): Example[] => examples.filter((example) => foldOf(example) !== fold);
  const others = trainingSets.map((set) => ({ ...set, examples: outsideFold(set.examples) }));
  return { ...fitRanker(others, ranker), confidence: fitConfidence(outsideFold(labelled), outsideFold(unanswerable)) };
});

type Score = (example: Example, weights: typeof fitted) => number;
const NDCG: Score = (example, weights) => ndcg(example.evalCase, rankHits(example, weights));
const MRR: Score = (example, weights) => reciprocalRank(example.evalCase, rankHits(example, weights));
const WEAK: Score = ({ confidenceSignals }, weights) => Number(isWeak(confidenceSignals, weights.confidence));

const row = (title: string, examples: Example[], score: Score): (string | number)[] => [
  title,
  String(examples.length),
  macroAverage(examples, (example) => score(example, heldOut[foldOf(example)]!)),
  macroAverage(examples, (example) => score(example, fitted)),
];
const byCategory = (title: string, examples: Example[], score: Score): (string | number)[][] =>
  [...groupBy(examples, ({ evalCase }) => evalCase.category)].map(([category, group]) =>
    row(`${title}, ${category}`, group, score),
  );

printTable(
  ["Measure", "questions", "cross-validated", "fitted on all"],
  [
    row("NDCG@10", labelled, NDCG),
    ...byCategory("NDCG@10", labelled, NDCG),
    row("NDCG@10 with typos", mistyped, NDCG),
    row("NDCG@10 on whole checkouts", whole, NDCG),
    ...byCategory("MRR@10", [...docComments, ...lookups], MRR),
    row("Called weak, another repository's question", unanswerable, WEAK),
    row("Called weak, its own question", labelled, WEAK),
  ],
);
