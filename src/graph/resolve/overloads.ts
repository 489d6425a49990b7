/** Chooses among functions of one name by the number and the types of a call's arguments. */

import { Column, ExpressionOp } from "../../index/facts.ts";
import { matchesPattern, type ReferenceRules } from "../../parse/descriptor.ts";
import type { MemberLookup } from "./members.ts";
import { assign, type Item, parametersOf, typeArgumentCount, typeParameterCount } from "./parameters.ts";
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
  isSpread?: boolean;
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

  /** Returns the best of `levels`, which lists a type's own overloads and then each base's, for these arguments. */
  choose(levels: SymbolRef[][], unit: SourceUnit, written: Item[], isBound = true): Choice {
    const passed = written.filter(({ op }) => op !== ExpressionOp.typeArguments);
    const generics = typeArgumentCount(unit, written);
    const sized = levels.flatMap((symbols, level) =>
      symbols.flatMap((each) => {
        const own = typeParameterCount(each);
        // A generic function loses a tie.
        if (generics > 0 && own !== generics) return [];
        return this.sized(each, passed, level + Math.sign(own) / 2, isBound);
      }),
    );
    const symbolsOf = (some: Candidate[]): SymbolRef[] => [...new Set(some.map(({ symbol }) => symbol))];
    if (symbolsOf(sized).length <= 1) return { symbols: symbolsOf(sized), isGuess: false };

    const values = passed.map(({ row }) => this.valueOf(unit, row));
    for (const each of sized) each.fits = values.map((value, at) => this.fit(value, each.types[at]));
    const fitting = sized.filter(({ fits }) => !fits.includes(Fit.None));
    // An implicit conversion that the project defines may make one fit after all.
    if (fitting.length === 0) return { symbols: symbolsOf(sized), isGuess: true };
    // Spreading arguments over a rest parameter is the last resort.
    const isSure = ({ isSpread, fits }: Candidate): boolean =>
      !isSpread && fits.every((fit) => fit !== Fit.Unknown && fit !== Fit.ByName);
    const viable = fitting.some((each) => isSure(each) && each.types.length > 0)
      ? fitting.filter(({ isSpread }) => !isSpread)
      : fitting;
    const best = viable.filter((each) => !viable.some((other) => isBetter(other, each)));
    if (symbolsOf(best).length === 1) {
      // Where a type may define conversions, ruling out the others does not prove that this one fits.
      const isUnproven =
        this.rules.byName &&
        best[0]!.fits.some(
          (fit, at) =>
            fit === Fit.Unknown &&
            sized.some(({ fits, types }) => fits[at] === Fit.None && types[at]?.kind === "instance"),
        );
      // A private overload is out of another file's reach, and cannot be told from one that its package shares.
      const isHidden = ({ symbol }: Candidate): boolean =>
        symbol.unit !== unit && !symbol.unit.column(symbol.index, Column.Exported);
      const open = isHidden(best[0]!) ? symbolsOf(viable.filter((each) => !isHidden(each))) : [];
      const isGuess = isUnproven || open.length > 0 || values.some((each) => each?.isGuess);
      return { symbols: [best[0]!.symbol], others: open, isGuess };
    }

    const costs = best.map((each) => values.reduce((sum, value, at) => sum + this.cost(value, each, at), 0));
    const least = Math.min(...costs);
    const withCost = (isLeast: boolean): SymbolRef[] =>
      symbolsOf(best.filter((_, at) => (costs[at] === least) === isLeast));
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
    const labelsOf = (symbol: SymbolRef): string | undefined =>
      this.rules.argumentLabels
        ? parametersOf(symbol, false)
            ?.map(({ label }) => label)
            .join()
        : "";
    const own = this.parameterTypes(method);
    const sameSize = (symbols: SymbolRef[]): Pick<Candidate, "symbol" | "types">[] =>
      symbols
        .filter(
          (each) => each.unit.column(each.index, Column.Parameters) === count && labelsOf(each) === labelsOf(method),
        )
        .map((symbol) => ({ symbol, types: this.parameterTypes(symbol) }));
    for (const candidates of levels.map(sameSize)) {
      // A type parameter is unknown, and any type may stand in its place.
      const fitting = candidates.filter(({ types }) => types.every((type, at) => mayBeSameType(type, own[at])));
      const exact = fitting.filter(({ types }) => types.every((type, at) => isSameType(type, own[at])));
      if (fitting.length > 0) return (exact.length > 0 ? exact : fitting).map(({ symbol }) => symbol);
    }
    return [];
  }

  parameterTypes(symbol: SymbolRef): (Value | undefined)[] {
    return (parametersOf(symbol, false) ?? []).map(({ row }) => this.evaluate(symbol.unit, row, Meaning.Container));
  }

  valueOf(unit: SourceUnit, row: number): Value | undefined {
    return this.members.dereference(this.evaluate(unit, row, Meaning.Value), Meaning.Value);
  }

  /** Returns how well a value fits a parameter of this type. A parameter of no known type takes anything. */
  fit(value: Value | undefined, type: Value | undefined): number {
    if (value?.kind === "accessor" || type?.kind === "accessor") return this.functionFit(value, type);
    if (isAlias(value) || isAlias(type)) return isSameType(value, type) ? Fit.Exact : Fit.Unknown;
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
    if (conversions || this.conversionsOf(wanted) || (given !== undefined && given === this.rules.topType))
      return Fit.None;
    if (wanted === "[]" && this.rules.argumentLabels && Object.hasOwn(this.rules.literals ?? {}, given ?? ""))
      return Fit.None;
    return value?.kind === "instance" ? this.distance(value.symbol, type!, 0) : this.fitByName(given!, wanted);
  }

  /** One of the two is a function. An interface, an alias or a library's type may stand for one too. */
  private functionFit(value: Value | undefined, type: Value | undefined): number {
    const other = value?.kind === "accessor" ? type : value;
    if (other?.kind === "accessor") return Fit.Exact;
    if (other?.kind === "instance")
      return isAlias(other) ||
        other.symbol.unit.kind(other.symbol.index) === "interface" ||
        this.members.bases(other.symbol).length > 0
        ? Fit.Unknown
        : Fit.None;
    const name = typeNameOf(other);
    if (other === type && (name === undefined || name === this.rules.topType)) return Fit.Top;
    return this.conversionsOf(name ?? "") ? Fit.None : Fit.Unknown;
  }

  /** A library's type has no base in the project, but a name that was not resolved may be the project's. */
  private externalFit(value: Value): number {
    return value.kind === "list" && this.rules.byName && !this.conversionsOf(typeNameOf(value)!)
      ? Fit.Unknown
      : Fit.None;
  }

  private elementFit(value: Value, type: Value): number {
    if (value.kind !== "list" || type.kind !== "list" || value.type !== undefined) return Fit.Exact;
    const [given, wanted] = [typeNameOf(value.element), typeNameOf(type.element)];
    // An array of numbers is not converted, as a number is.
    const isPrimitive = [given, wanted].some((name) => matchesPattern(this.rules.primitive, name ?? ""));
    if (isPrimitive && value.element) return given === wanted ? Fit.Exact : Fit.None;
    const fit = this.fit(value.element, type.element);
    // Any array that fits is nearer than the first step away from arrays.
    return fit <= Fit.Top && fit !== Fit.ByName ? fit / Fit.None : fit;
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

  /** Returns each way in which the function can take these arguments, going by their number and labels. */
  private sized(symbol: SymbolRef, passed: Item[], level: number, isBound: boolean): Candidate[] {
    const { unit, index } = symbol;
    const parameters = parametersOf(symbol, isBound);
    if (!parameters) {
      const parameterCount = unit.column(index, Column.Parameters);
      const isInexact = parameterCount !== passed.length;
      return isInexact && parameterCount === 0 ? [] : [{ symbol, types: [], fits: [], isInexact, level }];
    }
    const taken = assign(parameters, passed, unit.rules.argumentLabels === true);
    if (!taken) return [];
    const isFull = passed.length === parameters.length;
    const isSpread = parameters.some(({ op }) => op === ExpressionOp.rest);
    const types = taken.map(({ row }) => this.evaluate(unit, row, Meaning.Container));
    const candidate: Candidate = { symbol, types, fits: [], isInexact: !isFull || isSpread, isSpread, level };
    if (!isFull || taken.at(-1)?.op !== ExpressionOp.rest || unit.rules.argumentLabels) return [candidate];
    // The last argument may be the whole array.
    const whole = types.with(-1, { kind: "list", element: types.at(-1) });
    return [candidate, { symbol, types: whole, fits: [], isInexact: false, level }];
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

function isAlias(value: Value | undefined): boolean {
  return value?.kind === "instance" && value.symbol.unit.kind(value.symbol.index) === "type";
}

function isSameType(one: Value | undefined, other: Value | undefined): boolean {
  if (one?.kind === "instance" || other?.kind === "instance")
    return one?.kind === "instance" && other?.kind === "instance" && isSameSymbol(one.symbol, other.symbol);
  if (one?.kind === "list" && other?.kind === "list" && !one.type && !other.type)
    return isSameType(one.element, other.element);
  return typeNameOf(one) === typeNameOf(other) && (one?.kind === "accessor") === (other?.kind === "accessor");
}

function mayBeSameType(one: Value | undefined, other: Value | undefined): boolean {
  const isKnown = (type: Value | undefined): boolean => type?.kind === "instance" || typeNameOf(type) !== undefined;
  return !isKnown(one) || !isKnown(other) || isSameType(one, other);
}
