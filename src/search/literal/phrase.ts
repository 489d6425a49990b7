/** Divides a text that a user wrote into the words that are compared with source text. */

import { CJK, termsOfWord, WORD_CHARACTER } from "../../terms/terms.ts";

interface PhraseWord {
  text: string;
  /** The word as it is compared. */
  key: string;
  /** The text between this word and the one before it. */
  separator: string;
  /** The index's term for the word, if it has one. */
  term?: string;
  /** How much of a word it is: a character of a script without spaces counts as a half. */
  weight: number;
}

/** Matches a word, or one character of a script that is written without spaces. */
export const WORD = `[${CJK}]|(?:${WORD_CHARACTER})+`;
const WORDS = new RegExp(WORD, "gu");
const UNSPACED = new RegExp(`^[${CJK}]`, "u");

export class Phrase {
  readonly words: PhraseWord[];
  /** The positions of the words with each key. */
  readonly positions = new Map<string, number[]>();

  constructor(readonly text: string) {
    let end = 0;
    this.words = [...text.matchAll(WORDS)].map(({ 0: word, index }, at) => {
      const separator = text.slice(end, index);
      end = index + word.length;
      const key = wordKey(word);
      this.positions.set(key, [...(this.positions.get(key) ?? []), at]);
      if (!UNSPACED.test(word))
        return { text: word, key, separator, term: termsOfWord(word.normalize("NFKC")).at(-1), weight: 1 };
      // Such scripts are indexed as pairs of characters.
      const next = text[end] ?? "";
      const term = UNSPACED.test(next) ? (word + next).normalize("NFKC") : undefined;
      return { text: word, key, separator, term, weight: 0.5 };
    });
  }
}

export function wordKey(word: string): string {
  return word.normalize("NFKC").toLowerCase();
}
