/** Loads the labelled cases, and derives harder variants of them. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../model/embedding/random.ts";
import { type Repository, readJson } from "../repositories.ts";
import type { Target, Trial } from "./trial.ts";

interface Annotation {
  query: string;
  relevant: (string | Target)[];
  secondary?: (string | Target)[];
  category?: string;
}

const SHORTEST_MISTYPED_WORD = 6;
const MISTYPED_WORDS = 2;

export function labelledTrials(labels: string, repository: Repository): Trial[] {
  const path = join(labels, "annotations", `${repository.name}.json`);
  return (existsSync(path) ? readJson<Annotation[]>(path) : []).map(
    ({ query, relevant, secondary = [], category }) => ({
      repository,
      root: join(repository.checkout, repository.folder),
      prefix: repository.folder,
      question: query,
      category: category ?? "other",
      targets: [...relevant, ...secondary].map((target) => (typeof target === "string" ? { path: target } : target)),
    }),
  );
}

/** Returns the same case with the repository's tests, docs and examples indexed too. */
export function onWholeCheckout(trial: Trial): Trial {
  return { ...trial, root: trial.repository.checkout, prefix: "" };
}

/** Drops, doubles or swaps a letter in each of a question's first two long words. */
export function withTypos(trials: Trial[]): Trial[] {
  const random = seededRandom(1);
  const mistype = (word: string): string => {
    const at = 1 + Math.floor(random() * (word.length - 2));
    const [letter, next] = [word[at]!, word[at + 1]!];
    return (
      word.slice(0, at) + [next, letter + letter + next, next + letter][Math.floor(random() * 3)] + word.slice(at + 2)
    );
  };
  return trials.flatMap((trial) => {
    let left = MISTYPED_WORDS;
    const longWord = new RegExp(`\\b[a-z]{${SHORTEST_MISTYPED_WORD},}\\b`, "g");
    const question = trial.question.replace(longWord, (word) => (left-- > 0 ? mistype(word) : word));
    return question === trial.question ? [] : [{ ...trial, question }];
  });
}

/** Replaces each case's question with one from another repository, so that it has no answer. */
export function foreignTrials(trials: Trial[]): Trial[] {
  const random = seededRandom(2);
  return trials.flatMap((trial) => {
    const others = trials.filter(({ repository }) => repository !== trial.repository);
    const other = others[Math.floor(random() * others.length)];
    return other ? [{ ...trial, question: other.question, category: other.category, targets: [] }] : [];
  });
}
