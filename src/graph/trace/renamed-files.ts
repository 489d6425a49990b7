/** Pairs deleted files with new ones by their content. Git does so only once the new file is staged. */

import { getOrCreate, groupBy } from "../../util/collections.ts";
import { baseName } from "../../util/paths.ts";

/** This is git's default: half of the larger file is in the other too. */
const MIN_SIMILARITY = 0.5;

/** Returns the former path of each new file that has one. Both arguments give each file's lines, by its path. */
export function findRenamedFiles(deleted: Map<string, string[]>, added: Map<string, string[]>): Map<string, string> {
  const holders = new Map<string, { path: string; count: number }[]>();
  for (const [path, lines] of added)
    for (const [line, copies] of groupBy(lines, String))
      getOrCreate(holders, line, () => []).push({ path, count: copies.length });
  const sizes = new Map([...added].map(([path, lines]) => [path, sizeOf(lines)]));

  const pairs = [...deleted].flatMap(([from, lines]) => {
    const shared = new Map<string, number>();
    for (const [line, copies] of groupBy(lines, String)) {
      for (const { path, count } of holders.get(line) ?? [])
        shared.set(path, (shared.get(path) ?? 0) + Math.min(count, copies.length) * line.length);
    }
    const size = sizeOf(lines);
    return [...shared]
      .map(([path, common]) => ({ from, path, score: common / Math.max(1, size, sizes.get(path)!) }))
      .filter(({ score }) => score >= MIN_SIMILARITY);
  });
  const keepsName = ({ from, path }: (typeof pairs)[number]): number => Number(baseName(from) === baseName(path));
  const [renames, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { from, path } of pairs.sort((a, b) => b.score - a.score || keepsName(b) - keepsName(a))) {
    if (renames.has(path) || taken.has(from)) continue;
    renames.set(path, from);
    taken.add(from);
  }
  return renames;
}

function sizeOf(lines: string[]): number {
  return lines.reduce((sum, line) => sum + line.length, 0);
}
