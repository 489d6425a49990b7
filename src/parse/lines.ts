/** Turns offsets into line numbers. */

/** Returns a function that gives the line, counted from 1, on which an offset lies. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
  return (offset) => countWhile(starts, (start) => start <= offset);
}

/** Counts, by binary search, the items that pass a test. It must hold for a leading run of them and for no others. */
export function countWhile<Item>(items: Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
