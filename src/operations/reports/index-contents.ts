/** Reports what an index holds and what it leaves out, for the scan and the status. */

import type { TaskProgress } from "../../async/task-queue.ts";
import { describeImport, listUnresolvedImports } from "../../graph/unresolved.ts";
import {
  type LanguageTotals,
  languageTotals,
  roleTotals,
  skippedFiles,
  unparsedFiles,
} from "../../index/file-table.ts";
import { isComplete, scanState, trackedRecords } from "../../index/scan-state.ts";
import { roleProblems } from "../../scan/roles.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { groupBy } from "../../util/collections.ts";
import { formatNumber, pluralise } from "../../util/format.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { ATTRIBUTES_FILE, ROLE_ATTRIBUTE } from "../../workspace/roles/attributes.ts";
import type { Skip } from "../../workspace/skip.ts";
import type { TrackedRecord } from "../../workspace/tracked.ts";

export interface IndexReport {
  /** Whether a scan has ended and left no file waiting. */
  complete: boolean;
  scannedAt?: string;
  progress?: TaskProgress;
  files: number;
  lines: number;
  entities: number;
  languages: LanguageTotals[];
  roles: { role: FileRole; files: number }[];
  /** The overrides of roles that have no effect, and the checkouts whose tracked files git could not list. */
  problems: string[];
  /** The files and folders that were not indexed. A folder's path ends in a slash. */
  skipped: Skip[];
  /** The files that were indexed as plain text. */
  unparsed: Skip[];
  /** The imports that look local and could not be resolved, so that the graph lacks their edges. */
  unresolvedImports: { path: string; line: number; specifier: string }[];
}

const MAX_LISTED_LANGUAGES = 5;
/** Every path costs an agent tokens, so it gets only examples. */
const MAX_PATHS_PER_REASON = 5;

export function reportIndex(index: WorkspaceIndex): IndexReport {
  return index.read((view) => {
    const { database } = view;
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
      roles: roleTotals(database),
      problems: [...roleProblems(database), ...trackedRecords(database).flatMap(describeGitProblem)],
      skipped: skippedFiles(database),
      unparsed: unparsedFiles(database),
      // Until a scan ends, what an import names may only be waiting its turn.
      unresolvedImports: isComplete(state)
        ? listUnresolvedImports(view).map(({ path, line, specifier }) => ({ path, line, specifier }))
        : [],
    };
  });
}

export function describeContents({ files, entities, languages }: IndexReport): string {
  const largest = languages
    .slice(0, MAX_LISTED_LANGUAGES)
    .map(({ language, files }) => `${language} ${formatNumber(files)}`);
  const more = languages.length > MAX_LISTED_LANGUAGES ? ", …" : "";
  return `${pluralise(files, "file")}${files > 0 ? ` (${largest.join(", ")}${more})` : ""}, ${pluralise(entities, "entity", "entities")}`;
}

export function describeRoles({ roles }: IndexReport): string {
  const totals = roles.map(({ role, files }) => `${role} ${formatNumber(files)}`).join(", ");
  return `${totals}. To correct one, add \`PATTERN ${ROLE_ATTRIBUTE}=ROLE\` to ${ATTRIBUTES_FILE}.`;
}

function describeGitProblem({ folder, problem }: TrackedRecord): string[] {
  if (problem === undefined) return [];
  return [
    `Git could not list the tracked files${folder && ` of ${folder}`} (${problem}), so any that an ignore pattern matches ` +
      "are left out. A `!pattern` in .memignore re-includes them.",
  ];
}

/** Returns lines on the skipped and unparsed files and the unresolved imports, after a note if the index is empty. */
export function describeOmissions(report: IndexReport, root: string, listAll: boolean): string[] {
  const { complete, files, skipped, unparsed, unresolvedImports } = report;
  const maxPaths = listAll ? Number.POSITIVE_INFINITY : MAX_PATHS_PER_REASON;
  const groups = [
    ...groupByReason(skipped).map(([reason, paths]) => ({ heading: `Skipped, ${reason}`, paths })),
    ...groupByReason(unparsed).map(([reason, paths]) => ({ heading: `Indexed as plain text, as ${reason}`, paths })),
  ];
  if (unresolvedImports.length > 0) {
    const heading = `${pluralise(unresolvedImports.length, "local import")} could not be resolved`;
    groups.push({ heading, paths: unresolvedImports.map(describeImport) });
  }
  const lines = groups.map(({ heading, paths }) => {
    const rest = paths.length > maxPaths ? ` and ${formatNumber(paths.length - maxPaths)} more` : "";
    return `${heading}: ${paths.slice(0, maxPaths).join(", ")}${rest}`;
  });
  lines.unshift(...report.problems.slice(0, maxPaths).map((problem) => `Warning: ${problem}`));
  if (complete && files === 0) lines.unshift(explainEmptyIndex(report, root));
  return report.problems.length > maxPaths || groups.some(({ paths }) => paths.length > maxPaths)
    ? [...lines, "The status lists them all with `all_skipped` (--all-skipped)."]
    : lines;
}

/** Explains why a finished scan indexed no files. */
export function explainEmptyIndex({ skipped }: IndexReport, root: string): string {
  if (skipped.length === 0) return `Nothing is indexed, as ${root} holds no files with text. Check the folder.`;
  const reasons = groupByReason(skipped).map(([reason, paths]) => `${reason}: ${formatNumber(paths.length)}`);
  return `Nothing is indexed, as all of ${root} was skipped (${reasons.join("; ")}). A \`!pattern\` in .memignore re-includes ignored files.`;
}

function groupByReason(skips: Skip[]): [reason: string, paths: string[]][] {
  return [...groupBy(skips, ({ reason }) => reason)].map(([reason, group]) => [reason, group.map(({ path }) => path)]);
}
