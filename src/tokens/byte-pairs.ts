/** Applies byte-pair encoding to one piece of text. A heap keeps it fast on a long run, such as a line of base64. */

import type { TokenTable } from "./table.ts";

/** A candidate merge is one number, `rank * POSITIONS + start`, so that merges sort by rank and then by position. */
const POSITIONS = 2 ** 32;

/** Returns the offset at which each of the piece's tokens ends. */
export function tokenEnds(piece: Uint8Array, table: TokenTable): number[] {
  const length = piece.length;
  if (table.rankOf(piece, 0, length) >= 0) return [length];

  // The parts form a linked list, each known by the offset at which it starts.
  const next = Array.from({ length }, (_, start) => start + 1);
  const previous = Array.from({ length }, (_, start) => start - 1);
  const pairRanks = new Array<number>(length);
  const merges: number[] = [];
  const rankPairAt = (start: number): void => {
    const middle = next[start]!;
    const rank = middle < length ? table.rankOf(piece, start, next[middle]!) : -1;
    pairRanks[start] = rank;
    if (rank >= 0) heapPush(merges, rank * POSITIONS + start);
  };

  for (let start = 0; start < length; start++) rankPairAt(start);
  while (merges.length > 0) {
    const merge = heapPop(merges);
    const start = merge % POSITIONS;
    const isOutdated = pairRanks[start] !== (merge - start) / POSITIONS;
    if (isOutdated) continue;
    const absorbed = next[start]!;
    const end = next[absorbed]!;
    pairRanks[absorbed] = -1;
    next[start] = end;
    if (end < length) previous[end] = start;
    rankPairAt(start);
    if (start > 0) rankPairAt(previous[start]!);
  }

  const ends: number[] = [];
  for (let start = 0; start < length; start = next[start]!) ends.push(next[start]!);
  return ends;
}

function heapPush(heap: number[], value: number): void {
  let at = heap.length;
  for (; at > 0 && heap[(at - 1) >> 1]! > value; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1]!;
  heap[at] = value;
}

function heapPop(heap: number[]): number {
  const min = heap[0]!;
  const last = heap.pop()!;
  if (heap.length === 0) return min;
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1]! < heap[child]!) child++;
    if (heap[child]! >= last) break;
    heap[at] = heap[child]!;
    at = child;
  }
  heap[at] = last;
  return min;
}
