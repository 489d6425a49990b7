/** `scan_workspace` indexes what has changed. */

import * as z from "zod";
import { completesBy } from "../async/deadline.ts";
import { syncGraph } from "../graph/linking.ts";
import { parseFailures, requestRetries } from "../scan/retries.ts";
import type { ScanChanges } from "../scan/scan.ts";
import { formatNumber } from "../util/format.ts";
import type { Workspace } from "../workspace/identity.ts";
import { defineOperation } from "./core/operation.ts";
import { describeContents, describeOmissions, type IndexReport, reportIndex } from "./reports/index-contents.ts";

interface ScanResult extends IndexReport, ScanChanges {
  workspace: Workspace;
  /** The time until the workspace was searchable, with its graph. */
  seconds: number;
  notices: string[];
  /** The reason why `VECTOR_STORE=chroma` cannot be honoured, if there is one. */
  error?: string;
}

const MAX_WAIT_MS = 45_000;

export const scanWorkspace = defineOperation({
  tool: {
    name: "scan_workspace",
    description:
      "Index what changed; reports counts and skipped files. Rarely needed: questions keep the index current.",
    effect: "write",
  },
  command: { name: "scan", summary: "Index a project, or what has changed in it", arguments: { workspace: "path" } },
  input: {
    force: z.boolean().optional().describe("Re-index every file"),
    force_refresh_brief: z.boolean().optional().describe("Also rewrite the brief"),
  },

  async run({ force = false, force_refresh_brief }, call): Promise<ScanResult> {
    const { runtime, settings } = call;
    const startedAt = Date.now();
    const opened = await call.open();
    const { workspace, index } = opened;
    const deadline = runtime.serverMode ? startedAt + MAX_WAIT_MS : Number.POSITIVE_INFINITY;
    if (index.read(({ database }) => parseFailures(database).size > 0)) requestRetries(index.file.open());
    const hasEnded = await index.scanner.scanAll(force, deadline, call);
    if (hasEnded) await completesBy(syncGraph(index, call.signal), deadline);
    const seconds = (Date.now() - startedAt) / 1000;
    const changes = hasEnded ? index.scanner.takeChanges() : { added: 0, updated: 0, removed: 0 };

    const notices: string[] = [];
    if (force_refresh_brief)
      notices.push(hasEnded ? await refreshBrief() : "Call update_brief once the scan has ended.");
    if (!runtime.serverMode) await opened.finishScan(call.onProgress);
    const problem = runtime.vectorStore.problem(opened);
    const error = settings.VECTOR_STORE === "chroma" ? problem : undefined;
    if (problem && !error) notices.push(problem);
    const report = reportIndex(index);
    return { workspace, ...report, complete: hasEnded && report.complete, ...changes, seconds, notices, error };

    async function refreshBrief(): Promise<string> {
      return (await runtime.briefs.regenerate(workspace, index, call)).problem ?? "The brief was rewritten.";
    }
  },

  text(result) {
    const { workspace, added, updated, removed, progress, notices, error } = result;
    const changes = `${formatNumber(added)} added, ${formatNumber(updated)} updated, ${formatNumber(removed)} removed`;
    const counts = progress
      ? `${formatNumber(progress.done)} of ${formatNumber(progress.total)} files`
      : "listing files";
    const headline = result.complete
      ? `Scanned ${workspace.name} in ${result.seconds.toFixed(1)} s: ${describeContents(result)}. ${changes}.`
      : `Still scanning ${workspace.name} (${counts}). It continues: ask questions now, or check progress with get_status.`;
    const omissions = describeOmissions(result, workspace.path, false);
    return [headline, ...omissions, ...notices, ...(error ? [error] : [])].join("\n");
  },
  failed: ({ error }) => error !== undefined,
});
