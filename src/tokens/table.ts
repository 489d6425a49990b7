/**
 * Stores the ranks of the cl100k_base tokens as a hash table that is used straight from its file, without decoding.
 * The file holds the number of tokens, the slots, the offset of each token's bytes, and those bytes.
 */

import { packagePath } from "../process/package.ts";

export const TOKEN_TABLE_PATH = packagePath("dist", "tokens", "cl100k_base.bin");

const SLOT_COUNT = 2 ** 18;

export class TokenTable {
  /** Each slot holds a rank plus one, or zero when it is free. */
  private readonly slots: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly bytes: Uint8Array;

  constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    const tokenCount = new Uint32Array(buffer, byteOffset, 1)[0]!;
    this.slots = new Uint32Array(buffer, byteOffset + 4, SLOT_COUNT);
    this.starts = new Uint32Array(buffer, byteOffset + 4 * (1 + SLOT_COUNT), tokenCount + 1);
    const headerLength = 4 * (2 + SLOT_COUNT + tokenCount);
    this.bytes = new Uint8Array(buffer, byteOffset + headerLength, byteLength - headerLength);
  }

  /** Returns the rank of the token with these bytes, or -1 when there is none. */
  rankOf(text: Uint8Array, from: number, to: number): number {
    for (let slot = firstSlot(text, from, to); ; slot = (slot + 1) % SLOT_COUNT) {
      const rank = this.slots[slot]! - 1;
      if (rank < 0 || this.hasBytes(rank, text, from, to)) return rank;
    }
  }

  private hasBytes(rank: number, text: Uint8Array, from: number, to: number): boolean {
    const start = this.starts[rank]!;
    if (this.starts[rank + 1]! - start !== to - from) return false;
    for (let at = from; at < to; at++) if (text[at] !== this.bytes[start + at - from]) return false;
    return true;
  }
}

/** Returns the contents of the table's file. The tokens must be in the order of their ranks. */
export function compileTokenTable(tokens: Uint8Array[]): Buffer {
  const slots = new Uint32Array(SLOT_COUNT);
  const starts = new Uint32Array(tokens.length + 1);
  tokens.forEach((token, rank) => {
    let slot = firstSlot(token, 0, token.length);
    while (slots[slot] !== 0) slot = (slot + 1) % SLOT_COUNT;
    slots[slot] = rank + 1;
    starts[rank + 1] = starts[rank]! + token.length;
  });
  const header = [Uint32Array.of(tokens.length), slots, starts].map((words) => new Uint8Array(words.buffer));
  return Buffer.concat([...header, ...tokens]);
}

/** Hashes the bytes with FNV-1a. */
function firstSlot(text: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ text[at]!, 0x01000193);
  return (hash ^ (hash >>> 15)) & (SLOT_COUNT - 1);
}
