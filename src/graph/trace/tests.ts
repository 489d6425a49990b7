/**
 * Finds the tests that may run some definitions, however far away they are. As in rapid type analysis, a test gets to
 * a method by dispatch or by a guess only if it also gets to where the method's class is constructed.
 */

import { entityAt, fileIdOf, keysNamed } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { entitiesWith, filesWith } from "../../search/occurrences.ts";
import { getOrCreate, memoise } from "../../util/collections.ts";
import { baseName } from "../../util/paths.ts";
import { EDGE_KINDS, type EdgeKind, fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { descriptorOf, fileOf, isTest, kindOf } from "./nodes.ts";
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
  /** Its file, if it is a test. */
  testFile?: IndexedFile;
  /** The last search that listed it, and the last pass that added to its tests. */
  lastSearch: number;
  changedIn: number;
}

const searches = new WeakMap<CodeGraph, TestSearch>();

/** Returns the files to run, nearest first. `mentioning` holds paths that name a root where the graph has no edge. */
export function findTests(view: IndexView, roots: number[], mentioning: string[]): TestFile[] {
  const graph = codeGraph(view);
  const reached = getOrCreate(searches, graph, () => new TestSearch(graph)).run(view, roots);
  for (const file of mentioning.map((path) => view.snapshot.fileAt(path)!)) {
    if (file.role === "test" && descriptorOf(file.language).references)
      getOrCreate(reached, file, () => ({ path: file.path }));
  }
  const runnable = [...reached].filter(([file]) => isRunnable(file));
  // A project may tell its runner to take other names.
  return (runnable.length > 0 ? runnable : [...reached]).map(([, test]) => test);
}

function newVisit(node: number): Visit {
  return {
    node,
    tests: 0n,
    users: [],
    dispatchers: [],
    type: undefined,
    testFile: undefined,
    lastSearch: 0,
    changedIn: 0,
  };
}

/** Edges come grouped by file, so most repeats are adjacent. */
function append(visits: Visit[], visit: Visit): void {
  if (visits[visits.length - 1] !== visit) visits.push(visit);
}

function isRunnable({ path, language, role }: IndexedFile): boolean {
  const pattern = descriptorOf(language).tests?.file;
  return role !== "test" || pattern === undefined || matchesPattern(pattern, path);
}

/** Searches backwards on node numbers, since it may cover most of the graph. What it learns serves later searches. */
class TestSearch {
  private view!: IndexView;
  private readonly visits: (Visit | undefined)[];
  /** The visits that this search has added. */
  private added: Visit[] = [];
  private readonly bits = new Map<IndexedFile, bigint>();
  private readonly leaves = new Map<IndexedFile, Visit>();
  private readonly filesWith = memoise((word: string) => new Set(filesWith(this.view.snapshot, word)));
  private searches = 0;
  private passes = 0;
  private readonly usersOfOwner = memoise((owner: number) => this.usersElsewhere(owner));
  private readonly isRunnable = memoise(isRunnable);
  private readonly isConstructed = memoise((type: number) => this.findConstruction(type));
  private readonly constructors = memoise((language: string) => {
    const name = descriptorOf(language).references?.constructorName;
    return new Set(name ? keysNamed(this.view.database, name) : []);
  });

  constructor(private readonly graph: CodeGraph) {
    this.visits = new Array(graph.keys.length);
  }

  run(view: IndexView, roots: number[]): Map<IndexedFile, TestFile> {
    this.view = view;
    // More counts as a use of a root than of any other node, so its visit is not kept.
    const starts = roots.flatMap((key) => this.graph.nodeOf(key) ?? []).map(newVisit);
    this.added = [...starts];
    for (let at = 0; at < this.added.length; at++) this.expand(this.added[at]!, at < starts.length);
    this.propagate();
    const bits = starts.reduce((all, { tests }) => all | tests, 0n);
    const all = [...this.nearestFirst(starts)];
    const found = all.filter(([file]) => (bits & this.bits.get(file)!) !== 0n);
    // Something that the graph does not show may construct the class.
    return new Map(found.length > 0 ? found : all);
  }

  private nearestFirst(starts: Visit[]): Map<IndexedFile, TestFile> {
    const found = new Map<IndexedFile, TestFile>();
    const search = ++this.searches;
    const queue = [...starts];
    const add = (visit: Visit): void => {
      if (visit.lastSearch !== search) queue.push(visit);
      visit.lastSearch = search;
    };
    for (const { node, testFile: file, users, dispatchers } of queue) {
      if (file && !found.has(file))
        found.set(file, { path: file.path, inline: file.role === "test" ? undefined : this.graph.keys[node] });
      users.forEach(add);
      dispatchers.forEach(add);
    }
    return found;
  }

  /** Most tests are used by no other file. Those of one file share a visit, which keeps the search small. */
  private reach(node: number): Visit {
    const known = this.visits[node];
    if (known) return known;
    const create = (): Visit => this.added[this.added.push(newVisit(node)) - 1]!;
    const file = fileOf(this.view, this.graph.keys[node]!);
    const isLeaf = file.role === "test" && this.isRunnable(file) && this.usersElsewhere(node).length === 0;
    this.visits[node] = isLeaf ? getOrCreate(this.leaves, file, create) : create();
    return this.visits[node];
  }

  /** Finds what runs a node. */
  private expand(visit: Visit, isRoot: boolean): void {
    const { view, graph } = this;
    const key = graph.keys[visit.node]!;
    const file = fileOf(view, key);
    if (isTest(view, key)) {
      visit.testFile = file;
      visit.tests = getOrCreate(this.bits, file, () => 1n << BigInt(this.bits.size));
      if (this.isRunnable(file)) {
        visit.users = this.usersElsewhere(visit.node).map((user) => this.reach(user));
        return;
      }
      this.expandFixture(visit);
    }
    const kind = kindOf(view, key);
    const namesAreUses = kind !== "class" || isRoot || !this.isConstructed(visit.node);
    let container: number | undefined;
    this.forEachUser(visit.node, (from, edgeKind, isCertain) => {
      if (edgeKind === "contains") container ??= from;
      else if (edgeKind === "import" && kind !== "file") {
        if (isRoot && isTest(view, graph.keys[from]!)) visit.users.push(this.reach(from));
      } else if (edgeKind === "implements" && isCallable(kind)) return;
      else if (edgeKind !== "uses" || namesAreUses || isTest(view, graph.keys[from]!))
        append(isCertain ? visit.users : visit.dispatchers, this.reach(from));
    });
    for (const base of kind === "method" ? overriddenBy(graph, key) : []) {
      this.forEachUser(graph.nodeOf(base)!, (from, edgeKind) => {
        if (edgeKind === "call" || edgeKind === "uses") append(visit.dispatchers, this.reach(from));
      });
    }
    if (container === undefined) return;
    const ownerKind = kindOf(view, graph.keys[container]!);
    if (ownerKind === "file" || ownerKind === "module") return;
    // The language or a base type runs some members with no edge: constructors, and those that nothing names.
    const hasUsers = visit.users.length + visit.dispatchers.length > 0;
    if (!isTypeKind(ownerKind) || !hasUsers || this.constructors(file.language).has(key))
      visit.users.push(this.reach(container));
    if (ownerKind === "class" && visit.dispatchers.length > 0 && this.isConstructed(container))
      visit.type = this.reach(container);
  }

  /** A file of tests is run whole, so only other files that use a test's node, or extend its class, add anything. */
  private usersElsewhere(node: number): number[] {
    const { view, graph } = this;
    const fileId = fileIdOf(graph.keys[node]!);
    const users: number[] = [];
    this.forEachUser(node, (from, kind, isCertain) => {
      const key = graph.keys[from]!;
      if (kind === "contains" && !isFileNodeKey(key) && from < node) users.push(...this.usersOfOwner(from));
      else if (isCertain && fileIdOf(key) !== fileId && isTest(view, key)) users.push(from);
    });
    return users;
  }

  private expandFixture(visit: Visit): void {
    const { view, graph } = this;
    const key = graph.keys[visit.node]!;
    const file = fileOf(view, key);
    const rules = descriptorOf(file.language).tests;
    if (!rules?.fixture) return;
    const isShared = baseName(file.path) === rules.sharedFile;
    if (!isShared && !this.filesWith(rules.fixture).has(file)) return;
    const folder = isShared ? file.path.slice(0, -baseName(file.path).length) : "";
    const isServed = ({ path, role, language }: IndexedFile): boolean =>
      role === "test" && language === file.language && path.startsWith(folder);
    const entity = isFileNodeKey(key) ? undefined : entityAt(view.database, key)!;
    let users: number[] = [];
    if (isShared && (!entity || entity.decorators.some((each) => matchesPattern(rules.automaticFixture, each))))
      users = [...view.snapshot.files.values()].filter(isServed).map(({ id }) => fileNodeKey(id));
    else if (entity?.decorators.some((each) => each.split("(", 1)[0]!.endsWith(rules.fixture!)))
      users = entitiesWith(view.snapshot, entity.name).filter((user) => isServed(fileOf(view, user)));
    const nodes = users.flatMap((user) => graph.nodeOf(user) ?? []);
    for (const node of nodes.sort((a, b) => a - b)) visit.users.push(this.reach(node));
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
      // A class that is called through a variable has only a use of its constructor to show for it.
      const key = this.graph.keys[each]!;
      const constructors = this.constructors(fileOf(this.view, key).language);
      isCalled ||= this.graph
        .targetsOf(key, "contains")
        .some((member) => constructors.has(member) && this.graph.incoming(member).some(({ kind }) => kind === "uses"));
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

  /** Passes each test on to all that it runs, until nothing changes. */
  private propagate(): void {
    const furthestFirst = this.added
      .filter(({ users, dispatchers }) => users.length + dispatchers.length > 0)
      .reverse();
    for (let hasChanged = true, isFirst = true; hasChanged; isFirst = false) {
      hasChanged = false;
      // A change made before the previous pass has been passed on already.
      const since = isFirst ? 0 : this.passes;
      this.passes++;
      for (const visit of furthestFirst) {
        const { type } = visit;
        let tests = 0n;
        for (const user of visit.dispatchers)
          if (user.changedIn >= since || (type && type.changedIn >= since)) tests |= user.tests;
        if (type) tests &= type.tests;
        for (const user of visit.users) if (user.changedIn >= since) tests |= user.tests;
        if (tests === 0n || (tests | visit.tests) === visit.tests) continue;
        visit.tests |= tests;
        visit.changedIn = this.passes;
        hasChanged = true;
      }
    }
  }
}
