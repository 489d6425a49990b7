/** Fits `model/ranker.json`, and prints its scores, cross-validated by repository. */

import { writeFileSync } from "node:fs";
import { groupBy, printTable } from "../../bench/figures.ts";
import { foreignTrials, onWholeCheckout, withTypos } from "../../bench/retrieval/labelled.ts";
import { Laboratory, laboratoryCommand } from "../../bench/retrieval/laboratory.ts";
import { ndcg, overRepositories, reciprocalRank } from "../../bench/retrieval/trial.ts";
import { packagePath } from "../../src/process/package.ts";
import { isWeak } from "../../src/search/weakness.ts";
import { type Example, examplesOf, hitsOf } from "./examples.ts";
import { fitAssurance, fitRanker, type Lesson } from "./fit.ts";

const FOLDS = 5;

const laboratory = new Laboratory(laboratoryCommand("fit:ranker").parse(), { resident: false });
const labelled = await examplesOf(laboratory, laboratory.labelled);
const mistyped = await examplesOf(laboratory, withTypos(laboratory.labelled));
const foreign = await examplesOf(laboratory, foreignTrials(laboratory.labelled));
const whole = await examplesOf(laboratory, laboratory.labelled.map(onWholeCheckout));
const docComments = await examplesOf(laboratory, await laboratory.docComments());
const lookups = await examplesOf(laboratory, await laboratory.lookups());
await laboratory.close();

const lessons: Lesson[] = [
  { examples: labelled, entity: 1, file: 1 },
  { examples: whole, entity: 0.5, file: 0.25 },
  { examples: docComments, entity: 1, file: 0.02 },
  { examples: lookups, entity: 0.3, file: 0.05 },
];
const ranker = fitRanker(lessons);
const fitted = { ...ranker, assurance: fitAssurance(labelled, foreign) };
writeFileSync(packagePath("model", "ranker.json"), `${JSON.stringify(fitted, undefined, 2)}\n`);

const repositories = [...new Set(labelled.map(({ trial }) => trial.repository))];
const foldOf = ({ trial }: Example): number => repositories.indexOf(trial.repository) % FOLDS;
const heldOut = Array.from({ length: FOLDS }, (_, fold) => {
  const rest = (examples: Example[]): Example[] => examples.filter((example) => foldOf(example) !== fold);
  const others = lessons.map((lesson) => ({ ...lesson, examples: rest(lesson.examples) }));
  return { ...fitRanker(others, ranker), assurance: fitAssurance(rest(labelled), rest(foreign)) };
});

type Score = (example: Example, weights: typeof fitted) => number;
const NDCG: Score = (example, weights) => ndcg(example.trial, hitsOf(example, weights));
const MRR: Score = (example, weights) => reciprocalRank(example.trial, hitsOf(example, weights));
const WEAK: Score = ({ assurance }, weights) => Number(isWeak(assurance, weights.assurance));

const row = (title: string, examples: Example[], score: Score): (string | number)[] => [
  title,
  String(examples.length),
  overRepositories(examples, (example) => score(example, heldOut[foldOf(example)]!)),
  overRepositories(examples, (example) => score(example, fitted)),
];
const byCategory = (title: string, examples: Example[], score: Score): (string | number)[][] =>
  [...groupBy(examples, ({ trial }) => trial.category)].map(([category, some]) =>
    row(`${title}, ${category}`, some, score),
  );

printTable(
  ["Measure", "questions", "cross-validated", "fitted on all"],
  [
    row("NDCG@10", labelled, NDCG),
    ...byCategory("NDCG@10", labelled, NDCG),
    row("NDCG@10 with typos", mistyped, NDCG),
    row("NDCG@10 on whole checkouts", whole, NDCG),
    ...byCategory("MRR@10", [...docComments, ...lookups], MRR),
    row("Called weak, another repository's question", foreign, WEAK),
    row("Called weak, its own question", labelled, WEAK),
  ],
);
