/** Reports what an index holds and what it leaves out, for the scan and the status. */

import { type LanguageTotals, languageTotals, skippedFiles, unparsedFiles } from "../../index/file-table.ts";
import { isComplete, type ScanProgress, scanState } from "../../index/scan-state.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { groupBy } from "../../util/collections.ts";
import { formatNumber, pluralise } from "../../util/format.ts";
import type { Skip } from "../../workspace/skip.ts";

export interface IndexReport {
  /** Whether a scan has ended and left no file waiting. */
  complete: boolean;
  scannedAt?: string;
  progress?: ScanProgress;
  files: number;
  lines: number;
  entities: number;
  languages: LanguageTotals[];
  /** The files and folders that were not indexed. A folder's path ends in a slash. */
  skipped: Skip[];
  /** The files that were indexed as plain text. */
  unparsed: Skip[];
}

const LANGUAGES_LISTED = 5;
/** Every path costs an agent tokens, so it gets only examples. */
const EXAMPLES_OF_A_REASON = 5;

export function reportIndex(index: WorkspaceIndex): IndexReport {
  return index.read(({ database }) => {
    const state = scanState(database);
    const languages = languageTotals(database);
    const total = (field: "files" | "lines" | "entities"): number =>
      languages.reduce((sum, language) => sum + language[field], 0);
    return {
      complete: isComplete(state),
      scannedAt: state.finishedAt,
      progress: state.unfinished,
      files: total("files"),
      lines: total("lines"),
      entities: total("entities"),
      languages,
      skipped: skippedFiles(database),
      unparsed: unparsedFiles(database),
    };
  });
}

export function describeContents({ files, entities, languages }: IndexReport): string {
  const largest = languages
    .slice(0, LANGUAGES_LISTED)
    .map(({ language, files }) => `${language} ${formatNumber(files)}`);
  const more = languages.length > LANGUAGES_LISTED ? ", …" : "";
  return `${pluralise(files, "file")}${files > 0 ? ` (${largest.join(", ")}${more})` : ""}, ${pluralise(entities, "entity", "entities")}`;
}

/** Returns lines that list the skipped and unparsed files by reason, after an explanation if the index is empty. */
export function describeOmissions(report: IndexReport, root: string, listAll: boolean): string[] {
  const { complete, files, skipped, unparsed } = report;
  const most = listAll ? Number.POSITIVE_INFINITY : EXAMPLES_OF_A_REASON;
  const groups = [
    ...byReason(skipped).map(([reason, paths]) => ({ heading: `Skipped, ${reason}`, paths })),
    ...byReason(unparsed).map(([reason, paths]) => ({ heading: `Indexed as plain text, as ${reason}`, paths })),
  ];
  const lines = groups.map(({ heading, paths }) => {
    const rest = paths.length > most ? ` and ${formatNumber(paths.length - most)} more` : "";
    return `${heading}: ${paths.slice(0, most).join(", ")}${rest}`;
  });
  if (complete && files === 0) lines.unshift(explainEmptiness(report, root));
  return groups.some(({ paths }) => paths.length > most)
    ? [...lines, "The status lists them all with `all_skipped` (--all-skipped)."]
    : lines;
}

/** Explains why a finished scan indexed no files. */
export function explainEmptiness({ skipped }: IndexReport, root: string): string {
  if (skipped.length === 0) return `Nothing is indexed, as ${root} holds no files with text. Check the folder.`;
  const reasons = byReason(skipped).map(([reason, paths]) => `${reason}: ${formatNumber(paths.length)}`);
  return `Nothing is indexed, as all of ${root} was skipped (${reasons.join("; ")}). A \`!pattern\` in .memignore re-includes ignored files.`;
}

function byReason(skips: Skip[]): [reason: string, paths: string[]][] {
  return [...groupBy(skips, ({ reason }) => reason)].map(([reason, some]) => [reason, some.map(({ path }) => path)]);
}
