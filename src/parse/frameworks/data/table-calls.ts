/** Reads the calls with which migrations and schemas create and change tables. */

import type { Node } from "web-tree-sitter";
import type { TableRules } from "../../../../frameworks/data-schema.ts";
import { matchesPattern } from "../../descriptor.ts";
import { type Call, childrenOf, contains, type Syntax } from "../syntax.ts";
import { applyNaming, columnsOf } from "./naming.ts";
import type { ColumnChange, SiteSource, TableSite } from "./site.ts";

type CallRule = NonNullable<TableRules["calls"]>[number];
type Argument = CallRule["table"];

const RECEIVER = -1;

export function findTableCalls(source: SiteSource, rules: CallRule[]): TableSite[] {
  return source.syntax ? new TableCallReader(source, source.syntax).read(rules) : [];
}

class TableCallReader {
  private readonly sites: TableSite[] = [];
  /** The calls that name a table, each with the node in which other calls belong to it. */
  private readonly scopes: { node: Node; start: number; site: TableSite }[] = [];

  constructor(
    private readonly source: SiteSource,
    private readonly syntax: Syntax,
  ) {}

  read(rules: CallRule[]): TableSite[] {
    for (const call of this.syntax.calls()) {
      const fitting = rules.filter(({ name }) => matchesPattern(`^(?:${name})$`, call.name));
      const receiver = fitting.length > 0 && call.receiver ? this.syntax.textOf(call.receiver) : "";
      const rule = fitting.find((each) => each.receiver === undefined || matchesPattern(each.receiver, receiver));
      if (rule) this.syntax.forEachIteration(call.node, () => this.readCall(call, rule));
    }
    // A chain's last call is its outermost.
    for (const { changes } of this.sites) changes.sort((left, right) => left.line - right.line);
    this.sites.sort((left, right) => left.line - right.line);
    return this.sites.filter(({ name, role, changes }) => name !== "" && (role !== "alter" || changes.length > 0));
  }

  private readCall(call: Call, rule: CallRule): void {
    const { does } = rule;
    const around = this.scopes.findLast(
      ({ node, start }) => contains(node, call.node) && start < call.node.endIndex,
    )?.site;
    if (does === "name") {
      if (around) around.name = this.string(call, rule.table) ?? around.name;
      return;
    }
    const site = (rule.table ?? rule.model) ? this.openTable(call, rule) : around;
    site?.changes.push(...this.changesOf(call, rule));
  }

  private openTable(call: Call, rule: CallRule): TableSite {
    const { lineAt, path, entities } = this.source;
    const { does, naming } = rule;
    const literal = this.entriesOf(call, rule);
    const start = Math.min(call.nameNode.startIndex, literal?.startIndex ?? Number.POSITIVE_INFINITY);
    let scope = call.node;
    while (rule.scope && scope.type !== rule.scope && scope.parent) scope = scope.parent;
    if (!scope.parent) scope = call.node;
    const [line, endLine] = [lineAt(start), lineAt(scope.endIndex - 1)];
    const owner = does === "model" ? entities.findLast((each) => each.startLine === line)?.name : undefined;
    const model = this.string(call, rule.model)?.split(".").at(-1) ?? owner;
    const written = this.string(call, rule.table);
    const conventional = (name: string | undefined): string | undefined =>
      name && naming && applyNaming(naming, name, path);
    const to = does === "rename" ? this.string(call, rule.to) : undefined;
    const site: TableSite = {
      kind: "table",
      name: written ?? conventional(model) ?? "",
      role: does === "create" || does === "drop" || does === "model" || (does === "rename" && to) ? does : "alter",
      line,
      endLine,
      changes: [],
      model,
      to: conventional(to) ?? to,
      isConventional: written === undefined && naming !== undefined,
    };
    this.sites.push(site);
    this.scopes.push({ node: scope, start: call.nameNode.startIndex, site });
    return site;
  }

  private changesOf(call: Call, rule: CallRule): ColumnChange[] {
    const { syntax, source } = this;
    const line = source.lineAt(call.nameNode.startIndex);
    const text = source.text.slice(call.nameNode.startIndex, call.node.endIndex);
    if (rule.does === "renameColumn") {
      const [from, to] = [this.string(call, rule.column), this.string(call, rule.to)];
      return from && to ? [{ from, to, line }] : [];
    }
    const implied = (rule.implied ?? []).filter(({ unless }) => !matchesPattern(unless, text.split("\n", 1)[0]!));
    const changes: ColumnChange[] = implied.map(({ column }) => ({ to: column, line }));
    if (rule.column) {
      const first = this.argument(call, rule.column);
      const nodes = rule.isVariadic && first ? call.positional.slice(call.positional.indexOf(first)) : [first];
      const names = nodes
        .flatMap((node) => (node ? syntax.items(node) : []))
        .flatMap((node) => this.columnName(node, rule) ?? []);
      const chained = syntax.chainedAfter(call).at(-1)?.node ?? call.node;
      const whole = source.text.slice(call.nameNode.startIndex, chained.endIndex);
      // A name that is computed is not known, but a call that is given none may have one by default.
      for (const name of first ? names : [""])
        for (const column of columnsOf(rule.variants, name, whole))
          changes.push(rule.does === "remove" ? { from: column, line } : { to: column, line });
    }
    const literal = this.entriesOf(call, rule);
    for (const [name, node] of literal ? this.columnEntries(literal) : [])
      for (const to of columnsOf(rule.variants, name, syntax.textOf(node)))
        changes.push({ to, line: source.lineAt(node.startIndex) });
    return changes;
  }

  /** The columns may be wrapped in a constructor's call or a function that returns them. */
  private entriesOf(call: Call, { entries }: CallRule): Node | undefined {
    const { syntax } = this;
    const written = this.argument(call, entries);
    if (!written) return undefined;
    const node = syntax.resolve(written);
    const inner = syntax.isFunction(node) ? node.childForFieldName("body") : syntax.asCall(node)?.positional[0];
    if (!inner) return node;
    // `new Table({ name, columns: [] })` describes a table, and is no list of its fields.
    return syntax.resolve((syntax.asCall(node)?.name === "Table" && syntax.entries(inner).get("columns")) || inner);
  }

  private columnEntries(literal: Node): [string, Node][] {
    const { syntax } = this;
    // C# has no node for an entry of `new { A = … }`.
    if (literal.type === "anonymous_object_creation_expression")
      return childrenOf(literal).flatMap((node) => (node.nextSibling?.type === "=" ? [[node.text, node]] : []));
    if (!syntax.rules.lists.includes(literal.type)) return [];
    const listed = syntax.items(literal).flatMap((item): [string, Node][] => {
      if (syntax.asPair(item)) return [];
      const entries = syntax.entries(item);
      const name = entries.size > 0 ? entries.get("name") : syntax.items(item)[0];
      const text = syntax.string(name);
      if (text) return [[text, item]];
      return item.type.includes("spread") || item.parent?.type.includes("spread") ? [...entries] : [];
    });
    return [...syntax.entries(literal), ...listed];
  }

  /** A column may be given as `Column("name", …)`, or by the class that it refers to. */
  private columnName(node: Node, { naming, model }: CallRule): string | undefined {
    const { syntax, source } = this;
    if (naming && !model) return applyNaming(naming, /(\w*)(?:::class)?$/.exec(syntax.textOf(node))![1]!, source.path);
    const call = syntax.asCall(node);
    return !call || /Column$/.test(call.name) ? this.nameOf(node) : undefined;
  }

  /** The name may be that of an object, as in `new Table({ name })`. */
  private nameOf(node: Node): string | undefined {
    const call = this.syntax.asCall(node);
    return this.syntax.string(call ? (call.named.get("name") ?? call.positional[0]) : node);
  }

  private string(call: Call, argument: Argument): string | undefined {
    if (argument?.includes(RECEIVER)) return call.receiver && this.syntax.textOf(call.receiver);
    const node = this.argument(call, argument);
    return node && this.nameOf(node);
  }

  private argument(call: Call, argument: Argument): Node | undefined {
    const given = argument?.map((each) => (typeof each === "number" ? call.positional[each] : call.named.get(each)));
    return given?.find((node) => node !== undefined);
  }
}
