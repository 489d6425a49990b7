/** Looks up a member of a type, an object, a module or a package. */

import { Column, EXPORTS, ExpressionOp, FILE, LookupKey, NONE } from "../../index/facts.ts";
import { matchesPattern, type ReferenceRules } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { accessorName, BASE_MEMBER, WILDCARD_MEMBER } from "../../parse/references/expression.ts";
import { anyOf, mapAlternatives } from "./alternatives.ts";
import { findGlobal, globalNameOf, hasNestedNamespaces } from "./global-names.ts";
import { findSubmodule } from "./modules/index.ts";
import type { ProjectFiles } from "./project.ts";
import type { SourceUnit } from "./unit.ts";
import {
  asGuess,
  bestFit,
  type Evaluate,
  EXTERNAL_VALUE,
  isInProject,
  isSameSymbol,
  isVariable,
  Meaning,
  type SymbolRef,
  symbolsNamed,
  UNKNOWN_VALUE,
  type Value,
} from "./value.ts";

/** A query binds these keywords in a file that has an export list, and in one whose list names a whole module. */
const [EXPORT_LIST, EXPORTED_MODULE] = ["where", "module"];
const MAX_DEPTH = 40;
const MAX_BASE_DEPTH = 6;
const MAX_ASSIGNMENTS = 12;
const ACCESSOR = /^[gs]et([A-Z])(\w*)$/;
/** Many bases or wildcard imports that lead to one another would otherwise take exponential time. */
const MAX_STEPS = 2000;

export class MemberLookup {
  /** The lookups in progress, which must not be re-entered: bases and wildcard imports may form cycles. */
  private readonly inProgress: { symbol: SymbolRef; name: string }[] = [];
  private steps = 0;

  private readonly rules: ReferenceRules;

  constructor(
    private readonly project: ProjectFiles,
    private readonly source: SourceUnit,
    private readonly evaluate: Evaluate,
  ) {
    this.rules = source.rules;
  }

  find(container: Value | undefined, name: string, meaning: Meaning): Value | undefined {
    if (!container?.others) return container && asGuess(this.findInValue(container, name, meaning), container.isGuess);
    // A trace goes on from a method to its overrides, so the subtypes of the first alternative add nothing.
    const own = this.find({ ...container, others: undefined }, name, meaning);
    const isCovered = (other: Value | undefined): boolean =>
      isInProject(own) && container.kind === "instance" && this.isSubtype(other, container.symbol);
    return mapAlternatives(container, (each) => (isCovered(each) ? own : this.find(each, name, meaning)));
  }

  /** Tells whether a value is of this type, or of one that names it among its bases, however far up. */
  isSubtype(value: Value | undefined, type: SymbolRef, depth = 0): boolean {
    if (value?.kind !== "instance" || depth > MAX_BASE_DEPTH) return false;
    return (
      isSameSymbol(value.symbol, type) || this.bases(value.symbol).some((base) => this.isSubtype(base, type, depth + 1))
    );
  }

  /** Returns a member that the container itself defines, imports or assigns. */
  findOwn({ unit, index }: SymbolRef, name: string, meaning: Meaning): Value | undefined {
    if (!unit.hasName(name))
      return unit.rules.generatesAccessors && meaning === Meaning.Callee
        ? this.findAccessor({ unit, index }, name)
        : undefined;
    const symbols = symbolsNamed(unit, name, index);
    const defined = bestFit(symbols, meaning);
    const isPlaceholder = (member: SymbolRef): boolean =>
      isVariable(unit.kind(member.index)) && unit.column(member.index, Column.Value) === NONE;
    const isField = unit.kind(index) !== undefined && unit.kind(index) !== "module";
    // A function or a class that is also imported is the fallback for an import that may fail.
    const isFallback =
      index === FILE && unit.membersNamed(FILE, name).some((row) => unit.op(row) === ExpressionOp.member);
    if (defined && (meaning !== Meaning.Container || !symbols.every(isPlaceholder)))
      return asGuess(defined, isFallback && !symbols.every(isPlaceholder));
    const isMethodName =
      isField && unit.rules.separateNamespaces && (meaning === Meaning.Callee || meaning === Meaning.Type);
    const assigned = this.evaluateFirst(
      unit,
      unit.membersNamed(index, isMethodName ? accessorName(name) : name),
      meaning,
    );
    if (defined) return isInProject(assigned) ? { ...assigned, holder: symbols[0] } : defined;
    return assigned && isField ? { ...assigned, holder: { unit, index } } : assigned;
  }

  /** Returns the getter or the setter by which another language reaches one of the container's properties. */
  private findAccessor({ unit, index }: SymbolRef, name: string): Value | undefined {
    const [, first, rest] = (!this.rules.generatesAccessors && ACCESSOR.exec(name)) || [];
    if (!first) return undefined;
    const property = [first.toLowerCase() + rest, `is${first}${rest}`]
      .map((each) => this.findOwn({ unit, index }, each, Meaning.Value))
      .find((each) => each !== undefined);
    const holder = property?.holder ?? (property?.kind === "definition" ? property.symbols[0] : undefined);
    return holder && { kind: "accessor", result: this.dereference(property, Meaning.Container), holder };
  }

  /** Returns the type that a definition is a member of, or undefined when there is none. */
  containingType({ unit, index }: SymbolRef): SymbolRef | undefined {
    const container = unit.column(index, Column.Container);
    if (container >= 0) return { unit, index: container };
    const owner = this.evaluate(unit, unit.column(index, Column.Owner), Meaning.Type);
    return owner?.kind === "definition" ? owner.symbols[0] : undefined;
  }

  /** Returns a member that the container gets through a wildcard, such as `from a import *`. */
  findViaWildcards(symbol: SymbolRef, name: string, meaning: Meaning): Value | undefined {
    const rows = symbol.unit.membersNamed(symbol.index, WILDCARD_MEMBER);
    if (rows.length === 0) return undefined;
    return this.guarded(symbol, WILDCARD_MEMBER + name, () => {
      for (const row of rows) {
        const found = this.find(this.evaluate(symbol.unit, row, Meaning.Container), name, meaning);
        if (isInProject(found)) return found;
      }
      return undefined;
    });
  }

  findInPackage(packageName: string, name: string, meaning: Meaning): Value | undefined {
    if (hasNestedNamespaces(this.rules)) return findGlobal(this.project, this.source, packageName, name, meaning);
    const units = this.project.filesWith(LookupKey.InPackage, packageName, name).map((file) => this.project.open(file));
    const symbols = units
      .filter((unit) => unit.facts.package === packageName && unit.rules?.family === this.rules.family)
      .flatMap((unit) => symbolsNamed(unit, name, FILE));
    return (
      bestFit(symbols, meaning) ??
      (this.rules.packageObjects ? this.findInPackageObject(packageName, name, meaning) : undefined)
    );
  }

  private findInPackageObject(packageName: string, name: string, meaning: Meaning): Value | undefined {
    const dot = packageName.lastIndexOf(".");
    const [outer, own] = [packageName.slice(0, Math.max(dot, 0)), packageName.slice(dot + 1)];
    const object = this.project
      .filesWith(LookupKey.InPackage, outer, own)
      .flatMap((file) => symbolsNamed(this.project.open(file), own, FILE))
      .find(({ unit, index }) => unit.facts.package === outer && unit.kind(index) === "module");
    const found = object && this.findInType(object, name, meaning);
    return isInProject(found) ? found : undefined;
  }

  findInType(symbol: SymbolRef, name: string, meaning: Meaning): Value | undefined {
    return this.guarded(symbol, name, () => {
      const direct = this.findOwn(symbol, name, meaning);
      if ((direct && direct.kind !== "unknown" && !this.rules.openTypes) || isInProject(direct)) return direct;
      const found = this.findExtension(symbol, name, meaning) ?? this.findViaWildcards(symbol, name, meaning);
      if (found) return found;
      // A field of unknown type is still the type's own, whatever a base from outside may have.
      const inherited = this.findInherited(symbol, name, meaning);
      return isInProject(inherited) ? inherited : (direct ?? inherited);
    });
  }

  /** Returns the member from the first base that has it. An external base may have it too, which prevents a guess. */
  findInherited(symbol: SymbolRef, name: string, meaning: Meaning): Value | undefined {
    let fallback: Value | undefined;
    for (const base of this.bases(symbol)) {
      const found = this.find(base, name, meaning);
      if (isInProject(found) && found.kind !== "accessor") return found;
      if (!fallback || found?.kind === "accessor") fallback = found;
    }
    return fallback;
  }

  bases(symbol: SymbolRef): Value[] {
    const { unit, index } = symbol;
    const bases = unit.membersNamed(index, BASE_MEMBER).map((row) => this.evaluate(unit, row, Meaning.Container));
    for (const other of this.extendingUnits(symbol, BASE_MEMBER)) {
      const rows = other.facts.extensions;
      for (let row = 0; row < rows.length; row += 2) {
        if (this.denotes(other, rows[row]!, symbol))
          bases.push(this.evaluate(other, rows[row + 1]!, Meaning.Container));
      }
    }
    return bases.filter((base) => base !== undefined);
  }

  /** Returns the value that a variable holds. Any other value is returned unchanged. */
  dereference(value: Value | undefined, meaning: Meaning): Value | undefined {
    if (value?.kind !== "definition") return value;
    const { unit, index } = value.symbols[0]!;
    if (!isVariable(unit.kind(index))) return value;
    const row = unit.column(index, Column.Value);
    const search = (): Value | undefined => this.dereference(this.evaluate(unit, row, meaning), meaning);
    return asGuess(withOrigin(this.guarded({ unit, index }, "", search), { unit, index }), value.isGuess);
  }

  private findInValue(container: Value, name: string, meaning: Meaning): Value | undefined {
    switch (container.kind) {
      case "definition":
        return this.findInDefinitions(container.symbols, name, meaning);
      case "instance":
        return this.findInType(container.symbol, name, meaning);
      case "super":
        return this.findInherited(container.symbol, name, meaning) ?? EXTERNAL_VALUE;
      case "module":
        return this.findInModule(container, name, meaning) ?? (this.rules.byName ? undefined : EXTERNAL_VALUE);
      case "package":
        return this.findInPackage(container.name, name, meaning) ?? this.subpackage(container.name, name);
      case "list":
        if (matchesPattern(this.rules.elementMember, name)) return { kind: "accessor", result: container.element };
        return matchesPattern(this.rules.collectionMember, name)
          ? { kind: "accessor", result: container }
          : EXTERNAL_VALUE;
      case "accessor":
        // A collection's `first` or `head` is read, not called.
        return this.rules.extensionMethods ? this.find(container.result, name, meaning) : EXTERNAL_VALUE;
      case "unknown":
        return undefined;
      case "external":
        return container.origin ? findWithin(container.origin, name) : EXTERNAL_VALUE;
      default:
        return EXTERNAL_VALUE;
    }
  }

  private subpackage(outer: string, name: string): Value {
    return this.rules.modules === "go" ? EXTERNAL_VALUE : { kind: "package", name: outer ? `${outer}.${name}` : name };
  }

  private findInDefinitions(symbols: SymbolRef[], name: string, meaning: Meaning): Value | undefined {
    let fallback: Value | undefined;
    for (const symbol of symbols) {
      const kind = symbol.unit.kind(symbol.index)!;
      if (kind === "module" && symbol.unit.rules.packageObjects) {
        const packageName = [symbol.unit.facts.package, symbol.unit.name(symbol.index)].filter(Boolean).join(".");
        return this.find({ kind: "package", name: packageName }, name, meaning);
      }
      let found = this.findInType(symbol, name, meaning);
      if (!found && (isVariable(kind) || (symbol.unit.rules.overloads && isCallable(kind)))) {
        const held = this.heldBy(symbol, symbols);
        found = this.guarded(symbol, name, () => this.find(withOrigin(held, symbol), name, meaning));
      }
      found ??= this.guarded(symbol, name, () => this.find(this.decorated(symbol), name, meaning));
      if (isInProject(found)) return found;
      fallback ??= found ?? (isCallable(kind) && !this.rules.byName ? EXTERNAL_VALUE : undefined);
    }
    return fallback;
  }

  /** Returns what a variable holds: its own value and, where it may change its type, those that it is given later. */
  private heldBy({ unit, index }: SymbolRef, namesakes: SymbolRef[]): Value | undefined {
    const own = this.evaluate(unit, unit.column(index, Column.Value), Meaning.Container);
    if (!isUntyped(unit) || isInterfaceValue(own)) return own;
    const rows = [
      ...namesakes.flatMap((each) =>
        each.unit === unit && each.index > index ? unit.column(each.index, Column.Value) : [],
      ),
      ...unit.membersNamed(unit.column(index, Column.Container), unit.name(index)),
    ];
    if (rows.length === 0) return own;
    return anyOf([own, ...rows.slice(0, MAX_ASSIGNMENTS).map((row) => this.evaluate(unit, row, Meaning.Container))]);
  }

  /** Returns the object that a function's decorator makes of it, or undefined when it is not known to make one. */
  private decorated({ unit, index }: SymbolRef): Value | undefined {
    const row = unit.column(index, Column.Decorated);
    if (row === NONE) return undefined;
    const result = this.evaluate(unit, row, Meaning.Container);
    if (result?.kind === "instance") return result;
    // A decorator that works with and without arguments may declare only the result that it has without them.
    const called = this.evaluate(unit, unit.operand1(row), Meaning.Container);
    return called?.kind === "instance" ? asGuess(called, true) : undefined;
  }

  private findInModule(module: Value & { kind: "module" }, name: string, meaning: Meaning): Value | undefined {
    const { unit } = module;
    const child = (): Value | undefined => findSubmodule(this.project, this.rules, module, name);
    if (!unit) return child();
    const exported = this.findExport(unit, name, meaning);
    if (exported) return exported;
    if (unit.rules.exportLists && unit.hasName(EXPORT_LIST)) return this.findUnlisted(unit, name, meaning);
    const isHidden = !unit.definitionsNamed(name).some((index) => unit.column(index, Column.Exported));
    const reExported = isHidden ? this.findViaWildcards({ unit, index: EXPORTS }, name, meaning) : undefined;
    // A module and the function that it is named after are often both in scope.
    const preferred = reExported ?? (meaning === Meaning.Container ? child() : undefined);
    // A JavaScript module passes on none of its imports unless it exports them.
    const isImportOnly =
      unit.rules.modules === "node" &&
      unit.membersNamed(FILE, name).some((row) => unit.op(row) === ExpressionOp.module);
    const found = preferred ?? (isImportOnly ? undefined : this.findOwn({ unit, index: FILE }, name, meaning));
    if (found && found.kind !== "unknown") return found;
    const further = child() ?? this.findViaWildcards({ unit, index: FILE }, name, meaning) ?? found;
    if (further) return further;
    if (name === "default") return module;
    const search = (): Value | undefined => this.find(this.defaultExport(unit, Meaning.Container), name, meaning);
    return this.guarded({ unit, index: EXPORTS }, name, search);
  }

  /** Returns what an export list covers without naming it: a type's constructors, fields and methods. */
  private findUnlisted(unit: SourceUnit, name: string, meaning: Meaning): Value | undefined {
    const file = { unit, index: FILE };
    const found = this.findOwn(file, name, meaning) ?? this.findViaWildcards(file, name, meaning);
    if (found?.kind !== "definition") return found;
    const [{ unit: owner, index }] = found.symbols as [SymbolRef];
    const isPartOfType = owner.name(index) !== name || owner.column(index, Column.Container) !== FILE;
    return isPartOfType || unit.hasName(EXPORTED_MODULE) ? found : undefined;
  }

  defaultExport(unit: SourceUnit, meaning: Meaning): Value | undefined {
    return this.findExport(unit, "default", meaning);
  }

  /** A function or a class that is exported without a name is an entity called `default`. */
  private findExport(unit: SourceUnit, name: string, meaning: Meaning): Value | undefined {
    const unnamed = name === "default" ? bestFit(symbolsNamed(unit, name, FILE), meaning) : undefined;
    return unnamed ?? this.evaluateFirst(unit, unit.membersNamed(EXPORTS, name), meaning);
  }

  /** Finds members defined outside their type: in a Go method, a Rust `impl`, a partial class, or on a prototype. */
  findExtension(type: SymbolRef, name: string, meaning: Meaning): Value | undefined {
    if (hasNestedNamespaces(this.rules))
      return type.unit.kind(type.index) && this.findInPackage(globalNameOf(type), name, meaning);
    const symbols = this.extendingUnits(type, name).flatMap((unit) => symbolsNamed(unit, name));
    const belongs = ({ unit, index }: SymbolRef): boolean => {
      const owner = unit.column(index, Column.Owner);
      if (owner !== NONE) return this.denotes(unit, owner, type);
      const containerName = unit.name(unit.column(index, Column.Container));
      return unit.facts.package === type.unit.facts.package && containerName === type.unit.name(type.index);
    };
    return bestFit(symbols.filter(belongs), meaning);
  }

  private extendingUnits({ unit, index }: SymbolRef, name: string): SourceUnit[] {
    if (unit.kind(index) === undefined) return [];
    const files = this.project.filesWith(LookupKey.Extension, unit.name(index), name);
    return files.map((file) => this.project.open(file)).filter(({ rules }) => rules?.family === unit.rules.family);
  }

  private denotes(unit: SourceUnit, row: number, type: SymbolRef): boolean {
    const value = this.evaluate(unit, row, Meaning.Type);
    return value?.kind === "definition" && value.symbols.some((symbol) => isSameSymbol(symbol, type));
  }

  private evaluateFirst(unit: SourceUnit, rows: number[], meaning: Meaning): Value | undefined {
    let fallback = rows.length > 0 ? UNKNOWN_VALUE : undefined;
    for (const [at, row] of rows.entries()) {
      const value = this.evaluate(unit, row, meaning);
      if (isInProject(value)) {
        const isFinal =
          at === rows.length - 1 || value.kind === "module" || !isUntyped(unit) || isInterfaceValue(value);
        const later = isFinal ? [] : rows.slice(at + 1, at + MAX_ASSIGNMENTS);
        return isFinal ? value : anyOf([value, ...later.map((each) => this.evaluate(unit, each, meaning))]);
      }
      if (value && fallback === UNKNOWN_VALUE) fallback = value;
    }
    return fallback;
  }

  /** Runs a lookup, unless it is already in progress or the limit on depth or steps is reached. */
  private guarded(symbol: SymbolRef, name: string, search: () => Value | undefined): Value | undefined {
    if (this.inProgress.length === 0) this.steps = 0;
    if (this.inProgress.length > MAX_DEPTH || this.steps++ > MAX_STEPS) return undefined;
    if (this.inProgress.some((each) => each.name === name && isSameSymbol(each.symbol, symbol))) return undefined;
    this.inProgress.push({ symbol, name });
    const found = search();
    this.inProgress.pop();
    return found;
  }
}

/** Tells whether a variable of the file's language may hold values of unrelated types. */
function isUntyped({ rules }: SourceUnit): boolean {
  return rules.loopNodes !== undefined || rules.implicitInterfaces === true;
}

/** Only an annotation gives such a value, and it covers whatever is assigned. */
function isInterfaceValue(value: Value | undefined): boolean {
  return value?.kind === "instance" && ["interface", "type"].includes(value.symbol.unit.kind(value.symbol.index) ?? "");
}

/** Marks what a library made for a variable that has functions inside it, since they may have become its members. */
function withOrigin(value: Value | undefined, variable: SymbolRef): Value | undefined {
  const hasInner = variable.unit.column(variable.index + 1, Column.Parent) === variable.index;
  return hasInner && (!value || value === EXTERNAL_VALUE) ? { kind: "external", origin: variable } : value;
}

function findWithin(origin: SymbolRef, name: string): Value {
  const isInside = (index: number): boolean =>
    index > origin.index &&
    (origin.unit.column(index, Column.Parent) === origin.index || isInside(origin.unit.column(index, Column.Parent)));
  const symbols = symbolsNamed(origin.unit, name).filter(({ index }) => isInside(index));
  return symbols.length > 0 ? { kind: "definition", symbols, isGuess: true } : { kind: "external", origin };
}
