/** Defines the retrievers that the benchmark compares. */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entityAt, entityKey } from "../../src/index/entity-table.ts";
import type { IndexView } from "../../src/index/view.ts";
import { query } from "../../src/operations/query.ts";
import { type EntityReport, reportEntity, summaryOf } from "../../src/operations/reports/entity.ts";
import { builtinQuestionVector } from "../../src/search/inquiry.ts";
import { matchKeywords } from "../../src/search/matches.ts";
import { type Question, questionTerms, readQuestion } from "../../src/search/question.ts";
import { scopeOf } from "../../src/search/scope.ts";
import { postingsOf } from "../../src/search/vocabulary.ts";
import { countTokens } from "../../src/tokens/count.ts";
import { getOrCreate } from "../../src/util/collections.ts";
import { citation, oneLine } from "../../src/util/format.ts";
import { topIndices } from "../../src/util/top-k.ts";
import { exactNearest } from "../../src/vectors/exact.ts";
import type { Laboratory } from "./laboratory.ts";
import { HITS_SCORED, type Place, type Trial } from "./trial.ts";

export interface Reply {
  /** The ranked hits. `tokens` returns how many tokens an agent reads to get that hit. */
  hits: (Place & { tokens(): number })[];
  isWeak?: boolean;
}

export type System = (laboratory: Laboratory, trial: Trial) => Promise<Reply>;

/** A long entity has several passages, and counts once. */
const PASSAGES = HITS_SCORED * 5;
const MOST_TERMS = 31;

const fileTokens = new Map<string, number>();

export const codeMemory = asking({ limit: HITS_SCORED });
export const codeMemoryByDefault = asking({});

/** Ranks by BM25 over our own entities and terms, which is stronger than BM25 over windows of lines. */
export const bm25 = rankingPassages(({ snapshot }, question, isLive) => {
  const keywords = [...new Set(questionTerms(question))]
    .slice(0, MOST_TERMS)
    .map((term) => ({ term, spellings: [{ term, weight: 1, postings: postingsOf(snapshot, term) }] }));
  return topIndices(matchKeywords(snapshot, keywords).passages.scores, PASSAGES, isLive);
});

export const vectors = rankingPassages(({ snapshot }, question, isLive) =>
  exactNearest(snapshot, builtinQuestionVector(question), PASSAGES, isLive),
);

/** Ranks whole files by how many of their lines hold one of the question's words. */
export const ripgrep: System = async (_, { root, question }) => {
  const patterns = readQuestion(question).words.flatMap((word) => ["-e", word]);
  const flags = ["--count", "--ignore-case", "--fixed-strings", "--sort=path", "--path-separator=/"];
  const { stdout, error } = spawnSync("rg", [...flags, ...patterns, "."], { cwd: root, encoding: "utf8" });
  if (error) throw new Error(`Cannot run ripgrep (${error.message}). Install it.`);
  const files = [...stdout.matchAll(/^\.\/(.+):(\d+)$/gm)].sort((left, right) => Number(right[2]) - Number(left[2]));
  const hits = files.slice(0, HITS_SCORED).map(([, path]) => ({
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

function asking(input: { limit?: number }): System {
  return async (laboratory, { root, question }) => {
    const { sources, weak } = await query.run({ user_query: question, ...input }, await laboratory.call(root));
    return { hits: sources.map(summarised), isWeak: weak };
  };
}

function rankingPassages(
  rank: (view: IndexView, question: Question, isLive: (passage: number) => boolean) => number[],
): System {
  return (laboratory, { root, question }) =>
    laboratory.read(root, (view) => {
      const { placed, placeOfPassage } = view.snapshot;
      const keys = rank(view, readQuestion(question), scopeOf(view, {}).hasPassage).map((passage) => {
        const { file, segment, firstRow, firstPassage } = placed[placeOfPassage[passage]!]!;
        return entityKey(file.id, segment.entities[firstRow + passage - firstPassage]!);
      });
      const entities = [...new Set(keys)].slice(0, HITS_SCORED).map((key) => entityAt(view.database, key)!);
      return { hits: entities.map((entity) => summarised(reportEntity(view, entity))) };
    });
}

function summarised(report: EntityReport): Reply["hits"][number] {
  const { name, path, line, endLine } = report;
  const lines = [`${citation(name, path, line)} (0.00)`, ...summaryOf(report).map((text) => `  ${oneLine(text, 200)}`)];
  return { path, line, endLine, tokens: () => countTokens(`${lines.join("\n")}\n`) };
}
