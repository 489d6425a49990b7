/** Defines the retrievers that the benchmark compares. */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entityAt, entityKey } from "../../src/index/entity-table.ts";
import type { IndexView } from "../../src/index/view.ts";
import { query } from "../../src/operations/query.ts";
import { type EntityReport, reportEntity, summariseEntity } from "../../src/operations/reports/entity.ts";
import { matchKeywords } from "../../src/search/bm25.ts";
import { builtinQuestionVector } from "../../src/search/query-context.ts";
import { parseQuestion, type Question, questionTerms } from "../../src/search/question.ts";
import { searchScope } from "../../src/search/scope.ts";
import { postingsOf } from "../../src/search/vocabulary.ts";
import { countTokens } from "../../src/tokens/count.ts";
import { getOrCreate } from "../../src/util/collections.ts";
import { formatCitation, oneLine } from "../../src/util/format.ts";
import { topIndices } from "../../src/util/top-k.ts";
import { exactNearest } from "../../src/vectors/exact.ts";
import { type EvalCase, type HitLocation, RANK_CUTOFF } from "./eval-case.ts";
import type { Harness } from "./harness.ts";

export interface RetrievalResult {
  /** The ranked hits. `tokens` returns how many tokens an agent reads to get that hit. */
  hits: (HitLocation & { tokens(): number })[];
  isWeak?: boolean;
}

export type Retriever = (harness: Harness, evalCase: EvalCase) => Promise<RetrievalResult>;

/** A long entity has several passages, and counts once. */
const MAX_PASSAGES = RANK_CUTOFF * 5;
const MAX_TERMS = 31;

const fileTokens = new Map<string, number>();

export const codeMemory = productRetriever({ limit: RANK_CUTOFF });
export const codeMemoryByDefault = productRetriever({});

/** Ranks by BM25 over our own entities and terms, which is stronger than BM25 over windows of lines. */
export const bm25 = passageRetriever(({ snapshot }, question, isLive) => {
  const keywords = [...new Set(questionTerms(question))]
    .slice(0, MAX_TERMS)
    .map((term) => ({ term, variants: [{ term, weight: 1, postings: postingsOf(snapshot, term) }] }));
  return topIndices(matchKeywords(snapshot, keywords).passages.scores, MAX_PASSAGES, isLive);
});

export const vectors = passageRetriever(({ snapshot }, question, isLive) =>
  exactNearest(snapshot, builtinQuestionVector(question), MAX_PASSAGES, isLive),
);

/** Ranks whole files by how many of their lines hold one of the question's words. */
export const ripgrep: Retriever = async (_, { root, question }) => {
  const patterns = parseQuestion(question).words.flatMap((word) => ["-e", word]);
  const flags = ["--count", "--ignore-case", "--fixed-strings", "--sort=path", "--path-separator=/"];
  const { stdout, error } = spawnSync("rg", [...flags, ...patterns, "."], { cwd: root, encoding: "utf8" });
  if (error) throw new Error(`Cannot run ripgrep (${error.message}). Install it.`);
  const files = [...stdout.matchAll(/^\.\/(.+):(\d+)$/gm)].sort((left, right) => Number(right[2]) - Number(left[2]));
  const hits = files.slice(0, RANK_CUTOFF).map(([, path]) => ({
    path: path!,
    line: 0,
    endLine: Number.POSITIVE_INFINITY,
    tokens: () => tokensOfFile(join(root, path!)),
  }));
  return { hits };
};

function tokensOfFile(path: string): number {
  return getOrCreate(fileTokens, path, () => countTokens(readFileSync(path, "utf8")));
}

function productRetriever(input: { limit?: number }): Retriever {
  return async (harness, { root, question }) => {
    const { sources, weak } = await query.run({ user_query: question, ...input }, await harness.call(root));
    return { hits: sources.map(toHit), isWeak: weak };
  };
}

function passageRetriever(
  rank: (view: IndexView, question: Question, isLive: (passage: number) => boolean) => number[],
): Retriever {
  return (harness, { root, question }) =>
    harness.read(root, (view) => {
      const { fileRanges, fileOfPassage } = view.snapshot;
      const keys = rank(view, parseQuestion(question), searchScope(view, {}).hasPassage).map((passage) => {
        const { file, segment, firstRow, firstPassage } = fileRanges[fileOfPassage[passage]!]!;
        return entityKey(file.id, segment.entities[firstRow + passage - firstPassage]!);
      });
      const entities = [...new Set(keys)].slice(0, RANK_CUTOFF).map((key) => entityAt(view.database, key)!);
      return { hits: entities.map((entity) => toHit(reportEntity(view, entity))) };
    });
}

function toHit(report: EntityReport): RetrievalResult["hits"][number] {
  const { name, path, line, endLine } = report;
  const lines = [
    `${formatCitation(name, path, line)} (0.00)`,
    ...summariseEntity(report).map((text) => `  ${oneLine(text, 200)}`),
  ];
  return { path, line, endLine, tokens: () => countTokens(`${lines.join("\n")}\n`) };
}
