/** Measures a model on packages that it was not trained on: does a doc comment's first sentence find its code? */

import { mean } from "../../bench/stats.ts";
import type { BuiltinModel } from "../../src/embed/builtin.ts";
import { dot, normalise } from "../../src/embed/vector.ts";
import type { Pair, TermCounts } from "./pairs.ts";

/** The tasks: find the entity; find it when the question avoids the words of its name; and find its file that way. */
type Task = "entity" | "reworded" | "file";
type Ranker = "keywords" | "vectors" | "both";

/** Each metric is MRR@10, averaged over packages. */
type Metrics = Record<Task, Record<Ranker, number>>;

/** A score for each candidate, by each ranker. */
type Scores = Record<Ranker, number[]>;

const MAX_QUESTIONS_PER_PACKAGE = 300;
const MIN_REWORDED_TERMS = 4;
const RANK_CUTOFF = 10;
const BM25 = { k1: 1.2, b: 0.75 };
/** In the mix, the best keyword match of a question is worth this much cosine. */
const KEYWORD_WEIGHT = 0.3;

export function evaluate(model: BuiltinModel, packages: Pair[][]): Metrics {
  const documented = packages.map((pairs) => pairs.filter((pair) => pair.kind === "doc"));
  const results = documented.map((pairs) => reciprocalRanks(model, pairs));
  const metricsOf = (task: Task): Record<Ranker, number> =>
    byRanker((ranker) => mean(results.map((result) => mean(result[task].map((ranks) => ranks[ranker])))));
  return { entity: metricsOf("entity"), reworded: metricsOf("reworded"), file: metricsOf("file") };
}

/** Every documented entity of the package, without its doc, is a candidate. */
function reciprocalRanks(model: BuiltinModel, pairs: Pair[]): Record<Task, Record<Ranker, number>[]> {
  const paths = [...new Set(pairs.map((pair) => pair.path))];
  const files = paths.map((path) => pairs.filter((pair) => pair.path === path).map((pair) => pair.answer));
  const scoreEntities = scorer(
    model,
    pairs.map((pair) => [pair.answer]),
  );
  const scoreFiles = scorer(model, files);

  const ranks: Record<Task, Record<Ranker, number>[]> = { entity: [], reworded: [], file: [] };
  for (let index = 0; index < pairs.length; index += Math.ceil(pairs.length / MAX_QUESTIONS_PER_PACKAGE)) {
    const { question, name, path } = pairs[index]!;
    ranks.entity.push(ranksOf(scoreEntities(question), index));
    const reworded = new Map([...question].filter(([term]) => !name.has(term)));
    if (reworded.size < MIN_REWORDED_TERMS) continue;
    ranks.reworded.push(ranksOf(scoreEntities(reworded), index));
    ranks.file.push(ranksOf(scoreFiles(reworded), paths.indexOf(path)));
  }
  return ranks;
}

/** A candidate is some texts: BM25 takes them as one, and its vector is the mean of theirs. */
function scorer(model: BuiltinModel, candidates: TermCounts[][]): (question: TermCounts) => Scores {
  const scoreKeywords = keywordScorer(candidates);
  const means = candidates.map((texts) =>
    normalise(texts.map(model.embed).reduce((total, vector) => total.map((value, at) => value + vector[at]!))),
  );
  return (question) => {
    const questionVector = model.embed(question);
    const vectors = means.map((vector) => dot(questionVector, vector));
    const keywords = scoreKeywords(question);
    const best = Math.max(...keywords) || 1;
    return { keywords, vectors, both: vectors.map((cosine, at) => cosine + (KEYWORD_WEIGHT * keywords[at]!) / best) };
  };
}

/** Scores by plain BM25, as the baseline. */
function keywordScorer(candidates: TermCounts[][]): (question: TermCounts) => number[] {
  const { k1, b } = BM25;
  const lengths = candidates.map((texts) => sum(texts.flatMap((text) => [...text.values()])));
  const meanLength = mean(lengths);
  return (question) => {
    const scores = candidates.map(() => 0);
    for (const term of question.keys()) {
      const counts = candidates.map((texts) => texts.reduce((total, text) => total + (text.get(term) ?? 0), 0));
      const documentFrequency = counts.filter((count) => count > 0).length;
      const idf = Math.log(1 + (candidates.length - documentFrequency + 0.5) / (documentFrequency + 0.5));
      counts.forEach((count, at) => {
        const lengthNorm = k1 * (1 - b + (b * lengths[at]!) / meanLength);
        scores[at]! += (idf * count) / (count + lengthNorm);
      });
    }
    return scores;
  };
}

/** A tie counts against the correct answer. */
function ranksOf(scores: Scores, correct: number): Record<Ranker, number> {
  return byRanker((ranker) => {
    const rank = scores[ranker].filter((score) => score >= scores[ranker][correct]!).length;
    return rank <= RANK_CUTOFF ? 1 / rank : 0;
  });
}

function byRanker(metricOf: (ranker: Ranker) => number): Record<Ranker, number> {
  return { keywords: metricOf("keywords"), vectors: metricOf("vectors"), both: metricOf("both") };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
