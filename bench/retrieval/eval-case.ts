/** Defines an evaluation case, a question with known answers, and the metrics that score hits against it. */

import type { Repository } from "../repositories.ts";
import { groupBy, mean } from "../stats.ts";

export interface EvalCase {
  repository: Repository;
  /** The folder to index. */
  root: string;
  /** The path from the checkout's root to `root`, since targets start from there. */
  prefix: string;
  question: string;
  category: string;
  targets: Target[];
}

/** A target is a relevant result: a file, a range of its lines, or the definition that starts on `line`. */
export interface Target {
  path: string;
  start_line?: number;
  end_line?: number;
  line?: number;
}

export interface HitLocation {
  path: string;
  line: number;
  endLine: number;
}

export const RANK_CUTOFF = 10;

export function matchesTarget({ prefix }: EvalCase, target: Target, hit: HitLocation): boolean {
  if (!`/${prefix}/${hit.path}`.endsWith(`/${target.path}`)) return false;
  if (target.line !== undefined) return hit.line === target.line;
  return hit.endLine >= (target.start_line ?? 0) && hit.line <= (target.end_line ?? Number.POSITIVE_INFINITY);
}

/** Returns the position of the first relevant hit, or -1 when there is none. */
export function firstRelevantRank(evalCase: EvalCase, hits: HitLocation[]): number {
  return hits.findIndex((hit) => evalCase.targets.some((target) => matchesTarget(evalCase, target, hit)));
}

/** Returns NDCG@10 with binary gains. A second hit in a file takes a rank and gains nothing. */
export function ndcg(evalCase: EvalCase, hits: HitLocation[]): number {
  const found = new Set(
    evalCase.targets.map((target) => hits.findIndex((hit) => matchesTarget(evalCase, target, hit))),
  );
  const sum = (positions: number[]): number => positions.reduce((total, position) => total + gainAt(position), 0);
  return sum([...found]) / sum([...evalCase.targets.keys()]);
}

export function gainAt(position: number): number {
  return position >= 0 && position < RANK_CUTOFF ? 1 / Math.log2(position + 2) : 0;
}

export function reciprocalRank(evalCase: EvalCase, hits: HitLocation[]): number {
  const position = firstRelevantRank(evalCase, hits.slice(0, RANK_CUTOFF));
  return position < 0 ? 0 : 1 / (position + 1);
}

/** Returns the macro average: the mean within each repository, then over repositories. */
export function macroAverage<Item extends { evalCase: EvalCase }>(
  items: Item[],
  score: (item: Item) => number,
): number {
  return mean(
    [...groupBy(items, ({ evalCase }) => evalCase.repository.name).values()].map((group) => mean(group.map(score))),
  );
}
