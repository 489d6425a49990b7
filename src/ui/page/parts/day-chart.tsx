/** Draws a card with a stacked bar chart, one bar for each day. */

import { useEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { useSize } from "../hooks.ts";
import { Panel } from "./controls.tsx";

interface DayChartProps {
  title: string;
  /** Each day's start in UTC, in epoch milliseconds. */
  days: number[];
  /** The values of each series by day. The first series is drawn lowest. */
  series: Record<string, (number | null)[]>;
  format(value: number): string;
}

const HEIGHT = 140;
const FONT = "11px system-ui, sans-serif";
const DAY_FORMAT = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });

export function DayChart({ title, days, series, format }: DayChartProps) {
  const [{ width }, ref] = useSize();
  const plot = useRef<HTMLDivElement>(null);
  const [hovered, setHovered] = useState<number>();
  const themeChanges = useThemeChanges();
  const formatDay = (index: number): string => (index in days ? DAY_FORMAT.format(days[index]) : "");

  useEffect(() => {
    if (width === 0) return;
    const target = plot.current!;
    const layers = Object.values(series);
    // Each layer is drawn as tall as the stack up to it, and the lower ones over it.
    const stacks = layers.map((_, top) =>
      days.map((_, index) => layers.slice(0, top + 1).reduce((sum, layer) => sum + (layer[index] ?? 0), 0)),
    );
    const bars = stacks.map((_, index) => ({
      ...{ fill: resolveColour(target, `--series-${index}`), width: 0, points: { show: false } },
      paths: uPlot.paths.bars!({ size: [0.7, 28] }),
    }));
    const axis = { stroke: resolveColour(target, "--muted"), font: FONT, ticks: { show: false }, gap: 4 };
    const grid = { stroke: resolveColour(target, "--line"), width: 1 };
    const options: uPlot.Options = {
      ...{ width, height: HEIGHT, padding: [8, 12, 0, 0], legend: { show: false } },
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      scales: {
        x: { time: false, range: [-0.5, days.length - 0.5] },
        y: { range: (_, _min, max) => [0, max * 1.05 || 1] },
      },
      axes: [
        {
          ...axis,
          size: 22,
          space: 56,
          incrs: [1, 2, 7, 14, 28, 91, 364],
          grid: { show: false },
          values: (_, ticks) => ticks.map(formatDay),
        },
        { ...axis, size: 48, space: 28, grid, values: (_, ticks) => ticks.map(format) },
      ],
      series: [{}, ...bars.toReversed()],
      hooks: { setCursor: [({ cursor }) => setHovered(cursor.idx ?? undefined)] },
    };
    const chart = new uPlot(options, [days.map((_, index) => index), ...stacks.toReversed()], target);
    return () => chart.destroy();
  }, [width, themeChanges, JSON.stringify([days[0], series])]);

  const day = hovered ?? Object.values(series)[0]!.findLastIndex((value) => value !== null);
  return (
    <Panel card title={title}>
      <div ref={ref} class="day-chart">
        <div ref={plot} role="img" aria-label={`${title} by day`} />
        <p class="legend row wrap">
          <span>{formatDay(day)}</span>
          {Object.entries(series).map(([name, values], layer) => (
            <span key={name} class="legend-item row">
              <span class="swatch" style={{ background: `var(--series-${layer})` }} />
              <b>{format(values[day] ?? 0)}</b>
              {name}
            </span>
          ))}
        </p>
      </div>
    </Panel>
  );
}

/** A canvas cannot read CSS variables. */
function resolveColour(element: HTMLElement, variable: string): string {
  element.style.color = `var(${variable})`;
  return getComputedStyle(element).color;
}

function useThemeChanges(): number {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const increment = (): void => setChanges((count) => count + 1);
    const [media, observer] = [matchMedia("(prefers-color-scheme: dark)"), new MutationObserver(increment)];
    media.addEventListener("change", increment);
    observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    return () => {
      media.removeEventListener("change", increment);
      observer.disconnect();
    };
  }, []);
  return changes;
}
