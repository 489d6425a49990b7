/** Turns the matches of `references.scm` into a file's references. docs/languages.md explains each capture. */

import type { Node, QueryMatch } from "web-tree-sitter";
import type { Source } from "../captures.ts";
import { isCallable } from "../declaration.ts";
import { expression, matches, type ReferenceRules } from "../descriptor.ts";
import type { Entity } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { Region } from "../nesting.ts";
import { unquoted } from "../tidy.ts";
import { anonymousScopes, declare, scopeOf } from "./declarations.ts";
import { BASE, EVERY_NAME, type Expression, type FileReferences, memberPath, type Reference } from "./expression.ts";
import { importedPaths } from "./import-paths.ts";
import { type Match, readMatch } from "./match.ts";
import { enclosing, type Scope, Scopes } from "./scopes.ts";
import { namedTypes, TypeReader } from "./types.ts";
import { ValueReader } from "./values.ts";

type Lazy = () => Expression | undefined;

const LONGEST_CALLEE = 80;

export function extractReferences(source: Source, regions: Region[], queryMatches: QueryMatch[]): FileReferences {
  return new Extractor(source, regions, queryMatches.map(readMatch)).result;
}

class Extractor {
  readonly result: FileReferences;
  private readonly rules: ReferenceRules;
  private readonly scopes: Scopes;
  private readonly values: ValueReader;
  private readonly types: TypeReader;
  private readonly lineAt: (offset: number) => number;
  /** By the offset of the name. */
  private readonly defined = new Map<number, Entity>();
  /** Nothing is read until every name is bound, since a function may use what is defined below it. */
  private readonly readings: (() => void)[] = [];

  constructor(
    private readonly source: Source,
    regions: Region[],
    found: Match[],
  ) {
    this.result = {
      language: source.descriptor.name,
      package: "",
      declarations: new Map(),
      members: [],
      references: [],
    };
    this.rules = source.descriptor.references!;
    this.lineAt = lineFinder(source.text);
    const scopes = [...regions.map(scopeOf), ...anonymousScopes(source, regions, found)];
    this.scopes = new Scopes(scopes, this.rules);
    this.values = new ValueReader(source, this.scopes);
    this.types = new TypeReader(this.scopes, this.rules);
    for (const { entity, nameStart } of regions) if (entity) this.defined.set(nameStart, entity);
    for (const match of found) this.add(match);
    for (const scope of scopes) this.addScope(scope);
    for (const { entity, end } of regions) if (entity?.returnType) this.addReturnType(entity, end - 1);
    for (const read of this.readings) read();
  }

  private add(match: Match): void {
    const name = match.variable ?? match.parameter ?? match.field ?? match.export;
    if (match.callee) this.addCall(match, (match.call ?? match.callee).startIndex, match.callee.endIndex);
    else if (match.bareArguments) this.addApplied(match, match.bareArguments);
    else if (name) this.addBinding(match, name);
    else if (match.cast) this.mark(match.cast, this.valueOf(match));
    else if (match.returned) this.addReturned(match.returned);
    else if (match.used) this.later("uses", match.used, () => this.read(match.used!));
    else if (match.base) this.addBase(match.base, "noInheritsEdge" in match.settings);
    else if (match.paths) this.addPaths(match.paths, match);
    else if (match.module) this.addModule(match.module, match);
    else if (match.spread) this.addMember(match.spread, EVERY_NAME, () => this.read(match.spread!));
    else if (match.package) this.result.package ||= this.textOf(match.package).replaceAll("\\", ".");
  }

  private addScope(scope: Scope): void {
    if (scope.object) this.values.mark(scope.end, { start: scope.start, value: () => scope.object });
    if (!scope.entity) return;
    this.result.declarations.set(scope.entity, declare(scope, this.scopes, this.rules));
  }

  private addCall({ call, arguments: list, settings }: Match, start: number, end: number): void {
    // Some grammars give a definition the shape of a call.
    if (this.defined.has(start)) return;
    const target = once(() => this.values.callee(start, end));
    const op = "constructs" in settings ? "instance" : "result";
    if (call) {
      const value = once((): Expression | undefined => (target()?.op === "super" ? target() : { op, of: target() }));
      this.values.mark(call.endIndex, { start, value });
    }
    const argumentCount = list?.namedChildCount;
    // Python's `super().a` calls nothing but `a`.
    if (this.source.text.startsWith("super().", start) && end === start + "super".length) return;
    this.readings.push(() => this.refer("call", end - 1, target(), argumentCount));
  }

  /** Arguments that follow their callee with no node around the two. The callee is read from the line before them. */
  private addApplied(match: Match, list: Node): void {
    const before = this.source.text.slice(Math.max(0, list.startIndex - LONGEST_CALLEE), list.startIndex);
    const callee = /[^\s,;=]*$/.exec(before)![0];
    this.addCall({ ...match, call: list }, list.startIndex - callee.replace(/^[^\w.]+/, "").length, list.startIndex);
  }

  private addBinding(match: Match, node: Node): void {
    const { settings, type } = match;
    const at = node.startIndex;
    const [name = "", ...others] =
      "nameList" in settings ? this.textOf(node).split(/,\s*/) : [settings.name ?? this.textOf(node)];
    const value = this.valueOf(match, name);
    const entity = this.defined.get(at);
    if (match.module) this.later("import", node, value);
    if (match.export) {
      this.readings.push(() => this.result.members.push({ holder: "exports", name, value: value() }));
    } else if (entity) {
      if (!isCallable(entity.kind)) this.readings.push(() => this.setValue(entity, value));
    } else if (match.field) {
      this.addMember(node, name, value, "instanceField" in settings);
    } else {
      const innermost = this.scopes.at(at);
      const scope = match.parameter
        ? innermost
        : enclosing(innermost, ({ kind }) => kind !== "value" && kind !== "object");
      if (match.variable && scope.kind !== "function") this.addMember(node, name, value);
      else if (scope.kind === "file" || (!type && "reassigns" in settings && scope.bindings?.get(name)?.[0]?.isTyped))
        return;
      else {
        const from = "hoisted" in settings ? scope.start : (match.value?.endIndex ?? at);
        this.scopes.bind(scope, name, { from, isTyped: type !== undefined, value });
        for (const other of others) this.scopes.bind(scope, other, { from, value: () => undefined });
      }
    }
  }

  /** What a binding or a cast stands for: its type if it states one, else its value or the module that it imports. */
  private valueOf({ type, value, module, key, settings }: Match, name = ""): Lazy {
    const stated = once(() => type && this.typeOf(type));
    if (type) this.readings.push(() => this.mention(stated(), type.startIndex));
    return once(() => {
      const whole = module ? this.moduleOf(module) : (stated() ?? (value && this.read(value)));
      const of = "element" in settings && !stated() ? ({ op: "element", of: whole } as const) : whole;
      const member = key ? unquoted(this.textOf(key)) : "member" in settings ? (settings.member ?? name) : undefined;
      return member === undefined ? of : { op: "member", of, name: member };
    });
  }

  private addMember(node: Node, name: string, value: Lazy, isOfSelf = false): void {
    const holds = ({ kind }: Scope): boolean =>
      kind === "type" || (!isOfSelf && (kind === "module" || kind === "object"));
    const scope = enclosing(this.scopes.at(node.startIndex), holds);
    if (isOfSelf && scope.kind === "file") return;
    this.readings.push(() => {
      if (scope.object) scope.object.members.push({ name, value: value() });
      else this.result.members.push({ holder: scope.entity ?? "file", name, value: value() });
    });
  }

  private addBase(node: Node, isSilent: boolean): void {
    const at = node.startIndex;
    const scope = enclosing(this.scopes.at(at), ({ kind }) => kind === "type" || kind === "extension");
    this.readings.push(() => {
      // A type's own members are not in scope where it names its bases.
      const value = this.typeOf(node, this.rules.implicitSelf ? scope.start - 1 : at);
      const target = value?.op === "instance" || value?.op === "generic" ? value.of : undefined;
      if (scope.entity) this.result.members.push({ holder: scope.entity, name: BASE, value });
      if (isSilent) this.mention(value, at);
      if (isSilent || !target) return;
      const subject = scope.entity || !scope.owner ? undefined : this.scopes.ownerOf(scope);
      if (scope.entity || subject)
        this.result.references.push({ kind: "base", from: scope.entity, subject, target, line: this.lineAt(at) });
    });
  }

  /** An import that names no variable. It may bind the module's own name, or all that is in it. */
  private addModule(node: Node, match: Match): void {
    const module = this.moduleOf(node);
    const { settings, call } = match;
    this.later("import", node, () => module);
    if (call) this.values.mark(call.endIndex, { start: call.startIndex, value: () => module, isPreferred: true });
    if ("exports" in settings) this.result.members.push({ holder: "exports", name: EVERY_NAME, value: module });
    if ("wildcard" in settings) this.addMember(node, EVERY_NAME, () => module);
    const name =
      this.rules.moduleName &&
      "bindsModuleName" in settings &&
      expression(this.rules.moduleName).exec(module.name)?.[1];
    if (name) this.addMember(node, name, () => module);
  }

  private addPaths(node: Node, { settings }: Match): void {
    const scope = enclosing(this.scopes.at(node.startIndex), ({ kind }) => kind !== "value");
    for (const { path, name } of importedPaths(this.textOf(node))) {
      if (path.length === 0) continue;
      const value = memberPath({ ...this.moduleOf(node), name: path[0]! }, path.slice(1));
      const isWildcard = name === EVERY_NAME || "wildcard" in settings;
      this.later("import", node, () => value);
      if (scope.kind === "function" && !isWildcard)
        this.scopes.bind(scope, name, { from: scope.start, value: () => value });
      else this.addMember(node, isWildcard ? EVERY_NAME : name, () => value);
    }
  }

  private addReturned(node: Node): void {
    const { entity } = enclosing(
      this.scopes.at(node.startIndex),
      ({ kind, start }) => kind === "function" && start < node.startIndex,
    );
    if (entity && !entity.returnType) this.readings.push(() => this.setValue(entity, () => this.read(node)));
  }

  private addReturnType(entity: Entity, offset: number): void {
    const type = this.types.read(entity.returnType!, offset);
    this.setValue(entity, () => type);
    for (const target of namedTypes(type)) this.use({ kind: "uses", from: entity, target, line: entity.startLine });
  }

  private setValue(entity: Entity, value: Lazy): void {
    this.result.declarations.get(entity)!.value ??= value();
  }

  private later(kind: Reference["kind"], node: Node, target: Lazy): void {
    this.readings.push(() => this.refer(kind, node.startIndex, target()));
  }

  private mention(type: Expression | undefined, offset: number): void {
    for (const target of namedTypes(type)) this.refer("uses", offset, target);
  }

  private refer(kind: Reference["kind"], offset: number, target: Expression | undefined, argumentCount?: number): void {
    if (!target || !["name", "member", "definition", "module", "super"].includes(target.op)) return;
    const from = enclosing(this.scopes.at(offset), ({ entity }) => entity).entity;
    this.use({ kind, from, target, line: this.lineAt(offset), argumentCount });
  }

  private use(reference: Reference): void {
    const { target } = reference;
    if (target.op !== "name" || !matches(this.rules.builtin, target.name)) this.result.references.push(reference);
  }

  private mark(node: Node, value: Lazy): void {
    this.values.mark(node.endIndex, { start: node.startIndex, value });
  }

  private moduleOf(node: Node): Expression & { op: "module" } {
    const within = enclosing(this.scopes.at(node.startIndex), ({ kind }) => kind === "module").entity;
    return { op: "module", name: unquoted(this.textOf(node)), within };
  }

  private typeOf(node: Node, offset = node.startIndex): Expression | undefined {
    const text = this.textOf(node);
    return text.endsWith("}") && /^[\s:]*\{/.test(text)
      ? this.values.value(node.startIndex + text.indexOf("{"), node.endIndex)
      : this.types.read(text, offset);
  }

  private read(node: Node): Expression | undefined {
    return this.values.value(node.startIndex, node.endIndex);
  }

  private textOf(node: Node): string {
    return this.source.text.slice(node.startIndex, node.endIndex);
  }
}

/** A value that is asked for while it is being read, as in `a = () => a`, is unknown. */
function once(read: Lazy): Lazy {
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
