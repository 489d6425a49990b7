/** Answers one request for a trace from one state of the index. */

import type { Settings } from "../../config/settings.ts";
import { fileNodeKey, isFileNodeKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { lookAtSubject } from "../../graph/trace/doubts.ts";
import { type Field, findFields } from "../../graph/trace/fields.ts";
import type { Risk } from "../../graph/trace/impact.ts";
import { findMentionsOfName } from "../../graph/trace/mentions.ts";
import { isTest } from "../../graph/trace/nodes.ts";
import type { UncommittedChanges } from "../../graph/trace/uncommitted.ts";
import { describeImportsIn } from "../../graph/trace/unresolved.ts";
import {
  MAX_TRACE_DEPTH,
  type ReachedNode,
  shortestChains,
  type TraceDirection,
  walk,
  withDescendants,
} from "../../graph/trace/walk.ts";
import { fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { findSymbol } from "../../search/symbols.ts";
import { countTokens } from "../../tokens/count.ts";
import { UserError } from "../../util/errors.ts";
import { oneLine, pluralise } from "../../util/format.ts";
import { type EntityReport, reportEntity } from "../reports/entity.ts";
import {
  describeCandidateFiles,
  describeCandidates,
  MAX_LISTED_CANDIDATES,
  unknownSymbolError,
} from "../reports/symbol-messages.ts";
import { type ChangeDetails, traceChanges } from "./changes.ts";
import { isData, settingOrTable, traceData, usersOfData } from "./data.ts";
import { ambiguousFieldError, traceField } from "./field.ts";
import { traceImpact } from "./impact.ts";
import { formatMentions, MENTIONS_TITLE, type MentionReport, tokensForMentions } from "./mentions.ts";
import { type TraceEdge, type TraceNode, TraceReport } from "./report.ts";

export interface Trace extends ChangeDetails {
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
  /** For callers and `impact`: why the graph may lack some users. With none, the text agrees with the graph. */
  doubts?: string[];
  /** The lines with the name that the graph does not explain, as far as the text lists them. */
  mentions?: MentionReport[];
  mentionCount?: number;
  /** The matching definitions, when a symbol is ambiguous. */
  candidates?: EntityReport[];
  candidateFiles?: string[];
  text: string;
}

interface TraceRequest {
  symbol?: string;
  to?: string;
  direction?: TraceDirection;
  depth?: number;
  /** The uncommitted changes, which are traced when there is no symbol, or when they have removed it. */
  changes?: UncommittedChanges;
  /** Whether the index may lack changes that are on disk. */
  isBehind: boolean;
  tokens: number;
  settings: Settings;
}

const CALL_DEPTH = 2;
const MAX_CHAINS = 5;
/** So few callers could be taken for all that there are. */
const MAX_FEW_CALLERS = 5;

/** A refusal that cites lines is returned and not thrown, so that they too are checked against the disk. */
export function buildTrace(view: IndexView, request: TraceRequest): Trace | UserError {
  const { symbol, to, direction, depth, changes } = request;
  const report = new TraceReport(view, request.tokens, request.isBehind);
  const ofChanges = changes && traceChanges(report, changes, symbol, depth);
  if (ofChanges) return toTrace(report, ofChanges);
  const data = settingOrTable(view, symbol!);
  if (data && !to) return toTrace(report, traceData(report, data, direction, depth));
  const subject = resolveSubject(view, symbol!, request);
  const fields = subject instanceof UserError && !to && direction !== "callees" ? fieldsCalled(view, symbol!) : [];
  if (fields.length > 1) return ambiguousFieldError(symbol!, fields);
  if (fields[0]) return toTrace(report, traceField(report, fields[0], direction, depth));
  const target = to ? resolveSubject(view, to, request) : 0;
  if (typeof subject !== "number") return subject;
  if (typeof target !== "number") return target;
  if (to) {
    const [start, end] = direction === "callers" ? [target, subject] : [subject, target];
    return toTrace(report, traceChains(report, start, end, depth));
  }

  const roots = withDescendants(codeGraph(view), subject);
  report.write(report.addNode(subject));
  if (direction === "impact") return toTrace(report, traceImpact(report, roots, subject, depth));
  const callees = direction === "callers" ? undefined : walk(view, roots, "callees", depth ?? CALL_DEPTH);
  const share = callees === undefined ? 1 : callees.length === 0 ? 0.9 : 0.55;
  const details = direction === "callees" ? {} : traceCallers(report, roots, subject, report.tokensLeft * share, depth);
  if (callees) writeCallees(report, callees, subject);
  return toTrace(report, details);
}

function writeCallees(report: TraceReport, callees: ReachedNode[], subject: number): void {
  const unresolved = describeImportsIn(report.view, subject);
  const caveat = unresolved ? `  There may be others: ${unresolved}.` : "";
  if (callees.length === 0) report.write(unresolved ? `Callees: unknown (${unresolved}).` : "Callees: none found.");
  else report.writeTree("Callees", callees, "callees", report.tokensLeft - countTokens(caveat), subject);
  if (callees.length > 0 && caveat) report.write(caveat);
}

function traceCallers(
  report: TraceReport,
  roots: number[],
  subject: number,
  tokens: number,
  depth = CALL_DEPTH,
): Partial<Trace> {
  const { view } = report;
  const end = report.tokensLeft - tokens;
  const { mentions, doubts, entryPoint, unresolved } = lookAtSubject(view, subject, report.isBehind);
  const callers = withoutUsedImports(walk(view, roots, "callers", depth));
  const mentionTokens = tokensForMentions(mentions, tokens);
  if (callers.length === 0) {
    report.write(
      doubts.length > 0
        ? `Callers: unknown (the graph has no use of it, but ${doubts.join("; ")}).`
        : "Callers: none found.",
    );
  } else {
    const direct = callers.filter((each) => each.depth === 1 && !isTest(view, each.key));
    const reasons = [direct.length <= MAX_FEW_CALLERS && entryPoint, unresolved].filter(Boolean);
    const caveat = reasons.length > 0 ? [`  There may be others: ${reasons.join("; ")}.`] : [];
    report.writeTree("Callers", callers, "callers", tokens - mentionTokens - countTokens(caveat.join("")), subject);
    for (const line of caveat) report.write(line);
  }
  report.writeMentions(MENTIONS_TITLE, mentions, report.tokensLeft - end);
  return { doubts };
}

/** An import is worth a line only where nothing else in its file uses the subject. */
function withoutUsedImports(reached: ReachedNode[]): ReachedNode[] {
  const onlyImports = ({ key, steps }: ReachedNode): boolean =>
    isFileNodeKey(key) && steps.every(({ edge }) => edge.kind === "import");
  const using = new Set(
    reached.filter((each) => each.depth === 1 && !onlyImports(each)).map(({ key }) => fileIdOf(key)),
  );
  return reached.filter((each) => !onlyImports(each) || !using.has(fileIdOf(each.key)));
}

function toTrace(report: TraceReport, details: Partial<Trace> = {}): Trace {
  const { nodes, edges, leftOut, mentions, mentionCount, lines } = report;
  const named = mentionCount > 0 ? { mentions, mentionCount } : {};
  return { nodes, edges, leftOut, ...named, ...details, text: lines.join("\n") };
}

/** Returns the parts of a qualified name, or none for a path or a citation. */
function nameParts(symbol: string): string[] {
  return /[/\\\s]|:\d+$/.test(symbol) ? [] : symbol.replace(/^`|(\(\))?`?$/g, "").split(/\.|::|->|(?<=\w)#/);
}

function fieldsCalled(view: IndexView, symbol: string): Field[] {
  const parts = nameParts(symbol);
  const name = parts.pop();
  return name && !view.snapshot.fileAt(symbol) ? findFields(view, name, parts.join(".")) : [];
}

/** Something that has no definition may still be named. */
function refuseWithMentions(view: IndexView, symbol: string, error: UserError, tokens: number): UserError {
  const name = nameParts(symbol).at(-1);
  if (!name || view.snapshot.fileAt(symbol)) return error;
  const title = `Mentions of ${oneLine(name, 200)}`;
  const { lines } = formatMentions(view, title, findMentionsOfName(view, name), tokens - countTokens(error.message));
  return new UserError([error.message, ...lines].join("\n"));
}

/** Returns the symbol's node key or else the refusal, or a result that lists the candidates if it is ambiguous. */
function resolveSubject(
  view: IndexView,
  symbol: string,
  { settings, tokens }: TraceRequest,
): number | Trace | UserError {
  const graph = codeGraph(view);
  const { entities = [], files = [] } = findSymbol(view, symbol);
  if (entities.length + files.length === 0)
    return refuseWithMentions(view, symbol, unknownSymbolError(view, symbol, settings), tokens);
  const keyOf = ({ kind, key }: IndexedEntity): number => (kind === "chunk" ? fileNodeKey(fileIdOf(key)) : key);
  const definitions = entities.filter((entity) => isData(entity) || graph.nodeOf(keyOf(entity)) !== undefined);
  const code = files.filter(({ id }) => graph.nodeOf(fileNodeKey(id)) !== undefined);
  const total = definitions.length + code.length;
  if (total === 0) {
    const message = `"${oneLine(symbol, 200)}" is not code whose calls can be traced. Read it with get_symbol, or search for it.`;
    return refuseWithMentions(view, symbol, new UserError(message), tokens);
  }
  if (total === 1) return definitions[0] ? keyOf(definitions[0]) : fileNodeKey(code[0]!.id);

  const reports = definitions.slice(0, MAX_LISTED_CANDIDATES).map((entity) => reportEntity(view, entity));
  const listCandidates = (count: number): Trace => {
    const [candidates, candidateFiles] = [reports.slice(0, count), code.slice(0, count).map(({ path }) => path)];
    const choice =
      code.length > 0
        ? { candidateFiles, text: describeCandidateFiles(symbol, candidateFiles, total) }
        : { candidates, text: describeCandidates(symbol, candidates, total) };
    return count > 2 && countTokens(choice.text) > tokens
      ? listCandidates(count - 1)
      : { nodes: [], edges: [], leftOut: total - count, ...choice };
  };
  return listCandidates(Math.min(total, MAX_LISTED_CANDIDATES));
}

function traceChains(report: TraceReport, source: number, target: number, depth = MAX_TRACE_DEPTH): Partial<Trace> {
  const { view } = report;
  if (source === target)
    throw new UserError("`symbol` and `to` are the same. Leave `to` out to see its callers and callees.");
  const [sources, targets] = [source, target].map(
    (key) => usersOfData(view, key) ?? withDescendants(codeGraph(view), key),
  );
  const user = usersOfData(view, target)?.find((key) => sources!.includes(key));
  if (user !== undefined) {
    report.write(`${report.addNode(user)} itself uses ${report.addNode(target)}.`);
    return { chains: [[user, target].map((key) => report.idOf(key))] };
  }
  const forwards = shortestChains(view, sources!, targets!, depth, MAX_CHAINS);
  const chains = forwards.length > 0 ? forwards : shortestChains(view, targets!, sources!, depth, MAX_CHAINS);
  const ends = `from ${report.addNode(source)} to ${report.addNode(target)}`;
  const noChainMessage = `No chain of up to ${pluralise(depth, "call")} was found ${ends}`;
  report.write(
    forwards.length > 0
      ? `Shortest chains ${ends}:`
      : `${noChainMessage}${chains.length > 0 ? ". The other way:" : ", or back."}`,
  );
  const cut = chains.findIndex((chain, at) => !report.writeChain(chain, at + 1));
  const shown = cut < 0 ? chains : chains.slice(0, cut);
  report.leftOut = chains.length - shown.length;
  if (report.leftOut > 0) report.write(`…and ${pluralise(report.leftOut, "more chain")}. Raise max_tokens for them.`);
  return {
    chains: shown.map((steps) =>
      [steps[0]!.origin, ...steps.map(({ destination }) => destination)].map((key) => report.idOf(key)),
    ),
  };
}
