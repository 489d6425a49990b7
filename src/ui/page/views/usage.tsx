/** Shows tokens, cache hits and cost over time. */

import type { UsageGroup, UsageReport } from "../../../llm/usage.ts";
import { formatNumber } from "../../../util/format.ts";
import { formatCompact, formatPercent } from "../format.ts";
import { DescriptionList } from "../parts/controls.tsx";
import { DayChart } from "../parts/day-chart.tsx";
import { EmptyState } from "../parts/states.tsx";

const DAY_MS = 86_400_000;
const MIN_DAYS = 7;

export function Usage(report: UsageReport) {
  const { total, byModel, byDay } = report;
  if (total.calls === 0) {
    const text = "Search, the map and notes need none. Written answers and briefs are counted here.";
    return <EmptyState card icon="chart" title="No model calls in this period" text={text} />;
  }
  const stats = {
    Calls: formatNumber(total.calls),
    Tokens: formatCompact(total.inputTokens + total.outputTokens),
    "Cache hits": formatPercent(total.cacheHitRate),
    Cost: formatDollars(total.costUsd),
  };
  const days = listDays(report);
  const groups = new Map(byDay.map((group) => [Date.parse(group.name), group]));
  const daily = (value: (group: UsageGroup) => number): (number | null)[] =>
    days.map((day) => (groups.has(day) ? value(groups.get(day)!) : null));
  const tokens = {
    cached: daily(({ cachedTokens }) => cachedTokens),
    new: daily(({ inputTokens, cachedTokens }) => inputTokens - cachedTokens),
    out: daily(({ outputTokens }) => outputTokens),
  };
  const cacheHits = { "of input": daily(({ cacheHitRate }) => cacheHitRate) };
  const cost = { cost: daily(({ costUsd }) => costUsd) };
  return (
    <>
      <DescriptionList class="card stats" values={stats} />
      <div class="columns">
        <DayChart title="Tokens" days={days} series={tokens} format={formatCompact} />
        <DayChart title="Cache hits" days={days} series={cacheHits} format={formatPercent} />
        <DayChart title="Cost" days={days} series={cost} format={(value) => `$${Number(value.toPrecision(3))}`} />
      </div>
      <ModelTable models={byModel} />
    </>
  );
}

function ModelTable({ models }: { models: UsageGroup[] }) {
  return (
    <div class="card models">
      <table>
        <thead>
          <tr>
            {["Model", "Calls", "In", "Cached", "Out", "Cost"].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {models.map((model) => (
            <tr key={model.name}>
              <td>{model.name}</td>
              <td>{formatNumber(model.calls)}</td>
              <td>{formatCompact(model.inputTokens)}</td>
              <td>{formatPercent(model.cacheHitRate)}</td>
              <td>{formatCompact(model.outputTokens)}</td>
              <td>{formatDollars(model.costUsd)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function formatDollars(value: number): string {
  return `$${value.toFixed(value > 0 && value < 1 ? 4 : 2)}`;
}

/** Returns the start, in UTC, of every day of the period. */
function listDays({ from, to, byDay }: UsageReport): number[] {
  const last = Date.parse(to ?? byDay.at(-1)!.name);
  const length = Math.max(MIN_DAYS, (last - Date.parse(from ?? byDay[0]!.name)) / DAY_MS + 1);
  return Array.from({ length }, (_, index) => last - (length - 1 - index) * DAY_MS);
}
