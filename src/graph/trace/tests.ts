/**
 * Finds the tests that may run some definitions, however far away they are. As in rapid type analysis, a test gets to
 * a method by dispatch or by a guess only if it also gets to where the method's class is constructed.
 */

import { entityAt } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { getOrCreate, memoise } from "../../util/collections.ts";
import { baseName } from "../../util/paths.ts";
import { EDGE_KINDS, type EdgeKind, fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { descriptorOf, fileOf, isConstructor, isTest, kindOf } from "./nodes.ts";
import { entitiesWith } from "./occurrences.ts";
import { overriddenBy } from "./walk.ts";

export interface TestFile {
  path: string;
  /** In a source file, the key of the nearest test that is written in it. */
  inline?: number;
}

/** Holds one node of the search. */
interface Visit {
  node: number;
  /** The test files that reach it, one bit for each. */
  tests: bigint;
  /** What runs it. */
  users: Visit[];
  /** What runs it only for the tests that also reach `type`. */
  dispatchers: Visit[];
  type?: Visit;
}

/** Returns the files to run, nearest first. `mentioning` holds paths that name a root where the graph has no edge. */
export function findTests(view: IndexView, roots: number[], mentioning: string[]): TestFile[] {
  const reached = new TestSearch(view).run(roots);
  for (const file of mentioning.map((path) => view.snapshot.fileAt(path)!)) {
    if (file.role === "test" && descriptorOf(file.language).references)
      getOrCreate(reached, file, () => ({ path: file.path }));
  }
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
  private readonly graph: CodeGraph;
  private readonly visits = new Map<number, Visit>();
  /** The visits in the order in which they were found, which is nearest first. */
  private readonly queue: Visit[] = [];
  private readonly files = new Map<IndexedFile, { bit: bigint; test: TestFile }>();
  private readonly isRunnable = memoise(isRunnable);
  private readonly isConstructed = memoise((type: number) => this.findConstruction(type));

  constructor(private readonly view: IndexView) {
    this.graph = codeGraph(view);
  }

  run(roots: number[]): Map<IndexedFile, TestFile> {
    const starts = [...new Set(roots)].flatMap((key) => this.graph.nodeOf(key) ?? []).map((node) => this.reach(node));
    const methods: [Visit, number][] = [];
    let at = 0;
    // The types come after all else, so that they do not change which tests are nearest.
    let withoutTypes: number | undefined;
    while (at < this.queue.length) {
      for (; at < this.queue.length; at++) {
        const type = this.expand(this.queue[at]!, at < starts.length);
        if (type !== undefined) methods.push([this.queue[at]!, type]);
      }
      withoutTypes ??= this.files.size;
      for (const [method, type] of methods.splice(0)) method.type = this.reach(type);
    }
    this.propagate();
    const bits = starts.reduce((all, { tests }) => all | tests, 0n);
    const all = [...this.files];
    const found = all.filter(([, { bit }]) => (bits & bit) !== 0n);
    // Something that the graph does not show may construct the class.
    return new Map((found.length > 0 ? found : all.slice(0, withoutTypes)).map(([file, { test }]) => [file, test]));
  }

  private reach(node: number): Visit {
    return getOrCreate(this.visits, node, () => {
      const visit = { node, tests: 0n, users: [], dispatchers: [] };
      this.queue.push(visit);
      return visit;
    });
  }

  /** Finds what runs a node. Returns the node of the class that its dispatchers need, if they need one. */
  private expand(visit: Visit, isRoot: boolean): number | undefined {
    const { view, graph } = this;
    const key = graph.keys[visit.node]!;
    const inTests = isTest(view, key);
    if (inTests) visit.tests |= this.bitOf(key);
    if (inTests && this.isRunnable(fileOf(view, key))) return void this.expandTest(visit);
    if (inTests) this.expandFixture(visit);
    const kind = kindOf(view, key);
    const namesAreUses = kind !== "class" || isRoot || !this.isConstructed(visit.node);
    let container: number | undefined;
    this.forEachUser(visit.node, (from, edgeKind, isCertain) => {
      if (edgeKind === "contains") container ??= from;
      else if (edgeKind === "import" && kind !== "file") {
        if (isRoot && isTest(view, graph.keys[from]!)) visit.tests |= this.bitOf(graph.keys[from]!);
      } else if (edgeKind === "implements" && isCallable(kind)) return;
      else if (edgeKind !== "uses" || namesAreUses || isTest(view, graph.keys[from]!))
        (isCertain ? visit.users : visit.dispatchers).push(this.reach(from));
    });
    for (const base of kind === "method" ? overriddenBy(graph, key) : []) {
      this.forEachUser(graph.nodeOf(base)!, (from, edgeKind) => {
        if (edgeKind === "call" || edgeKind === "uses") visit.dispatchers.push(this.reach(from));
      });
    }
    if (container === undefined) return undefined;
    const ownerKind = kindOf(view, graph.keys[container]!);
    const hasUsers = visit.users.length + visit.dispatchers.length > 0;
    const runsWithOwner = isTypeKind(ownerKind)
      ? this.runsWithType(key, hasUsers, isRoot)
      : ownerKind !== "file" && ownerKind !== "module";
    if (runsWithOwner) visit.users.push(this.reach(container));
    return ownerKind === "class" && visit.dispatchers.length > 0 && this.isConstructed(container)
      ? container
      : undefined;
  }

  /** A file of tests is run whole, so only other files that use it, or extend its class, add anything. */
  private expandTest(visit: Visit): void {
    const { view, graph } = this;
    const file = fileOf(view, graph.keys[visit.node]!);
    this.forEachUser(visit.node, (from, kind) => {
      const key = graph.keys[from]!;
      if (kind === "contains" ? kindOf(view, key) === "class" : fileOf(view, key) !== file && isTest(view, key))
        visit.users.push(this.reach(from));
    });
  }

  private expandFixture(visit: Visit): void {
    const { view, graph } = this;
    const key = graph.keys[visit.node]!;
    const file = fileOf(view, key);
    const rules = descriptorOf(file.language).tests;
    if (!rules?.fixture) return;
    const isShared = baseName(file.path) === rules.sharedFile;
    const folder = isShared ? file.path.slice(0, -baseName(file.path).length) : "";
    const isServed = ({ path, role, language }: IndexedFile): boolean =>
      role === "test" && language === file.language && path.startsWith(folder);
    const entity = isFileNodeKey(key) ? undefined : entityAt(view.database, key)!;
    const has = (pattern?: string): boolean => entity!.decorators.some((each) => matchesPattern(pattern, each));
    let users: number[] = [];
    if (isShared && (!entity || has(rules.automaticFixture)))
      users = [...view.snapshot.files.values()].filter(isServed).map(({ id }) => fileNodeKey(id));
    else if (entity && has(rules.fixture))
      users = entitiesWith(view.snapshot, entity.name).filter((user) => isServed(fileOf(view, user)));
    for (const node of users.flatMap((user) => graph.nodeOf(user) ?? [])) visit.users.push(this.reach(node));
  }

  /** The language or a base type runs some members with no edge: constructors, and those that nothing names. */
  private runsWithType(key: number, hasUsers: boolean, isRoot: boolean): boolean {
    const entity = entityAt(this.view.database, key)!;
    if (isConstructor(entity)) return true;
    const m = process.env.M;
    if (m === "a") return !hasUsers;
    if (m === "b") return !hasUsers && isRoot;
    if (m === "c") return !hasUsers && (isRoot || entity.name.startsWith("__"));
    return !hasUsers && entity.name.startsWith("__");
  }

  /** A decorated class may also be constructed by a framework. */
  private findConstruction(type: number): boolean {
    const family = new Set([type]);
    let isCalled = false;
    for (const each of family) {
      this.forEachUser(each, (from, kind) => {
        isCalled ||= kind === "call";
        if (kind === "inherits") family.add(from);
      });
      if (isCalled) break;
    }
    if (!isCalled) return false;
    const { decorators, language } = entityAt(this.view.database, this.graph.keys[type]!)!;
    return decorators.every((each) => matchesPattern(descriptorOf(language).usage?.plainDecorator, each));
  }

  private forEachUser(node: number, visit: (from: number, kind: EdgeKind, isCertain: boolean) => void): void {
    const { starts, order } = this.graph.byTarget;
    const { from, kinds, certain } = this.graph.edges;
    for (let at = starts[node]!; at < starts[node + 1]!; at++) {
      const edge = order[at]!;
      visit(from[edge]!, EDGE_KINDS[kinds[edge]!]!, certain[edge] === 1);
    }
  }

  private bitOf(key: number): bigint {
    const file = fileOf(this.view, key);
    return getOrCreate(this.files, file, () => ({
      bit: 1n << BigInt(this.files.size),
      test: { path: file.path, inline: file.role === "test" ? undefined : key },
    })).bit;
  }

  /** Passes each test on to all that it runs, until nothing changes. */
  private propagate(): void {
    const furthestFirst = this.queue
      .filter(({ users, dispatchers }) => users.length + dispatchers.length > 0)
      .reverse();
    for (let hasChanged = this.files.size > 0; hasChanged; ) {
      hasChanged = false;
      for (const visit of furthestFirst) {
        let tests = 0n;
        for (const user of visit.dispatchers) tests |= user.tests;
        if (visit.type) tests &= visit.type.tests;
        for (const user of visit.users) tests |= user.tests;
        tests |= visit.tests;
        hasChanged ||= tests !== visit.tests;
        visit.tests = tests;
      }
    }
  }
}
