/** Computes summary statistics, and prints the benchmarks' tables. */

export { groupBy } from "../src/util/collections.ts";

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Returns the value below which `share` of the values lie; 0.5 gives the median. */
export function quantile(values: number[], share: number): number {
  return (
    values.toSorted((left, right) => left - right)[Math.min(values.length - 1, Math.floor(values.length * share))] ??
    Number.NaN
  );
}

/** Prints a Markdown table. Numbers get three decimals. */
export function printTable(heading: string[], rows: (string | number)[][]): void {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? cell.toFixed(3) : cell)));
  const widths = heading.map((title, at) => Math.max(title.length, ...cells.map((row) => row[at]?.length ?? 0)));
  const line = (row: string[]): string => `| ${row.map((cell, at) => cell.padEnd(widths[at]!)).join(" | ")} |`;
  console.log([line(heading), line(widths.map((width) => "-".repeat(width))), ...cells.map(line), ""].join("\n"));
}
