/** Fits a trace's results to a token budget, both as a text tree and as nodes and edges to draw. */

import { type Edge, type EdgeKind, isFileKey } from "../../graph/edge.ts";
import type { Direction, Reached, Step } from "../../graph/trace/walk.ts";
import { entityAt, fileIdOf, stableId } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { countTokens } from "../../tokens/count.ts";
import { getOrCreate } from "../../util/collections.ts";
import { citation, formatNumber, pluralise } from "../../util/format.ts";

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
const SITES_SHOWN = 4;
/** The tokens reserved for the line that says what was left out. */
const CLOSING_TOKENS = 40;

export class TraceReport {
  readonly lines: string[] = [];
  leftOut = 0;
  private readonly shown = new Map<number, TraceNode>();
  private readonly described = new Map<number, TraceNode>();
  private readonly edgesByKey = new Map<string, TraceEdge>();

  constructor(
    readonly view: IndexView,
    /** The tokens that are left. */
    public room: number,
  ) {}

  get nodes(): TraceNode[] {
    return [...this.shown.values()];
  }

  get edges(): TraceEdge[] {
    return [...this.edgesByKey.values()];
  }

  write(line: string): void {
    this.lines.push(line);
    this.room -= countTokens(line) + 1;
  }

  /** Adds a node, unless it is already there, and returns its citation. */
  show(key: number, place: Partial<TraceNode> = {}): string {
    if (!this.shown.has(key)) this.shown.set(key, { ...this.describe(key), ...place });
    this.view.cite(this.describe(key).path);
    return this.cite(key);
  }

  /** Writes the label, as many items as fit in `tokens`, and a count of the rest. Returns the items written. */
  list<Item>(label: string, items: Item[], tokens: number, text: (item: Item) => string): Item[] {
    let left = tokens - countTokens(label) - countTokens(" and 1,000 more");
    const cut = items.findIndex((item) => {
      left -= countTokens(text(item)) + 1;
      return left < 0;
    });
    const fitting = cut < 0 ? items : items.slice(0, cut);
    const rest = cut < 0 ? "" : `${cut > 0 ? " and" : ""} ${formatNumber(items.length - cut)}${cut > 0 ? " more" : ""}`;
    this.write(`${label}${fitting.map((item) => ` ${text(item)}`).join(",")}${rest}`);
    return fitting;
  }

  /** Writes each entry under the one through which it is reached. Entries do not repeat the name of `subject`. */
  tree(title: string, reached: Reached[], direction: Direction, tokens: number, subject?: number): void {
    const end = this.room - tokens;
    this.write(reached.length > 0 ? `${title}:` : `${title}: none found.`);
    const isTest = ({ key }: Reached): number => Number(this.fileOf(key).role === "test");
    const ordered = reached.toSorted(
      (a, b) => a.depth - b.depth || Number(b.certain) - Number(a.certain) || isTest(a) - isTest(b),
    );
    const children = new Map<number | undefined, { key: number; line: string }[]>();
    let [left, count] = [this.room - end - CLOSING_TOKENS, 0];
    for (const entry of ordered) {
      const line = this.formatEntry(entry, direction, subject);
      left -= countTokens(line) + 1;
      if (left < 0) break;
      const parent = entry.depth === 1 ? undefined : entry.steps[0]!.origin;
      getOrCreate(children, parent, () => []).push({ key: entry.key, line });
      this.show(entry.key, { relation: RELATIONS[direction], depth: entry.depth, certain: entry.certain });
      for (const step of entry.steps) this.draw(step);
      count++;
    }
    const writeBelow = (parent: number | undefined): void => {
      for (const { key, line } of children.get(parent) ?? []) {
        this.write(line);
        writeBelow(key);
      }
    };
    writeBelow(undefined);
    this.admit(ordered.slice(count));
  }

  /** Writes a call chain if it fits, and returns whether it did. The first chain is truncated to fit instead. */
  chain(steps: Step[], number: number): boolean {
    const text = ({ reaches, edge }: Step): string =>
      `  → ${this.cite(reaches)} ${this.sites([edge], edge.from === reaches ? "overrides" : "called")}`;
    const lines = [`${number}. ${this.cite(steps[0]!.origin)}`, ...steps.map(text)];
    const fitting = lines.filter(
      (_, at) => countTokens(lines.slice(0, at + 1).join("\n")) < this.room - CLOSING_TOKENS,
    );
    if (number > 1 && fitting.length < lines.length) return false;
    for (const line of fitting) this.write(line);
    steps.forEach((step, at) => {
      const certain = steps.slice(0, at + 1).every(({ edge }) => edge.certain);
      this.show(step.reaches, { relation: "callee", depth: at + 1, certain });
      this.draw(step);
    });
    if (fitting.length < lines.length)
      this.write(`…and ${pluralise(lines.length - fitting.length, "more line")}. Raise max_tokens.`);
    return true;
  }

  idOf(key: number): string {
    return this.describe(key).id;
  }

  cite(key: number): string {
    const { name, path, line } = this.describe(key);
    return citation(name, path, line);
  }

  private formatEntry({ key, depth, steps }: Reached, direction: Direction, subject?: number): string {
    const { origin, edge } = steps[0]!;
    const edges = steps
      .filter((step) => step.origin === origin && step.edge.kind === edge.kind)
      .map((step) => step.edge);
    const isOnward = direction === "callees";
    // A member of the subject, or the method that it overrides, has no line of its own above this one.
    const other = isOnward ? origin : edge.to;
    const named =
      other !== origin || (depth === 1 && other !== subject)
        ? ` ${isOnward ? "by " : ""}${this.describe(other).name}`
        : "";
    const verb = !isOnward ? VERBS[edge.kind] + named : edge.kind === "call" ? `called${named}` : "overrides";
    return `${"  ".repeat(depth)}${this.cite(key)} ${this.sites(edges, verb)}`;
  }

  private sites(edges: Edge[], verb: string): string {
    const doubt = edges.some(({ certain }) => certain) ? "" : " (likely)";
    if (verb === "overrides") return `overrides it${doubt}`;
    const lines = [...new Set(edges.map(({ line }) => line))].sort((a, b) => a - b);
    const more = lines.length > SITES_SHOWN ? ` and ${lines.length - SITES_SHOWN} more` : "";
    return `${verb} at #${this.fileOf(edges[0]!.from).path}:${lines.slice(0, SITES_SHOWN).join(", ")}${more}${doubt}`;
  }

  private admit(missing: Reached[]): void {
    if (missing.length === 0) return;
    this.leftOut += missing.length;
    const [nearest, furthest] = [missing[0]!.depth, missing.at(-1)!.depth];
    const files = pluralise(new Set(missing.map(({ key }) => fileIdOf(key))).size, "file");
    const depths = nearest === furthest ? `depth ${nearest}` : `depths ${nearest} to ${furthest}`;
    this.write(`  …and ${formatNumber(missing.length)} more in ${files}, at ${depths}. Raise max_tokens for them.`);
  }

  private draw({ origin, reaches, edge }: Step): void {
    this.show(origin);
    const [from, to] = (edge.from === reaches ? [reaches, origin] : [origin, reaches]).map((key) => this.idOf(key));
    const drawn = getOrCreate<string, TraceEdge>(this.edgesByKey, `${from} ${to} ${edge.kind}`, () => ({
      from: from!,
      to: to!,
      kind: edge.kind,
      certain: false,
      path: this.fileOf(edge.from).path,
      lines: [],
    }));
    drawn.certain ||= edge.certain;
    if (!drawn.lines.includes(edge.line)) drawn.lines.push(edge.line);
  }

  private describe(key: number): TraceNode {
    return getOrCreate(this.described, key, (): TraceNode => {
      const { path, role } = this.fileOf(key);
      const entity = isFileKey(key) ? undefined : entityAt(this.view.database, key)!;
      const identity = entity
        ? {
            id: stableId(this.view.database, entity),
            name: entity.qualifiedName,
            kind: entity.kind,
            line: entity.startLine,
          }
        : { id: path, name: path.slice(path.lastIndexOf("/") + 1), kind: "file" as const, line: 1 };
      return { ...identity, path, relation: "subject", depth: 0, certain: true, test: role === "test" };
    });
  }

  private fileOf(key: number): IndexedFile {
    return this.view.snapshot.files.get(fileIdOf(key))!;
  }
}
