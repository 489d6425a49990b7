/** Turns code and prose into terms, the one vocabulary of the keyword index and the built-in embedder. */

import { stem } from "porter2";
import { getOrCreate } from "../util/collections.ts";

export const CJK = "\\p{Script=Han}\\p{Script=Hiragana}\\p{Script=Katakana}\\p{Script=Hangul}ー";
const ASCII_WORD = /\w+/g;
/** Matches one character of a word, in a script that puts spaces between words. */
export const WORD_CHARACTER = `(?![${CJK}])[\\p{L}\\p{N}\\p{M}_]`;
const ANY_WORD = new RegExp(`[${CJK}]+|(?:${WORD_CHARACTER})+`, "gu");
const STARTS_WITH_CJK = new RegExp(`^[${CJK}]`, "u");
const NOT_ASCII = /[^\0-\x7f]/;

/** "HTTPServer" is HTTP and Server, "getURLs" is get and URLs, and digits stay with the letters before them. */
const WORD_PART = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+\p{N}*|\p{N}+/gu;

/** Longer words are hashes and encoded data, which nobody searches for. */
const MAX_WORD_LENGTH = 80;
const MAX_CACHED_WORDS = 100_000;

const cache = new Map<string, readonly string[]>();

/** Returns the terms of a text, in order and with repeats. */
export function termsOf(text: string): string[] {
  return wordsOf(text).flatMap(termsOfWord);
}

/** Returns how often each term occurs in a text. */
export function countTerms(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of wordsOf(text)) {
    for (const term of termsOfWord(word)) counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  return counts;
}

/** Returns a text's identifiers, words, and runs of scripts that are written without spaces. */
export function wordsOf(text: string): string[] {
  return (NOT_ASCII.test(text) ? text.normalize("NFKC").match(ANY_WORD) : text.match(ASCII_WORD)) ?? [];
}

/** Returns a word's stemmed parts and, if it has several, their join, which is the same in every casing style. */
export function termsOfWord(word: string): readonly string[] {
  return getOrCreate(cache, word, () => {
    if (cache.size >= MAX_CACHED_WORDS) cache.clear();
    return STARTS_WITH_CJK.test(word) ? characterBigrams(word) : identifierTerms(word);
  });
}

/** Returns the lower-case, unaccented parts of an identifier. */
export function splitIdentifier(word: string): string[] {
  const plain = NOT_ASCII.test(word)
    ? word
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .normalize("NFC")
    : word;
  return (plain.match(WORD_PART) ?? []).map((part) => part.toLowerCase());
}

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

function identifierTerms(word: string): string[] {
  if (word.length > MAX_WORD_LENGTH) return [];
  const parts = splitIdentifier(word);
  if (parts.length > 1) parts.push(parts.join(""));
  return parts.filter((part) => part.length > 1).map(stem);
}

/** Overlapping bigrams find any word of two or more characters without a dictionary. */
function characterBigrams(run: string): string[] {
  const characters = [...run];
  return characters.length === 1 ? characters : characters.slice(1).map((second, at) => characters[at] + second);
}
