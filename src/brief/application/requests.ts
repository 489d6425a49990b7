/** Follows requests from their routes, through their handlers, to storage. Only certain calls count. */

import { type CodeGraph, codeGraph } from "../../graph/graph.ts";
import { handlersOf } from "../../graph/routes/handlers.ts";
import { entityAt, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { isCallable } from "../../parse/entity.ts";
import { ANY_METHOD, segmentsOf } from "../../parse/frameworks/routes/path.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { termsOf } from "../../terms/terms.ts";
import { memoise, sortByWeight } from "../../util/collections.ts";
import type { IndexedProject } from "../project.ts";
import type { Application, ServedRoute } from "./application.ts";
import { groupRoutes } from "./route-groups.ts";
import { type StorageUse, storageFinder } from "./storage.ts";

export interface RequestFlow {
  route: ServedRoute;
  /** The handler, unless it is written inside the route, and then what it calls. */
  steps: IndexedEntity[];
  /** How the last step reaches the database, if it does. */
  storage?: StorageUse;
}

const MAX_GROUPS = 10;
const MAX_ROUTES_PER_GROUP = 8;
const MAX_STEPS = 4;
/** A request that reaches one of this many of the widest tables says most about the application. */
const MAIN_TABLES = 4;
const MAX_VISITED = 150;
/** One request that writes and one that reads are followed. Each prefers steps whose names say that they do so. */
const KINDS = [
  { method: "POST", verb: /creat|insert|save|add|store|post|new/i },
  { method: "GET", verb: /get|find|list|show|index|fetch|query|all/i },
];

export function followRequests(project: IndexedProject, application: Application): RequestFlow[] {
  if (application.routes.length === 0) return [];
  const tracer = new RequestTracer(project, application);
  const groups = groupRoutes(application.routes).slice(0, MAX_GROUPS);
  const mainTables = application.schema.tables.slice(0, MAIN_TABLES).map(({ name }) => name);
  const chosen: RequestFlow[] = [];
  for (const { method, verb } of KINDS) {
    const flows = groups.flatMap(({ routes }, rank) => {
      const served = routes.filter((route) => route.method === method || route.method === ANY_METHOD);
      return sortByWeight(served, ({ path }) => -segmentsOf(path).length)
        .slice(0, MAX_ROUTES_PER_GROUP)
        .filter(({ key }) => chosen.every(({ route }) => route.key !== key))
        .flatMap((route) => tracer.flowsOf(route))
        .map((flow) => ({
          flow,
          score: scoreOf(flow, verb) + 2 * Number(mainTables.includes(flow.storage?.tables[0] ?? "")) - rank / 4,
        }));
    });
    const [best] = sortByWeight(flows, ({ score }) => score);
    if (best && (best.flow.storage || !chosen[0]?.storage)) chosen.push(best.flow);
  }
  return chosen;
}

/** Most handlers also load the user or the settings, so the steps should be about what the route's path names. */
function scoreOf({ route, steps, storage }: RequestFlow, verb: RegExp): number {
  if (storage === undefined) return -10 - Math.abs(steps.length - 2);
  const topic = new Set(termsOf(route.path.replace(/\{[^}]*\}|\bapi\b/g, " ")));
  const isOnTopic = (name: string): boolean => termsOf(name).some((term) => topic.has(term));
  const last = steps.at(-1);
  return (
    2 * Number(storage.tables.length > 0) +
    3 * Number(storage.tables.some(isOnTopic)) +
    2 * Number(isOnTopic(last?.qualifiedName ?? "")) +
    3 * Number(verb.test(last?.name ?? "")) +
    Math.min(steps.length, 3) -
    steps.filter(({ qualifiedName }) => !isOnTopic(qualifiedName)).length / 2 -
    segmentsOf(route.path).length / 2
  );
}

class RequestTracer {
  private readonly graph: CodeGraph;
  private readonly own: Set<number>;
  private readonly entity = memoise((key: number) => entityAt(this.project.view.database, key));
  private readonly lines = memoise((path: string) => this.project.read(path).split("\n"));
  private readonly storageOf: (key: number) => StorageUse | undefined;

  constructor(
    private readonly project: IndexedProject,
    application: Application,
  ) {
    const findStorage = storageFinder(application);
    this.storageOf = memoise((key) => findStorage(this.textOf(key)));
    this.graph = codeGraph(project.view);
    this.own = new Set(project.code.map(({ id }) => id));
  }

  /** Returns the shortest way to each function that the route's handler leads to. */
  flowsOf(route: ServedRoute): RequestFlow[] {
    const start = handlersOf(this.graph, route.key)[0] ?? route.key;
    const ways = new Map([[start, [start]]]);
    for (const [key, way] of ways) {
      if (way.length === MAX_STEPS || ways.size > MAX_VISITED) break;
      for (const callee of this.calleesOf(key)) if (!ways.has(callee)) ways.set(callee, [...way, callee]);
    }
    return [...ways].map(([key, way]) => ({
      route,
      steps: way.filter((step) => step !== route.key).flatMap((step) => this.entity(step) ?? []),
      storage: this.storageOf(key),
    }));
  }

  private calleesOf(key: number): number[] {
    return this.graph
      .outgoing(key)
      .filter(({ kind, certain, to }) => kind === "call" && certain && this.own.has(fileIdOf(to)))
      .map(({ to }) => this.implementationOf(to))
      .filter((to) => isCallable(this.entity(to)?.kind ?? ""));
  }

  /** A call through an interface goes on to its implementation when there is only one. */
  private implementationOf(key: number): number {
    const found = this.graph
      .incoming(key)
      .filter(({ kind, from }) => kind === "implements" && this.own.has(fileIdOf(from)));
    return found.length === 1 && this.graph.targetsOf(key, "call").length === 0 ? found[0]!.from : key;
  }

  private textOf(key: number): string {
    const entity = this.entity(key);
    // A class that handles requests, or a file, holds more than this request runs.
    if (entity === undefined || isTypeKind(entity.kind)) return "";
    return this.lines(entity.path)
      .slice(entity.startLine - 1, entity.endLine)
      .join("\n");
  }
}
