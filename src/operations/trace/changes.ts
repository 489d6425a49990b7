/** Traces the impact of the uncommitted diff. */

import { fileNodeKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { changedKeys, diffAgainstHead, type UncommittedChanges } from "../../graph/trace/uncommitted.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import type { Call } from "../core/call.ts";
import { type ImpactDetails, traceImpact } from "./impact.ts";
import { MAX_LIST_SHARE, type TraceReport } from "./report.ts";

export function findUncommittedChanges(index: WorkspaceIndex, { settings, signal }: Call): Promise<UncommittedChanges> {
  const { root, paths } = index.read(({ root, snapshot }) => ({
    root,
    paths: [...snapshot.files.values()].map(({ path }) => path).sort(),
  }));
  return diffAgainstHead(root, paths, settings.MAX_FILE_BYTES, signal);
}

export function traceChanges(report: TraceReport, changes: UncommittedChanges, depth?: number): Partial<ImpactDetails> {
  const { view } = report;
  const graph = codeGraph(view);
  const isCode = ({ path }: { path: string }): boolean =>
    graph.nodeOf(fileNodeKey(view.snapshot.fileAt(path)?.id ?? 0)) !== undefined;
  const roots = changedKeys(view, { ...changes, edited: changes.edited.filter(isCode) });
  const others = changes.edited.filter((change) => !isCode(change)).map(({ path }) => path);
  const tokens = report.tokensLeft * MAX_LIST_SHARE;
  if (roots.length === 0) report.write("No code that is still there differs from the last commit.");
  else for (const key of report.writeList("Changed:", roots, tokens, (key) => report.cite(key))) report.addNode(key);
  if (changes.deleted.length > 0)
    report.writeList("Deleted, so their users cannot be traced:", changes.deleted, tokens / 2, String);
  if (others.length > 0) report.writeList("Changed, but not code:", others, tokens / 2, String);
  return roots.length === 0 ? { tests: [] } : traceImpact(report, roots, depth);
}
