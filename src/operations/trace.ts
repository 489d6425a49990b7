/** `trace_symbol` finds callers, callees, the call chains between two symbols, and what a change affects. */

import * as z from "zod";
import { syncGraph } from "../graph/linking.ts";
import { MAX_TRACE_DEPTH } from "../graph/trace/walk.ts";
import { noteLines, notesForCode } from "../notes/for-code.ts";
import type { NoteReport } from "../notes/report.ts";
import { countTokens } from "../tokens/count.ts";
import { UserError } from "../util/errors.ts";
import { pluralise } from "../util/format.ts";
import { defineOperation } from "./core/operation.ts";
import { buildTrace, type Trace } from "./trace/answer.ts";
import { findUncommittedChanges } from "./trace/changes.ts";

interface TraceResult extends Trace {
  /** For `impact`: the notes on what changes, and on what depends on it directly. */
  notes: NoteReport[];
  notices: string[];
}

const DEFAULT_TOKENS = 1200;
/** The largest share of the budget that notes may take. */
const MAX_NOTES_SHARE = 0.3;

const name = z.string().trim().max(2000).optional();

export const traceSymbol = defineOperation({
  tool: {
    name: "trace_symbol",
    description:
      "Who calls a symbol, what it calls, or what a change breaks and which tests to run. Use before editing shared code.",
    effect: "read",
  },
  command: {
    name: "trace",
    summary: "Show a symbol's callers and callees, or what a change affects",
    arguments: { symbol: "symbol" },
  },
  input: {
    symbol: name.describe("Name, #path:line or file. Omit with impact for the uncommitted diff"),
    direction: z.enum(["callers", "callees", "impact"]).optional().describe("Default: callers and callees"),
    to: name.describe("Gives the shortest call chains to this symbol"),
    depth: z.int().min(1).max(MAX_TRACE_DEPTH).optional().describe(`1 to ${MAX_TRACE_DEPTH}`),
    max_tokens: z.int().min(200).max(100_000).optional().describe(`Default ${DEFAULT_TOKENS}`),
  },

  async run({ max_tokens = DEFAULT_TOKENS, ...request }, call): Promise<TraceResult> {
    if (!request.symbol && (request.direction !== "impact" || request.to)) {
      throw new UserError(
        "Give a `symbol`. Only the direction `impact` works without one, and uses the uncommitted diff.",
      );
    }
    if (request.to && request.direction === "impact")
      throw new UserError("`impact` has no `to`. Leave one of the two out.");
    const { index, workspaceId } = await call.openSynced();
    await syncGraph(index);
    const changes = request.to ? undefined : await findUncommittedChanges(index, call, request.symbol);
    const caveat = index.caveat();
    const notices = caveat ? [caveat] : [];
    const traceWithin = (tokens: number): Promise<Trace> =>
      index
        .readVerified(call, (view) =>
          buildTrace(view, { ...request, changes, isBehind: caveat !== undefined, tokens, settings: call.settings }),
        )
        .then((trace) => (trace instanceof UserError ? Promise.reject(trace) : trace))
        .catch((error) => {
          if (caveat && error instanceof UserError)
            error.message += `${error.message.includes("\n") ? "\n" : " "}${caveat}`;
          throw error;
        });

    const budget = max_tokens - countTokens(notices.join("\n"));
    let trace = await traceWithin(budget);
    const affected = trace.risk ? trace.nodes.filter(({ depth }) => depth <= 1) : [];
    const code = affected.map(({ kind, name, path }) => (kind === "file" ? { path } : { path, name }));
    const notes = code.length > 0 ? await notesForCode({ memory: call.memory, workspaceId }, index, code) : [];
    const noteText = fitNotes(notes, budget * MAX_NOTES_SHARE);
    if (noteText.length > 0) trace = await traceWithin(budget - countTokens(noteText.join("\n")) - 1);
    return { ...trace, text: [trace.text, ...noteText, ...notices].join("\n"), notes, notices };
  },

  text: ({ text }) => text,
});

function fitNotes(notes: NoteReport[], tokens: number): string[] {
  for (let count = notes.length; count > 0; count = Math.min(count - 1, 5)) {
    const lines = [
      ...noteLines(notes.slice(0, count)),
      ...(count < notes.length ? [`…and ${notes.length - count} more. Raise max_tokens for them.`] : []),
    ];
    if (countTokens(lines.join("\n")) <= tokens) return lines;
  }
  return notes.length > 0 ? [`${pluralise(notes.length, "note")} on this code left out. Raise max_tokens.`] : [];
}
