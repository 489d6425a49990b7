/** Composes the answer to a question: a model's text, if any, then the notices and sources that fit the budget. */

import type { Answer as ModelReply } from "../../llm/answer.ts";
import { type Packable, type PackOptions, pack } from "../../search/pack.ts";
import { countTokens } from "../../tokens/count.ts";
import { citation, oneLine } from "../../util/format.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { summaryOf } from "../reports/entity.ts";
import { packNotes, type ShownNote, withNotes } from "./notes.ts";
import type { CodeSource, Found } from "./sources.ts";

export interface Answer {
  workspace: Workspace;
  /** A model's text, which does not count against the budget. */
  answer?: string;
  model?: string;
  /** The sources that the text shows, best first. */
  sources: (CodeSource & { body?: string; bodyLine?: number })[];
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
const LONGEST_NAME = 120;
const SIGNALS_SHOWN = 6;

export function composeAnswer(
  workspace: Workspace,
  found: Found,
  reply: ModelReply | undefined,
  options: PackOptions,
): Answer {
  const problem = reply && "problem" in reply ? [`No written answer: ${reply.problem}`] : [];
  const written = reply && "text" in reply ? reply : undefined;
  const overview = found.overview?.text;
  const notices = [...found.notices, ...problem];
  const budget = options.budget - notices.reduce((sum, notice) => sum + countTokens(`${notice}\n`), 0);
  const { notes, tokens } = packNotes(found.notes, budget, found.sources.length > 0 || overview !== undefined);
  const packed = pack(found.sources.map(packable), { ...options, budget: budget - tokens });
  const sources = packed.map(({ body }, at) => {
    const { source, body: whole } = found.sources[at]!;
    return body === undefined ? source : { ...source, body, bodyLine: whole!.firstLine };
  });
  const lines = [
    ...(written ? [written.text, "", "Sources:"] : []),
    ...found.notices,
    ...withNotes(
      overview ? [overview] : packed.map(({ text }, at) => [text, ...explanation(sources[at]!)].join("\n")),
      notes,
    ),
    ...problem,
  ];
  return {
    workspace,
    answer: written?.text,
    model: written?.model,
    sources,
    overview,
    notes,
    weak: found.isWeak,
    notices,
    text: lines.join("\n"),
  };
}

function packable({ source, body }: Found["sources"][number]): Packable {
  const { name, path, line, distance, language } = source;
  const heading = `${citation(oneLine(name, LONGEST_NAME), path, line)} (${distance.toFixed(2)})`;
  const lastLine = body && body.firstLine + body.text.split("\n").length - 1;
  const isPart = body && (body.firstLine > line || lastLine! < source.endLine);
  return {
    heading,
    summary: source.via ? [source.signature, `(${source.via})`] : summaryOf(source),
    body: body && {
      text: body.text,
      language,
      isPart: Boolean(isPart),
      whenPart: `(From line ${body.firstLine}; get_symbol has all of it.)`,
    },
  };
}

function explanation({ signals, score }: CodeSource): string[] {
  if (signals === undefined) return [];
  const shares = Object.entries(signals)
    .slice(0, SIGNALS_SHOWN)
    .map(([name, share]) => `${name} ${share > 0 ? "+" : ""}${Math.round(share * 100)}%`);
  return [`  score ${score.toFixed(3)}: ${shares.join(", ")}`];
}
