/** Counts and formats the share of a measure's cases that pass. */

export interface Share {
  passed: number;
  total: number;
}

/** Receives the words of one line of `--misses`. */
export type MissLog = (...words: string[]) => void;

export function shareOf<Item>(items: Item[], passes: (item: Item) => boolean): Share {
  return { passed: items.filter(passes).length, total: items.length };
}

export function formatShare({ passed, total }: Share): string {
  return total === 0 ? "" : `${((100 * passed) / total).toFixed(1)}% of ${total.toLocaleString("en")}`;
}
