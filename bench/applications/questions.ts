/** Loads the model-labelled questions, and judges an answer to one. */

import { fileURLToPath } from "node:url";
import { readJson } from "../repositories.ts";

export const KINDS = ["route", "setting", "table", "text"] as const;
export const SPLITS = ["development", "test"] as const;
export type Split = (typeof SPLITS)[number];

export interface LabelledQuestion {
  application: string;
  kind: (typeof KINDS)[number];
  split: Split;
  question: string;
  /** The deciding lines by path. Any one of them answers the question. */
  lines: Record<string, number[]>;
  /** The arguments of the one ripgrep call that an agent would make. */
  ripgrep: string[];
}

const MAX_SOURCES = 3;
const SOURCE = /^`[^`]*` #(.+?):(\d+)(?!\S)/;
const MATCHED_LINE = /^\s+#(.+?):(\d+)(?!\S)/;

export function loadQuestions(split: Split): LabelledQuestion[] {
  const path = fileURLToPath(new URL(`questions/${split}.json`, import.meta.url));
  return readJson<Omit<LabelledQuestion, "split">[]>(path).map((question) => ({ ...question, split }));
}

/** Tells whether one of the first three sources cites a deciding line, as its citation or as a matched line. */
export function citesDecidingLine(answer: string, lines: LabelledQuestion["lines"]): boolean {
  let sources = 0;
  for (const text of answer.split("\n")) {
    const source = SOURCE.exec(text);
    if (source && ++sources > MAX_SOURCES) break;
    const citation = source ?? (sources > 0 ? MATCHED_LINE.exec(text) : null);
    if (citation && lines[citation[1]!]?.includes(Number(citation[2]))) return true;
  }
  return false;
}
