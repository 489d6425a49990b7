/** Pairs each evaluation case with the signals of all its candidates, which is all that fitting and scoring need. */

import type { Laboratory } from "../../bench/retrieval/laboratory.ts";
import { HITS_SCORED, type Place, type Trial } from "../../bench/retrieval/trial.ts";
import { readQuestion } from "../../src/search/question.ts";
import { rank, type Weights } from "../../src/search/rank.ts";
import { candidatesFor } from "../../src/search/search.ts";
import { assuranceOf } from "../../src/search/weakness.ts";

export interface Example {
  trial: Trial;
  /** Each file's candidates. */
  files: (Place & { signals: number[] })[][];
  assurance: number[];
}

export async function examplesOf(laboratory: Laboratory, trials: Trial[]): Promise<Example[]> {
  const examples: Example[] = [];
  for (const trial of trials) {
    const request = { question: readQuestion(trial.question), filters: {} };
    const example = await laboratory.read(trial.root, (view, { settings }): Example => {
      const { inquiry, files } = candidatesFor(view, request, HITS_SCORED, settings);
      return {
        trial,
        files: files.map((candidates) =>
          candidates.map(({ evidence: { entity }, signals }) => ({
            path: entity.path,
            line: entity.startLine,
            endLine: entity.endLine,
            signals,
          })),
        ),
        assurance: assuranceOf(
          inquiry,
          files.flat().map(({ evidence }) => evidence),
        ),
      };
    });
    examples.push(example);
  }
  return examples;
}

export function hitsOf({ files }: Example, weights: Weights): Place[] {
  return rank(files, weights)
    .slice(0, HITS_SCORED)
    .map(({ item }) => item);
}
