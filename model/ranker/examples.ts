/** Pairs each evaluation case with the signals of all its candidates, which is all that fitting and scoring need. */

import { type EvalCase, type HitLocation, RANK_CUTOFF } from "../../bench/retrieval/eval-case.ts";
import type { Harness } from "../../bench/retrieval/harness.ts";
import { confidenceSignals } from "../../src/search/confidence.ts";
import { parseQuestion } from "../../src/search/question.ts";
import { rank, type Weights } from "../../src/search/rank.ts";
import { candidatesFor } from "../../src/search/search.ts";

export interface Example {
  evalCase: EvalCase;
  /** Each file's candidates. */
  files: (HitLocation & { signals: number[] })[][];
  confidenceSignals: number[];
}

export async function buildExamples(harness: Harness, cases: EvalCase[]): Promise<Example[]> {
  const examples: Example[] = [];
  for (const evalCase of cases) {
    const request = { question: parseQuestion(evalCase.question), filters: {} };
    const example = await harness.read(evalCase.root, (view, { settings }): Example => {
      const { context, files } = candidatesFor(view, request, RANK_CUTOFF, settings);
      return {
        evalCase,
        files: files.map((candidates) =>
          candidates.map(({ features: { entity }, signals }) => ({
            path: entity.path,
            line: entity.startLine,
            endLine: entity.endLine,
            signals,
          })),
        ),
        confidenceSignals: confidenceSignals(
          context,
          files.flat().map(({ features }) => features),
        ),
      };
    });
    examples.push(example);
  }
  return examples;
}

export function rankHits({ files }: Example, weights: Weights): HitLocation[] {
  return rank(files, weights)
    .slice(0, RANK_CUTOFF)
    .map(({ item }) => item);
}
