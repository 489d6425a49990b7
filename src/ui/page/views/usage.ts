/** Tokens, cache hits and cost over time. */

import { type ComponentChildren, h, type VNode } from "preact";
import type { UsageGroup, UsageReport } from "../../../llm/usage.ts";
import { formatNumber } from "../../../util/format.ts";
import { el } from "../element.ts";
import { compact, dollars, percent } from "../format.ts";
import { panel } from "../parts/controls.ts";
import { DayChart } from "../parts/day-chart.ts";
import { emptyState } from "../parts/states.ts";

const DAY_MS = 86_400_000;
const FEWEST_DAYS = 7;

export function usage(report: UsageReport): ComponentChildren {
  const { total, byModel, byDay } = report;
  if (total.calls === 0) {
    const text = "Search, the map and notes need none. Written answers and briefs are counted here.";
    return el("div.card", emptyState("chart", "No model calls in this period", text));
  }
  const days = daysOf(report);
  const groups = new Map(byDay.map((group) => [Date.parse(group.name), group]));
  const daily = (value: (group: UsageGroup) => number): (number | null)[] =>
    days.map((day) => (groups.has(day) ? value(groups.get(day)!) : null));
  const chart = (title: string, format: (value: number) => string, series: Record<string, (number | null)[]>): VNode =>
    el("div.card", panel(title, h(DayChart, { title, days, format, series })));
  return [
    figures({
      Calls: formatNumber(total.calls),
      Tokens: compact(total.inputTokens + total.outputTokens),
      "Cache hits": percent(total.cacheHitRate),
      Cost: dollars(total.costUsd),
    }),
    el(
      "div.columns",
      chart("Tokens", compact, {
        cached: daily(({ cachedTokens }) => cachedTokens),
        new: daily(({ inputTokens, cachedTokens }) => inputTokens - cachedTokens),
        out: daily(({ outputTokens }) => outputTokens),
      }),
      chart("Cache hits", percent, { "of input": daily(({ cacheHitRate }) => cacheHitRate) }),
      chart("Cost", (value) => `$${Number(value.toPrecision(3))}`, { cost: daily(({ costUsd }) => costUsd) }),
    ),
    el("div.card.scrolls", modelTable(byModel)),
  ];
}

export function figures(values: Record<string, string>): VNode {
  return el(
    "dl.card.figures",
    Object.entries(values).map(([name, value]) => el("div", el("dt", name), el("dd", value))),
  );
}

/** Every day of the period, as its start in UTC. */
function daysOf({ from, to, byDay }: UsageReport): number[] {
  const last = Date.parse(to ?? byDay.at(-1)!.name);
  const length = Math.max(FEWEST_DAYS, (last - Date.parse(from ?? byDay[0]!.name)) / DAY_MS + 1);
  return Array.from({ length }, (_, at) => last - (length - 1 - at) * DAY_MS);
}

function modelTable(models: UsageGroup[]): VNode {
  const row = (tag: "th" | "td", cells: string[]): VNode =>
    el(
      "tr",
      cells.map((cell) => el(tag, cell)),
    );
  const rows = models.map(({ name, calls, inputTokens, outputTokens, cacheHitRate, costUsd }) =>
    row("td", [
      name,
      formatNumber(calls),
      compact(inputTokens),
      percent(cacheHitRate),
      compact(outputTokens),
      dollars(costUsd),
    ]),
  );
  return el(
    "table.models",
    el("thead", row("th", ["Model", "Calls", "In", "Cached", "Out", "Cost"])),
    el("tbody", rows),
  );
}
