/** `get_status` reports what is stored, how fresh it is, and what models have cost. It never scans. */

import * as z from "zod";
import { describeModels } from "../llm/models.ts";
import { reportUsage, type UsageTotals } from "../llm/usage.ts";
import { describeCounts } from "../notes/report.ts";
import { countNotes } from "../notes/table.ts";
import { packageVersion } from "../process/package.ts";
import { describeSettingWarning } from "../setup/checks/settings.ts";
import { errorMessage } from "../util/errors.ts";
import { formatNumber, pluralise } from "../util/format.ts";
import type { EmbeddingStatus } from "../vectors/remote/remote-vectors.ts";
import type { VectorStatus } from "../vectors/store.ts";
import type { Workspace } from "../workspace/identity.ts";
import { listWorkspaces } from "../workspace/registry.ts";
import type { Call } from "./core/call.ts";
import { defineOperation } from "./core/operation.ts";
import {
  describeContents,
  describeOmissions,
  describeRoles,
  type IndexReport,
  reportIndex,
} from "./reports/index-contents.ts";

export interface StatusResult {
  version: string;
  dataFolder: string;
  /** The workspace, or undefined when none was given and there is no default. */
  workspace?: Workspace;
  /** The state of the index, or undefined until the workspace is first scanned. */
  index?: IndexReport & { scanning: boolean; watching: boolean; failure?: string };
  vectors?: VectorStatus & { model: string; embedder: EmbeddingStatus };
  /** The numbers of notes and documents, including archived ones. */
  saved?: { notes: number; documents: number };
  models: string;
  /** What is doubtful in the settings files, such as a misspelt name. */
  warnings: string[];
  /** The model usage of `workspace`, or of all workspaces when that is undefined. */
  usage: UsageTotals;
  workspaces: Workspace[];
  allSkipped: boolean;
}

const MAX_LISTED_OTHERS = 20;
const CHROMA_STATES: Record<NonNullable<VectorStatus["waitingFor"]>, string> = {
  index: "waits for the scan or the embedder to finish",
  "running sync": "is catching up",
  "next sync": "is behind, until the next scan or a question to a server",
  "faster answers": "is in sync but has answered too slowly, and is left out for a while",
};

export const status = defineOperation({
  tool: {
    name: "get_status",
    description: "Workspaces, index freshness, skipped files, vector store, models, tokens and cost.",
    effect: "read",
  },
  command: { name: "status", summary: "Show workspaces, freshness, skipped files, the vector store and models" },
  input: { all_skipped: z.boolean().optional().describe("List every skipped file") },

  async run({ all_skipped = false }, call): Promise<StatusResult> {
    const { settings, memory } = call;
    const workspaces = listWorkspaces(memory);
    const workspace = await call.workspaceIfAny();
    return {
      version: packageVersion(),
      dataFolder: settings.CODE_MEMORY_HOME,
      workspace,
      ...(workspace && workspaces.some(({ id }) => id === workspace.id) ? await indexStatus(call, workspace) : {}),
      saved: workspace && countNotes({ memory, workspaceId: workspace.id }),
      models: describeModels(settings),
      warnings: settings.warnings.map(describeSettingWarning),
      usage: reportUsage(memory, { workspaceId: workspace?.id }).total,
      workspaces,
      allSkipped: all_skipped,
    };
  },

  text(status) {
    const { workspace, index, vectors, saved } = status;
    const others = status.workspaces.filter(({ id }) => id !== workspace?.id);
    const more =
      others.length > MAX_LISTED_OTHERS ? [`- and ${formatNumber(others.length - MAX_LISTED_OTHERS)} more`] : [];
    return [
      workspace
        ? `Workspace: ${describeWorkspace(workspace)}`
        : "No workspace was found. Give a project's folder as `workspace`.",
      ...(workspace ? describeIndex(workspace, index, status.allSkipped) : []),
      ...(vectors ? [`Vectors: ${describeVectors(vectors)}`, ...describeEmbedder(vectors.embedder)] : []),
      ...(saved ? [`Saved: ${describeCounts(saved)}`] : []),
      `Models: ${status.models}`,
      ...status.warnings.map((warning) => `Warning: ${warning}`),
      `Usage: ${describeUsage(status.usage)}`,
      `Data folder: ${status.dataFolder} (code-memory ${status.version})`,
      ...(others.length > 0 ? [workspace ? "Other workspaces:" : "Workspaces:"] : []),
      ...others.slice(0, MAX_LISTED_OTHERS).map((other) => `- ${describeWorkspace(other)}`),
      ...more,
    ].join("\n");
  },
  failed: ({ vectors }) => vectors?.setting === "chroma" && vectors.problem !== undefined,
});

async function indexStatus({ runtime }: Call, workspace: Workspace): Promise<Pick<StatusResult, "index" | "vectors">> {
  const opened = runtime.open(workspace);
  const { file, scanner } = opened.index;
  if (!file.exists()) return {};
  const vectors = {
    ...(await runtime.vectorStore.status(opened)),
    model: opened.vectors().model,
    embedder: opened.remote.status(),
  };
  const failure = scanner.failure === undefined ? undefined : errorMessage(scanner.failure);
  return {
    index: { ...reportIndex(opened.index), scanning: scanner.isScanning, watching: scanner.isWatching, failure },
    vectors,
  };
}

function describeWorkspace({ name, path, id }: Workspace): string {
  return `${name}, ${path} (${id.slice(0, 8)})`;
}

function describeIndex({ path }: Workspace, index: StatusResult["index"], allSkipped: boolean): string[] {
  if (index === undefined) return ["Index: not scanned yet. The first question scans it."];
  return [
    `Index: ${describeContents(index)}`,
    ...(index.files > 0 ? [`Roles: ${describeRoles(index)}`] : []),
    `Freshness: ${describeFreshness(index)}`,
    ...describeOmissions(index, path, allSkipped),
  ];
}

function describeFreshness(index: NonNullable<StatusResult["index"]>): string {
  const { progress, scanning, failure } = index;
  const counts = progress ? ` (${formatNumber(progress.done)} of ${formatNumber(progress.total)} files)` : "";
  if (failure !== undefined) return `the last scan failed${counts}: ${failure}`;
  if (!index.complete)
    return scanning ? `partial, still scanning${counts}` : `partial${counts}; the next question or scan resumes it`;
  if (scanning) return `scanned at ${index.scannedAt}; checking for changes now`;
  return index.watching
    ? "up to date, watching for changes"
    : `scanned at ${index.scannedAt}; each question checks for changes first`;
}

function describeVectors(vectors: NonNullable<StatusResult["vectors"]>): string {
  const { setting, store, server, url, records, level: isInSync, waitingFor, problem, model } = vectors;
  const chroma = `${server} Chroma${url ? ` at ${url}` : ""}`;
  if (setting === "sqlite") return `exact scan (VECTOR_STORE=sqlite); model ${model}`;
  if (problem !== undefined) return `exact scan; model ${model}. ${problem}`;
  if (store === "chroma") return `${chroma}, in sync with ${pluralise(records ?? 0, "vector")}; model ${model}`;
  const state = waitingFor
    ? CHROMA_STATES[waitingFor]
    : `is not running${isInSync ? ", and its collection is in sync" : ""}`;
  return `exact scan while the ${chroma} ${state}; model ${model}`;
}

function describeEmbedder({ provider, model, progress, problem }: EmbeddingStatus): string[] {
  if (provider === "builtin") return [];
  const counts = progress ? `, ${formatNumber(progress.done)} of ${pluralise(progress.total, "passage")} embedded` : "";
  return [`Embedder: ${provider}${model ? ` ${model}` : ""}${counts}${problem ? `. ${problem}` : ""}`];
}

function describeUsage({ calls, inputTokens, outputTokens, cacheHitRate, costUsd }: UsageTotals): string {
  if (calls === 0) return "no model calls";
  const tokens = `${formatNumber(inputTokens)} tokens in (${Math.round(cacheHitRate * 100)}% cache hits), ${formatNumber(outputTokens)} out`;
  return `${pluralise(calls, "model call")}, ${tokens}, $${costUsd.toFixed(4)}`;
}
