/** Finds what a call runs, among overloads, constructors, operators and extension methods. */

import { Column, ExpressionOp, FILE, LookupKey, NONE } from "../../index/facts.ts";
import { matchesPattern, type ReferenceRules } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import type { MemberLookup } from "./members.ts";
import { type Choice, Fit, Overloads } from "./overloads.ts";
import { type Item, itemsOf, parametersOf, typeParameterCount } from "./parameters.ts";
import type { ProjectFiles } from "./project.ts";
import type { SourceUnit } from "./unit.ts";
import {
  asGuess,
  type Evaluate,
  EXTERNAL_VALUE,
  instanceOf,
  isSameSymbol,
  isSingleton,
  isVariable,
  Meaning,
  type SymbolRef,
  symbolsNamed,
  type Value,
} from "./value.ts";

const MAX_LEVELS = 8;
/** When more functions than this take a call's arguments, having its name is no evidence for any of them. */
const MAX_NAMESAKES = 3;
/** A name that more files than this define is not worth opening them all for. */
const MAX_FILES = 40;
/** A name such as `T` or `A1` is a type parameter's. */
const TYPE_PARAMETER = /^[A-Z]\d?$/;
const NO_CHOICE: Choice = { symbols: [], isGuess: false };

export class CalleeResolver {
  readonly overloads: Overloads;

  constructor(
    private readonly project: ProjectFiles,
    private readonly rules: ReferenceRules,
    private readonly members: MemberLookup,
    private readonly evaluate: Evaluate,
  ) {
    this.overloads = new Overloads(members, rules, evaluate);
  }

  /** Returns which of these definitions of the callee, or of their further overloads, take the tuple `passed`. */
  choose(named: SymbolRef[], unit: SourceUnit, callee: number, passed: number): Choice {
    // A match by name finds a class together with its constructors.
    const types = named.filter(({ unit, index }) => isTypeKind(unit.kind(index)!));
    const symbols =
      types.length > 0 ? named.filter((each) => !this.isConstructor(each) || types.includes(each)) : named;
    const levels = this.rules.overloads && passed !== NONE ? this.levelsOf(symbols) : [];
    if (levels.length === 0) return { symbols, isGuess: false };
    const items = itemsOf(unit, passed);
    const isBound = this.isBound(unit, callee);
    const choice = this.overloads.choose(levels, unit, items, isBound);
    if (choice.symbols.length > 0) return choice;
    const [first] = symbols as [SymbolRef];
    if (!isCallable(first.unit.kind(first.index)!)) return { symbols, isGuess: false };
    if (!this.rules.byName || this.isConstructor(first)) return choice;
    // A function elsewhere may take what these do not.
    const others = this.namesakes(first.unit.name(first.index)).filter(
      ({ unit, index }) => unit.column(index, Column.Owner) !== NONE || unit.column(index, Column.Container) === FILE,
    );
    const found = this.overloads.choose([others], unit, items, isBound).symbols;
    return { symbols: found.length > MAX_NAMESAKES ? [] : found, isGuess: true };
  }

  /** Returns the constructors that take the tuple `passed`, apart from a primary one, which is the type itself. */
  chooseConstructor(type: SymbolRef, unit: SourceUnit, passed: number): Choice {
    const own = this.constructors(type);
    if (own.length === 0 || !this.rules.overloads || passed === NONE) return { symbols: own, isGuess: false };
    const choice = this.overloads.choose(this.levelsOf(own), unit, itemsOf(unit, passed));
    const isFunction = ({ unit, index }: SymbolRef): boolean => isCallable(unit.kind(index)!);
    return { ...choice, symbols: choice.symbols.filter(isFunction) };
  }

  /** Returns the properties that the labels of a generated constructor's arguments name. */
  labelledMembers(type: SymbolRef, unit: SourceUnit, passed: number): SymbolRef[] {
    return itemsOf(unit, passed)
      .flatMap(({ label }) => (label === undefined ? [] : symbolsNamed(type.unit, label, type.index)))
      .filter(({ unit, index }) => isVariable(unit.kind(index)));
  }

  /** Returns the functions that an operator calls. `passed` starts with the left operand if they may be static. */
  chooseOperator(unit: SourceUnit, row: number, passed: number): Choice {
    const items = itemsOf(unit, passed);
    const mayBeStatic = items[0]?.op === ExpressionOp.receiver;
    const found = mayBeStatic ? this.chooseStaticOperator(unit, unit.nameOperand(row), items) : NO_CHOICE;
    if (found.symbols.length > 0) return found;
    const method = this.evaluate(unit, row, Meaning.Callee);
    if (method?.kind !== "definition" || method.isGuess) return NO_CHOICE;
    return this.overloads.choose(this.levelsOf(method.symbols), unit, mayBeStatic ? items.slice(1) : items);
  }

  /** Returns the top-level type of this name, unless another top-level definition shares the name. */
  findSoleType(from: SourceUnit, name: string): Value | undefined {
    if (this.project.filesWith(LookupKey.Guess, this.rules.family, name).length > MAX_FILES) return undefined;
    const [symbol, other] = this.namesakes(name).filter(({ unit, index }) => {
      const container = unit.column(index, Column.Container);
      return container === FILE || unit.kind(container) === "module";
    });
    if (!symbol || other || !isTypeKind(symbol.unit.kind(symbol.index)!)) return undefined;
    const { unit, index } = symbol;
    const isVisible = unit.column(index, Column.Exported) && (unit.file.role !== "test" || from.file.role === "test");
    return isVisible ? { kind: "definition", symbols: [symbol] } : undefined;
  }

  /** Returns the value of the `parameter` expression in this row. */
  parameter(unit: SourceUnit, row: number): Value | undefined {
    const callee = this.evaluate(unit, unit.operand1(row), Meaning.Callee);
    if (callee?.kind !== "definition") return undefined;
    const name = unit.nameOperand(row);
    const isBound = this.isBound(unit, unit.operand1(row));
    const functions = callee.symbols.flatMap((each) =>
      isTypeKind(each.unit.kind(each.index)!) ? [each, ...this.constructors(each)] : [each],
    );
    const types = functions.flatMap((each) => {
      const parameters = parametersOf(each, isBound) ?? [];
      const atPosition = parameters[Number(name)];
      const isUnlabelled = !this.rules.argumentLabels || atPosition?.label === undefined;
      const found = parameters.find(({ label }) => label === name) ?? (isUnlabelled ? atPosition : undefined);
      if (found) return [this.evaluate(each.unit, found.row, Meaning.Container)];
      return symbolsNamed(each.unit, name, each.index).map((property) =>
        this.members.dereference({ kind: "definition", symbols: [property] }, Meaning.Container),
      );
    });
    const own = types.find((each) => each?.kind === "instance");
    const isOne = !own || types.every((each) => each?.kind === "instance" && isSameSymbol(each.symbol, own.symbol));
    return asGuess(own ?? types[0], callee.isGuess || !isOne);
  }

  /** Returns the type of the value in this row, or undefined when it is not one of the project's. */
  typeOf(unit: SourceUnit, row: number): Value | undefined {
    const value = this.overloads.valueOf(unit, row);
    return value?.kind === "instance"
      ? { kind: "definition", symbols: [value.symbol], isGuess: value.isGuess }
      : value && EXTERNAL_VALUE;
  }

  /** Returns the methods of this one's name in its type's bases, nearest first. */
  inheritedOverloads(method: SymbolRef): SymbolRef[][] {
    const name = method.unit.name(method.index);
    const type = method.unit.kind(method.index) === "method" && this.members.containingType(method);
    if (!type || name === (this.rules.constructorName ?? type.unit.name(type.index))) return [];
    const levels: SymbolRef[][] = [];
    const types = [type];
    for (let at = 0; at < types.length && levels.length < MAX_LEVELS; at++) {
      for (const base of this.members.bases(types[at]!)) {
        const found = this.members.find(base, name, Meaning.Callee);
        const owner = found?.kind === "definition" && this.members.containingType(found.symbols[0]!);
        if (!owner || types.some((each) => isSameSymbol(each, owner))) continue;
        types.push(owner);
        // A private method is not inherited, but one without a modifier may be.
        const visible = found.symbols.filter(
          ({ unit, index }) => unit.column(index, Column.Exported) || unit.facts.package === method.unit.facts.package,
        );
        if (visible.length > 0) levels.push(visible);
      }
    }
    return levels;
  }

  /** Returns the methods that are added from outside to the receiver's type, or to one of its bases. */
  findExtensionMethod(receiver: Value | undefined, name: string): Value | undefined {
    const value = this.members.dereference(receiver, Meaning.Container);
    if (!value || value.kind === "unknown") return undefined;
    const candidates = this.namesakes(name).filter(({ unit, index }) => unit.column(index, Column.Owner) !== NONE);
    const fits = candidates.map((each) => {
      const owner = this.ownerOf(each);
      // What a library returns is never of one of the project's types.
      const isExternal = value.kind !== "instance" && value.kind !== "definition";
      return owner?.kind === "instance" && isExternal ? Fit.None : this.overloads.fit(instanceOf(value), owner);
    });
    const best = Math.min(Fit.None, ...fits);
    if (best === Fit.None || (best >= Fit.Top && matchesPattern(this.rules.commonMember, name))) return undefined;
    const symbols = candidates.filter((_, at) => fits[at] === best);
    return asGuess({ kind: "definition", symbols }, best >= Fit.ByName || value?.isGuess);
  }

  /** Lists these overloads, and then those that they hide. It lists none when they cannot be compared. */
  private levelsOf(symbols: SymbolRef[]): SymbolRef[][] {
    const [first] = symbols as [SymbolRef];
    const hasParameters = ({ unit, index }: SymbolRef): boolean => unit.column(index, Column.ParameterTypes) !== NONE;
    const singleton = symbols.find(isSingleton);
    if (singleton) {
      const [name = ""] = this.rules.operators?.["()"] ?? [];
      const method = this.members.findInType(singleton, name, Meaning.Callee);
      const classes = symbols.filter((each) => !isSingleton(each) && each.unit.kind(each.index) === "class");
      return method?.kind === "definition" ? [method.symbols, classes] : classes.length > 0 ? [classes] : [];
    }
    if (!symbols.every((each) => isCallable(each.unit.kind(each.index)!) || hasParameters(each))) return [];
    const type = first.unit.kind(first.index) === "method" && this.members.containingType(first);
    if (!type) return [symbols];
    // In C++, what is defined outside its class repeats a prototype.
    const added = this.rules.globalFunctions
      ? undefined
      : this.members.findExtension(type, first.unit.name(first.index), Meaning.Callee);
    // `Result` and `Result<T>` are not parts of one type.
    const isOfType = (each: SymbolRef): boolean =>
      typeParameterCount(this.members.containingType(each) ?? type) === typeParameterCount(type);
    const further = (added?.kind === "definition" ? added.symbols : []).filter(
      (each) =>
        isCallable(each.unit.kind(each.index)!) && isOfType(each) && !symbols.some((own) => isSameSymbol(own, each)),
    );
    const primary = this.isConstructor(first) && hasParameters(type) ? [type] : [];
    return [[...symbols, ...primary], further, ...this.inheritedOverloads(first)];
  }

  private constructors(type: SymbolRef): SymbolRef[] {
    const { unit, index } = type;
    const name = unit.rules.constructorName ?? unit.name(index);
    const own = symbolsNamed(unit, name, index);
    // An extension or another part of the type may supply them, and in Swift so may a base.
    const found =
      own.length === 0 &&
      unit.rules.openTypes &&
      unit.rules.overloads &&
      this.members.findInType(type, name, Meaning.Callee);
    return found && found.kind === "definition" ? found.symbols : own;
  }

  private isConstructor({ unit, index }: SymbolRef): boolean {
    return unit.name(index) === (unit.rules.constructorName ?? unit.name(unit.column(index, Column.Container)));
  }

  /** Tells whether the callee is a member of a value, to which an extension method's first parameter is then bound. */
  private isBound(unit: SourceUnit, callee: number): boolean {
    if (unit.op(callee) !== ExpressionOp.member) return false;
    const receiver = this.evaluate(unit, unit.operand1(callee), Meaning.Container);
    return receiver?.kind !== "definition" || !isTypeKind(receiver.symbols[0]!.unit.kind(receiver.symbols[0]!.index)!);
  }

  /** Only an operator that names an operand's type is found, wherever it is defined. */
  private chooseStaticOperator(unit: SourceUnit, name: string, operands: Item[]): Choice {
    const values = operands.map(({ row }) => this.overloads.valueOf(unit, row));
    if (!values.some((each) => each?.kind === "instance" && !each.isGuess)) return NO_CHOICE;
    const candidates = this.namesakes(name).filter((each) => {
      const types = this.overloads.parameterTypes(each);
      const fits = types.length === values.length ? types.map((type, at) => this.overloads.fit(values[at], type)) : [];
      return !fits.includes(Fit.None) && fits.some((fit, at) => fit < Fit.ByName && types[at]?.kind === "instance");
    });
    return this.overloads.choose([candidates], unit, operands);
  }

  /** Returns every definition of this name in the language's family. */
  private namesakes(name: string): SymbolRef[] {
    return this.project
      .filesWith(LookupKey.Guess, this.rules.family, name)
      .flatMap((file) => symbolsNamed(this.project.open(file), name))
      .filter(({ unit }) => unit.rules.family === this.rules.family);
  }

  /** Returns a value of the type that an extension is for, or undefined when any type will do. */
  private ownerOf({ unit, index }: SymbolRef): Value | undefined {
    const row = unit.column(index, Column.Owner);
    const name =
      unit.op(row) === ExpressionOp.name || unit.op(row) === ExpressionOp.member ? unit.nameOperand(row) : "";
    const owner = instanceOf(this.evaluate(unit, row, Meaning.Type));
    if (owner?.kind === "instance") return owner;
    return name === "" || TYPE_PARAMETER.test(name) ? undefined : { kind: "external", type: name };
  }
}
