/** Fits sources into a budget of tokens: their headings first, then their summaries, then their bodies. */

import { countLineTokens, firstLinesWithin } from "../tokens/count.ts";
import { codeBlock, oneLine } from "../util/format.ts";

export interface Packable {
  /** The line that names and cites the source. */
  heading: string;
  /** The line that decides the match, with its citation. It stays with the heading. */
  match?: string;
  /** A signature and a first doc line, or the like. */
  summary: string[];
  /** Whether the summary is what was asked for, as a table's columns are. It is then cut less than the others. */
  isSummaryAnswer?: boolean;
  body?: Body;
}

interface Body {
  text: string;
  language: string;
  /** Whether the text is only a part even before it is cut. */
  isPartial: boolean;
  /** The line that says how to get the rest. */
  truncationNotice: string;
}

export interface PackOptions {
  budget: number;
  withBodies: boolean;
  /** Whether to show headings without their summaries rather than leave sources out. */
  keepAll: boolean;
}

export interface Packed {
  /** The source as the answer shows it. */
  text: string;
  body?: string;
}

/** Summary lines are cut to the first of these lengths at which everything fits. */
const SUMMARY_LENGTHS = [200, 120, 90];
const MIN_BODY_TOKENS = 60;

/** Renders as many of the first sources as fit in the budget. */
export function pack(sources: Packable[], { budget, withBodies, keepAll }: PackOptions): Packed[] {
  const texts = fitSummaries(sources, budget, keepAll);
  let left = budget - countLineTokens(texts);
  return texts.map((text, at) => {
    const source = sources[at]!;
    if (!withBodies || left < MIN_BODY_TOKENS || !source.body) return { text };
    const withBody = addBody(headingLines(source), source.body, left + countLineTokens([text]));
    if (withBody === undefined) return { text };
    left += countLineTokens([text]) - countLineTokens([withBody.text]);
    return withBody;
  });
}

function fitSummaries(sources: Packable[], budget: number, keepAll: boolean): string[] {
  let texts: string[] = [];
  let costs: number[] = [];
  const isOver = (): boolean => costs.reduce((sum, tokens) => sum + tokens, 0) > budget;
  for (const length of SUMMARY_LENGTHS) {
    texts = sources.map((source, at) => {
      // As many characters as the budget has tokens take about a quarter of it.
      const own = at === 0 && source.isSummaryAnswer ? Math.max(length, budget) : length;
      return [headingLines(source), ...source.summary.map((line) => `  ${oneLine(line, own)}`)].join("\n");
    });
    costs = texts.map((text) => countLineTokens([text]));
    if (!isOver()) return texts;
  }
  const shorten = (at: number, text = headingLines(sources[at]!)): void => {
    texts[at] = text;
    costs[at] = countLineTokens([texts[at]]);
  };
  for (let at = texts.length - 1; keepAll && at > 0 && isOver(); at--) shorten(at);
  while (texts.length > 1 && isOver()) [texts, costs] = [texts.slice(0, -1), costs.slice(0, -1)];
  if (isOver()) shorten(0);
  if (isOver()) shorten(0, sources[0]!.heading);
  return texts;
}

function headingLines({ heading, match }: Packable): string {
  return match === undefined ? heading : `${heading}\n  ${match}`;
}

function addBody(
  heading: string,
  { text, language, isPartial, truncationNotice }: Body,
  budget: number,
): Packed | undefined {
  const room =
    budget - countLineTokens([heading, codeBlock(text.match(/`{3,}/g)?.join(" ") ?? "", language), truncationNotice]);
  const body = firstLinesWithin(text, room);
  if (body === "") return undefined;
  return {
    text: [heading, codeBlock(body, language), ...(body === text && !isPartial ? [] : [truncationNotice])].join("\n"),
    body,
  };
}
