/** Defines an evaluation case, a question with known answers, and the metrics that score hits against it. */

import { groupBy, mean } from "../figures.ts";
import type { Repository } from "../repositories.ts";

export interface Trial {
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

export interface Place {
  path: string;
  line: number;
  endLine: number;
}

export const HITS_SCORED = 10;

export function isHit({ prefix }: Trial, target: Target, place: Place): boolean {
  if (!`/${prefix}/${place.path}`.endsWith(`/${target.path}`)) return false;
  if (target.line !== undefined) return place.line === target.line;
  return place.endLine >= (target.start_line ?? 0) && place.line <= (target.end_line ?? Number.POSITIVE_INFINITY);
}

/** Returns the position of the first relevant hit, or -1 when there is none. */
export function firstHit(trial: Trial, places: Place[]): number {
  return places.findIndex((place) => trial.targets.some((target) => isHit(trial, target, place)));
}

/** Returns NDCG@10 with binary gains. A second hit in a file takes a rank and gains nothing. */
export function ndcg(trial: Trial, places: Place[]): number {
  const found = new Set(trial.targets.map((target) => places.findIndex((place) => isHit(trial, target, place))));
  const sum = (positions: number[]): number => positions.reduce((total, position) => total + gainAt(position), 0);
  return sum([...found]) / sum([...trial.targets.keys()]);
}

export function gainAt(position: number): number {
  return position >= 0 && position < HITS_SCORED ? 1 / Math.log2(position + 2) : 0;
}

export function reciprocalRank(trial: Trial, places: Place[]): number {
  const position = firstHit(trial, places.slice(0, HITS_SCORED));
  return position < 0 ? 0 : 1 / (position + 1);
}

/** Returns the macro average: the mean within each repository, then over repositories. */
export function overRepositories<Item extends { trial: Trial }>(items: Item[], score: (item: Item) => number): number {
  return mean(
    [...groupBy(items, ({ trial }) => trial.repository.name).values()].map((group) => mean(group.map(score))),
  );
}
