/** Chooses among functions of one name by the number and the types of a call's arguments. */

import { Column, ExpressionOp, NONE } from "../../index/facts.ts";
import type { ReferenceRules } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import type { MemberLookup } from "./members.ts";
import type { SourceUnit } from "./unit.ts";
import { type Evaluate, isSameSymbol, Meaning, type SymbolRef, typeNameOf, type Value } from "./value.ts";

export interface Choice {
  /** The overloads that the call may mean. It is empty when none accepts the arguments. */
  symbols: SymbolRef[];
  /** Whether the choice rests on anything but declared types. */
  isGuess: boolean;
  /** The overloads that are less likely, but that the types do not rule out. */
  others?: SymbolRef[];
}

interface Candidate {
  symbol: SymbolRef;
  /** The type of the parameter that takes each argument. */
  types: (Value | undefined)[];
  /** How well each argument fits, as a `Fit` or a number of steps from the argument's type. */
  fits: number[];
  /** Whether it takes these arguments only through default values or a rest parameter. */
  isInexact: boolean;
  /** How many bases lie between the receiver's type and its own. */
  level: number;
}

/** These rank behind any conversion that is known. */
export enum Fit {
  Exact = 0,
  /** The types are outside the project, and their names suggest it: a `StringReader` is a `Reader`. */
  ByName = 40,
  /** The parameter takes any value. */
  Top = 50,
  Unknown = 60,
  None = 70,
}

const MAX_BASE_DEPTH = 8;
const NULL_TYPE = "null";

export class Overloads {
  constructor(
    private readonly members: MemberLookup,
    private readonly rules: ReferenceRules,
    private readonly evaluate: Evaluate,
  ) {}

  /** Returns the best of `levels`, which lists a type's own overloads and then each base's, for the tuple `passed`. */
  choose(levels: SymbolRef[][], unit: SourceUnit, passed: number): Choice {
    const all = levels.flat();
    if (passed === NONE || !all.every((each) => isCallable(each.unit.kind(each.index)!)))
      return { symbols: levels[0]!, isGuess: false };
    const rows = unit.tupleItems(passed);
    const sized = levels.flatMap((symbols, level) =>
      symbols.flatMap((each) => this.sized(each, rows.length, level) ?? []),
    );
    if (sized.length <= 1) return { symbols: sized.map(({ symbol }) => symbol), isGuess: false };

    const values = rows.map((row) => this.members.dereference(this.evaluate(unit, row, Meaning.Value), Meaning.Value));
    for (const each of sized) each.fits = values.map((value, at) => this.fit(value, each.types[at]));
    const fitting = sized.filter(({ fits }) => !fits.includes(Fit.None));
    // An implicit conversion that the project defines may make one fit after all.
    if (fitting.length === 0) return { symbols: sized.map(({ symbol }) => symbol), isGuess: true };
    const best = fitting.filter((each) => !fitting.some((other) => isBetter(other, each)));
    if (best.length === 1) return { symbols: [best[0]!.symbol], isGuess: values.some((each) => each?.isGuess) };

    const costs = best.map((each) => values.reduce((sum, value, at) => sum + this.cost(value, each, at), 0));
    const least = Math.min(...costs);
    const withCost = (isLeast: boolean): SymbolRef[] =>
      best.filter((_, at) => (costs[at] === least) === isLeast).map(({ symbol }) => symbol);
    return { symbols: withCost(true), others: withCost(false), isGuess: true };
  }

  /** Ranks the parameters that an argument may fit. A library most often returns a string or a number. */
  private cost(value: Value | undefined, { types, fits }: Candidate, at: number): number {
    if (fits[at] !== Fit.Unknown) return fits[at]!;
    const [type, wanted] = [types[at], typeNameOf(types[at])];
    if (value === undefined) return Fit.Unknown + Number(type?.kind !== "instance");
    if (type?.kind === "instance") return Fit.None;
    if (wanted === undefined || wanted === this.rules.topType) return Fit.Top;
    const [string, ...numbers] = this.rules.promotions ?? [];
    const rank = [string, ...numbers.reverse()].indexOf(wanted);
    return Fit.Unknown + (rank < 0 ? numbers.length + 1 : rank);
  }

  /** Returns the overloads that take the same parameters as `method`, which it therefore overrides. */
  overriddenBy(method: SymbolRef, levels: SymbolRef[][]): SymbolRef[] {
    const count = method.unit.column(method.index, Column.Parameters);
    const own = this.sized(method, count, 0)?.types ?? [];
    const sameSize = (symbols: SymbolRef[]): Candidate[] =>
      symbols
        .filter(({ unit, index }) => unit.column(index, Column.Parameters) === count)
        .flatMap((each) => this.sized(each, count, 0) ?? []);
    for (const candidates of levels.map(sameSize)) {
      // A type parameter is unknown, and any type may stand in its place.
      const fitting = candidates.filter(({ types }) => types.every((type, at) => mayBeSameType(type, own[at])));
      const exact = fitting.filter(({ types }) => types.every((type, at) => isSameType(type, own[at])));
      if (fitting.length > 0) return (exact.length > 0 ? exact : fitting).map(({ symbol }) => symbol);
    }
    return [];
  }

  /** Returns how well a value fits a parameter of this type. A parameter of no known type takes anything. */
  fit(value: Value | undefined, type: Value | undefined): number {
    const [given, wanted] = [typeNameOf(value), typeNameOf(type)];
    if (value?.kind !== "instance" && given === undefined) return Fit.Unknown;
    const takesAny = type?.kind !== "instance" && (wanted === undefined || wanted === this.rules.topType);
    // A null fits any type that is not built in, and the most specific wins.
    if (given === NULL_TYPE && !this.conversionsOf(wanted ?? "")) return takesAny ? Fit.Top : 1;
    if (type?.kind === "instance")
      return value?.kind === "instance" ? this.distance(value.symbol, type, 0) : this.externalFit(value!);
    const conversions = given === undefined ? undefined : this.conversionsOf(given);
    const step = wanted === undefined ? -1 : (conversions?.indexOf(wanted) ?? -1);
    if (step >= 0) return step + 1;
    if (given !== undefined && given === wanted) return this.elementFit(value!, type!);
    if (wanted === undefined || wanted === this.rules.topType) return Fit.Top;
    if (conversions || this.conversionsOf(wanted)) return Fit.None;
    return value?.kind === "instance" ? this.distance(value.symbol, type!, 0) : this.fitByName(given!, wanted);
  }

  /** A library's type has no base in the project, but a name that was not resolved may be the project's. */
  private externalFit(value: Value): number {
    return value.kind === "list" && this.rules.byName && !this.conversionsOf(typeNameOf(value)!)
      ? Fit.Unknown
      : Fit.None;
  }

  private elementFit(value: Value, type: Value): number {
    const isArray = value.kind === "list" && type.kind === "list" && value.type === undefined;
    return isArray ? this.fit(value.element, type.element) : Fit.Exact;
  }

  private fitByName(given: string, wanted: string): number {
    const { supertypes = {} } = this.rules;
    const isNamed = (type: string): boolean => given.endsWith(type.replace(/^I(?=[A-Z])/, ""));
    const isListed = Object.entries(supertypes).some(([type, bases]) => isNamed(type) && bases.includes(wanted));
    return isNamed(wanted) || isListed ? Fit.ByName : Fit.Unknown;
  }

  private conversionsOf(type: string): string[] | undefined {
    const { conversions } = this.rules;
    return conversions && Object.hasOwn(conversions, type) ? conversions[type] : undefined;
  }

  /** Returns the number of steps from one of the project's types up to `wanted`. */
  private distance(type: SymbolRef, wanted: Value, depth: number): number {
    if (wanted.kind === "instance" && isSameSymbol(type, wanted.symbol)) return depth;
    if (depth > MAX_BASE_DEPTH) return Fit.Unknown;
    const name = typeNameOf(wanted);
    const fits = this.members.bases(type).map((base) => {
      if (base.kind === "instance") return this.distance(base.symbol, wanted, depth + 1);
      if (name === undefined) return Fit.None;
      return typeNameOf(base) === name ? depth + 1 : this.fitByName(typeNameOf(base) ?? "", name);
    });
    // An enum and a record have bases that they do not name.
    return Math.min(name !== undefined && type.unit.kind(type.index) === "enum" ? Fit.Unknown : Fit.None, ...fits);
  }

  /** Returns the function as a candidate for this many arguments, or undefined when it cannot take that many. */
  private sized(symbol: SymbolRef, count: number, level: number): Candidate | undefined {
    const { unit, index } = symbol;
    const declared = unit.column(index, Column.ParameterTypes);
    if (declared === NONE) {
      const parameterCount = unit.column(index, Column.Parameters);
      const isInexact = parameterCount !== count;
      return isInexact && parameterCount === 0 ? undefined : { symbol, types: [], fits: [], isInexact, level };
    }
    const all = unit.tupleItems(declared);
    // An extension method may also be called with its receiver as the first argument.
    const rows = unit.op(all[0] ?? NONE) === ExpressionOp.receiver && all.length > count ? all.slice(1) : all;
    const isRest = (row: number): boolean => unit.op(row) === ExpressionOp.rest;
    const required = rows.filter((row) => !isRest(row) && unit.op(row) !== ExpressionOp.optional).length;
    const rest = rows.findIndex(isRest);
    if (count < required || (count > rows.length && rest < 0)) return undefined;
    const types = Array.from({ length: count }, (_, at) => {
      // The last argument may be the whole array.
      const isAmbiguous = at === rest && count === rows.length;
      return isAmbiguous
        ? undefined
        : this.evaluate(unit, rows[rest < 0 ? at : Math.min(at, rest)]!, Meaning.Container);
    });
    return { symbol, types, fits: [], isInexact: rest >= 0 || count !== rows.length, level };
  }
}

function isBetter(one: Candidate, other: Candidate): boolean {
  // A function whose parameters were not read counts only when no other has the right number of them.
  if (one.types.length < one.fits.length || other.types.length < other.fits.length)
    return one.isInexact === other.isInexact
      ? one.level < other.level && !one.isInexact && one.types.length === other.types.length
      : other.isInexact;
  let isAhead = false;
  for (let at = 0; at < one.fits.length; at++) {
    if (isSameType(one.types[at], other.types[at])) continue;
    const [own, others] = [one.fits[at]!, other.fits[at]!];
    // No type from outside is more specific than one of the project's.
    const isDecisive = own === Fit.Exact || one.types[at]?.kind === "instance";
    if (own > others || own === Fit.Unknown || own === Fit.ByName || (others === Fit.Unknown && !isDecisive))
      return false;
    if (own === others && own !== Fit.Top) return false;
    isAhead ||= own < others;
  }
  return isAhead || (one.isInexact === other.isInexact ? one.level < other.level : other.isInexact);
}

function isSameType(one: Value | undefined, other: Value | undefined): boolean {
  if (one?.kind === "instance" || other?.kind === "instance")
    return one?.kind === "instance" && other?.kind === "instance" && isSameSymbol(one.symbol, other.symbol);
  if (one?.kind === "list" && other?.kind === "list" && !one.type && !other.type)
    return isSameType(one.element, other.element);
  return typeNameOf(one) === typeNameOf(other);
}

function mayBeSameType(one: Value | undefined, other: Value | undefined): boolean {
  const isKnown = (type: Value | undefined): boolean => type?.kind === "instance" || typeNameOf(type) !== undefined;
  return !isKnown(one) || !isKnown(other) || isSameType(one, other);
}
