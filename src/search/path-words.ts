/** Splits a file's path into words, and compares names with a question's keywords. */

import { posix } from "node:path";
import { builtinModel } from "../embed/builtin.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import { countTerms, splitIdentifier, termsOfWord } from "../terms/terms.ts";
import { getOrCreate, memoise } from "../util/collections.ts";
import type { Keyword } from "./keywords.ts";

export interface PathWords {
  /** The file's name without extensions; for a folder's entry file, the folder's name. */
  name: string;
  folders: string;
}

/** Describes how a name and a question overlap. */
export interface Overlap {
  /** The share of the name's words that the question has. */
  nameShare: number;
  /** How much of the name the question lacks, in units of three words. */
  unmatched: number;
  /** The keywords that the name has, as bits. */
  keywords: number;
}

const ENTRY_FILES = new Set(["index", "__init__", "init", "mod", "lib", "main", "package"]);
const MIN_INNER_WORD_LENGTH = 4;
/** A heading or a test's name can be a whole sentence. */
const MAX_UNMATCHED_WORDS = 4;

const pathVectors = new WeakMap<IndexedFile, Float32Array>();

export function pathWords(path: string): PathWords {
  const { dir, name } = posix.parse(path);
  if (!ENTRY_FILES.has(name) || dir === "") return { name, folders: dir };
  return { name: posix.basename(dir), folders: posix.dirname(dir) };
}

export function pathVector(file: IndexedFile): Float32Array {
  return getOrCreate(pathVectors, file, () => {
    const { name, folders } = pathWords(file.path);
    return builtinModel().embed(countTerms(`${name} ${name} ${name} ${folders}`));
  });
}

/** Returns a function that compares names with one question's keywords. */
export function overlapFinder(keywords: Keyword[]): (name: string) => Overlap {
  const byTerm = new Map<string, { bits: number; weight: number }>();
  keywords.forEach(({ term, variants }, position) => {
    for (const variant of [{ term, weight: 1 }, ...variants]) {
      const { bits, weight } = byTerm.get(variant.term) ?? { bits: 0, weight: 0 };
      byTerm.set(variant.term, { bits: bits | (1 << position), weight: Math.max(weight, variant.weight) });
    }
  });

  /** A word such as `fsevents` is matched as far as keywords are found within it. */
  const matchPart = (part: string): { bits: number; weight: number } => {
    const whole = byTerm.get(termsOfWord(part)[0] ?? part);
    if (whole) return { bits: whole.bits, weight: Math.sqrt(whole.weight) };
    const inner = { bits: 0, weight: 0 };
    keywords.forEach(({ term }, position) => {
      if (term.length < MIN_INNER_WORD_LENGTH || !part.includes(term)) return;
      inner.bits |= 1 << position;
      inner.weight = Math.min(1, inner.weight + term.length / part.length);
    });
    return inner;
  };

  const compare = (name: string): Overlap => {
    const parts = splitIdentifier(name).filter((part, _, all) => part.length > 1 || all.length === 1);
    const matches = parts.map(matchPart);
    const joined = parts.length > 1 ? byTerm.get(termsOfWord(parts.join(""))[0] ?? "") : undefined;
    const matched = joined ? parts.length : matches.reduce((sum, { weight }) => sum + weight, 0);
    return {
      nameShare: matched / Math.max(1, parts.length),
      unmatched: Math.min(parts.length - matched, MAX_UNMATCHED_WORDS) / 3,
      keywords: matches.reduce((bits, match) => bits | match.bits, joined?.bits ?? 0),
    };
  };

  // Candidates share their folders and their owners.
  return memoise(compare);
}
