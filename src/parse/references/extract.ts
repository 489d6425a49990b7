/** Turns the matches of `references.scm` into a file's references. docs/languages.md explains each capture. */

import type { Node, QueryMatch } from "web-tree-sitter";
import type { ParseContext } from "../captures.ts";
import { compilePattern, matchesPattern, type ReferenceRules } from "../descriptor.ts";
import { unquoted } from "../display-text.ts";
import { type Entity, isCallable } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { DefinitionRange } from "../nesting.ts";
import { anonymousScopes, declare, definitionScope } from "./declarations.ts";
import {
  BASE_MEMBER,
  type Expression,
  type FileReferences,
  memberPath,
  type Reference,
  WILDCARD_MEMBER,
} from "./expression.ts";
import { expandImportPaths } from "./import-paths.ts";
import { type ReferenceMatch, readMatch } from "./match.ts";
import { enclosingScope, type LexicalScope, Scopes } from "./scopes.ts";
import { namedTypes, TypeReader } from "./types.ts";
import { ValueReader } from "./values.ts";

type Lazy = () => Expression | undefined;

const MAX_CALLEE_LENGTH = 80;

export function extractReferences(
  context: ParseContext,
  ranges: DefinitionRange[],
  queryMatches: QueryMatch[],
): FileReferences {
  return new Extractor(context, ranges, queryMatches.map(readMatch)).result;
}

class Extractor {
  readonly result: FileReferences;
  private readonly rules: ReferenceRules;
  private readonly scopes: Scopes;
  private readonly values: ValueReader;
  private readonly types: TypeReader;
  private readonly lineAt: (offset: number) => number;
  /** The entities, by the offset of their name. */
  private readonly defined = new Map<number, Entity>();
  /** Nothing is read until every name is bound, since a function may use what is defined below it. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly context: ParseContext,
    ranges: DefinitionRange[],
    found: ReferenceMatch[],
  ) {
    this.result = {
      language: context.descriptor.name,
      package: "",
      declarations: new Map(),
      members: [],
      references: [],
    };
    this.rules = context.descriptor.references!;
    this.lineAt = lineFinder(context.text);
    const scopes = [...ranges.map(definitionScope), ...anonymousScopes(context, ranges, found)];
    this.scopes = new Scopes(scopes, this.rules);
    this.values = new ValueReader(context, this.scopes);
    this.types = new TypeReader(this.scopes, this.rules);
    for (const { entity, nameStart } of ranges) if (entity) this.defined.set(nameStart, entity);
    for (const match of found) this.add(match);
    for (const scope of scopes) this.addScope(scope);
    for (const { entity, end } of ranges) if (entity?.returnType) this.addReturnType(entity, end - 1);
    for (const read of this.deferred) read();
  }

  private add(match: ReferenceMatch): void {
    const name = match.variable ?? match.parameter ?? match.field ?? match.export;
    if (match.callee) this.addCall(match, (match.call ?? match.callee).startIndex, match.callee.endIndex);
    else if (match.bareArguments) this.addBareCall(match, match.bareArguments);
    else if (name) this.addBinding(match, name);
    else if (match.cast) this.mark(match.cast, this.valueOf(match));
    else if (match.returned) this.addReturned(match.returned);
    else if (match.used) this.deferReference("uses", match.used, () => this.read(match.used!));
    else if (match.base) this.addBase(match.base, "noInheritsEdge" in match.settings);
    else if (match.paths) this.addPaths(match.paths, match);
    else if (match.module) this.addModule(match.module, match);
    else if (match.spread) this.addMember(match.spread, WILDCARD_MEMBER, () => this.read(match.spread!));
    else if (match.package) this.result.package ||= this.textOf(match.package).replaceAll("\\", ".");
  }

  private addScope(scope: LexicalScope): void {
    if (scope.object) this.values.mark(scope.end, { start: scope.start, value: () => scope.object });
    if (!scope.entity) return;
    this.result.declarations.set(scope.entity, declare(scope, this.scopes, this.rules));
  }

  private addCall({ call, arguments: list, settings }: ReferenceMatch, start: number, end: number): void {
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
    if (this.context.text.startsWith("super().", start) && end === start + "super".length) return;
    this.deferred.push(() => this.addReference("call", end - 1, target(), argumentCount));
  }

  /** Adds a call that has no node around its callee and arguments. The callee is read from the text before them. */
  private addBareCall(match: ReferenceMatch, list: Node): void {
    const before = this.context.text.slice(Math.max(0, list.startIndex - MAX_CALLEE_LENGTH), list.startIndex);
    const callee = /[^\s,;=]*$/.exec(before)![0];
    this.addCall({ ...match, call: list }, list.startIndex - callee.replace(/^[^\w.]+/, "").length, list.startIndex);
  }

  private addBinding(match: ReferenceMatch, node: Node): void {
    const { settings, type } = match;
    const at = node.startIndex;
    const [name = "", ...others] =
      "nameList" in settings ? this.textOf(node).split(/,\s*/) : [settings.name ?? this.textOf(node)];
    const value = this.valueOf(match, name);
    const entity = this.defined.get(at);
    if (match.module) this.deferReference("import", node, value);
    if (match.export) {
      this.deferred.push(() => this.result.members.push({ container: "exports", name, value: value() }));
    } else if (entity) {
      if (!isCallable(entity.kind)) this.deferred.push(() => this.setValue(entity, value));
    } else if (match.field) {
      this.addMember(node, name, value, "instanceField" in settings);
    } else {
      const innermost = this.scopes.at(at);
      const scope = match.parameter
        ? innermost
        : enclosingScope(innermost, ({ kind }) => kind !== "value" && kind !== "object");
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

  /** Returns what a binding or a cast stands for: its declared type, else its value or the module that it imports. */
  private valueOf({ type, value, module, key, settings }: ReferenceMatch, name = ""): Lazy {
    const declaredType = once(() => type && this.typeOf(type));
    if (type) this.deferred.push(() => this.addTypeUses(declaredType(), type.startIndex));
    return once(() => {
      const whole = module ? this.moduleOf(module) : (declaredType() ?? (value && this.read(value)));
      const of = "element" in settings && !declaredType() ? ({ op: "element", of: whole } as const) : whole;
      const member = key ? unquoted(this.textOf(key)) : "member" in settings ? (settings.member ?? name) : undefined;
      return member === undefined ? of : { op: "member", of, name: member };
    });
  }

  private addMember(node: Node, name: string, value: Lazy, isInstanceField = false): void {
    const isContainer = ({ kind }: LexicalScope): boolean =>
      kind === "type" || (!isInstanceField && (kind === "module" || kind === "object"));
    const scope = enclosingScope(this.scopes.at(node.startIndex), isContainer);
    if (isInstanceField && scope.kind === "file") return;
    this.deferred.push(() => {
      if (scope.object) scope.object.members.push({ name, value: value() });
      else this.result.members.push({ container: scope.entity ?? "file", name, value: value() });
    });
  }

  private addBase(node: Node, omitsEdge: boolean): void {
    const at = node.startIndex;
    const scope = enclosingScope(this.scopes.at(at), ({ kind }) => kind === "type" || kind === "extension");
    this.deferred.push(() => {
      // A type's own members are not in scope where it names its bases.
      const value = this.typeOf(node, this.rules.implicitSelf ? scope.start - 1 : at);
      const target = value?.op === "instance" || value?.op === "generic" ? value.of : undefined;
      if (scope.entity) this.result.members.push({ container: scope.entity, name: BASE_MEMBER, value });
      if (omitsEdge) this.addTypeUses(value, at);
      if (omitsEdge || !target) return;
      const subject = scope.entity || !scope.owner ? undefined : this.scopes.ownerOf(scope);
      if (scope.entity || subject)
        this.result.references.push({ kind: "base", from: scope.entity, subject, target, line: this.lineAt(at) });
    });
  }

  /** Adds an import that names no variable. It may bind the module's own name, or all that is in it. */
  private addModule(node: Node, match: ReferenceMatch): void {
    const { settings, call } = match;
    const module = this.moduleOf(node);
    if ("relative" in settings && !module.name.startsWith(".")) module.name = `./${module.name}`;
    this.deferReference("import", node, () => module);
    if (call) this.values.mark(call.endIndex, { start: call.startIndex, value: () => module, isPreferred: true });
    if ("exports" in settings) this.result.members.push({ container: "exports", name: WILDCARD_MEMBER, value: module });
    if ("wildcard" in settings) this.addMember(node, WILDCARD_MEMBER, () => module);
    const name =
      this.rules.moduleName &&
      "bindsModuleName" in settings &&
      compilePattern(this.rules.moduleName).exec(module.name)?.[1];
    if (name) this.addMember(node, name, () => module);
  }

  private addPaths(node: Node, { settings }: ReferenceMatch): void {
    const scope = enclosingScope(this.scopes.at(node.startIndex), ({ kind }) => kind !== "value");
    for (const { path, name } of expandImportPaths(this.textOf(node))) {
      if (path.length === 0) continue;
      const value = memberPath({ ...this.moduleOf(node), name: path[0]! }, path.slice(1));
      const isWildcard = name === WILDCARD_MEMBER || "wildcard" in settings;
      this.deferReference("import", node, () => value);
      if (scope.kind === "function" && !isWildcard)
        this.scopes.bind(scope, name, { from: scope.start, value: () => value });
      else this.addMember(node, isWildcard ? WILDCARD_MEMBER : name, () => value);
    }
  }

  private addReturned(node: Node): void {
    const { entity } = enclosingScope(
      this.scopes.at(node.startIndex),
      ({ kind, start }) => kind === "function" && start < node.startIndex,
    );
    if (entity && !entity.returnType) this.deferred.push(() => this.setValue(entity, () => this.read(node)));
  }

  private addReturnType(entity: Entity, offset: number): void {
    const type = this.types.read(entity.returnType!, offset);
    this.setValue(entity, () => type);
    for (const target of namedTypes(type))
      this.recordUnlessBuiltin({ kind: "uses", from: entity, target, line: entity.startLine });
  }

  private setValue(entity: Entity, value: Lazy): void {
    this.result.declarations.get(entity)!.value ??= value();
  }

  private deferReference(kind: Reference["kind"], node: Node, target: Lazy): void {
    this.deferred.push(() => this.addReference(kind, node.startIndex, target()));
  }

  private addTypeUses(type: Expression | undefined, offset: number): void {
    for (const target of namedTypes(type)) this.addReference("uses", offset, target);
  }

  private addReference(
    kind: Reference["kind"],
    offset: number,
    target: Expression | undefined,
    argumentCount?: number,
  ): void {
    if (!target || !["name", "member", "definition", "module", "super"].includes(target.op)) return;
    const from = enclosingScope(this.scopes.at(offset), ({ entity }) => entity).entity;
    this.recordUnlessBuiltin({ kind, from, target, line: this.lineAt(offset), argumentCount });
  }

  private recordUnlessBuiltin(reference: Reference): void {
    const { target } = reference;
    if (target.op !== "name" || !matchesPattern(this.rules.builtin, target.name))
      this.result.references.push(reference);
  }

  private mark(node: Node, value: Lazy): void {
    this.values.mark(node.endIndex, { start: node.startIndex, value });
  }

  private moduleOf(node: Node): Expression & { op: "module" } {
    const within = enclosingScope(this.scopes.at(node.startIndex), ({ kind }) => kind === "module").entity;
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
    return this.context.text.slice(node.startIndex, node.endIndex);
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
