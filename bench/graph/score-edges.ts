/** Compares the graph's edges with a judge's references. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getOrCreate } from "../../src/util/collections.ts";
import { groupBy } from "../stats.ts";
import { type ExportedGraph, type GraphEdge, isWithin } from "./exported-graph.ts";
import { type MissLog, type Share, shareOf } from "./share.ts";
import type { GraphTruth, Reference } from "./truth.ts";

export interface Precision {
  certain: Share;
  likely: Share;
  notJudged: number;
}

export class EdgeScorer {
  private readonly files: Set<string>;
  private readonly edgesAt: (path: string, line: number) => GraphEdge[];

  constructor(
    private readonly graph: ExportedGraph,
    private readonly truth: GraphTruth,
    private readonly log: MissLog,
  ) {
    this.files = new Set(truth.files);
    this.edgesAt = bySite(graph.edges, ({ from, line }) => [from.path, line]);
  }

  /** Returns the share of the list's references that have an edge. Only a call edge finds a call. */
  found(list: "calls" | "refs" | "reads"): Share {
    const references = (this.truth[list] ?? []).filter(([path]) => this.files.has(path));
    return shareOf(references, (reference) => {
      const [path, line, targetPath, targetLine, name] = reference;
      const finds = ({ kind, to }: GraphEdge): boolean =>
        (list !== "calls" || kind === "call") &&
        (this.graph.isMeant(to, reference) || (list === "reads" && this.graph.isOwner(to, reference)));
      if (this.edgesAt(path, line).some(finds)) return true;
      const cause = this.graph.nodesOf(reference).length > 0 ? "no-edge" : "no-definition";
      this.log("missed", list, cause, name || "?", `${path}:${line}`, "->", `${targetPath}:${targetLine}`);
      return false;
    });
  }

  callPrecision(): Precision {
    const { calls, refs, allowed } = this.truth;
    const isOpen = this.openNames();
    return this.precision("call", [...calls, ...refs, ...allowed], (edge) =>
      isOpen(edge, (name) => name === edge.to.name || /^(?:constructor|__init__)$/.test(edge.to.name)),
    );
  }

  /** No judge lists implicit uses, such as an operator's, so an edge whose line lacks its target's name is not judged. */
  usesPrecision(root: string): Precision | undefined {
    const { calls, refs, allowed, reads = [], names } = this.truth;
    if (!names) return undefined;
    const isOpen = this.openNames();
    const texts = new Map<string, string[]>();
    const isImplicit = ({ from: { path }, line, to }: GraphEdge): boolean => {
      const lines = getOrCreate(texts, path, () => readFileSync(join(root, path), "utf8").split("\n"));
      return !lines[line - 1]!.split(/[^\p{L}\p{N}_$]+/u).includes(to.name.replace(/^#/, ""));
    };
    return this.precision(
      "uses",
      [...calls, ...refs, ...allowed, ...reads, ...names],
      (edge) => isOpen(edge, (name) => name === edge.to.name) || isImplicit(edge),
    );
  }

  private precision(
    kind: "call" | "uses",
    references: Reference[],
    isUnknown: (edge: GraphEdge) => boolean,
  ): Precision {
    const referencesAt = bySite(references, ([path, line]) => [path, line]);
    const skipped = groupBy(this.truth.skip, ([path]) => path);
    const result = { certain: { passed: 0, total: 0 }, likely: { passed: 0, total: 0 }, notJudged: 0 };
    for (const edge of this.graph.edges) {
      const { from, to, line } = edge;
      if (edge.kind !== kind || !this.files.has(from.path)) continue;
      if (skipped.get(from.path)?.some(([, first, last]) => isWithin(line, first, last))) continue;
      const onLine = referencesAt(from.path, line);
      const isRight = onLine.some(
        (reference) => this.graph.isMeant(to, reference) || (kind === "uses" && this.graph.isOwner(to, reference)),
      );
      const certainty = edge.certain ? "certain" : "likely";
      const words = [kind, certainty, to.name, `${from.path}:${line}`, "->", `${to.path}:${to.line}`];
      if (!isRight && isUnknown(edge)) {
        result.notJudged++;
        this.log("not-judged", ...words);
        continue;
      }
      result[certainty].total++;
      const namesakes = onLine.filter(([, , , , name]) => name === to.name);
      if (isRight) result[certainty].passed++;
      else this.log("wrong", ...words, ...namesakes.map(([, , path, targetLine]) => `(judge: ${path}:${targetLine})`));
    }
    return result;
  }

  private openNames(): (edge: GraphEdge, matches: (name: string) => boolean) => boolean {
    const openAt = bySite(this.truth.open, ([path, line]) => [path, line]);
    return ({ from, line }, matches) => openAt(from.path, line).some(([, , name]) => matches(name));
  }
}

function bySite<Item>(items: Item[], siteOf: (item: Item) => [string, number]): (path: string, line: number) => Item[] {
  const groups = groupBy(items, (item) => siteOf(item).join(":"));
  return (path, line) => groups.get(`${path}:${line}`) ?? [];
}
