/** Collects one file's references, and reads the expressions and types that they are made of. */

import type { Node } from "web-tree-sitter";
import type { ParseContext } from "../captures.ts";
import { matchesPattern, type ReferenceRules } from "../descriptor.ts";
import { unquoted } from "../display-text.ts";
import type { Entity } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { Expression, FileReferences, Reference } from "./expression.ts";
import { enclosingScope, type Scopes } from "./scopes.ts";
import { TypeReader } from "./types.ts";
import { ValueReader } from "./values.ts";

export type Lazy = () => Expression | undefined;

/** Matches what precedes a type that is written out, such as `{ a: A }` or `[]struct{ a A }`. */
const TYPE_LITERAL = /^[\s:]*((?:map)?\[\w*\])?\*?(?=\{|struct\s*\{)/;
const TARGET_OPS = new Set<Expression["op"]>(["name", "member", "definition", "module"]);

export class Recorder {
  readonly result: FileReferences;
  readonly rules: ReferenceRules;
  readonly text: string;
  readonly values: ValueReader;
  readonly types: TypeReader;
  readonly lineAt: (offset: number) => number;
  /** The entities, by the offset of their name. */
  readonly defined = new Map<number, Entity>();
  /** What the file defines or imports, which may hide a built-in. */
  readonly topLevelNames = new Set<string>();
  /** Nothing is read until every name is bound, since a function may use what is defined below it. */
  private readonly deferred: (() => void)[] = [];
  /** Has a 1 for each character that a pattern has accounted for. Any other name is a use. */
  private readonly claimed: Uint8Array;

  constructor(
    context: ParseContext,
    readonly scopes: Scopes,
  ) {
    const language = context.descriptor.name;
    this.result = { language, package: "", declarations: new Map(), members: [], references: [] };
    this.rules = context.descriptor.references!;
    this.text = context.text;
    this.values = new ValueReader(context, scopes);
    this.types = new TypeReader(scopes, this.rules);
    this.lineAt = lineFinder(context.text);
    this.claimed = new Uint8Array(context.text.length);
  }

  defer(read: () => void): void {
    this.deferred.push(read);
  }

  runDeferred(): void {
    for (const read of this.deferred) read();
  }

  claim(start: number, end: number): void {
    this.claimed.fill(1, start, end);
  }

  claimNode(node: Node | undefined): void {
    if (node) this.claim(node.startIndex, node.endIndex);
  }

  isClaimed(start: number, end: number): boolean {
    return this.claimed[start] === 1 || this.claimed[end - 1] === 1;
  }

  deferReference(kind: Reference["kind"], offset: number, target: Lazy): void {
    this.defer(() => this.addReference(kind, offset, target()));
  }

  /** Records a reference from the definition around `offset`, unless its target cannot be a definition. */
  addReference(kind: Reference["kind"], offset: number, target: Expression | undefined): void {
    if (target && TARGET_OPS.has(target.op)) this.record({ kind, target, ...this.siteAt(offset) });
  }

  record(reference: Reference): void {
    const { target } = reference;
    if (target.op !== "name" || !matchesPattern(this.rules.builtin, target.name) || this.topLevelNames.has(target.name))
      this.result.references.push(reference);
  }

  siteAt(offset: number): Pick<Reference, "from" | "line"> {
    return { from: enclosingScope(this.scopes.at(offset), ({ entity }) => entity).entity, line: this.lineAt(offset) };
  }

  moduleOf(node: Node): Expression & { op: "module" } {
    const within = enclosingScope(this.scopes.at(node.startIndex), ({ kind }) => kind === "module").entity;
    return { op: "module", name: unquoted(this.textOf(node)), within };
  }

  typeOf(node: Node, offset = node.startIndex): Expression | undefined {
    const hasArguments = this.rules.postfixNodes && this.text[node.endIndex] === "<";
    const text = this.textOf(node) + (hasArguments && node.nextSibling ? this.textOf(node.nextSibling) : "");
    const literal = text.endsWith("}") ? TYPE_LITERAL.exec(text) : null;
    if (!literal) return this.types.read(text, offset);
    const of = this.values.value(node.startIndex + literal[0].length, node.endIndex);
    return literal[1] ? { op: "list", of } : of;
  }

  read(node: Node): Expression | undefined {
    return this.values.value(this.startOf(node), node.endIndex);
  }

  /** Returns where the expression that ends with this node starts. */
  startOf(last: Node): number {
    const { postfixNodes } = this.rules;
    let node = last;
    while (postfixNodes && (postfixNodes.includes(node.type) || node.isExtra)) {
      const previous = node.previousNamedSibling;
      if (!previous) break;
      node = previous;
    }
    return node.startIndex;
  }

  /** Returns the name that a node gives, which may be a string or a symbol, as a pattern's settings change it. */
  nameOf(node: Node, settings: Record<string, string | null>): string {
    const { name, prefix, suffix } = settings;
    if (name) return name;
    const written = unquoted(this.textOf(node).replace(/^:(?=[^:])/, ""));
    const cased =
      "pascalCase" in settings ? written.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase()) : written;
    return (prefix ?? "") + cased + (suffix ?? "");
  }

  textOf(node: Node): string {
    return this.text.slice(node.startIndex, node.endIndex);
  }
}

/** A value that is asked for while it is being read, as in `a = () => a`, is unknown. */
export function once(read: Lazy): Lazy {
  let isRead = false;
  let value: Expression | undefined;
  return () => {
    if (!isRead) {
      isRead = true;
      value = read();
    }
    return value;
  };
}
