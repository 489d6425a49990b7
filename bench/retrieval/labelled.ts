/** Loads the labelled cases, and derives harder variants of them. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../model/embedding/random.ts";
import { type Repository, readJson } from "../repositories.ts";
import type { EvalCase, Target } from "./eval-case.ts";

interface Annotation {
  query: string;
  relevant: (string | Target)[];
  secondary?: (string | Target)[];
  category?: string;
}

const MIN_MISTYPED_WORD_LENGTH = 6;
const MISTYPED_WORDS = 2;

export function labelledCases(labels: string, repository: Repository): EvalCase[] {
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
export function onWholeCheckout(evalCase: EvalCase): EvalCase {
  return { ...evalCase, root: evalCase.repository.checkout, prefix: "" };
}

/** Drops, doubles or swaps a letter in each of a question's first two long words. */
export function withTypos(cases: EvalCase[]): EvalCase[] {
  const random = seededRandom(1);
  const mistype = (word: string): string => {
    const at = 1 + Math.floor(random() * (word.length - 2));
    const [letter, next] = [word[at]!, word[at + 1]!];
    return (
      word.slice(0, at) + [next, letter + letter + next, next + letter][Math.floor(random() * 3)] + word.slice(at + 2)
    );
  };
  return cases.flatMap((evalCase) => {
    let left = MISTYPED_WORDS;
    const longWord = new RegExp(`\\b[a-z]{${MIN_MISTYPED_WORD_LENGTH},}\\b`, "g");
    const question = evalCase.question.replace(longWord, (word) => (left-- > 0 ? mistype(word) : word));
    return question === evalCase.question ? [] : [{ ...evalCase, question }];
  });
}

/** Replaces each case's question with one from another repository, so that it has no answer. */
export function unanswerableCases(cases: EvalCase[]): EvalCase[] {
  const random = seededRandom(2);
  return cases.flatMap((evalCase) => {
    const others = cases.filter(({ repository }) => repository !== evalCase.repository);
    const other = others[Math.floor(random() * others.length)];
    return other ? [{ ...evalCase, question: other.question, category: other.category, targets: [] }] : [];
  });
}
