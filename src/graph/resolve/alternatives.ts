/** Joins the values that a variable, a field or a result may have. */

import { asGuess, isInProject, isSameSymbol, type SymbolRef, type Value } from "./value.ts";

const MAX_ALTERNATIVES = 8;

/** Returns one value that stands for all of these. It is a guess unless the first is one of the project's. */
export function anyOf(values: (Value | undefined)[]): Value | undefined {
  const distinct: Value[] = [];
  for (const value of values.flatMap(partsOf)) {
    const isKnown = (other: Value): boolean => isSameValue(other, value) && hasSameHolder(other, value!);
    if (isNamed(value) && !distinct.some(isKnown)) distinct.push(value!);
  }
  const [first, ...others] = distinct.slice(0, MAX_ALTERNATIVES);
  if (!first) return values[0];
  return asGuess(others.length > 0 ? { ...first, others } : first, !isNamed(values[0]));
}

/** Returns each thing that a value may be. One of several is only likely. */
export function alternativesOf(value: Value | undefined): (Value | undefined)[] {
  return value?.others ? partsOf(value).map((each) => asGuess(each, true)) : [value];
}

export function mapAlternatives(
  value: Value | undefined,
  map: (one: Value | undefined) => Value | undefined,
): Value | undefined {
  return value?.others ? anyOf(partsOf(value).map(map)) : map(value);
}

/** Returns the field that a value was read from, if that is the same whichever alternative it is. */
export function soleHolder(value: Value): SymbolRef | undefined {
  return value.others?.every((other) => !other.holder || hasSameHolder(other, value)) ? value.holder : undefined;
}

/** Tells whether an edge may come of it. */
function isNamed(value: Value | undefined): boolean {
  return isInProject(value) || value?.holder !== undefined;
}

function hasSameHolder({ holder }: Value, { holder: other }: Value): boolean {
  return holder && other ? isSameSymbol(holder, other) : holder === other;
}

function partsOf(value: Value | undefined): (Value | undefined)[] {
  if (!value?.others) return [value];
  const { others, ...first } = value;
  return [first, ...others.map((each) => asGuess(each, value.isGuess))];
}

function isSameValue(one: Value | undefined, other: Value | undefined): boolean {
  if (!isInProject(one) || !isInProject(other)) return isInProject(one) === isInProject(other);
  if (one.kind === "definition") return other.kind === one.kind && isSameSymbol(one.symbols[0]!, other.symbols[0]!);
  if (one.kind === "module") return other.kind === one.kind && one.unit === other.unit;
  if (one.kind === "list") return other.kind === one.kind && isSameValue(one.element, other.element);
  if (one.kind === "accessor") return other.kind === one.kind && isSameValue(one.result, other.result);
  return other.kind === one.kind && isSameSymbol(one.symbol, other.symbol);
}
