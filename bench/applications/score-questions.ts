/** Asks the questions over MCP, as an agent would, and prints the scores beside ripgrep's. */

import { countTokens } from "../../src/tokens/count.ts";
import { formatShare, shareOf } from "../graph/share.ts";
import { type Program, runCommand, startSession } from "../speed/programs.ts";
import { groupBy, printTable, quantile } from "../stats.ts";
import { citesDecidingLine, KINDS, type LabelledQuestion } from "./questions.ts";
import { askRipgrep } from "./ripgrep.ts";

interface Answer {
  text: string;
  found: boolean;
}

export interface QuestionResult extends LabelledQuestion {
  ours: Answer;
  baseline: Answer;
}

export async function askAll(program: Program, root: string, questions: LabelledQuestion[]): Promise<QuestionResult[]> {
  // A server answers before its first scan ends, so the command scans first.
  await runCommand(program, "scan", root);
  const session = await startSession({ ...program, cwd: root });
  try {
    const results: QuestionResult[] = [];
    for (const question of questions) {
      const text = await session.call("query_memory", { user_query: question.question, workspace: root });
      const ours = { text, found: citesDecidingLine(text, question.lines) };
      results.push({ ...question, ours, baseline: askRipgrep(root, question) });
    }
    return results;
  } finally {
    await session.close();
  }
}

export function printMiss({ application, kind, question, lines, ours }: QuestionResult, withAnswer: boolean): void {
  const [[path, numbers], ...others] = Object.entries(lines) as [[string, number[]], ...unknown[]];
  const more = others.length > 0 ? ` (or ${others.length} more)` : "";
  console.error(`missed ${application} ${kind}: ${question} -> ${path}:${numbers.join(",")}${more}`);
  if (withAnswer) console.error(`${ours.text.replace(/^/gm, "    ")}\n`);
}

export function printQuestionScores(results: QuestionResult[]): void {
  const splits = [...new Set(results.map(({ split }) => split))];
  const found = (group: QuestionResult[], by: "ours" | "baseline" = "ours"): string =>
    formatShare(shareOf(group, (result) => result[by].found));
  const medianTokens = (group: QuestionResult[], by: "ours" | "baseline"): string =>
    quantile(
      group.map((result) => countTokens(result[by].text)),
      0.5,
    ).toFixed(0);
  const totals = (group: QuestionResult[]): string[] => [
    found(group),
    found(group, "baseline"),
    medianTokens(group, "ours"),
    medianTokens(group, "baseline"),
  ];
  const totalsHeading = ["all", "ripgrep", "Median tokens", "ripgrep's"];
  printTable(
    ["Deciding line cited", ...splits, ...totalsHeading],
    [...groupBy(results, ({ kind }) => kind), ["all", results] as const].map(([name, group]) => [
      name,
      ...splits.map((each) => found(group.filter(({ split }) => split === each))),
      ...totals(group),
    ]),
  );
  printTable(
    ["Deciding line cited", ...KINDS, ...totalsHeading],
    [...groupBy(results, ({ application }) => application)].map(([name, group]) => [
      name,
      ...KINDS.map((each) => found(group.filter(({ kind }) => kind === each))),
      ...totals(group),
    ]),
  );
}
