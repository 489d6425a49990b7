/** Writes the trace of a setting or a table. Its users are its callers, and the graph goes on from them. */

import { type Edge, fileNodeKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { describeSkipped, type SecondLook } from "../../graph/trace/doubts.ts";
import { findMentionsOfName } from "../../graph/trace/mentions.ts";
import { kindOf } from "../../graph/trace/nodes.ts";
import { type ReachedNode, type TraceDirection, walk, withDescendants } from "../../graph/trace/walk.ts";
import { entityAt, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { siteEntityAt } from "../../index/site-table.ts";
import type { IndexView } from "../../index/view.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { settingNamed } from "../../search/data/settings.ts";
import { modelEntities, tableOfEntity } from "../../search/data/tables.ts";
import { entityAround, readersOf, type Use, type Uses, usersOf } from "../../search/data/uses.ts";
import { findSymbol } from "../../search/symbols.ts";
import { groupBy } from "../../util/collections.ts";
import { pluralise } from "../../util/format.ts";
import { type ImpactDetails, traceImpact } from "./impact.ts";
import { MENTIONS_TITLE, tokensForMentions } from "./mentions.ts";
import type { TraceReport } from "./report.ts";

/** The share of the budget that an impact's direct users may take. */
const USERS_SHARE = 0.4;

export function isData({ kind }: IndexedEntity): boolean {
  return kind === "setting" || kind === "table";
}

/** Returns the one setting or table that a symbol means, if it does. */
export function settingOrTable(view: IndexView, symbol: string): IndexedEntity | undefined {
  const { entities = [] } = findSymbol(view, symbol);
  return entities.length === 1 ? entities.find(isData) : undefined;
}

/** Returns the nodes at which a call chain to a setting or a table ends, or undefined for any other key. */
export function usersOfData(view: IndexView, key: number): number[] | undefined {
  const entity = entityAt(view.database, key) ?? siteEntityAt(view.database, key);
  return entity && isData(entity) ? edgesToData(view, entity).edges.map(({ from }) => from) : undefined;
}

/** Returns the code that uses a setting or a table, as edges to it. */
function edgesToData(view: IndexView, subject: IndexedEntity): { edges: Edge[]; unread: number } {
  const graph = codeGraph(view);
  const { found, unread } = usesOf(view, subject);
  const edges = found.map(({ file, line, certain }): Edge => {
    const around = entityAround(view, file, line);
    const isNode =
      around !== undefined &&
      around.kind !== "chunk" &&
      (graph.nodeOf(around.key) !== undefined || file.language === "sql");
    return { from: isNode ? around.key : fileNodeKey(file.id), to: subject.key, kind: "uses", certain, line };
  });
  return { edges, unread };
}

export function traceData(
  report: TraceReport,
  subject: IndexedEntity,
  direction?: TraceDirection,
  depth?: number,
): Partial<ImpactDetails> {
  const { view } = report;
  report.write(`${report.addNode(subject.key)}, a ${subject.kind}`);
  if (direction === "callees") {
    report.write(`A ${subject.kind} calls nothing. Leave the direction out to see what uses it.`);
    return {};
  }
  const { edges, unread } = edgesToData(view, subject);
  const direct = [...groupBy(edges, ({ from }) => from)].map(
    ([key, own]): ReachedNode => ({
      key,
      depth: 1,
      certain: own.some(({ certain }) => certain),
      steps: own.map((edge) => ({ origin: subject.key, destination: key, edge })),
    }),
  );
  const isImpact = direction === "impact";
  const look = lookAtData(report, subject, edges, unread);
  const further = isImpact ? [] : callersOf(view, direct, (depth ?? 2) - 1);
  const tokens = isImpact
    ? report.tokensLeft * USERS_SHARE
    : report.tokensLeft - tokensForMentions(look.mentions, report.tokensLeft);
  if (direct.length > 0) report.writeTree("Callers", [...direct, ...further], "callers", tokens, subject.key);
  else report.write(`Callers: unknown (${look.doubts.join("; ")}).`);
  if (isImpact) return traceImpact(report, [], look, depth);
  report.writeMentions(MENTIONS_TITLE, look.mentions, report.tokensLeft);
  return { doubts: look.doubts };
}

function usesOf(view: IndexView, subject: IndexedEntity): Uses {
  const setting = subject.kind === "setting" ? settingNamed(view, subject.name) : undefined;
  if (setting) return readersOf(view, setting);
  const table = tableOfEntity(view, subject);
  if (!table) return { found: [], unread: 0 };
  const models = modelEntities(view, table)
    .filter(({ key }) => key !== subject.key)
    .map(
      ({ key, startLine }): Use => ({ file: view.snapshot.files.get(fileIdOf(key))!, line: startLine, certain: true }),
    );
  const { found, unread } = usersOf(view, table);
  return { found: [...models, ...found], unread };
}

function callersOf(view: IndexView, direct: ReachedNode[], depth: number): ReachedNode[] {
  const isCertain = new Map(direct.map(({ key, certain }) => [key, certain]));
  return walk(view, [...isCertain.keys()], "callers", depth).map((each) => {
    const certain = each.certain && isCertain.get(each.steps[0]!.origin) === true;
    isCertain.set(each.key, certain);
    return { ...each, depth: each.depth + 1, certain };
  });
}

function lookAtData(
  { view, isBehind }: TraceReport,
  subject: IndexedEntity,
  edges: Edge[],
  unread: number,
): SecondLook {
  const { name, kind, path } = subject;
  const sites = (kind === "setting" ? settingNamed(view, name) : tableOfEntity(view, subject))?.sites ?? [];
  const explained = new Set([
    ...edges.map(({ from, line }) => `${view.snapshot.files.get(fileIdOf(from))!.path}:${line}`),
    ...sites.map((site) => `${site.path}:${site.line}`),
  ]);
  const all = findMentionsOfName(view, name, path);
  const mentions = { ...all, found: all.found.filter((mention) => !explained.has(`${mention.path}:${mention.line}`)) };
  const inCode = mentions.found.filter((mention) => mention.kind === "code").length;
  const doubts = [
    edges.length === 0 && "no code was found to use it, but a framework or a computed name may",
    inCode > 0 && `${pluralise(inCode, "mention")} in code may be ${inCode === 1 ? "a use" : "uses"}`,
    unread > 0 && `${pluralise(unread, "file")} that may name it went unread`,
    isBehind && "the scan is not finished",
    describeSkipped(view, [{ text: name }]),
  ].filter((doubt) => typeof doubt === "string");
  const graph = codeGraph(view);
  // Whatever uses a model's members depends on its table.
  const users = edges.flatMap(({ from }) =>
    kind === "table" && isTypeKind(kindOf(view, from)) ? withDescendants(graph, from) : [from],
  );
  return { mentions, doubts, removed: { users: [...new Set(users)] } };
}
