/** What an expression can turn out to be. Undefined means that nothing is known, so a name may be guessed at. */

import { Column } from "../../index/facts.ts";
import { isCallable } from "../../parse/declaration.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { isType } from "../../parse/nesting.ts";
import type { Unit } from "./unit.ts";

/** An entity, or another holder of members in a file. */
export interface Place {
  unit: Unit;
  at: number;
}

/** What an expression resolves to. `isGuess` is set when some step matched by name alone. */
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

/** What a name is wanted for. It tells apart a type, a function and a module that share one. */
export enum Want {
  Type,
  Callee,
  Holder,
  Any,
}

export type Evaluate = (unit: Unit, row: number, want: Want) => Value | undefined;

/** Returns the unit's definitions of this name: all of them, or only the direct members of `container`. */
export function symbolsNamed(unit: Unit, name: string, container?: number): Place[] {
  const all = unit.definitionsNamed(name);
  const chosen = container === undefined ? all : all.filter((at) => unit.column(at, Column.Holder) === container);
  return chosen.map((at) => ({ unit, at }));
}

/** The places that suit `want` best, as one value. */
export function bestOf(places: Place[], want: Want): Value | undefined {
  if (places.length === 0) return undefined;
  const fits = places.map(({ unit, at }) => fit(unit.kind(at)!, want));
  const best = fits.reduce((a, b) => Math.max(a, b));
  return best === 0 ? undefined : { is: "definition", places: places.filter((_, i) => fits[i] === best) };
}

export function asGuess(value: Value | undefined, isGuess: boolean | undefined): Value | undefined {
  return isGuess && value && !value.isGuess ? { ...value, isGuess } : value;
}

/** Whether it is something in the project. */
export function isFound(value: Value | undefined): value is Value {
  return value !== undefined && value.is !== "external" && value.is !== "unknown" && value.is !== "package";
}

export function isVariable(kind: EntityKind | undefined): boolean {
  return kind === "variable" || kind === "constant" || kind === "property";
}

export function isSame(a: Place, b: Place): boolean {
  return a.unit === b.unit && a.at === b.at;
}

function fit(kind: EntityKind, want: Want): number {
  if (want === Want.Any) return 1;
  if (want === Want.Type) return isType(kind) ? 2 : 1;
  if (kind === "interface" || kind === "type") return 1;
  if (want === Want.Holder) return isCallable(kind) || kind === "macro" ? 1 : 2;
  return kind === "module" ? 0 : isVariable(kind) ? 2 : 3;
}
