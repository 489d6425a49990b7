/** `usage` reports the tokens, cache hits and cost of model calls. */

import * as z from "zod";
import { PERIODS, reportUsage, type UsageGroup, type UsageReport } from "../llm/usage.ts";
import { formatNumber } from "../util/format.ts";
import type { Workspace } from "../workspace/identity.ts";
import { defineOperation } from "./core/operation.ts";

export interface UsageResult extends UsageReport {
  /** The workspace reported on, or undefined when the report covers all workspaces. */
  workspace?: Workspace;
}

const COLUMNS = ["", "Calls", "Tokens in", "Cached", "Cache hits", "Tokens out", "Cost"];
const MAX_LISTED_DAYS = 31;

export const usageCommand = defineOperation({
  command: { name: "usage", summary: "Show the tokens, cache hits and cost of model calls" },
  input: {
    period: z.enum(PERIODS).optional().describe("The last 1, 7 or 30 days; by default, all"),
    from: z.string().optional().describe("The first day, as YYYY-MM-DD"),
    to: z.string().optional().describe("The last day, as YYYY-MM-DD"),
  },

  async run(filter, call): Promise<UsageResult> {
    const workspace = (call.givenWorkspace ?? call.runtime.workspaceFlag) ? await call.workspace() : undefined;
    return { workspace, ...reportUsage(call.memory, { ...filter, workspaceId: workspace?.id }) };
  },

  text({ workspace, from, to, total, byWorkspace, byModel, byPurpose, byDay }) {
    const scope = [`for ${workspace?.name ?? "all workspaces"}`, from && `from ${from}`, to && `to ${to}`];
    const heading = `model calls ${scope.filter(Boolean).join(" ")}`;
    if (total.calls === 0) return `No ${heading}.`;
    const rows = [
      COLUMNS,
      formatRow({ ...total, name: "Total" }),
      ...formatSection("By model", byModel),
      ...(workspace ? [] : formatSection("By workspace", byWorkspace)),
      ...formatSection("By purpose", byPurpose),
      ...formatSection(
        byDay.length > MAX_LISTED_DAYS ? `By day (the latest ${MAX_LISTED_DAYS})` : "By day",
        byDay.slice(-MAX_LISTED_DAYS),
      ),
    ];
    return [`The ${heading}:`, "", ...alignColumns(rows)].join("\n");
  },
});

function formatSection(title: string, groups: UsageGroup[]): string[][] {
  return [[title], ...groups.map((group) => formatRow({ ...group, name: `  ${group.name}` }))];
}

function formatRow(group: UsageGroup): string[] {
  const { name, calls, inputTokens, cachedTokens, cacheHitRate, outputTokens, costUsd } = group;
  const counts = [calls, inputTokens, cachedTokens].map(formatNumber);
  return [name, ...counts, `${Math.round(cacheHitRate * 100)}%`, formatNumber(outputTokens), `$${costUsd.toFixed(4)}`];
}

function alignColumns(rows: string[][]): string[] {
  const widths = COLUMNS.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}
