/** Defines what an expression can resolve to. Undefined means unresolved, which allows a guess by name. */

import { Column } from "../../index/facts.ts";
import { isCallable } from "../../parse/declaration.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { isType } from "../../parse/nesting.ts";
import type { Unit } from "./unit.ts";

/** Identifies an entity in a file, or another container of members: `FILE`, `EXPORTS` or an object literal. */
export interface Place {
  unit: Unit;
  at: number;
}

/** A value is what an expression resolves to. `isGuess` is set when some step matched by name alone. */
export type Value = { isGuess?: boolean } & ValueVariant;

type ValueVariant =
  /** Several symbols are overloads, or same-named definitions that cannot be told apart. */
  | { is: "definition"; places: Place[]; receiver?: Value }
  | { is: "instance"; place: Place }
  /** A Python package may be a folder without a file. */
  | { is: "module"; unit?: Unit; folder?: string }
  | { is: "package"; name: string }
  | { is: "list"; element?: Value }
  /** A method of a built-in collection. */
  | { is: "accessor"; result?: Value }
  | { is: "super"; place: Place }
  /** Defined outside the project. */
  | { is: "external" }
  /** A field or an import that exists, but whose value is not known. */
  | { is: "unknown" };

export const OUTSIDE: Value = { is: "external" };
export const UNKNOWN: Value = { is: "unknown" };

/** Says how a name is used, which tells apart a type, a function and a module of the same name. */
export enum Want {
  Type,
  Callee,
  Holder,
  Any,
}

export type Evaluate = (unit: Unit, row: number, want: Want) => Value | undefined;

/** Returns the unit's definitions of this name: all of them, or only the direct members of `container`. */
export function symbolsNamed(unit: Unit, name: string, container?: number): Place[] {
  const all = unit.definitionsNamed(name).map((at): Place => ({ unit, at }));
  return container === undefined ? all : all.filter(({ at }) => unit.column(at, Column.Holder) === container);
}

/** Returns the symbols that best fit `meaning`, as one value, or undefined when none fits. */
export function bestOf(places: Place[], want: Want): Value | undefined {
  if (places.length === 0) return undefined;
  const fits = places.map(({ unit, at }) => fit(unit.kind(at)!, want));
  const best = fits.reduce((a, b) => Math.max(a, b));
  return best === 0 ? undefined : { is: "definition", places: places.filter((_, i) => fits[i] === best) };
}

export function asGuess(value: Value | undefined, isGuess: boolean | undefined): Value | undefined {
  return isGuess && value && !value.isGuess ? { ...value, isGuess } : value;
}

/** Returns whether the value resolved to something inside the project. */
export function isFound(value: Value | undefined): value is Value {
  return value !== undefined && value.is !== "external" && value.is !== "unknown" && value.is !== "package";
}

export function isVariable(kind: EntityKind | undefined): boolean {
  return kind === "variable" || kind === "constant" || kind === "property";
}

export function isSame(a: Place, b: Place): boolean {
  return a.unit === b.unit && a.at === b.at;
}

/** Scores how well a kind of entity fits a meaning. 0 rules it out. */
function fit(kind: EntityKind, want: Want): number {
  if (want === Want.Any) return 1;
  if (want === Want.Type) return isType(kind) ? 2 : 1;
  if (kind === "interface" || kind === "type") return 1;
  if (want === Want.Holder) return isCallable(kind) || kind === "macro" ? 1 : 2;
  return kind === "module" ? 0 : isVariable(kind) ? 2 : 3;
}
