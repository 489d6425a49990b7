/** Finds the methods that a method overrides, and the interfaces that a type satisfies without naming them. */

import { Column, ExpressionOp, LookupKey, NONE, Standing } from "../../index/facts.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { BASE_MEMBER, OPTIONAL_SUFFIX } from "../../parse/references/expression.ts";
import type { EdgeList } from "./edge-list.ts";
import type { ProjectFiles } from "./project.ts";
import type { Resolver } from "./resolver.ts";
import { isSameSymbol, isVariable, Meaning, type SymbolRef, symbolsNamed, type Value } from "./value.ts";

/** A name such as `main` may be defined in hundreds of files. */
const MAX_PROTOTYPE_FILES = 20;

export class ImplementsFinder {
  constructor(
    private readonly project: ProjectFiles,
    private readonly resolver: Resolver,
    private readonly edges: EdgeList,
  ) {}

  addMember(symbol: SymbolRef, type: SymbolRef): void {
    const { unit, index } = symbol;
    const { members } = this.resolver;
    const name = unit.name(index);
    if (unit.kind(index) === "property" && unit.rules.extensionMethods) this.addProperty(symbol, type);
    const isConstructor = name === (unit.rules.constructorName ?? type.unit.name(type.index));
    const mayHavePrototype = unit.rules.globalFunctions && unit.column(index, Column.Container) === NONE;
    if (!isCallable(unit.kind(index)!) || (isConstructor && !mayHavePrototype)) return;
    if (unit.rules.structuralInterfaces) {
      if (type.unit.kind(type.index) !== "interface") this.addStructural(symbol, type);
      return;
    }
    // C++ declares a method in its class and defines it elsewhere.
    const declared =
      unit.column(index, Column.Container) === NONE ? members.findOwn(type, name, Meaning.Callee) : undefined;
    this.addOverridden(symbol, declared ?? members.findInherited(type, name, Meaning.Callee));
    if (unit.rules.implicitInterfaces && type.unit.kind(type.index) === "class" && !isInterface(type))
      this.addStructural(symbol, type);
  }

  /** Links a method to those of `overridden`, or of their type's bases, that have its parameters. */
  addOverridden(method: SymbolRef, overridden: Value | undefined): void {
    if (overridden?.kind !== "definition") return;
    const { unit, index } = method;
    const { callees } = this.resolver;
    const named = overridden.symbols.filter(
      (each) => !isSameSymbol(each, method) && !isVariable(each.unit.kind(each.index)),
    );
    if (named.length === 0) return;
    const symbols = unit.rules.overloads
      ? callees.overloads.overriddenBy(method, [named, ...callees.inheritedOverloads(named[0]!)])
      : named;
    const site = { from: index, line: unit.facts.lines[index]! };
    for (const each of symbols) this.edges.add("implements", site, each, !overridden.isGuess && symbols.length === 1);
  }

  /** Links a function that is assigned to a value of unknown type, as in `a.run = () => {}`, to what it may implement. */
  addAssigned({ unit, index }: SymbolRef): void {
    const receiver = unit.nameOperand(unit.column(index, Column.Owner));
    const guess = this.resolver.guesser.guess({ name: unit.name(index), meaning: Meaning.Value, receiver });
    for (const each of guess?.kind === "definition" ? guess.symbols : []) {
      if (each.unit.column(each.index, Column.Container) >= 0)
        this.edges.add("implements", { from: index, line: unit.facts.lines[index]! }, each, false);
    }
  }

  /** Links a function to its prototypes in other files. */
  addPrototypes({ unit, index }: SymbolRef): void {
    const isFunction = ({ unit, index }: SymbolRef, isPrototype: boolean): boolean =>
      unit.kind(index) === "function" && (unit.column(index, Column.Standing) === Standing.Prototype) === isPrototype;
    if (!isFunction({ unit, index }, false) || !unit.column(index, Column.Exported)) return;
    const site = { from: index, line: unit.facts.lines[index]! };
    const name = unit.name(index);
    const namespaceOf = (each: SymbolRef): string => each.unit.name(each.unit.column(each.index, Column.Container));
    for (const file of this.project.filesWith(LookupKey.Guess, unit.rules.family, name).slice(0, MAX_PROTOTYPE_FILES)) {
      for (const symbol of symbolsNamed(this.project.open(file), name))
        if (isFunction(symbol, true) && namespaceOf(symbol) === namespaceOf({ unit, index }))
          this.edges.add("implements", site, symbol, this.resolver.guesser.imported.has(file));
    }
  }

  private addProperty({ unit, index }: SymbolRef, type: SymbolRef): void {
    if (!unit.column(index, Column.Exported)) return;
    const found = this.resolver.members.findInherited(type, unit.name(index), Meaning.Value);
    if (found?.kind !== "definition" || found.holder) return;
    const site = { from: index, line: unit.facts.lines[index]! };
    for (const each of found.symbols) {
      if (each.unit.column(each.index, Column.Exported) && each.unit.column(each.index, Column.Parameters) <= 0)
        this.edges.add("implements", site, each, !found.isGuess);
    }
  }

  /** Methods are not compared by their types, so these edges are only likely. */
  private addStructural({ unit, index }: SymbolRef, type: SymbolRef): void {
    const { lines } = unit.facts;
    for (const file of this.project.filesWith(LookupKey.InterfaceMethod, unit.name(index))) {
      if (file.role === "test" && unit.file.role !== "test") continue;
      const other = this.project.open(file);
      for (const method of other.definitionsNamed(unit.name(index))) {
        const required = { unit: other, index: other.column(method, Column.Parent) };
        if (other.rules.family !== unit.rules.family || !isInterface(required)) continue;
        if (!(unit.rules.implicitInterfaces ? this.hasMembersOf(type, required) : this.satisfies(type, required)))
          continue;
        this.edges.add("implements", { from: index, line: lines[index]! }, { unit: other, index: method }, false);
        if (type.unit === unit)
          this.edges.add("implements", { from: type.index, line: lines[type.index]! }, required, false);
      }
    }
  }

  /** Tells whether a class that does not name an interface has all that it requires. One common name is no evidence. */
  private hasMembersOf(type: SymbolRef, required: SymbolRef): boolean {
    const { members } = this.resolver;
    const { unit, index } = required;
    const names = new Set(unit.memberNames(index).filter((name) => name !== BASE_MEMBER));
    for (const name of [...names].filter((each) => each.endsWith(OPTIONAL_SUFFIX))) {
      names.delete(name);
      names.delete(name.slice(0, -OPTIONAL_SUFFIX.length));
    }
    for (let child = index + 1; unit.column(child, Column.Parent) >= index; child++)
      if (unit.column(child, Column.Parent) === index && !unit.column(child, Column.Optional))
        names.add(unit.name(child));
    if (names.size <= 1 && [...names].every((name) => matchesPattern(unit.rules.commonMember, name))) return false;
    return (
      [...names].every((name) => members.findInType(type, name, Meaning.Any)) &&
      !members.isSubtype({ kind: "instance", symbol: type }, required)
    );
  }

  private satisfies(type: SymbolRef, { unit, index }: SymbolRef): boolean {
    const isVisible = (each: number): boolean =>
      unit.column(each, Column.Exported) === 1 || unit.facts.package === type.unit.facts.package;
    if (!isVisible(index)) return false;
    for (let method = index + 1; unit.column(method, Column.Parent) === index; method++) {
      if (!isVisible(method)) return false;
      const own = this.resolver.members.findInType(type, unit.name(method), Meaning.Callee);
      if (own?.kind !== "definition") return false;
      const [first] = own.symbols;
      if (first!.unit.column(first!.index, Column.Parameters) !== unit.column(method, Column.Parameters)) return false;
    }
    return true;
  }
}

/** Tells whether it is a type that another may implement without naming it. */
function isInterface({ unit, index }: SymbolRef): boolean {
  const { implicitInterfaces, interfaceBase } = unit.rules;
  if (unit.kind(index) !== "class")
    return unit.kind(index) === "interface" || (unit.kind(index) === "type" && implicitInterfaces === true);
  return unit.membersNamed(index, BASE_MEMBER).some((row) => {
    const base = unit.operand1(row);
    const isNamed = unit.op(base) === ExpressionOp.name || unit.op(base) === ExpressionOp.member;
    return isNamed && unit.nameOperand(base) === interfaceBase;
  });
}
