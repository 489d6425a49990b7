/** Defines what an expression can resolve to. Undefined means unresolved, which allows a guess by name. */

import { Column, NONE } from "../../index/facts.ts";
import { type EntityKind, isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { typeParameterCount } from "./parameters.ts";
import type { SourceUnit } from "./unit.ts";

/** Identifies an entity in a file, or another container of members: `FILE`, `EXPORTS` or an object literal. */
export interface SymbolRef {
  unit: SourceUnit;
  index: number;
}

/** A value is what an expression resolves to. */
export type Value = ValueVariant & {
  /** Set when some step matched by name alone. */
  isGuess?: boolean;
  /** The field that it was read from or, when that field is no entity, the type that has it. */
  holder?: SymbolRef;
  /** What else it may be. */
  others?: Value[];
};

type ValueVariant =
  /** Several symbols are overloads, or same-named definitions that cannot be told apart. */
  | { kind: "definition"; symbols: SymbolRef[]; receiver?: Value }
  | { kind: "instance"; symbol: SymbolRef }
  /** A Python package may be a folder without a file. */
  | { kind: "module"; unit?: SourceUnit; folder?: string }
  | { kind: "package"; name: string }
  /** An array, or a value of the library's generic `type`. */
  | { kind: "list"; element?: Value; type?: string }
  /** A function of which only the result is known, such as a method of a built-in collection. */
  | { kind: "accessor"; result?: Value }
  | { kind: "super"; symbol: SymbolRef }
  /** Defined outside the project. `origin` is a variable whose own functions went into making it, as in a store. */
  | { kind: "external"; type?: string; origin?: SymbolRef }
  /** A field or an import that exists, but whose value is not known. */
  | { kind: "unknown" };

/** Up to this many distinct types of one name, such as `Result` and `Result<T>`, are all likely. */
const MAX_PARTS = 3;

export const EXTERNAL_VALUE: Value = { kind: "external" };
export const UNKNOWN_VALUE: Value = { kind: "unknown" };

/** Says how a name is used, which tells apart a type, a function and a module of the same name. */
export enum Meaning {
  Type,
  Callee,
  Container,
  /** It is read, written or passed. */
  Value,
  Any,
}

export type Evaluate = (unit: SourceUnit, row: number, meaning: Meaning) => Value | undefined;

/** Returns the unit's definitions of this name: all of them, or only the direct members of `container`. */
export function symbolsNamed(unit: SourceUnit, name: string, container?: number): SymbolRef[] {
  const all = unit.definitionsNamed(name).map((index): SymbolRef => ({ unit, index }));
  return container === undefined ? all : all.filter(({ index }) => unit.column(index, Column.Container) === container);
}

/** Returns the symbols that best fit `meaning`, as one value, or undefined when none fits. */
export function bestFit(symbols: SymbolRef[], meaning: Meaning): Value | undefined {
  if (symbols.length === 0) return undefined;
  const scores = symbols.map(({ unit, index }) =>
    (unit.rules.separateNamespaces ||
      (unit.rules.methodsAreNotValues && isCallable(unit.kind(index)!) && meaning !== Meaning.Type)) &&
    isInOtherNamespace(unit.kind(index)!, meaning)
      ? 0
      : scoreKind(unit.kind(index)!, meaning) + (unit.rules.overloads ? tieBreaker({ unit, index }, meaning) : 0),
  );
  const best = scores.reduce((a, b) => Math.max(a, b));
  return best === 0 ? undefined : withoutParts(symbols.filter((_, i) => scores[i] === best));
}

/** The parts of a partial class, or the many specialisations of a template, stand for the first in the shortest path. */
function withoutParts(symbols: SymbolRef[]): Value {
  const isPart = ({ unit, index }: SymbolRef): boolean =>
    unit.rules.openTypes === true && unit.rules.overloads === true && isTypeKind(unit.kind(index)!);
  if (symbols.length === 1 || !symbols.every(isPart)) return { kind: "definition", symbols };
  const main = symbols.reduce((one, other) => (other.unit.path.length < one.unit.path.length ? other : one));
  const identity = (each: SymbolRef): string => `${each.unit.facts.package} ${typeParameterCount(each)}`;
  const isOneType = main.unit.rules.genericOverloads && symbols.every((each) => identity(each) === identity(main));
  if (!isOneType && symbols.length <= MAX_PARTS) return { kind: "definition", symbols };
  return { kind: "definition", symbols: [main], isGuess: !isOneType };
}

export function asGuess(value: Value | undefined, isGuess: boolean | undefined): Value | undefined {
  return isGuess && value && !value.isGuess ? { ...value, isGuess } : value;
}

/** Returns an instance of the type. A variable or a module that is used as a type is returned unchanged. */
export function instanceOf(type: Value | undefined): Value | undefined {
  if (type?.kind === "package") return { kind: "external", type: type.name.slice(type.name.lastIndexOf(".") + 1) };
  if (type?.kind !== "definition") return type;
  const symbol = type.symbols[0]!;
  return isVariable(symbol.unit.kind(symbol.index)) ? type : asGuess({ kind: "instance", symbol }, type.isGuess);
}

/** Returns the name of a value's type when that is a library's, and `[]` for an array. */
export function typeNameOf(value: Value | undefined): string | undefined {
  return value?.kind === "external" ? value.type : value?.kind === "list" ? (value.type ?? "[]") : undefined;
}

/** Returns whether the value resolved to something inside the project. */
export function isInProject(
  value: Value | undefined,
): value is Exclude<Value, { kind: "external" | "unknown" | "package" }> {
  return value !== undefined && value.kind !== "external" && value.kind !== "unknown" && value.kind !== "package";
}

export function isVariable(kind: EntityKind | undefined): boolean {
  return kind === "variable" || kind === "constant" || kind === "property";
}

export function isSameSymbol(a: SymbolRef, b: SymbolRef): boolean {
  return a.unit === b.unit && a.index === b.index;
}

/** Tells whether it is a type that is also its own only value, as an `object` is. */
export function isSingleton({ unit, index }: SymbolRef): boolean {
  return unit.kind(index) === "class" && unit.column(index, Column.Value) !== NONE;
}

/** Returns a type, with the `object` or the class of its name that stands beside it. */
export function withCompanion(type: SymbolRef): SymbolRef[] {
  const { unit, index } = type;
  const all = symbolsNamed(unit, unit.name(index), unit.column(index, Column.Container));
  return all.some(isSingleton) ? all : [type];
}

/** A value is a property sooner than a method of its name, and an `object` sooner than its class. A type is not. */
function tieBreaker(symbol: SymbolRef, meaning: Meaning): number {
  if (meaning === Meaning.Type) return isSingleton(symbol) ? -0.5 : 0;
  if (meaning !== Meaning.Value && meaning !== Meaning.Container) return 0;
  return isSingleton(symbol) || isVariable(symbol.unit.kind(symbol.index)) ? 0.5 : 0;
}

function isInOtherNamespace(kind: EntityKind, meaning: Meaning): boolean {
  if (meaning === Meaning.Any) return false;
  if (meaning === Meaning.Type && isCallable(kind)) return true;
  return meaning === Meaning.Callee || meaning === Meaning.Type ? isVariable(kind) : isCallable(kind);
}

/** Scores how well a kind of entity fits a meaning. 0 rules it out. */
function scoreKind(kind: EntityKind, meaning: Meaning): number {
  if (meaning === Meaning.Any) return 1;
  if (meaning === Meaning.Value) return kind === "interface" || kind === "type" ? 1 : 2;
  if (meaning === Meaning.Type) return isTypeKind(kind) ? 2 : 1;
  if (kind === "interface" || kind === "type") return 1;
  if (meaning === Meaning.Container) return isCallable(kind) || kind === "macro" ? 1 : 2;
  return kind === "module" ? 0 : isVariable(kind) ? 2 : 3;
}
