/** Finds the references in today's code that lead to what the uncommitted changes take away. */

import { entityAt, entityKey, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { type Entity, isCallable } from "../../parse/entity.ts";
import { WILDCARD_MEMBER } from "../../parse/references/expression.ts";
import { offsetsOf } from "../../search/occurrences.ts";
import { getOrCreate, groupBy, memoise } from "../../util/collections.ts";
import { type Edge, fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { editsOf } from "./edits.ts";
import { descriptorOf, fileOf, isConstructor } from "./nodes.ts";
import type { FileRemovals, RemainingReference, Removal } from "./removals.ts";
import { type RestoredGraph, resolveWithRemoved } from "./restored-graph.ts";

/** Returns every removal, with its `references` filled in. */
export function withRemainingReferences(view: IndexView, files: FileRemovals[]): Removal[] {
  const unexported = files.flatMap((file) => file.unexported);
  for (const removal of unexported) addOutsideReferences(view, removal);
  const restored = resolveWithRemoved(view, files);
  const unreachable = restored ? new LostEdgeFinder(view, files, restored).run() : [];
  const removed = files.flatMap(({ whole, definitions }) => [...(whole ? [whole] : []), ...definitions.values()]);
  const fields = files.flatMap((file) => file.fields);
  for (const field of fields) addFieldReferences(view, field, restored!.graph);
  const others = unreachable.filter((removal) => {
    // The uses of a type that went with one of its fields are that field's.
    if (
      fields.some(({ holder }) => holder === removal.successor) &&
      removal.references.every(({ kind }) => kind === "uses")
    )
      return false;
    const hidden = unexported.find(({ successor }) => successor === removal.successor);
    const isNew = (one: RemainingReference): boolean =>
      !hidden!.references.some(({ from, line }) => from === one.from && line === one.line);
    hidden?.references.push(...removal.references.filter(isNew));
    removal.lostIn = filesThatLost(files, removal);
    return !hidden;
  });
  return [...removed, ...fields, ...unexported, ...others];
}

/** A member of the very name is better evidence than a wildcard, or a name that it may have gone by. */
function filesThatLost(files: FileRemovals[], { entity }: Removal): string[] {
  const having = (name: string | undefined): string[] =>
    files.flatMap(({ file, comparison }) => (comparison?.restored?.members.includes(name ?? "") ? file.path : []));
  return [entity?.name, WILDCARD_MEMBER, "default"].map(having).find((paths) => paths.length > 0) ?? [];
}

/** A field's uses are edges to its type, on lines that have its name. One that a base now supplies is no break. */
function addFieldReferences(view: IndexView, { holder, entity, references }: Removal, before: CodeGraph): void {
  const { name, qualifiedName } = entity!;
  const today = codeGraph(view);
  for (const { to: _, ...edge } of before.incoming(holder!)) {
    if (edge.kind === "contains" || today.nodeOf(edge.from) === undefined) continue;
    const text = view.lines(fileOf(view, edge.from).path)[edge.line - 1] ?? "";
    const offsets = offsetsOf(name, text);
    if (offsets.length === 0) continue;
    const targetsIn = (graph: CodeGraph): number[] =>
      graph.outgoing(edge.from).flatMap(({ to, line, certain }) => (line === edge.line && certain ? to : []));
    const [then, now] = [targetsIn(before), targetsIn(today)];
    const isMember = (at: number): boolean =>
      /(?:\.|->|::)$/.test(text.slice(0, at)) ||
      (/[{,]\s*$/.test(text.slice(0, at)) && /^:(?!\s*[A-Z])/.test(text.slice(at + name.length)));
    if (now.some((to) => !then.includes(to)) || (now.includes(holder!) && !offsets.some(isMember))) continue;
    references.push({ ...edge, kind: "uses", name: qualifiedName });
  }
}

/** Tells whether nothing outside its file can name a definition that is not exported. Elsewhere a package may. */
export function isPrivateToFile({ exported, language }: Entity): boolean {
  return !exported && descriptorOf(language).references?.modules === "node";
}

/** The resolver pays no heed to visibility, so today's graph still has these edges. */
function addOutsideReferences(view: IndexView, removal: Removal): void {
  const key = removal.successor!;
  const entity = entityAt(view.database, key)!;
  for (const { to: _, ...edge } of codeGraph(view).incoming(key)) {
    if (fileIdOf(edge.from) === fileIdOf(key) || edge.kind === "contains") continue;
    removal.references.push({ ...edge, certain: edge.certain && isPrivateToFile(entity), name: entity.qualifiedName });
  }
}

/** Compares, site by site, the edges that there would be with the removed code and those that there are. */
class LostEdgeFinder {
  private readonly today: CodeGraph;
  /** The keys of the definitions and files that are new, or at a new path. */
  private readonly arrivals = new Set<number>();
  private readonly unreachable = new Map<number, Removal>();
  private readonly entityOf: (key: number) => IndexedEntity | undefined;

  constructor(
    private readonly view: IndexView,
    files: FileRemovals[],
    private readonly before: RestoredGraph,
  ) {
    this.today = codeGraph(view);
    this.entityOf = memoise((key: number) => entityAt(view.database, key));
    for (const { file, comparison, whole } of files) {
      for (const key of editsOf(view, file).added) this.arrivals.add(key);
      if (whole?.successor === undefined) continue;
      const id = fileIdOf(whole.successor);
      this.arrivals.add(fileNodeKey(id));
      for (const position of comparison?.counterparts ?? [])
        if (position !== undefined) this.arrivals.add(entityKey(id, position));
    }
  }

  /** Adds the lost edges to their removals, and returns new ones for the targets that are still there. */
  run(): Removal[] {
    const { graph, restored } = this.before;
    for (const from of graph.keys) {
      const edges = graph.outgoing(from).filter(({ kind }) => kind !== "contains");
      if (edges.length === 0) continue;
      if (restored.has(from)) {
        for (const edge of edges) this.addOverridden(edge);
        if (isFileNodeKey(from)) this.addStrandedImports(restored.get(from)!.removals, edges);
        continue;
      }
      const present = groupBy(this.today.outgoing(from), ({ line }) => line);
      for (const [line, before] of groupBy(edges, (edge) => edge.line)) {
        const now = (present.get(line) ?? []).filter(({ kind }) => kind !== "contains");
        for (const edge of before) {
          if (restored.has(edge.to)) this.addRemoved(edge, before, now);
          else if (!now.some(({ to }) => to === edge.to)) this.addUnreachable(edge, now);
        }
      }
    }
    return [...this.unreachable.values()];
  }

  private addRemoved({ to: target, ...edge }: Edge, before: Edge[], now: Edge[]): void {
    const { removals, origin = -1 } = this.before.restored.get(target)!;
    const removal = removals.definitions.get(origin) ?? removals.whole;
    const entity = removals.comparison!.committed.entities[origin];
    // A type that merely had an interface's methods does not refer to it.
    if (!removal || (edge.kind === "implements" && !edge.certain)) return;
    const namesakes = now.filter(({ to }) => (entity ? this.entityOf(to)?.name === entity.name : isFileNodeKey(to)));
    const wasThere = ({ to }: Edge): boolean => before.some((each) => each.to === to);
    const isSibling = ({ to }: Edge): boolean => removal.siblings.includes(to);
    const hasFollowed = ({ to, certain }: Edge): boolean =>
      this.arrivals.has(to) && (certain || !edge.certain || this.entityOf(to)?.qualifiedName === entity?.qualifiedName);
    if (namesakes.some((each) => hasFollowed(each) || (isSibling(each) && wasThere(each)))) return;
    const replacement = namesakes.find((each) => each.certain && !wasThere(each) && !isSibling(each));
    // An inherited constructor may do, and so may an override with nothing to override.
    const isOptional = entity && isCallable(entity.kind) && (isConstructor(entity) || edge.kind === "implements");
    removal.references.push({
      ...edge,
      certain: edge.certain && !isOptional,
      name: entity?.qualifiedName ?? removal.path,
      resolvesTo: replacement?.to,
    });
  }

  /** A type that has lost a method falls back on the one that it overrode, or no longer implements its interface. */
  private addOverridden({ from, to, kind, certain }: Edge): void {
    if (kind !== "implements" || this.before.restored.has(to)) return;
    const { removals, origin = -1 } = this.before.restored.get(from)!;
    const removal = removals.definitions.get(origin);
    const overridden = this.entityOf(to);
    if (!removal || !overridden || removal.change === "moved" || !isCallable(removal.entity!.kind)) return;
    const name = removal.entity!.qualifiedName;
    const isTypeGone = [...removals.definitions.values()].some(({ entity }) =>
      name.startsWith(`${entity!.qualifiedName}.`),
    );
    if (isTypeGone || removal.references.some((each) => each.from === to)) return;
    removal.references.push({ from: to, kind, certain, line: overridden.startLine, name, isOverridden: true });
  }

  /** A file that has moved to another folder may have kept imports that are relative to the former one. */
  private addStrandedImports({ file, whole, comparison }: FileRemovals, committedEdges: Edge[]): void {
    if (whole?.successor === undefined) return;
    const [before, after] = [comparison!.committed.text.split("\n"), this.view.lines(file.path)];
    const present = groupBy(this.today.outgoing(whole.successor), ({ line }) => line);
    for (const edge of committedEdges.filter(({ kind, to }) => kind === "import" && !this.before.restored.has(to))) {
      const line = after.indexOf(before[edge.line - 1]!) + 1;
      const isResolved = present.get(line)?.some(({ kind }) => kind === "import");
      if (line > 0 && !isResolved) this.addUnreachable({ ...edge, from: whole.successor, line }, []);
    }
  }

  /** A member is lost only along with the value that it was reached through, and that one is reported. */
  private addUnreachable({ to: target, ...edge }: Edge, now: Edge[]): void {
    const entity = this.entityOf(target);
    if (!edge.certain || edge.kind === "implements" || (entity && entity.qualifiedName !== entity.name)) return;
    if (now.some(({ to, certain }) => certain && this.entityOf(to)?.name === entity?.name)) return;
    const { path } = this.view.snapshot.files.get(fileIdOf(target))!;
    const removal = getOrCreate<number, Removal>(this.unreachable, target, () => ({
      change: "unreachable",
      path,
      entity,
      successor: target,
      siblings: [],
      references: [],
    }));
    removal.references.push({ ...edge, name: entity?.qualifiedName ?? path });
  }
}
