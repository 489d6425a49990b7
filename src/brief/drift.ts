/** Measures how far the code has changed since a brief was written. */

import { pluralise } from "../util/format.ts";
import { parentOf } from "../util/paths.ts";
import { code, formatList } from "./markdown.ts";
import { groupFiles, type IndexedProject, sumLines } from "./project.ts";

/** Describes the code as it was when a brief was written. It is stored with the brief. */
export interface Baseline {
  /** The lines of code in each folder. */
  lines: Record<string, number>;
  /** The files and folders that the brief names. */
  paths: string[];
  /** The `BRIEF_FORMAT` of the release that stored the brief. The first releases stored none. */
  format?: number;
}

export interface Drift {
  /** The share of all lines, from 0 to 1, that folders have gained or lost. Edits in place do not count. */
  share: number;
  isFar: boolean;
  /** The folders whose size has changed, largest change first. */
  folders: { folder: string; linesThen: number; linesNow: number }[];
  /** The paths that the brief names and that no longer exist. */
  missingPaths: string[];
}

/** Raise this when extraction has improved enough that stored briefs should offer their update. */
export const BRIEF_FORMAT = 2;

const LINE_DRIFT_THRESHOLD = 0.3;
const PATH_DRIFT_THRESHOLD = 0.2;
const MAX_FOLDERS = 10;

export function baselineOf(project: IndexedProject, content: string): Baseline {
  const words = new Set(content.match(/[^\s`"'*,:;()[\]]+/g)?.map((word) => word.replace(/\.$/, "")));
  return {
    lines: Object.fromEntries(linesByFolder(project)),
    paths: [...words].filter((word) => project.has(word)),
    format: BRIEF_FORMAT,
  };
}

export function driftFrom(baseline: Baseline, project: IndexedProject): Drift {
  const then = new Map(Object.entries(baseline.lines));
  const now = linesByFolder(project);
  const folders = [...new Set([...then.keys(), ...now.keys()])].map((folder) => ({
    folder,
    linesThen: then.get(folder) ?? 0,
    linesNow: now.get(folder) ?? 0,
  }));
  const change = ({ linesThen, linesNow }: Drift["folders"][number]): number => Math.abs(linesNow - linesThen);
  const changed = folders.filter(change).sort((left, right) => change(right) - change(left));
  const allLines = folders.reduce((sum, { linesThen, linesNow }) => sum + Math.max(linesThen, linesNow), 0);
  const share = changed.reduce((sum, folder) => sum + change(folder), 0) / Math.max(1, allLines);
  const missingPaths = baseline.paths.filter((path) => !project.has(path));
  const isFar = share >= LINE_DRIFT_THRESHOLD || missingPaths.length > baseline.paths.length * PATH_DRIFT_THRESHOLD;
  return { share, isFar, folders: changed.slice(0, MAX_FOLDERS), missingPaths };
}

export function describeDrift({ share, folders, missingPaths }: Drift): string {
  const largest = folders.slice(0, 3).map(({ folder }) => code(folder));
  const reasons = [
    share >= 0.01 &&
      `${Math.round(share * 100)}% of it has been added, removed or moved, mostly in ${formatList(largest, 3)}`,
    missingPaths.length > 0 &&
      `${pluralise(missingPaths.length, "path")} named above ${missingPaths.length === 1 ? "is" : "are"} gone ` +
        `(${formatList(missingPaths.map(code), 3)})`,
  ];
  return `The code has drifted far from this brief: ${reasons.filter(Boolean).join("; ")}.`;
}

function linesByFolder(project: IndexedProject): Map<string, number> {
  const groups = groupFiles(project.allCode, ({ path }) => `${parentOf(path) || "."}/`);
  return new Map(groups.map(([folder, files]) => [folder, sumLines(files)]));
}
