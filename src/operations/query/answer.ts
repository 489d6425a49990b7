/** Composes the answer to a question: a model's text, if any, then the notices and sources that fit the budget. */

import type { ModelAnswer } from "../../llm/answer.ts";
import { type Packable, type PackOptions, pack } from "../../search/pack.ts";
import { countLineTokens } from "../../tokens/count.ts";
import { formatCitation, oneLine } from "../../util/format.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { summariseEntity } from "../reports/entity.ts";
import { interleaveNotes, packNotes, type ShownNote } from "./notes.ts";
import type { FoundSources, RankedSource } from "./sources.ts";

export interface QueryResult {
  workspace: Workspace;
  /** A model's text, which does not count against the budget. */
  answer?: string;
  model?: string;
  /** The sources that the text shows, best first. */
  sources: (RankedSource & { body?: string; bodyLine?: number })[];
  /** The map that replaces the sources when the question is about the whole project. */
  overview?: string;
  /** The notes and document passages that the text shows. */
  notes: ShownNote[];
  /** Whether even the best sources are probably irrelevant. */
  weak: boolean;
  notices: string[];
  text: string;
}

export const DEFAULT_TOKENS = 500;
const MAX_NAME_LENGTH = 120;
const MAX_LISTED_SIGNALS = 6;

export function composeAnswer(
  workspace: Workspace,
  found: FoundSources,
  reply: ModelAnswer | undefined,
  options: PackOptions,
): QueryResult {
  const problem = reply && "problem" in reply ? [`No written answer: ${reply.problem}`] : [];
  const modelAnswer = reply && "text" in reply ? reply : undefined;
  const overview = found.overview?.text;
  const notices = [...found.notices, ...problem];
  const budget = options.budget - countLineTokens(notices);
  const { notes, tokens } = packNotes(found.notes, budget, found.sources.length > 0 || overview !== undefined);
  const packed = pack(found.sources.map(toPackable), { ...options, budget: budget - tokens });
  const sources = packed.map(({ body }, at) => {
    const { source, body: whole } = found.sources[at]!;
    return body === undefined ? source : { ...source, body, bodyLine: whole!.firstLine };
  });
  const lines = [
    ...(modelAnswer ? [modelAnswer.text, "", "Sources:"] : []),
    ...found.notices,
    ...interleaveNotes(
      overview ? [overview] : packed.map(({ text }, at) => [text, ...explainScore(sources[at]!)].join("\n")),
      notes,
    ),
    ...problem,
  ];
  return {
    workspace,
    answer: modelAnswer?.text,
    model: modelAnswer?.model,
    sources,
    overview,
    notes,
    weak: found.isWeak,
    notices,
    text: lines.join("\n"),
  };
}

function toPackable({ source, body }: FoundSources["sources"][number]): Packable {
  const { name, path, line, distance, language } = source;
  const heading = `${formatCitation(oneLine(name, MAX_NAME_LENGTH), path, line)} (${distance.toFixed(2)})`;
  const lastLine = body && body.firstLine + body.text.split("\n").length - 1;
  const isPart = body && (body.firstLine > line || lastLine! < source.endLine);
  return {
    heading,
    match: source.match && `#${path}:${source.match.line} ${source.match.text}`,
    summary: summarise(source),
    isSummaryAnswer: source.kind === "table" && !source.via && !source.match,
    body: body && {
      text: body.text,
      language,
      isPartial: Boolean(isPart),
      truncationNotice: `(From line ${body.firstLine}; get_symbol has all of it.)`,
    },
  };
}

/** A matched line takes the place of the signature and the doc. */
function summarise(source: RankedSource): string[] {
  if (source.via) return [...(source.match ? [] : [source.signature]), `(${source.via})`];
  return source.match ? [] : summariseEntity(source);
}

function explainScore({ signals, score }: RankedSource): string[] {
  if (signals === undefined) return [];
  const shares = Object.entries(signals)
    .slice(0, MAX_LISTED_SIGNALS)
    .map(([name, share]) => `${name} ${share > 0 ? "+" : ""}${Math.round(share * 100)}%`);
  return [`  score ${score.toFixed(3)}: ${shares.join(", ")}`];
}
