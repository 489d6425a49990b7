/** Holds the graph that `export code` writes, and matches its nodes with the definitions that a judge names. */

import type { EdgeKind } from "../../src/graph/edge.ts";
import type { EntityKind } from "../../src/parse/entity.ts";
import { groupBy } from "../stats.ts";
import { type Reference, targetsOf } from "./truth.ts";

export interface GraphNode {
  id: string;
  path: string;
  /** The qualified name, and its last part. */
  label: string;
  name: string;
  kind: EntityKind | "file";
  line: number;
  endLine: number;
}

export interface GraphEdge {
  from: GraphNode;
  to: GraphNode;
  kind: EdgeKind;
  certain: boolean;
  line: number;
}

interface GraphExport {
  nodes: { id: string; label: string; path: string; kind: GraphNode["kind"]; line?: number; lines: number }[];
  edges: { source: string; target: string; label: EdgeKind; certain: boolean; line: number }[];
}

const TYPE = /^(?:class|interface|struct|enum|type)$/;
const CONSTRUCTOR = /^(?:constructor|__init__|__new__)$/;
/** Annotations can put a definition's name this many lines below its first. */
const MAX_HEADER_LINES = 3;

export class ExportedGraph {
  /** The edges of every kind but containment. */
  readonly edges: GraphEdge[];
  private readonly definitions: Map<string, GraphNode[]>;

  constructor(json: string) {
    const exported = JSON.parse(json) as GraphExport;
    const nodes = exported.nodes.map(({ id, label, path, kind, line = 1, lines }) => {
      return { id, label, path, kind, line, endLine: line + lines - 1, name: label.split(/\.|::/).at(-1)! };
    });
    const byId = new Map(nodes.map((node) => [node.id, node]));
    this.definitions = groupBy(
      nodes.filter(({ kind }) => kind !== "file"),
      ({ path }) => path,
    );
    this.edges = exported.edges
      .filter(({ label }) => label !== "contains")
      .map(({ source, target, label, ...site }) => ({
        from: byId.get(source)!,
        to: byId.get(target)!,
        kind: label,
        ...site,
      }));
  }

  definitionsIn(path: string): GraphNode[] {
    return this.definitions.get(path) ?? [];
  }

  /** Returns the nodes that the reference means. */
  nodesOf(reference: Reference): GraphNode[] {
    const paths = new Set(targetsOf(reference).map(({ path }) => path));
    return [...paths].flatMap((path) => this.definitionsIn(path)).filter((node) => this.isMeant(node, reference));
  }

  /** Constructing an object calls its class and its constructor, whichever of the two the judge names. */
  isMeant(node: GraphNode, reference: Reference): boolean {
    const [, , targetPath, targetLine, name] = reference;
    if (node.kind === "file") return false;
    if (targetsOf(reference).some(({ path, line }) => path === node.path && this.isAt(node, line, name))) return true;
    const isItsClass = ({ kind, line, endLine }: GraphNode): boolean =>
      kind === "class" && isWithin(targetLine, line, line + MAX_HEADER_LINES) && isWithin(node.line, line, endLine);
    return node.path === targetPath && CONSTRUCTOR.test(node.name) && this.definitionsIn(node.path).some(isItsClass);
  }

  /** Returns whether the reference has no node of its own, as many fields have not, and `node` is the type that holds it. */
  isOwner(node: GraphNode, reference: Reference): boolean {
    const holds = ({ path, line }: { path: string; line: number }): boolean =>
      path === node.path && isWithin(line, node.line, node.endLine);
    return TYPE.test(node.kind) && targetsOf(reference).some(holds) && this.nodesOf(reference).length === 0;
  }

  private isAt(node: GraphNode, line: number, name: string): boolean {
    if (!isWithin(line, node.line - 1, node.endLine)) return false;
    if (line === node.line) return true;
    const hasOther = (test: (other: GraphNode) => boolean): boolean =>
      this.definitionsIn(node.path).some((other) => other !== node && test(other));
    const isInnerNamesake = (other: GraphNode): boolean =>
      other.name === name && other.line > node.line && isWithin(line, other.line, other.endLine);
    if (node.name === name && !hasOther(isInnerNamesake)) return true;
    // `this(…)` and `super(…)` do not spell their constructor's name.
    const isChained = name === "this" || name === "super";
    return isChained && line - node.line <= MAX_HEADER_LINES && !hasOther((other) => other.line === line);
  }
}

export function isWithin(line: number, first: number, last: number): boolean {
  return first <= line && line <= last;
}
