/** Fits a trace's results to a token budget, both as a text tree and as nodes and edges to draw. */

import { type Edge, type EdgeKind, isFileNodeKey } from "../../graph/edge.ts";
import type { Mentions } from "../../graph/trace/mentions.ts";
import { fileOf, isTest } from "../../graph/trace/nodes.ts";
import type { ReachedNode, TraceDirection, TraceStep } from "../../graph/trace/walk.ts";
import { entityAt, fileIdOf, stableId } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { countTokens } from "../../tokens/count.ts";
import { getOrCreate, groupBy, sortByWeight } from "../../util/collections.ts";
import { formatCitation, formatNumber, pluralise, shortenName } from "../../util/format.ts";
import { baseName } from "../../util/paths.ts";
import { formatMentions, type MentionReport } from "./mentions.ts";

export interface TraceNode {
  /** An entity's stable id, or a file's path. */
  id: string;
  name: string;
  kind: EntityKind | "file";
  path: string;
  line: number;
  relation: "subject" | "caller" | "callee" | "dependent";
  depth: number;
  /** Whether it is reached through certain edges alone. */
  certain: boolean;
  test: boolean;
}

/**
 * An edge points from the caller or dependent to its target. `lines` are the reference sites in `path`. Certain and
 * likely sites are separate edges.
 */
export interface TraceEdge {
  from: string;
  to: string;
  kind: EdgeKind;
  certain: boolean;
  path: string;
  lines: number[];
}

const RELATIONS = { callers: "caller", callees: "callee", impact: "dependent" } as const;
const KIND_ORDER: EdgeKind[] = ["routes", "call", "inherits", "implements", "uses", "import"];
export const VERBS = {
  call: "calls",
  import: "imports",
  inherits: "extends",
  implements: "implements",
  uses: "uses",
  routes: "routes",
  contains: "holds",
};
/** The share of the budget that each list of changes, tests or mentions may take. */
export const MAX_LIST_SHARE = 0.25;
/** The share of a tree's budget that its line of tests may take. */
const MAX_TESTS_SHARE = 0.15;
const MIN_TESTS_TOKENS = 20;
const MAX_LISTED_SITES = 4;
const MAX_NAME_LENGTH = 60;
/** The tokens reserved for the line that says what was left out. */
const RESERVED_FOOTER_TOKENS = 40;

export class TraceReport {
  readonly lines: string[] = [];
  leftOut = 0;
  readonly mentions: MentionReport[] = [];
  /** The number of mentions that were found, whether they were written or not. */
  mentionCount = 0;
  private readonly nodesByKey = new Map<number, TraceNode>();
  private readonly nodeCache = new Map<number, TraceNode>();
  private readonly edgesByKey = new Map<string, TraceEdge>();

  constructor(
    readonly view: IndexView,
    /** The tokens that are left. */
    public tokensLeft: number,
    /** Whether the index may lack changes that are on disk. */
    readonly isBehind = false,
  ) {}

  get nodes(): TraceNode[] {
    return [...this.nodesByKey.values()];
  }

  get edges(): TraceEdge[] {
    return [...this.edgesByKey.values()];
  }

  write(line: string): void {
    this.lines.push(line);
    this.tokensLeft -= countTokens(line) + 1;
  }

  /** Adds a node, unless it is already there, and returns its citation. */
  addNode(key: number, overrides: Partial<TraceNode> = {}): string {
    if (!this.nodesByKey.has(key)) this.nodesByKey.set(key, { ...this.describeNode(key), ...overrides });
    this.view.cite(this.describeNode(key).path);
    return this.cite(key);
  }

  /** Writes the label, as many items as fit in `tokens`, and a count of the rest. Returns the items written. */
  writeList<Item>(label: string, items: Item[], tokens: number, text: (item: Item) => string): Item[] {
    const fitting = this.fitting(items, tokens - countTokens(label) - countTokens(" and 1,000 more"), text);
    const [shown, left] = [fitting.length, items.length - fitting.length];
    const rest = left === 0 ? "" : shown > 0 ? ` and ${formatNumber(left)} more` : ` ${formatNumber(left)}`;
    this.write(`${label}${fitting.map((item) => ` ${text(item)}`).join(",")}${rest}`);
    return fitting;
  }

  /** Writes each entry under the one through which it is reached. Entries do not repeat the name of `subject`. */
  writeTree(title: string, reached: ReachedNode[], direction: TraceDirection, tokens: number, subject?: number): void {
    const { view } = this;
    const end = this.tokensLeft - tokens;
    this.write(`${title}:`);
    const ordered = inReadingOrder(view, reached);
    // The tests are the point when a test's own helper is traced.
    const foldsTests = direction !== "callees" && (subject === undefined || !isTest(view, subject));
    const tests = foldsTests ? ordered.filter(({ key }) => isTest(view, key)) : [];
    const folded = new Set(tests.map(({ key }) => key));
    const entries = ordered.filter(({ key }) => !folded.has(key));
    const add = (entry: ReachedNode): void => {
      this.addNode(entry.key, { relation: RELATIONS[direction], depth: entry.depth, certain: entry.certain });
      for (const step of entry.steps)
        if (step === entry.steps[0] || entry.depth === 1 || this.nodesByKey.has(step.origin)) this.addEdge(step);
    };
    const testTokens = tests.length > 0 ? Math.max(tokens * MAX_TESTS_SHARE, MIN_TESTS_TOKENS) : 0;
    const children = new Map<number | undefined, { key: number; line: string }[]>();
    let [remaining, count] = [this.tokensLeft - end - RESERVED_FOOTER_TOKENS - testTokens, 0];
    for (const entry of entries) {
      const { origin } = entry.steps[0]!;
      const parent = entry.depth === 1 || folded.has(origin) ? undefined : origin;
      const indent = "  ".repeat(parent === undefined ? 1 : entry.depth);
      const line = indent + this.formatEntry(entry, direction, parent ?? subject);
      remaining -= countTokens(line) + 1;
      if (remaining < 0) break;
      getOrCreate(children, parent, () => []).push({ key: entry.key, line });
      add(entry);
      count++;
    }
    const writeBelow = (parent: number | undefined): void => {
      for (const { key, line } of children.get(parent) ?? []) {
        this.write(line);
        writeBelow(key);
      }
    };
    writeBelow(undefined);
    this.writeLeftOut(entries.slice(count));
    if (tests.length === 0) return;
    const label = `  In tests (${formatNumber(tests.length)} in ${pluralise(countFiles(tests), "file")})`;
    const text = (entry: ReachedNode): string => this.formatEntry(entry, direction, subject);
    const drawable = tests.filter(({ depth, steps }) => depth === 1 || this.nodesByKey.has(steps[0]!.origin));
    const named = this.fitting(drawable, testTokens - countTokens(`${label}: and 1,000 more`), text);
    const rest =
      named.length > 0 && named.length < tests.length ? [`and ${formatNumber(tests.length - named.length)} more`] : [];
    this.write(named.length > 0 ? `${label}: ${[...named.map(text), ...rest].join("; ")}` : label);
    named.forEach(add);
    this.leftOut += tests.length - named.length;
  }

  /** Writes a call chain if it fits, and returns whether it did. The first chain is truncated to fit instead. */
  writeChain(steps: TraceStep[], number: number): boolean {
    const text = ({ destination, edge }: TraceStep): string =>
      `  → ${this.cite(destination)} ${this.formatSites([edge], edge.from === destination ? "overrides" : "called")}`;
    const lines = [`${number}. ${this.cite(steps[0]!.origin)}`, ...steps.map(text)];
    const fitting = lines.filter(
      (_, at) => countTokens(lines.slice(0, at + 1).join("\n")) < this.tokensLeft - RESERVED_FOOTER_TOKENS,
    );
    if (number > 1 && fitting.length < lines.length) return false;
    for (const line of fitting) this.write(line);
    steps.forEach((step, at) => {
      const certain = steps.slice(0, at + 1).every(({ edge }) => edge.certain);
      this.addNode(step.destination, { relation: "callee", depth: at + 1, certain });
      this.addEdge(step);
    });
    if (fitting.length < lines.length)
      this.write(`…and ${pluralise(lines.length - fitting.length, "more line")}. Raise max_tokens.`);
    return true;
  }

  /** Writes the title, the mentions that fit in `tokens`, and a count of the rest. With none, it writes nothing. */
  writeMentions(title: string, mentions: Mentions, tokens: number): void {
    const { lines, shown } = formatMentions(this.view, title, mentions, tokens);
    for (const line of lines) this.write(line);
    this.mentions.push(...shown);
    this.mentionCount += mentions.found.length;
  }

  idOf(key: number): string {
    return this.describeNode(key).id;
  }

  cite(key: number): string {
    const { path, line } = this.describeNode(key);
    return formatCitation(this.shortName(key), path, line);
  }

  private fitting<Item>(items: Item[], tokens: number, text: (item: Item) => string): Item[] {
    let remaining = tokens;
    const cut = items.findIndex((item) => {
      remaining -= countTokens(text(item)) + 1;
      return remaining < 0;
    });
    return cut < 0 ? items : items.slice(0, cut);
  }

  /** `above` is the node that the entry is written under, whose name it need not repeat. */
  private formatEntry({ key, steps }: ReachedNode, direction: TraceDirection, above?: number): string {
    const { origin, edge: first } = steps[0]!;
    const isOutgoing = direction === "callees";
    const edges = steps.filter((step) => step.origin === origin).map(({ edge }) => edge);
    const shown = edges.filter(({ kind }) => kind !== "import" || first.kind === "import");
    const byVerb = groupBy(shown, ({ kind, to }) => {
      if (isOutgoing && kind === "implements") return "overrides";
      // A member of the subject, or the method that it overrides, has no line of its own above this one.
      const other = isOutgoing ? origin : to;
      const name = other === above ? "" : ` ${isOutgoing ? "by " : ""}${this.shortName(other)}`;
      return (isOutgoing ? (kind === "call" ? "called" : kind === "routes" ? "routed" : "used") : VERBS[kind]) + name;
    });
    return `${this.cite(key)} ${[...byVerb].map(([verb, sites]) => this.formatSites(sites, verb)).join(", and ")}`;
  }

  private formatSites(edges: Edge[], verb: string): string {
    if (verb === "overrides") return `overrides it${edges.some(({ certain }) => certain) ? "" : " (likely)"}`;
    const { path } = fileOf(this.view, edges[0]!.from);
    const certain = new Set(edges.filter((edge) => edge.certain).map(({ line }) => line));
    const likely = new Set(edges.map(({ line }) => line).filter((line) => !certain.has(line)));
    const list = (sites: Set<number>, suffix: string): string[] => {
      const lines = [...sites].sort((a, b) => a - b);
      const more = lines.length > MAX_LISTED_SITES ? ` and ${lines.length - MAX_LISTED_SITES} more` : "";
      return lines.length > 0 ? [`at #${path}:${lines.slice(0, MAX_LISTED_SITES).join(", ")}${more}${suffix}`] : [];
    };
    return `${verb} ${[...list(certain, ""), ...list(likely, " (likely)")].join(", and ")}`;
  }

  shortName(key: number): string {
    const { name, kind } = this.describeNode(key);
    return kind === "file" ? name : shortenName(name, MAX_NAME_LENGTH);
  }

  private writeLeftOut(missing: ReachedNode[]): void {
    if (missing.length === 0) return;
    this.leftOut += missing.length;
    const [nearest, furthest] = [missing[0]!.depth, missing.at(-1)!.depth];
    const files = pluralise(countFiles(missing), "file");
    const depths = nearest === furthest ? `depth ${nearest}` : `depths ${nearest} to ${furthest}`;
    this.write(`  …and ${formatNumber(missing.length)} more in ${files}, at ${depths}. Raise max_tokens for them.`);
  }

  private addEdge({ origin, destination, edge }: TraceStep): void {
    this.addNode(origin);
    const [from, to] = (edge.from === destination ? [destination, origin] : [origin, destination]).map((key) =>
      this.idOf(key),
    );
    const traceEdge = getOrCreate<string, TraceEdge>(
      this.edgesByKey,
      `${from} ${to} ${edge.kind} ${edge.certain}`,
      () => ({
        from: from!,
        to: to!,
        kind: edge.kind,
        certain: edge.certain,
        path: fileOf(this.view, edge.from).path,
        lines: [],
      }),
    );
    if (!traceEdge.lines.includes(edge.line)) traceEdge.lines.push(edge.line);
  }

  describeNode(key: number): TraceNode {
    return getOrCreate(this.nodeCache, key, (): TraceNode => {
      const { path } = fileOf(this.view, key);
      const entity = isFileNodeKey(key) ? undefined : entityAt(this.view.database, key)!;
      const identity = entity
        ? {
            id: stableId(this.view.database, entity),
            name: entity.qualifiedName,
            kind: entity.kind,
            line: entity.startLine,
          }
        : { id: path, name: baseName(path), kind: "file" as const, line: 1 };
      return { ...identity, path, relation: "subject", depth: 0, certain: true, test: isTest(this.view, key) };
    });
  }
}

/** Orders the entries by depth, then source before tests, certain before likely, and calls before other uses. */
function inReadingOrder(view: IndexView, reached: ReachedNode[]): ReachedNode[] {
  const stepRank = ({ origin, edge }: TraceStep): number =>
    Number(isTest(view, origin)) * 100 + Number(!edge.certain) * 10 + KIND_ORDER.indexOf(edge.kind);
  const entries = reached.map((entry) => ({
    ...entry,
    steps: entry.steps.toSorted((a, b) => stepRank(a) - stepRank(b)),
  }));
  return sortByWeight(entries, ({ key, depth, certain, steps }) => {
    const kind = KIND_ORDER.indexOf(steps[0]!.edge.kind);
    return -(depth * 1000 + Number(isTest(view, key)) * 100 + Number(!certain) * 10 + kind);
  });
}

function countFiles(entries: ReachedNode[]): number {
  return new Set(entries.map(({ key }) => fileIdOf(key))).size;
}
