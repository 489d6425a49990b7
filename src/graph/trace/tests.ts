/** Finds the tests that may run some definitions, however far away they are. */

import { entityAt, fileIdOf } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { baseName } from "../../util/paths.ts";
import { EDGE_KINDS, fileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { descriptorOf, fileOf, isTest, kindOf } from "./nodes.ts";
import { entitiesWith } from "./occurrences.ts";
import { overriddenBy } from "./walk.ts";

export interface TestFile {
  path: string;
  /** In a source file, the key of the nearest test that is written in it. */
  inline?: number;
}

/** Returns the files to run, nearest first. `mentioning` holds paths that name a root where the graph has no edge. */
export function findTests(view: IndexView, roots: number[], mentioning: string[]): TestFile[] {
  const reached = new TestSearch(view, roots).found;
  for (const file of mentioning.map((path) => view.snapshot.fileAt(path)!))
    if (file.role === "test" && !reached.has(file) && descriptorOf(file.language).references)
      reached.set(file, { path: file.path });
  const runnable = [...reached].filter(([file]) => isRunnable(file));
  // A project may tell its runner to take other names.
  return (runnable.length > 0 ? runnable : [...reached]).map(([, test]) => test);
}

function isRunnable({ path, language, role }: IndexedFile): boolean {
  const pattern = descriptorOf(language).tests?.file;
  return role !== "test" || pattern === undefined || matchesPattern(pattern, path);
}

/** Searches backwards on node numbers, since it may cover most of the graph. */
class TestSearch {
  readonly found = new Map<IndexedFile, TestFile>();
  private readonly graph: CodeGraph;
  private readonly seen: Uint8Array;
  private readonly queue: number[] = [];

  constructor(
    private readonly view: IndexView,
    roots: number[],
  ) {
    this.graph = codeGraph(view);
    this.seen = new Uint8Array(this.graph.keys.length);
    for (const key of roots) this.reach(this.graph.nodeOf(key));
    const rootCount = this.queue.length;
    for (let at = 0; at < this.queue.length; at++) this.visit(this.queue[at]!, at < rootCount);
  }

  private reach(node: number | undefined): void {
    if (node === undefined || this.seen[node]) return;
    this.seen[node] = 1;
    this.queue.push(node);
  }

  private visit(node: number, isRoot: boolean): void {
    const { view, graph } = this;
    const key = graph.keys[node]!;
    const kind = kindOf(view, key);
    if (isTest(view, key)) this.addTest(key);
    let container: number | undefined;
    let hasUsers = false;
    for (const target of [key, ...(isCallable(kind) ? overriddenBy(graph, key) : [])]) {
      const { starts, order } = graph.byTarget;
      const to = graph.nodeOf(target)!;
      for (let at = starts[to]!; at < starts[to + 1]!; at++) {
        const from = graph.edges.from[order[at]!]!;
        const edgeKind = EDGE_KINDS[graph.edges.kinds[order[at]!]!];
        if (edgeKind === "contains") container ??= from;
        else if (edgeKind === "import" && kind !== "file") {
          if (isRoot && isTest(view, graph.keys[from]!)) this.addTest(graph.keys[from]!);
        } else if (edgeKind !== "implements" || (isRoot && target === key)) {
          hasUsers ||= !isTest(view, graph.keys[from]!);
          this.reach(from);
        }
      }
    }
    if (container === undefined) return;
    const containerKind = kindOf(view, graph.keys[container]!);
    if (isCallable(containerKind) || (!hasUsers && isTypeKind(containerKind) && !isTest(view, key)))
      this.reach(container);
  }

  private addTest(key: number): void {
    const { view, graph } = this;
    const file = fileOf(view, key);
    if (!this.found.has(file))
      this.found.set(file, { path: file.path, inline: file.role === "test" ? undefined : key });
    const rules = descriptorOf(file.language).tests;
    if (!rules?.sharedFile || baseName(file.path) !== rules.sharedFile) return;
    const folder = file.path.slice(0, -rules.sharedFile.length);
    const isServed = ({ path, role }: IndexedFile): boolean => role === "test" && path.startsWith(folder);
    const entity = key === fileNodeKey(fileIdOf(key)) ? undefined : entityAt(view.database, key)!;
    const has = (pattern?: string): boolean => entity!.decorators.some((each) => matchesPattern(pattern, each));
    if (!entity || has(rules.automaticFixture)) {
      for (const each of view.snapshot.files.values())
        if (isServed(each) && each.language === file.language && !this.found.has(each))
          this.found.set(each, { path: each.path });
    } else if (has(rules.fixture)) {
      for (const user of entitiesWith(view.snapshot, entity.name))
        if (isServed(fileOf(view, user))) this.reach(graph.nodeOf(user));
    }
  }
}
