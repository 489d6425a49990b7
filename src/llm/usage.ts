/** Records every model call, and reports on the calls. Days are those of the machine's time zone. */

import { logError } from "../process/log.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import type { CallUsage } from "./chat-model.ts";

export const PERIODS = ["today", "week", "month", "all"] as const;

export type CallPurpose = "answer" | "brief";

export interface UsageFilter {
  workspaceId?: string;
  /** A week is the last 7 days and a month the last 30, today included. Dates, if given, take its place. */
  period?: (typeof PERIODS)[number];
  /** The first and the last day to include, as `YYYY-MM-DD`. */
  from?: string;
  to?: string;
}

export interface UsageTotals extends CallUsage {
  calls: number;
  /** The share of the cloud's input tokens that came from its cache. Ollama does not report its own. */
  cacheHitRate: number;
}

/** Holds the totals of one workspace, model, purpose or day. */
export interface UsageGroup extends UsageTotals {
  name: string;
}

export interface UsageReport {
  from?: string;
  to?: string;
  total: UsageTotals;
  byWorkspace: UsageGroup[];
  byModel: UsageGroup[];
  byPurpose: UsageGroup[];
  /** The totals of each day that has calls, oldest first. */
  byDay: UsageGroup[];
}

const PERIOD_DAYS = { today: 1, week: 7, month: 30 };

const TOTALS = `count(*) AS calls, total(input_tokens) AS inputTokens, total(cached_tokens) AS cachedTokens,
  total(output_tokens) AS outputTokens, total(cost_usd) AS costUsd,
  coalesce(total(cached_tokens) / total(input_tokens) FILTER (WHERE provider <> 'ollama'), 0) AS cacheHitRate`;
const DAY = "date(at, 'localtime')";
const MATCHING_CALLS = `usage LEFT JOIN workspaces ON workspaces.id = workspace_id
  WHERE (:workspaceId IS NULL OR workspace_id = :workspaceId)
    AND (:from IS NULL OR ${DAY} >= :from) AND (:to IS NULL OR ${DAY} <= :to)`;

/** Records a call. A failure is only logged, since the text has been paid for. */
export function recordUsage(
  memory: Database,
  call: CallUsage & { workspaceId: string; purpose: CallPurpose; provider: string; model: string },
  at = new Date(),
): void {
  try {
    sql(
      memory,
      `INSERT INTO usage (at, workspace_id, purpose, provider, model, input_tokens, cached_tokens, output_tokens, cost_usd)
       VALUES (:at, :workspaceId, :purpose, :provider, :model, :inputTokens, :cachedTokens, :outputTokens, :costUsd)`,
    ).run({ ...call, at: at.toISOString() });
  } catch (error) {
    logError("cannot record a model call", error);
  }
}

export function reportUsage(memory: Database, filter: UsageFilter = {}): UsageReport {
  const { from, to } = datesOf(filter);
  const parameters = { workspaceId: filter.workspaceId ?? null, from: from ?? null, to: to ?? null };
  const groupBy = (key: string, name = key, order = "costUsd DESC, calls DESC, 1"): UsageGroup[] =>
    sql<UsageGroup>(
      memory,
      `SELECT ${name} AS name, ${TOTALS} FROM ${MATCHING_CALLS} GROUP BY ${key} ORDER BY ${order}`,
    ).all(parameters);
  return {
    from,
    to,
    total: sql<UsageTotals>(memory, `SELECT ${TOTALS} FROM ${MATCHING_CALLS}`).get(parameters)!,
    byWorkspace: groupBy("workspace_id", "coalesce(workspaces.path, 'forgotten workspace ' || workspace_id)"),
    byModel: groupBy("model"),
    byPurpose: groupBy("purpose"),
    byDay: groupBy(DAY, DAY, "1"),
  };
}

function datesOf({ period = "all", from, to }: UsageFilter): { from?: string; to?: string } {
  for (const date of [from, to]) {
    if (date !== undefined && !isDate(date)) throw new UserError(`"${date}" is not a date. Use the form 2026-01-31.`);
  }
  if (from !== undefined && to !== undefined && from > to) {
    throw new UserError(`The first date, ${from}, is after the last, ${to}. Swap them.`);
  }
  if (from !== undefined || to !== undefined || period === "all") return { from, to };
  return { from: daysAgo(PERIOD_DAYS[period] - 1), to: daysAgo(0) };
}

function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

function daysAgo(days: number): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - days)).toISOString().slice(0, 10);
}
