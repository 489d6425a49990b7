/** Traces the impact of the uncommitted diff, or of one definition or file that it removes. */

import { isFileNodeKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { lookAtChanges, type SecondLook } from "../../graph/trace/doubts.ts";
import { currentComparison, editsOf } from "../../graph/trace/edits.ts";
import { withRemainingReferences } from "../../graph/trace/remaining-references.ts";
import { lookAtRemovals } from "../../graph/trace/removal-doubts.ts";
import { type FileRemovals, listRemovals, type Removal } from "../../graph/trace/removals.ts";
import {
  type ComparedFile,
  diffAgainstHead,
  isCode,
  isDeleted,
  type UncommittedChanges,
} from "../../graph/trace/uncommitted.ts";
import type { IndexView } from "../../index/view.ts";
import { categoryOf, detectLanguage } from "../../parse/languages.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { pluralise } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import { type ImpactDetails, traceImpact } from "./impact.ts";
import { printable, type RemovalReport, writeRemovals } from "./removals.ts";
import { missingName, removalsNamed } from "./removed-symbol.ts";
import { MAX_LIST_SHARE, type TraceReport } from "./report.ts";

export interface ChangeDetails {
  /** For the uncommitted diff: every file that differs from the last commit. */
  files?: Pick<ComparedFile, "path" | "status" | "from">[];
  /** The files that may differ in more than is reported. */
  uncompared?: { path: string; reason: string }[];
  removed?: RemovalReport[];
}

type Details = ChangeDetails & Partial<ImpactDetails>;

/** These are shares of the budget: for what was removed and who refers to it, and for all the lists of other files. */
const MAX_REMOVALS_SHARE = 0.45;
const MAX_FILES_SHARE = 0.25;

/** Holds the removals of a diff, since an answer is built again when it must leave room for notes. */
const cache = new WeakMap<UncommittedChanges, { generation: number; files: FileRemovals[]; removals: Removal[] }>();

/** Returns the uncommitted changes. With a `symbol`, it does so only if they may have removed that. */
export async function findUncommittedChanges(
  index: WorkspaceIndex,
  { settings, signal, runtime }: Call,
  symbol?: string,
): Promise<UncommittedChanges | undefined> {
  const options = { parsers: runtime.parsers, settings, signal };
  if (!symbol) return diffAgainstHead(index, options);
  const about = index.read((view) => missingName(view, symbol));
  if (about === undefined) return undefined;
  // Without git, an unknown symbol is still only that.
  return diffAgainstHead(index, { ...options, about }).catch((error) => {
    if (error instanceof UserError) return undefined;
    throw error;
  });
}

/** Writes nothing and returns undefined if there is a `symbol` and the changes have not removed it. */
export function traceChanges(
  report: TraceReport,
  changes: UncommittedChanges,
  symbol?: string,
  depth?: number,
): Details | undefined {
  const { view } = report;
  const { files, removals } = removalsOf(view, changes);
  const tokens = report.tokensLeft;
  if (symbol) {
    const named = removalsNamed(view, removals, symbol);
    if (named.length === 0) return undefined;
    report.write("This was in the last commit, and the uncommitted changes have removed it.");
    const removed = writeRemovals(report, named, tokens * MAX_REMOVALS_SHARE);
    const look = lookAtRemovals(view, named, files);
    look.doubts.push(...describeUnsearched(changes), ...(report.isBehind ? ["the scan is not finished"] : []));
    return { removed, ...traceImpact(report, renamedFiles(view, named), look, depth) };
  }

  const edits = changes.changed.map((file) => editsOf(view, file));
  const successors = new Set(removals.flatMap(({ change, successor }) => (change === "unreachable" ? [] : successor)));
  const changed = new Set([
    ...edits.flatMap(({ edited }) => edited),
    ...files.flatMap(({ edited }) => edited),
    ...edits.flatMap(({ added }) => added),
  ]);
  const listed = [...changed].filter((key) => !successors.has(key) || isFileNodeKey(key));
  if (listed.length > 0)
    for (const key of report.writeList("Changed:", listed, tokens * MAX_LIST_SHARE, (key) => report.cite(key)))
      report.addNode(key);
  const removed = writeRemovals(report, removals, report.tokensLeft * MAX_REMOVALS_SHARE);
  const uncompared = listUncompared(view, changes);
  const isCovered = new Set(
    files
      .filter((file, at) => hasFindings(file) || Object.values(edits[at]!).flat().length > 0)
      .map(({ file }) => file),
  );
  writeOtherFiles(report, changes, isCovered, uncompared, tokens * MAX_FILES_SHARE);
  const details = {
    files: changes.changed.map(({ path, status, from }) => ({ path, status, from })),
    uncompared,
    removed,
  };

  const unseen = [
    ...uncompared.map(({ path }) => path).filter((path) => !view.snapshot.fileAt(path) || isCode(view, path)),
    ...changes.changed.filter((file) => isUnindexedCode(view, file)).map(({ path }) => path),
  ];
  if (changed.size + removals.length + unseen.length === 0) return { ...details, tests: [] };
  const look = joinLooks(lookAtRemovals(view, removals, files), lookAtChanges(view, [...changed], report.isBehind));
  if (unseen.length > 0) look.doubts.push(`the changes to ${pluralise(new Set(unseen).size, "file")} cannot be traced`);
  look.doubts.push(...describeUnsearched(changes));
  return { ...details, ...traceImpact(report, [...changed, ...renamedFiles(view, removals)], look, depth) };
}

function removalsOf(view: IndexView, changes: UncommittedChanges): { files: FileRemovals[]; removals: Removal[] } {
  const { generation } = view.snapshot;
  if (cache.get(changes)?.generation !== generation) {
    const files = listRemovals(view, changes.changed);
    cache.set(changes, { generation, files, removals: withRemainingReferences(view, files) });
  }
  return cache.get(changes)!;
}

function hasFindings({ whole, definitions, edited }: FileRemovals): boolean {
  return whole !== undefined || definitions.size + edited.length > 0;
}

/** Whatever imports a file at its new path has been edited to do so, and its tests should run. */
function renamedFiles(view: IndexView, removals: Removal[]): number[] {
  const keys = removals.flatMap(
    ({ entity, change, successor }) => (!entity && change === "renamed" && successor) || [],
  );
  return keys.filter((key) => codeGraph(view).nodeOf(key) !== undefined);
}

function isUnindexedCode(view: IndexView, file: ComparedFile): boolean {
  if (file.detail === "mode" || view.snapshot.fileAt(file.path) || !isCode(view, file.path)) return false;
  return !isDeleted(file) || !file.comparison;
}

function listUncompared(
  view: IndexView,
  { changed, uncompared }: UncommittedChanges,
): { path: string; reason: string }[] {
  const problems = changed.flatMap((file) => {
    const isStale = file.comparison && !currentComparison(view, file);
    const reason = isStale ? "it changed again meanwhile" : file.problem;
    return reason !== undefined && isCode(view, file.path) ? [{ path: file.path, reason }] : [];
  });
  return [...uncompared, ...problems];
}

/** Names every file that `covered` lacks, so that the answer is empty only when git's is. */
function writeOtherFiles(
  report: TraceReport,
  { changed, conflicted, stagedOnly, outsideGit, nested }: UncommittedChanges,
  covered: Set<ComparedFile>,
  uncompared: { path: string; reason: string }[],
  tokens: number,
): void {
  const { view } = report;
  const titleOf = (file: ComparedFile): string | undefined => {
    if (file.detail === "still on disk") return "Deleted from git, but still on disk:";
    if (file.detail === "mode") return "Changed in mode alone:";
    if (covered.has(file)) return undefined;
    if (file.detail === "submodule") return "Submodules at another commit:";
    if (!view.snapshot.fileAt(file.path)) return "Changed, but not indexed:";
    return isCode(view, file.path) ? "Changed in line ends or encoding alone:" : "Changed, but not code:";
  };
  const lists = [
    ["In conflict:", conflicted.map(printable)],
    ...[...groupBy(changed, titleOf)].map(
      ([title, files]) => [title, files.map(({ path }) => printable(path))] as const,
    ),
    ["Staged, but on disk as in the last commit:", stagedOnly.map(printable)],
    ["Untracked, as repositories of their own:", nested.map(printable)],
    ["Not compared:", uncompared.map(({ path, reason }) => `${printable(path)} (${printable(reason)})`)],
    ["Not compared, as git ignores them or they are in no repository:", outsideGit],
  ] as const;
  if (changed.length + conflicted.length + stagedOnly.length === 0) {
    const isCertain = uncompared.length + outsideGit.length === 0;
    report.write(`${isCertain ? "Nothing" : "Nothing that was compared"} differs from the last commit.`);
  }
  const filled = lists.filter(([title, paths]) => title !== undefined && paths.length > 0);
  const end = report.tokensLeft - tokens;
  for (const [at, [title, paths]] of filled.entries())
    report.writeList(title!, [...paths], (report.tokensLeft - end) / (filled.length - at), String);
}

function describeUnsearched({ notCheckedOut }: UncommittedChanges): string[] {
  const count = notCheckedOut.filter((path) => categoryOf(detectLanguage(path, "")) === "code").length;
  return count > 0 ? [`the sparse checkout leaves out ${pluralise(count, "file")} of code`] : [];
}

function joinLooks(removed: SecondLook, changed: SecondLook): SecondLook {
  const all = [...removed.mentions.found, ...changed.mentions.found];
  const distinct = [...groupBy(all, ({ path, line }) => `${path}:${line}`).values()].map(([first]) => first!);
  const found = sortByWeight(distinct, ({ kind }) => Number(kind === "code"));
  return {
    ...removed,
    mentions: {
      found,
      unread: Math.max(removed.mentions.unread, changed.mentions.unread),
      unreadDocuments: Math.max(removed.mentions.unreadDocuments ?? 0, changed.mentions.unreadDocuments ?? 0),
    },
    entryPoint: removed.entryPoint ?? changed.entryPoint,
    doubts: [...new Set([...removed.doubts, ...changed.doubts])],
  };
}
