/** Fits a trace's results to a token budget, both as a text tree and as nodes and edges to draw. */

import { type Edge, type EdgeKind, isFileNodeKey } from "../../graph/edge.ts";
import type { Mention, Mentions } from "../../graph/trace/mentions.ts";
import type { ReachedNode, TraceDirection, TraceStep } from "../../graph/trace/walk.ts";
import { entityAt, fileIdOf, stableId } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { countTokens } from "../../tokens/count.ts";
import { getOrCreate } from "../../util/collections.ts";
import { formatCitation, formatNumber, pluralise } from "../../util/format.ts";
import { baseName } from "../../util/paths.ts";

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

/** An edge points from the caller or dependent to its target. `lines` are the reference sites in `path`. */
export interface TraceEdge {
  from: string;
  to: string;
  kind: EdgeKind;
  certain: boolean;
  path: string;
  lines: number[];
}

const RELATIONS = { callers: "caller", callees: "callee", impact: "dependent" } as const;
const VERBS = {
  call: "calls",
  import: "imports",
  inherits: "extends",
  implements: "implements",
  uses: "uses",
  contains: "holds",
};
/** The share of the budget that each list of changes, tests or mentions may take. */
export const MAX_LIST_SHARE = 0.25;
const MAX_LISTED_SITES = 4;
/** The tokens reserved for the line that says what was left out. */
const RESERVED_FOOTER_TOKENS = 40;

export class TraceReport {
  readonly lines: string[] = [];
  leftOut = 0;
  readonly mentions: Mention[] = [];
  private readonly nodesByKey = new Map<number, TraceNode>();
  private readonly nodeCache = new Map<number, TraceNode>();
  private readonly edgesByKey = new Map<string, TraceEdge>();

  constructor(
    readonly view: IndexView,
    /** The tokens that are left. */
    public tokensLeft: number,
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
    let remaining = tokens - countTokens(label) - countTokens(" and 1,000 more");
    const cut = items.findIndex((item) => {
      remaining -= countTokens(text(item)) + 1;
      return remaining < 0;
    });
    const fitting = cut < 0 ? items : items.slice(0, cut);
    const rest = cut < 0 ? "" : `${cut > 0 ? " and" : ""} ${formatNumber(items.length - cut)}${cut > 0 ? " more" : ""}`;
    this.write(`${label}${fitting.map((item) => ` ${text(item)}`).join(",")}${rest}`);
    return fitting;
  }

  /** Writes each entry under the one through which it is reached. Entries do not repeat the name of `subject`. */
  writeTree(title: string, reached: ReachedNode[], direction: TraceDirection, tokens: number, subject?: number): void {
    const end = this.tokensLeft - tokens;
    this.write(reached.length > 0 ? `${title}:` : `${title}: none found.`);
    const isTest = ({ key }: ReachedNode): number => Number(this.fileOf(key).role === "test");
    const ordered = reached.toSorted(
      (a, b) => a.depth - b.depth || Number(b.certain) - Number(a.certain) || isTest(a) - isTest(b),
    );
    const children = new Map<number | undefined, { key: number; line: string }[]>();
    let [remaining, count] = [this.tokensLeft - end - RESERVED_FOOTER_TOKENS, 0];
    for (const entry of ordered) {
      const line = this.formatEntry(entry, direction, subject);
      remaining -= countTokens(line) + 1;
      if (remaining < 0) break;
      const parent = entry.depth === 1 ? undefined : entry.steps[0]!.origin;
      getOrCreate(children, parent, () => []).push({ key: entry.key, line });
      this.addNode(entry.key, { relation: RELATIONS[direction], depth: entry.depth, certain: entry.certain });
      for (const step of entry.steps) this.addEdge(step);
      count++;
    }
    const writeBelow = (parent: number | undefined): void => {
      for (const { key, line } of children.get(parent) ?? []) {
        this.write(line);
        writeBelow(key);
      }
    };
    writeBelow(undefined);
    this.writeLeftOut(ordered.slice(count));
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

  /** Writes the title, as many mentions as fit in `tokens`, and a count of the rest. With none, it writes nothing. */
  writeMentions(title: string, { found, unread }: Mentions, tokens: number): void {
    if (found.length + unread === 0) return;
    const end = this.tokensLeft - tokens + RESERVED_FOOTER_TOKENS;
    this.write(`${title}:`);
    let count = 0;
    for (const mention of found) {
      const line = `  #${mention.path}:${mention.line} ${mention.text}`;
      if (this.tokensLeft - countTokens(line) < end) break;
      this.write(line);
      this.mentions.push(mention);
      count++;
    }
    this.leftOut += found.length - count;
    if (count < found.length) this.write(`  …and ${formatNumber(found.length - count)} more.`);
    if (unread > 0) this.write(`  ${pluralise(unread, "more file")} with the name not read.`);
  }

  idOf(key: number): string {
    return this.describeNode(key).id;
  }

  cite(key: number): string {
    const { name, path, line } = this.describeNode(key);
    return formatCitation(name, path, line);
  }

  private formatEntry({ key, depth, steps }: ReachedNode, direction: TraceDirection, subject?: number): string {
    const { origin, edge } = steps[0]!;
    const edges = steps
      .filter((step) => step.origin === origin && step.edge.kind === edge.kind)
      .map((step) => step.edge);
    const isOutgoing = direction === "callees";
    // A member of the subject, or the method that it overrides, has no line of its own above this one.
    const other = isOutgoing ? origin : edge.to;
    const named =
      other !== origin || (depth === 1 && other !== subject)
        ? ` ${isOutgoing ? "by " : ""}${this.describeNode(other).name}`
        : "";
    const verb = !isOutgoing ? VERBS[edge.kind] + named : edge.kind === "call" ? `called${named}` : "overrides";
    return `${"  ".repeat(depth)}${this.cite(key)} ${this.formatSites(edges, verb)}`;
  }

  private formatSites(edges: Edge[], verb: string): string {
    const uncertainty = edges.some(({ certain }) => certain) ? "" : " (likely)";
    if (verb === "overrides") return `overrides it${uncertainty}`;
    const lines = [...new Set(edges.map(({ line }) => line))].sort((a, b) => a - b);
    const more = lines.length > MAX_LISTED_SITES ? ` and ${lines.length - MAX_LISTED_SITES} more` : "";
    return `${verb} at #${this.fileOf(edges[0]!.from).path}:${lines.slice(0, MAX_LISTED_SITES).join(", ")}${more}${uncertainty}`;
  }

  private writeLeftOut(missing: ReachedNode[]): void {
    if (missing.length === 0) return;
    this.leftOut += missing.length;
    const [nearest, furthest] = [missing[0]!.depth, missing.at(-1)!.depth];
    const files = pluralise(new Set(missing.map(({ key }) => fileIdOf(key))).size, "file");
    const depths = nearest === furthest ? `depth ${nearest}` : `depths ${nearest} to ${furthest}`;
    this.write(`  …and ${formatNumber(missing.length)} more in ${files}, at ${depths}. Raise max_tokens for them.`);
  }

  private addEdge({ origin, destination, edge }: TraceStep): void {
    this.addNode(origin);
    const [from, to] = (edge.from === destination ? [destination, origin] : [origin, destination]).map((key) =>
      this.idOf(key),
    );
    const traceEdge = getOrCreate<string, TraceEdge>(this.edgesByKey, `${from} ${to} ${edge.kind}`, () => ({
      from: from!,
      to: to!,
      kind: edge.kind,
      certain: false,
      path: this.fileOf(edge.from).path,
      lines: [],
    }));
    traceEdge.certain ||= edge.certain;
    if (!traceEdge.lines.includes(edge.line)) traceEdge.lines.push(edge.line);
  }

  private describeNode(key: number): TraceNode {
    return getOrCreate(this.nodeCache, key, (): TraceNode => {
      const { path, role } = this.fileOf(key);
      const entity = isFileNodeKey(key) ? undefined : entityAt(this.view.database, key)!;
      const identity = entity
        ? {
            id: stableId(this.view.database, entity),
            name: entity.qualifiedName,
            kind: entity.kind,
            line: entity.startLine,
          }
        : { id: path, name: baseName(path), kind: "file" as const, line: 1 };
      return { ...identity, path, relation: "subject", depth: 0, certain: true, test: role === "test" };
    });
  }

  private fileOf(key: number): IndexedFile {
    return this.view.snapshot.files.get(fileIdOf(key))!;
  }
}
