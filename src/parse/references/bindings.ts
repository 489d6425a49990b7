/** Binds the names that a file declares apart from its entities: variables, parameters, fields, imports and exports. */

import type { Node } from "web-tree-sitter";
import { getOrCreate } from "../../util/collections.ts";
import { compilePattern } from "../descriptor.ts";
import { unquoted } from "../display-text.ts";
import { type Entity, isCallable } from "../entity.ts";
import type { CallReader } from "./calls.ts";
import { accessorName, type Expression, eitherOf, memberPath, WILDCARD_MEMBER } from "./expression.ts";
import { expandImportPaths } from "./import-paths.ts";
import type { ReferenceMatch } from "./match.ts";
import { type Flow, flowAt } from "./reaching.ts";
import { type Lazy, once, type Recorder } from "./recorder.ts";
import { enclosingScope, type LexicalScope } from "./scopes.ts";
import { arrayOf, namedTypes } from "./types.ts";

const MAX_DIMENSIONS_LENGTH = 100;
const MAX_ASSIGNMENTS = 12;

export class Binder {
  /** The declared types of each function's parameters, by their offsets. */
  private readonly signatures = new Map<Entity, Map<number, Lazy>>();

  constructor(
    private readonly recorder: Recorder,
    private readonly calls: CallReader,
  ) {}

  add(match: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const { settings } = match;
    const at = node.startIndex;
    const names = "nameList" in settings ? recorder.textOf(node).split(/,\s*/) : [recorder.nameOf(node, settings)];
    const name = names[0]!;
    const value = "enumerator" in settings ? this.enumeratorValue(at) : this.valueOf(match, name);
    const entity = recorder.defined.get(at);
    this.claimNames(match, node);
    if (match.module) recorder.deferReference("import", at, value);
    else if ((match.key || "member" in settings) && !match.export) recorder.deferReference("value", at, value);

    if (match.export) {
      const exported = (): Expression | undefined => (name === "default" ? this.calls.unwrap(value()) : value());
      recorder.defer(() => recorder.result.members.push({ container: "exports", name, value: exported() }));
    } else if (entity) {
      if ("hidden" in settings) recorder.defer(() => delete recorder.result.declarations.get(entity)!.container);
      if ("unscoped" in settings)
        recorder.result.members.push({ container: "file", name, value: { op: "definition", entity } });
      if ("extends" in settings) this.setOwner(entity, value);
      else if (!isCallable(entity.kind) || "constructs" in settings) recorder.defer(() => this.setValue(entity, value));
    } else if (settings.enumerator === "unscoped") {
      const type = enclosingScope(recorder.scopes.at(at), ({ kind }) => kind === "type").entity;
      recorder.result.members.push({ container: "file", name, value: type && { op: "definition", entity: type } });
    } else if (match.field) {
      this.addMember(node, name, value, "instanceField" in settings);
      if (match.parameter) this.addParameter(recorder.scopes.at(at).entity, match, value);
      if ("accessor" in settings) this.addMember(node, accessorName(name), () => ({ op: "function", of: value() }));
    } else {
      this.addLocal(match, node, names, value);
    }
  }

  /** Returns what a binding or a cast stands for: its declared type, else its value or the module that it imports. */
  valueOf({ type, value, rightValue, module, key, settings }: ReferenceMatch, name = ""): Lazy {
    const { recorder } = this;
    const declaredType = once(() => type && recorder.typeOf(type));
    if (type) recorder.defer(() => this.addTypeUses(declaredType(), type.startIndex));
    return once(() => {
      if (settings.type) return { op: "external", type: settings.type };
      if (rightValue) return { op: "arithmetic", of: recorder.read(value!), argument: recorder.read(rightValue) };
      const whole = module ? recorder.moduleOf(module) : (declaredType() ?? (value && recorder.read(value)));
      if ("list" in settings) return arrayOf(whole, type ? dimensionsAfter(recorder.text, type.endIndex) : 1);
      const of = "element" in settings && !declaredType() ? ({ op: "element", of: whole } as const) : whole;
      const member = key
        ? unquoted(recorder.textOf(key))
        : "member" in settings
          ? (settings.member ?? name)
          : undefined;
      return member === undefined ? of : { op: "member", of, name: member };
    });
  }

  addMember(node: Node, name: string, value: Lazy, isInstanceField = false): void {
    const { recorder } = this;
    const isContainer = ({ kind }: LexicalScope): boolean =>
      kind === "type" || (!isInstanceField && (kind === "module" || kind === "object"));
    const scope = enclosingScope(recorder.scopes.at(node.startIndex), isContainer);
    if (isInstanceField && scope.kind === "file") return;
    if (scope.kind === "file") recorder.topLevelNames.add(name);
    recorder.defer(() => {
      if (scope.object) scope.object.members.push({ name, value: value() });
      else recorder.result.members.push({ container: scope.entity ?? "file", name, value: value() });
    });
  }

  /** Adds an import that names no variable. It may bind the module's own name, or all that is in it. */
  addModule({ settings, call }: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const { rules, result, values } = recorder;
    const module = recorder.moduleOf(node);
    if ("relative" in settings && !module.name.startsWith(".")) module.name = `./${module.name}`;
    recorder.claimNode(node);
    recorder.deferReference("import", node.startIndex, () => module);
    if (call) values.mark(call.endIndex, { start: call.startIndex, value: () => module, isPreferred: true });
    if ("exports" in settings) result.members.push({ container: "exports", name: WILDCARD_MEMBER, value: module });
    if ("wildcard" in settings) this.addMember(node, WILDCARD_MEMBER, () => module);
    const name =
      rules.moduleName && "bindsModuleName" in settings && compilePattern(rules.moduleName).exec(module.name)?.[1];
    if (name) this.addMember(node, name, () => module);
  }

  addPaths({ settings }: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const scope = enclosingScope(recorder.scopes.at(node.startIndex), ({ kind }) => kind !== "value");
    recorder.claimNode(node);
    for (const { path, name } of expandImportPaths(recorder.textOf(node))) {
      if (path.length === 0) continue;
      const value = memberPath({ ...recorder.moduleOf(node), name: path[0]! }, path.slice(1));
      const isWildcard = name === WILDCARD_MEMBER || "wildcard" in settings;
      recorder.deferReference("import", node.startIndex, () => value);
      if (scope.kind === "function" && !isWildcard)
        recorder.scopes.bind(scope, name, { from: scope.start, isAlias: true, value: () => value });
      else this.addMember(node, isWildcard ? WILDCARD_MEMBER : name, () => value);
    }
  }

  /** Gives each function the types of its parameters, if the patterns found them all. */
  addSignatures(): void {
    for (const [entity, parameters] of this.signatures) {
      const items = [...parameters].sort(([a], [b]) => a - b).map(([, type]) => type());
      const count = items.length - Number(items.at(-1)?.op === "typeArguments");
      if (isCallable(entity.kind) && count !== entity.parameterCount) continue;
      this.recorder.result.declarations.get(entity)!.parameters = { op: "tuple", items };
    }
  }

  addTypeParameters({ startIndex, namedChildCount: count }: Node): void {
    const { entity } = this.recorder.scopes.at(startIndex);
    if (entity) this.signatureOf(entity).set(Number.MAX_SAFE_INTEGER, () => ({ op: "typeArguments", count }));
  }

  addTypeUses(type: Expression | undefined, offset: number): void {
    for (const target of namedTypes(type)) this.recorder.addReference("type", offset, target);
  }

  setValue(entity: Entity, value: Lazy): void {
    this.recorder.result.declarations.get(entity)!.value ??= value();
  }

  /** Adds one more result to those that a function may have. */
  addValue(entity: Entity, value: Expression | undefined): void {
    const declaration = this.recorder.result.declarations.get(entity)!;
    declaration.value = eitherOf([declaration.value, value]);
  }

  /** Gives a further value to a variable that is declared elsewhere. Call it once every name is bound. */
  addAssignment({ value, settings }: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const { scopes } = recorder;
    const [name, at] = [recorder.textOf(node), node.startIndex];
    const read = once(() => recorder.read(value!));
    const binding = scopes.bindingOf(name, at, "outer" in settings ? scopes.at(at).parent : scopes.at(at));
    if (binding) {
      binding.assigned ??= [];
      if (binding.assigned.length < MAX_ASSIGNMENTS) binding.assigned.push(read);
    } else if (!("outer" in settings) && recorder.topLevelNames.has(name)) {
      recorder.defer(() => read() && recorder.result.members.push({ container: "file", name, value: read() }));
    }
  }

  private addLocal(match: ReferenceMatch, node: Node, names: string[], value: Lazy): void {
    const { scopes, rules } = this.recorder;
    const { settings, type, module } = match;
    const name = names[0]!;
    const innermost = scopes.at(node.startIndex - Number("outer" in settings));
    const isInnermost = match.parameter !== undefined || "local" in settings;
    const scope = isInnermost
      ? innermost
      : enclosingScope(innermost, ({ kind }) => kind !== "value" && kind !== "object");
    if (!isInnermost && scope.kind !== "function") {
      this.addMember(node, name, value);
      return;
    }
    if (scope.kind === "file" || (!type && "reassigns" in settings && scope.bindings?.get(name)?.[0]?.isTyped)) return;
    const start = (match.variable && match.value?.endIndex) || node.startIndex;
    const from = "hoisted" in settings ? scope.start : start;
    const bound: Lazy = "variadic" in settings ? once(() => ({ op: "list", of: value() })) : value;
    const isAlias = module !== undefined || "member" in settings;
    let flow: Flow | undefined;
    const readFlow = (): Flow => {
      flow ??= flowAt(node, rules.loopNodes ?? [], "conditional" in settings);
      return flow;
    };
    const isAssignment = rules.loopNodes !== undefined && "reassigns" in settings;
    scopes.bind(scope, name, {
      from,
      isTyped: type !== undefined,
      isAlias,
      value: bound,
      flow: isAssignment ? readFlow : undefined,
    });
    for (const other of names.slice(1)) scopes.bind(scope, other, { from, value: () => undefined });
    if (rules.overloads && match.parameter && !("hoisted" in settings)) this.addParameter(scope.entity, match, value);
  }

  /** A type's own parameters are those of its primary constructor. */
  private addParameter(entity: Entity | undefined, match: ReferenceMatch, type: Lazy): void {
    const { recorder } = this;
    const { parameter, label, settings, default: fallback } = match;
    if (!entity || (!isCallable(entity.kind) && !recorder.rules.namedArgument)) return;
    const op = "variadic" in settings ? "rest" : "extends" in settings ? "receiver" : fallback && "optional";
    const parameters = this.signatureOf(entity);
    const of: Lazy = op ? () => ({ op, of: type() }) : type;
    // An operator's and a subscript's arguments have no labels, unless those are spelled out.
    const isOperator = !/^[\p{L}_`]/u.test(entity.name) || entity.name === recorder.rules.operators?.["[]"]?.[0];
    const isNamed = label !== undefined || !(recorder.rules.argumentLabels && isOperator);
    const name = recorder.rules.namedArgument && isNamed && recorder.textOf(label ?? parameter!).replaceAll("`", "");
    parameters.set(parameter!.startIndex, name && name !== "_" ? () => ({ op: "labelled", of: of(), name }) : of);
    if (op === "receiver") this.setOwner(entity, type);
  }

  private signatureOf(entity: Entity): Map<number, Lazy> {
    return getOrCreate(this.signatures, entity, () => new Map<number, Lazy>());
  }

  private setOwner(entity: Entity, type: Lazy): void {
    const { recorder } = this;
    recorder.defer(() => {
      const [owner] = type()?.op === "list" ? [] : namedTypes(type());
      const declaration = recorder.result.declarations.get(entity)!;
      declaration.owner = owner ?? { op: "external" };
      declaration.ownerName = owner && "name" in owner ? owner.name : undefined;
    });
  }

  private enumeratorValue(offset: number): Lazy {
    return () => this.recorder.scopes.self(this.recorder.scopes.at(offset));
  }

  /** A name that is declared is not used there. A shorthand such as `{ a }` and a write such as `self.a = 1` are both. */
  private claimNames(match: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const { module, key, value, field, label, export: exported, settings } = match;
    recorder.claimNode(label);
    const isUse = field !== undefined && (value?.id === node.id || "instanceField" in settings);
    if (!isUse) recorder.claimNode(node);
    recorder.claimNode(module);
    recorder.claimNode(key);
    if (exported && value?.childCount === 0) recorder.claimNode(value);
  }
}

/** Counts the brackets of `new T[2][]` from the end of `T`. There is at least one. */
function dimensionsAfter(text: string, offset: number): number {
  const brackets = /^(?:\s*\[[^[\]]*\])*/.exec(text.slice(offset, offset + MAX_DIMENSIONS_LENGTH))![0];
  return Math.max(1, brackets.split("[").length - 1);
}
