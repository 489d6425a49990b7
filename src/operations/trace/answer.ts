/** Answers one request for a trace from one state of the index. */

import type { Settings } from "../../config/settings.ts";
import { fileKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { impactOf, type Risk } from "../../graph/trace/impact.ts";
import { type Changes, changedKeys } from "../../graph/trace/uncommitted.ts";
import { DEEPEST_TRACE, type Direction, shortestChains, walk, withContents } from "../../graph/trace/walk.ts";
import { fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { findSymbol } from "../../search/symbols.ts";
import { countTokens } from "../../tokens/count.ts";
import { UserError } from "../../util/errors.ts";
import { oneLine, pluralise } from "../../util/format.ts";
import { type EntityReport, reportEntity } from "../reports/entity.ts";
import {
  CANDIDATES_LISTED,
  describeCandidateFiles,
  describeCandidates,
  unknownSymbol,
} from "../reports/symbol-choice.ts";
import { type TraceEdge, type TraceNode, TraceReport } from "./report.ts";

export interface Trace {
  /** The symbols and files that the text names. The subjects have depth 0. */
  nodes: TraceNode[];
  edges: TraceEdge[];
  /** The number of results that did not fit the budget. */
  leftOut: number;
  /** The node ids along each call chain, when `to` is given. */
  chains?: string[][];
  /** The risk of the change, for the direction `impact`. */
  risk?: Risk;
  tests?: string[];
  /** The matching definitions, when a symbol is ambiguous. */
  candidates?: EntityReport[];
  candidateFiles?: string[];
  text: string;
}

interface TraceRequest {
  symbol?: string;
  to?: string;
  direction?: Direction;
  depth?: number;
  /** The uncommitted changes, which are traced when there is no symbol. */
  changes?: Changes;
  tokens: number;
  settings: Settings;
}

const CALL_DEPTH = 2;
const IMPACT_DEPTH = 3;
const MOST_CHAINS = 5;
/** The share of the budget that each list of changes or tests may take. */
const LIST_SHARE = 0.25;

export function traceIn(view: IndexView, request: TraceRequest): Trace {
  const { symbol, to, direction, depth, changes } = request;
  const report = new TraceReport(view, request.tokens);
  if (changes) return finished(report, ofChanges(report, changes, depth));
  const subject = subjectOf(view, symbol!, request);
  const target = to ? subjectOf(view, to, request) : 0;
  if (typeof subject !== "number") return subject;
  if (typeof target !== "number") return target;
  if (to) {
    const [start, end] = direction === "callers" ? [target, subject] : [subject, target];
    return finished(report, between(report, start, end, depth));
  }

  const roots = withContents(codeGraph(view), subject);
  report.write(report.show(subject));
  if (direction === "impact") return finished(report, ofImpact(report, roots, depth, subject));
  const callees = direction === "callers" ? undefined : walk(view, roots, "callees", depth ?? CALL_DEPTH);
  if (direction !== "callees") {
    const share = callees === undefined ? 1 : callees.length === 0 ? 0.9 : 0.5;
    const callers = walk(view, roots, "callers", depth ?? CALL_DEPTH);
    report.tree("Callers", callers, "callers", report.room * share, subject);
  }
  if (callees) report.tree("Callees", callees, "callees", report.room, subject);
  return finished(report);
}

function finished({ nodes, edges, leftOut, lines }: TraceReport, details: Partial<Trace> = {}): Trace {
  return { nodes, edges, leftOut, ...details, text: lines.join("\n") };
}

/** Returns the symbol's node key or, if it is ambiguous, a result that lists the candidates. */
function subjectOf(view: IndexView, symbol: string, { settings, tokens }: TraceRequest): number | Trace {
  const graph = codeGraph(view);
  const { entities = [], files = [] } = findSymbol(view, symbol);
  if (entities.length + files.length === 0) throw unknownSymbol(view, symbol, settings);
  const keyOf = ({ kind, key }: IndexedEntity): number => (kind === "chunk" ? fileKey(fileIdOf(key)) : key);
  const definitions = entities.filter((entity) => graph.nodeOf(keyOf(entity)) !== undefined);
  const code = files.filter(({ id }) => graph.nodeOf(fileKey(id)) !== undefined);
  const total = definitions.length + code.length;
  if (total === 0) {
    throw new UserError(
      `"${oneLine(symbol, 200)}" is not code whose calls can be traced. Read it with get_symbol, or search for it.`,
    );
  }
  if (total === 1) return definitions[0] ? keyOf(definitions[0]) : fileKey(code[0]!.id);

  const reports = definitions.slice(0, CANDIDATES_LISTED).map((entity) => reportEntity(view, entity));
  const listing = (count: number): Trace => {
    const [candidates, candidateFiles] = [reports.slice(0, count), code.slice(0, count).map(({ path }) => path)];
    const choice =
      code.length > 0
        ? { candidateFiles, text: describeCandidateFiles(symbol, candidateFiles, total) }
        : { candidates, text: describeCandidates(symbol, candidates, total) };
    return count > 2 && countTokens(choice.text) > tokens
      ? listing(count - 1)
      : { nodes: [], edges: [], leftOut: total - count, ...choice };
  };
  return listing(Math.min(total, CANDIDATES_LISTED));
}

function between(report: TraceReport, source: number, target: number, depth = DEEPEST_TRACE): Partial<Trace> {
  const { view } = report;
  if (source === target)
    throw new UserError("`symbol` and `to` are the same. Leave `to` out to see its callers and callees.");
  const [sources, targets] = [source, target].map((key) => withContents(codeGraph(view), key));
  const forwards = shortestChains(view, sources!, targets!, depth, MOST_CHAINS);
  const chains = forwards.length > 0 ? forwards : shortestChains(view, targets!, sources!, depth, MOST_CHAINS);
  const ends = `from ${report.show(source)} to ${report.show(target)}`;
  const absence = `No chain of up to ${pluralise(depth, "call")} was found ${ends}`;
  report.write(
    forwards.length > 0
      ? `Shortest chains ${ends}:`
      : `${absence}${chains.length > 0 ? ". The other way:" : ", or back."}`,
  );
  const cut = chains.findIndex((chain, at) => !report.chain(chain, at + 1));
  const shown = cut < 0 ? chains : chains.slice(0, cut);
  report.leftOut = chains.length - shown.length;
  if (report.leftOut > 0) report.write(`…and ${pluralise(report.leftOut, "more chain")}. Raise max_tokens for them.`);
  return {
    chains: shown.map((steps) =>
      [steps[0]!.origin, ...steps.map(({ reaches }) => reaches)].map((key) => report.idOf(key)),
    ),
  };
}

function ofChanges(report: TraceReport, changes: Changes, depth?: number): Partial<Trace> {
  const { view } = report;
  const graph = codeGraph(view);
  const isCode = ({ path }: { path: string }): boolean =>
    graph.nodeOf(fileKey(view.snapshot.fileAt(path)?.id ?? 0)) !== undefined;
  const roots = changedKeys(view, { ...changes, edited: changes.edited.filter(isCode) });
  const others = changes.edited.filter((change) => !isCode(change)).map(({ path }) => path);
  const tokens = report.room * LIST_SHARE;
  if (roots.length === 0) report.write("No code that is still there differs from the last commit.");
  else for (const key of report.list("Changed:", roots, tokens, (key) => report.cite(key))) report.show(key);
  if (changes.deleted.length > 0)
    report.list("Deleted, so their users cannot be traced:", changes.deleted, tokens / 2, String);
  if (others.length > 0) report.list("Changed, but not code:", others, tokens / 2, String);
  return roots.length === 0 ? { tests: [] } : ofImpact(report, roots, depth);
}

function ofImpact(report: TraceReport, roots: number[], depth = IMPACT_DEPTH, subject?: number): Partial<Trace> {
  const { dependents, tests, risk } = impactOf(report.view, roots, depth);
  report.write(`Risk: ${risk.level} (${risk.reason}).`);
  if (tests.length > 0) report.list("Tests to run, at least:", tests, report.room * LIST_SHARE, String);
  report.tree(`Dependents, to depth ${depth}`, dependents, "impact", report.room, subject);
  return { risk, tests };
}
