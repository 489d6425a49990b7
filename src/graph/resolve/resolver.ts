/** Resolves the expressions of one file to values, following them into other files as far as they lead. */

import { Column, ExpressionOp, FILE, NONE, Standing } from "../../index/facts.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { ROOT_MODULE } from "../../parse/references/expression.ts";
import { getOrCreate } from "../../util/collections.ts";
import { anyOf, mapAlternatives } from "./alternatives.ts";
import { CalleeResolver } from "./callees.ts";
import { CallResolver } from "./calls.ts";
import { DynamicMembers } from "./dynamic-members.ts";
import { CONSTANT_NAME, globalNameOf, hasNestedNamespaces } from "./global-names.ts";
import { COMPOUND_NAME, Guesser } from "./guess.ts";
import { MemberLookup } from "./members.ts";
import { findAutoImport } from "./modules/auto-imports.ts";
import { findModule } from "./modules/index.ts";
import type { ProjectFiles } from "./project.ts";
import { resolveLookup } from "./templates/index.ts";
import type { SourceUnit } from "./unit.ts";
import {
  asGuess,
  bestFit,
  type Evaluate,
  EXTERNAL_VALUE,
  instanceOf,
  isInProject,
  isVariable,
  Meaning,
  type SymbolRef,
  typeNameOf,
  UNKNOWN_VALUE,
  type Value,
  withCompanion,
} from "./value.ts";

const MAX_DEPTH = 120;
const MEANING_COUNT = Meaning.Any + 1;

/** Resolves one source file. Each gets a new resolver, so its edges never depend on the order of resolution. */
export class Resolver {
  readonly members: MemberLookup;
  readonly callees: CalleeResolver;
  readonly calls: CallResolver;
  readonly guesser: Guesser;
  /** An entry is null while it is being evaluated, which breaks cycles, and when it is unresolved. */
  private readonly cache = new Map<SourceUnit, Map<number, Value | null>>();
  private depth = 0;
  private readonly dynamic: DynamicMembers;

  constructor(
    private readonly project: ProjectFiles,
    source: SourceUnit,
  ) {
    const evaluate: Evaluate = (unit, row, meaning) => this.evaluate(unit, row, meaning);
    this.members = new MemberLookup(project, source, evaluate);
    this.callees = new CalleeResolver(project, source.rules, this.members, evaluate);
    this.calls = new CallResolver(source.rules, this.members, this.callees, evaluate);
    this.guesser = new Guesser(project, source, this.members);
    this.dynamic = new DynamicMembers(project, source, this.members, this.guesser);
  }

  evaluate(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    if (row === NONE || this.depth > MAX_DEPTH) return undefined;
    const cache = getOrCreate(this.cache, unit, () => new Map<number, Value | null>());
    const slot = row * MEANING_COUNT + meaning;
    const cached = cache.get(slot);
    if (cached !== undefined) return cached ?? undefined;
    cache.set(slot, null);
    this.depth++;
    const value = this.compute(unit, row, meaning);
    this.depth--;
    cache.set(slot, value ?? null);
    return value;
  }

  /** Guesses the target of `a.b` from its two names alone. It is never `exclude`, or a member of that type. */
  guessMember(unit: SourceUnit, row: number, meaning: Meaning, exclude?: SymbolRef): Value | undefined {
    let receiver = unit.operand1(row);
    while (unit.op(receiver) === ExpressionOp.either) receiver = unit.operand1(receiver);
    const op = unit.op(receiver);
    const isNamed = op === ExpressionOp.name || op === ExpressionOp.member || op === ExpressionOp.unknown;
    // A class that delegates to one of its fields is not calling itself.
    const owner =
      op === ExpressionOp.member ? this.evaluate(unit, unit.operand1(receiver), Meaning.Container) : undefined;
    const isOwnField = owner?.kind === "instance" && unit.op(unit.operand1(receiver)) === ExpressionOp.instance;
    return this.guesser.guess({
      name: unit.nameOperand(row),
      meaning,
      receiver: isNamed ? unit.nameOperand(receiver) : "",
      needsHint: unit.rules.objectMethods && startsAtUnknownGlobal(unit, receiver),
      exclude: exclude ?? (isOwnField ? owner.symbol : undefined),
    });
  }

  private compute(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    const operand = unit.operand1(row);
    switch (unit.op(row)) {
      case ExpressionOp.name:
        return this.resolveName(unit, operand, unit.nameOperand(row), meaning);
      case ExpressionOp.module:
        return this.resolveModule(unit, operand, unit.nameOperand(row), meaning);
      case ExpressionOp.definition:
        return { kind: "definition", symbols: [{ unit, index: operand }] };
      case ExpressionOp.member:
        return this.resolveMember(unit, row, meaning);
      case ExpressionOp.result:
        return this.calls.result(unit, row, meaning);
      case ExpressionOp.instance:
        return this.resolveInstance(unit, operand);
      case ExpressionOp.generic: {
        const instance = this.resolveInstance(unit, operand);
        if (isInProject(instance)) return instance;
        const element = this.evaluate(unit, unit.operand2(row), Meaning.Container);
        return { kind: "list", element, type: typeNameOf(instance) };
      }
      case ExpressionOp.function:
        return { kind: "accessor", result: this.evaluate(unit, operand, Meaning.Container) };
      case ExpressionOp.lookup: {
        const { project, members } = this;
        return resolveLookup({ project, members, evaluate: this.evaluate.bind(this), unit, meaning }, row);
      }
      case ExpressionOp.arithmetic:
        return this.calls.arithmetic(unit, row);
      case ExpressionOp.either:
        return anyOf([operand, unit.operand2(row)].map((each) => this.evaluate(unit, each, meaning)));
      case ExpressionOp.wrapper:
        return this.resolveWrapper(unit, row, meaning);
      case ExpressionOp.list:
        return { kind: "list", element: this.evaluate(unit, operand, Meaning.Container) };
      case ExpressionOp.element:
        return mapAlternatives(this.evaluate(unit, operand, Meaning.Container), (each) => this.resolveElement(each));
      case ExpressionOp.super: {
        const self = this.evaluate(unit, operand, Meaning.Container);
        return self?.kind === "instance" ? { kind: "super", symbol: self.symbol } : EXTERNAL_VALUE;
      }
      case ExpressionOp.object:
        return { kind: "instance", symbol: { unit, index: operand } };
      case ExpressionOp.parameter:
        return this.callees.parameter(unit, row);
      case ExpressionOp.typeOf:
        return this.callees.typeOf(unit, operand);
      case ExpressionOp.labelled:
      case ExpressionOp.receiver:
      case ExpressionOp.optional:
      case ExpressionOp.rest:
        return this.evaluate(unit, operand, meaning);
      case ExpressionOp.external:
        return unit.operand2(row) === NONE ? EXTERNAL_VALUE : { kind: "external", type: unit.nameOperand(row) };
      default:
        return undefined;
    }
  }

  /** Overloads are told apart by the names of types, those that the project does not define included. */
  private resolveInstance(unit: SourceUnit, type: number): Value | undefined {
    const instance = instanceOf(this.evaluate(unit, type, Meaning.Type));
    // In C++, a bare name that nothing defines is most often a template's parameter.
    const mayBeBare = instance !== undefined || !unit.rules.globalFunctions;
    const isNamed = (unit.op(type) === ExpressionOp.name && mayBeBare) || unit.op(type) === ExpressionOp.member;
    const isExternal =
      (unit.rules.overloads || unit.rules.extensionMethods) && isNamed && (!instance || instance === EXTERNAL_VALUE);
    return isExternal ? { kind: "external", type: unit.nameOperand(type) } : instance;
  }

  /** A call that is given a function, and whose result is exported, probably wraps that function. */
  private resolveWrapper(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    const result = this.evaluate(unit, unit.operand1(row), meaning);
    const argument = this.evaluate(unit, unit.operand2(row), meaning);
    const first = argument?.kind === "definition" ? argument.symbols[0] : undefined;
    if (!first || isVariable(first.unit.kind(first.index))) return result;
    return meaning === Meaning.Container ? result : asGuess(argument, true);
  }

  private resolveName(unit: SourceUnit, scope: number, name: string, meaning: Meaning): Value | undefined {
    const { rules } = unit;
    const found = this.findInScope(unit, scope, name, meaning) ?? this.findInPackages(unit, name, meaning);
    if (found) return found.kind === "definition" ? this.withRivals(found, meaning) : found;
    if (matchesPattern(rules.builtin, name)) return EXTERNAL_VALUE;
    const asPackage: Value | undefined = rules.modules === "namespaces" ? { kind: "package", name } : undefined;
    const isQualifier = meaning === Meaning.Container;
    const guess = (): Value | undefined => this.guesser.guess({ name, meaning });
    const type = rules.globalTypes && this.callees.findSoleType(unit, name);
    if (type) return type;
    if (hasNestedNamespaces(rules) && CONSTANT_NAME.test(name)) return guess() ?? { kind: "package", name };
    const inSubtypes =
      rules.moduleIsType &&
      rules.implicitSelf &&
      scope !== NONE &&
      this.dynamic.findInSubtypes({ unit, index: scope }, name);
    if (inSubtypes) return inSubtypes;
    if (rules.byName) return guess() ?? (isQualifier && /^[A-Z]/.test(name) ? asPackage : undefined);
    if (asPackage) return asPackage;
    const imported = rules.modules === "node" && this.resolveAutoImport(unit, name, meaning);
    if (imported) return imported;
    if (rules.scriptGlobals) return asGuess(this.members.findInPackage("", name, meaning), true) ?? EXTERNAL_VALUE;
    if (rules.modules !== "rust") return EXTERNAL_VALUE;
    // A macro needs no import, and neither does a crate or a child module.
    return (isQualifier ? findModule(this.project, unit, scope, name) : guess()) ?? EXTERNAL_VALUE;
  }

  private resolveAutoImport(unit: SourceUnit, name: string, meaning: Meaning, module?: string): Value | undefined {
    const found = findAutoImport(this.project, unit, name, module);
    return found && this.members.find({ kind: "module", unit: found.unit }, found.name, meaning);
  }

  /** A prototype gives way to its definitions, and a macro or a variable under an `#if` stands beside those elsewhere. */
  private withRivals(found: Value & { kind: "definition" }, meaning: Meaning): Value {
    const standingOf = ({ unit, index }: SymbolRef): Standing => unit.column(index, Column.Standing);
    if (found.symbols.every((each) => standingOf(each) === Standing.Definite)) return found;
    const own = found.symbols.filter((each) => standingOf(each) !== Standing.Prototype);
    const isReplaceable = (each: SymbolRef): boolean =>
      standingOf(each) >= Standing.Conditional && ["macro", "variable"].includes(each.unit.kind(each.index)!);
    if (!own.every(isReplaceable)) return { ...found, symbols: own };
    const { unit, index } = found.symbols[0]!;
    const rivals = this.guesser.guess({ name: unit.name(index), meaning, excludedUnit: unit });
    const symbols = [...own, ...(rivals?.kind === "definition" ? rivals.symbols : [])];
    return { kind: "definition", symbols: symbols.length > 0 ? symbols : found.symbols, isGuess: true };
  }

  private findInScope(unit: SourceUnit, scope: number, name: string, meaning: Meaning): Value | undefined {
    for (let index = scope; index !== NONE; index = unit.column(index, Column.Parent)) {
      const kind = unit.kind(index)!;
      if (kind !== "module" && !unit.rules.implicitSelf && !(index === scope && unit.rules.classBodyScope)) continue;
      // A class's own name means the class, not its constructor.
      if (isTypeKind(kind) && unit.name(index) === name) return bestFit(withCompanion({ unit, index }), meaning);
      const symbol: SymbolRef = { unit, index };
      const isContainer = kind === "module" || isTypeKind(kind);
      const container = isContainer
        ? symbol
        : unit.column(index, Column.Owner) !== NONE && this.members.containingType(symbol);
      const isConstant = unit.rules.moduleIsType && CONSTANT_NAME.test(name);
      // Where modules are not continued, `A.B` is not in scope in `A` unless it is written there.
      const isOwnOnly = unit.rules.classBodyScope || (isConstant && !unit.rules.openTypes);
      const found = container && this.members[isOwnOnly ? "findOwn" : "findInType"](container, name, meaning);
      if (found && isVisibleAs(found, meaning)) return found;
      // The types around a method lend it their constants, but not their methods.
      if (container && unit.rules.moduleIsType && unit.rules.implicitSelf && !isConstant) break;
    }
    const mayBeChildModule = unit.rules.modules === "rust" && meaning === Meaning.Container;
    const child = mayBeChildModule && this.members.find({ kind: "module", unit }, name, meaning);
    return child && isInProject(child) ? child : this.members.findOwn({ unit, index: FILE }, name, meaning);
  }

  private findInPackages(unit: SourceUnit, name: string, meaning: Meaning): Value | undefined {
    const { modules, openTypes } = unit.rules;
    if (modules === "go" || modules === "namespaces") {
      const parts = unit.facts.package.split(".");
      // C# also sees the namespaces around its own.
      for (let count = parts.length; count >= (openTypes ? 0 : parts.length); count--) {
        const found = this.members.findInPackage(parts.slice(0, count).join("."), name, meaning);
        if (found) return found;
      }
    }
    const imported = this.members.findViaWildcards({ unit, index: FILE }, name, meaning);
    return imported ?? (unit.rules.globalNames ? this.members.findInPackage("", name, meaning) : undefined);
  }

  private resolveModule(unit: SourceUnit, scope: number, name: string, meaning: Meaning): Value | undefined {
    if (name === ROOT_MODULE) return unit.rules.fileIsType ? { kind: "module", unit } : { kind: "package", name };
    if (hasNestedNamespaces(unit.rules) && /^[A-Z_]\w*$/.test(name)) {
      const isOwn = scope !== NONE && unit.rules.self?.includes(name);
      return isOwn
        ? { kind: "definition", symbols: [{ unit, index: scope }] }
        : this.resolveName(unit, scope, name, meaning);
    }
    const found = findModule(this.project, unit, scope, name);
    if (found) return found;
    // A Rust path may start with any name in scope.
    if (unit.rules.modules === "rust") return this.findInScope(unit, scope, name, meaning) ?? EXTERNAL_VALUE;
    return EXTERNAL_VALUE;
  }

  private resolveMember(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    const receiver = this.evaluate(unit, unit.operand1(row), Meaning.Container);
    const name = unit.nameOperand(row);
    const isFromOutside = receiver === EXTERNAL_VALUE && unit.op(unit.operand1(row)) === ExpressionOp.module;
    const listed = isFromOutside && this.resolveAutoImport(unit, name, meaning, unit.nameOperand(unit.operand1(row)));
    const own = listed || this.members.find(receiver, name, meaning);
    const dynamic = unit.rules.byName && !isInProject(own) && this.resolveMissing(unit, row, meaning, receiver, own);
    if (dynamic) return dynamic;
    const accessors = unit.rules.generatesAccessors && this.dynamic.findAccessors(receiver, name, meaning, own);
    if (accessors) return accessors;
    const mayBeExtension =
      unit.rules.extensionMethods && receiver && receiver.kind !== "package" && !isInProject(own) && !own?.holder;
    const found =
      (mayBeExtension && meaning !== Meaning.Type && this.callees.findExtensionMethod(receiver, name)) || own;
    // A library's generic function or container may hand back one of the project's values.
    const mayBeNarrowed =
      unit.rules.smartCasts && (receiver?.kind === "instance" || typeNameOf(receiver) === unit.rules.topType);
    const mayBeOwn =
      unit.rules.extensionMethods && (receiver === EXTERNAL_VALUE || mayBeNarrowed) && found === EXTERNAL_VALUE;
    if (mayBeOwn && COMPOUND_NAME.test(name)) return this.guessMember(unit, row, meaning) ?? found;
    if (found) return found.kind === "definition" && meaning === Meaning.Callee ? { ...found, receiver } : found;
    const isExact = !unit.rules.byName && (meaning === Meaning.Any || meaning === Meaning.Type);
    if (isExact) return undefined;
    return (
      (unit.rules.untypedResults && this.findAtChainStart(unit, row, meaning)) || this.guessMember(unit, row, meaning)
    );
  }

  /** A chain of a class's own methods, such as a model's scopes, probably goes on with another. A property ends it. */
  private findAtChainStart(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    let link = unit.operand1(row);
    while (unit.op(link) === ExpressionOp.result && unit.op(unit.operand1(link)) === ExpressionOp.member) {
      const called = this.evaluate(unit, unit.operand1(link), Meaning.Callee);
      const [method] = called?.kind === "definition" ? called.symbols : [];
      if (method && isVariable(method.unit.kind(method.index))) return undefined;
      link = unit.operand1(unit.operand1(link));
    }
    const start = this.evaluate(unit, link, Meaning.Container);
    const found = start?.kind === "definition" ? this.members.find(start, unit.nameOperand(row), meaning) : undefined;
    return found?.kind === "definition" ? asGuess(found, true) : undefined;
  }

  /** Finds what may serve a member that the receiver's own definitions lack. `own` is what a library may supply. */
  private resolveMissing(
    unit: SourceUnit,
    row: number,
    meaning: Meaning,
    receiver: Value | undefined,
    own: Value | undefined,
  ): Value | undefined {
    const { rules } = unit;
    const [name, op] = [unit.nameOperand(row), unit.op(unit.operand1(row))];
    if (CONSTANT_NAME.test(name)) {
      // `A.B.C` may exist although nothing defines `A.B`.
      if (!hasNestedNamespaces(rules) || receiver?.kind !== "definition") return undefined;
      return { kind: "package", name: `${globalNameOf(receiver.symbols[0]!)}.${name}`, isGuess: receiver.isGuess };
    }
    const alias = rules.readAliases && !own?.holder && this.dynamic.findAlias(receiver, name, meaning);
    if (alias) return alias;
    if (!own && rules.globalNames && op === ExpressionOp.instance && receiver?.kind === "instance") {
      const inSubtypes = meaning === Meaning.Callee ? this.dynamic.findInSubtypes(receiver.symbol, name) : undefined;
      return inSubtypes ?? (COMPOUND_NAME.test(name) ? undefined : UNKNOWN_VALUE);
    }
    const isUntyped = op === ExpressionOp.result || op === ExpressionOp.element || receiver?.isGuess;
    const mayGuess = rules.untypedResults && isUntyped && own?.kind === "external" && COMPOUND_NAME.test(name);
    return mayGuess ? this.guessMember(unit, row, meaning) : undefined;
  }

  private resolveElement(operand: Value | undefined): Value | undefined {
    const collection = this.members.dereference(operand, Meaning.Container);
    // Go's `f[int]` and Python's `Box[int]` resolve to `f` and `Box`.
    if (collection?.kind === "definition") return collection;
    const candidates = collection?.kind === "instance" ? this.members.bases(collection.symbol) : [collection];
    const list = candidates.find((candidate) => candidate?.kind === "list");
    if (!list && collection?.kind === "instance")
      return this.calls.resultOfOperator(collection, "[]", Meaning.Container);
    return asGuess(list?.element, collection?.isGuess);
  }
}

/** A global that the file never mentions otherwise, such as `vim` in `vim.fn.has`, is probably a library's. */
function startsAtUnknownGlobal(unit: SourceUnit, row: number): boolean {
  if (unit.op(row) === ExpressionOp.member) return startsAtUnknownGlobal(unit, unit.operand1(row));
  return unit.op(row) === ExpressionOp.name && !unit.hasName(unit.nameOperand(row));
}

/** A constructor does not shadow the class that it is named after, nor a property its own type. */
function isVisibleAs(member: Value, meaning: Meaning): boolean {
  if (member.kind !== "definition")
    return (
      (member.kind !== "external" || member.holder !== undefined) &&
      (meaning !== Meaning.Type || member.kind === "module")
    );
  const { unit, index } = member.symbols[0]!;
  if (unit.kind(index) === "method")
    return meaning !== Meaning.Type && unit.name(index) !== unit.name(unit.column(index, Column.Parent));
  return meaning !== Meaning.Type || unit.kind(index) !== "property";
}
