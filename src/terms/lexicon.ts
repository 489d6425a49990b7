/** Gives terms integer ids, and finds a text's terms without allocating a string per word. It agrees with `termsOf`. */

import { getOrCreate } from "../util/collections.ts";
import { isAscii, termsOfWord, wordsOf } from "./terms.ts";

/** A slot holds a word's two hashes, and the start and end of its terms in `wordTerms`. */
const STRIDE = 4;
const INITIAL_SLOTS = 1 << 12;
const IS_WORD_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

export class Lexicon {
  /** The terms, indexed by their ids. */
  readonly terms: string[] = [];
  private readonly ids = new Map<string, number>();
  private readonly wordTerms: number[] = [];
  private slots = new Int32Array(INITIAL_SLOTS * STRIDE);
  private wordCount = 0;

  idOf(term: string): number {
    return getOrCreate(this.ids, term, () => this.terms.push(term) - 1);
  }

  /** Appends the ids of the text's terms to `found`, in order and with repeats. */
  appendTermIds(text: string, found: number[]): void {
    if (!isAscii(text)) {
      for (const word of wordsOf(text)) for (const term of termsOfWord(word)) found.push(this.idOf(term));
      return;
    }
    for (let at = 0; at < text.length; at++) {
      if (IS_WORD_CHARACTER[text.charCodeAt(at)] === 0) continue;
      const start = at;
      // Two 32-bit hashes stand for the word: a collision of both is less likely than a fault in memory.
      let first = 0x811c9dc5 | 0;
      let second = 0;
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (IS_WORD_CHARACTER[code] === 0) break;
        first = Math.imul(first ^ code, 0x01000193);
        second = (Math.imul((second << 13) | (second >>> 19), 0x5bd1e995) + code) | 0;
      }
      let slot = slotOf(this.slots, first, second);
      if (this.slots[slot + 2] === 0) slot = this.addWord(text.slice(start, at), first, second);
      for (let next = this.slots[slot + 2]! - 1; next < this.slots[slot + 3]!; next++)
        found.push(this.wordTerms[next]!);
    }
  }

  private addWord(word: string, first: number, second: number): number {
    if (++this.wordCount * STRIDE * 2 > this.slots.length) this.grow();
    // The start counts from 1, so that 0 marks a free slot.
    const start = this.wordTerms.length + 1;
    for (const term of termsOfWord(word)) this.wordTerms.push(this.idOf(term));
    const slot = slotOf(this.slots, first, second);
    this.slots.set([first, second, start, this.wordTerms.length], slot);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += STRIDE) {
      if (old[slot + 2] === 0) continue;
      const moved = slotOf(this.slots, old[slot]!, old[slot + 1]!);
      for (let field = 0; field < STRIDE; field++) this.slots[moved + field] = old[slot + field]!;
    }
  }
}

/** Returns the word's slot, or the free slot in which it belongs. */
function slotOf(slots: Int32Array, first: number, second: number): number {
  const mask = slots.length - STRIDE;
  let slot = (first ^ (first >>> 15)) & mask;
  while (slots[slot + 2] !== 0 && (slots[slot] !== first || slots[slot + 1] !== second)) slot = (slot + STRIDE) & mask;
  return slot;
}
