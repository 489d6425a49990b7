/** Reads a function's parameters, and finds which of them takes each argument of a call. */

import { Column, ExpressionOp, NONE } from "../../index/facts.ts";
import { TRAILING_LABEL } from "../../parse/references/expression.ts";
import type { SourceUnit } from "./unit.ts";
import type { SymbolRef } from "./value.ts";

/** Describes a parameter or an argument. */
export interface Item {
  /** The expression of its type, or of its value. */
  row: number;
  label?: string;
  /** Tells an optional parameter, a rest parameter and an extension method's receiver from the others. */
  op: ExpressionOp | undefined;
}

export function itemsOf(unit: SourceUnit, tuple: number): Item[] {
  return unit.tupleItems(tuple).map((item) => {
    const label = unit.op(item) === ExpressionOp.labelled ? unit.nameOperand(item) : undefined;
    const row = label === undefined ? item : unit.operand1(item);
    return { row, label, op: unit.op(row) };
  });
}

/** Returns a function's parameters, or undefined when they were not read. A bound call passes no receiver. */
export function parametersOf({ unit, index }: SymbolRef, isBound: boolean): Item[] | undefined {
  const tuple = unit.column(index, Column.ParameterTypes);
  if (tuple === NONE) return undefined;
  const all = itemsOf(unit, tuple).filter(({ op }) => op !== ExpressionOp.typeArguments);
  return isBound && all[0]?.op === ExpressionOp.receiver ? all.slice(1) : all;
}

/** Returns how many type arguments are among these items. It is 0 where they do not tell overloads apart. */
export function typeArgumentCount(unit: SourceUnit, items: Item[]): number {
  const last = items.at(-1);
  return last?.op === ExpressionOp.typeArguments ? unit.operand1(last.row) : 0;
}

export function typeParameterCount({ unit, index }: SymbolRef): number {
  if (!unit.rules.genericOverloads) return 0;
  return typeArgumentCount(unit, itemsOf(unit, unit.column(index, Column.ParameterTypes)));
}

/**
 * Returns the parameter that takes each argument, or undefined when the function cannot be called with them. With
 * `needsLabels`, an argument must have its parameter's label, and optional parameters may be skipped to reach it.
 */
export function assign(parameters: Item[], passed: Item[], needsLabels: boolean): Item[] | undefined {
  const taken: Item[] = [];
  const isMissing = (each: Item): boolean =>
    each.op !== ExpressionOp.optional && each.op !== ExpressionOp.rest && !taken.includes(each);
  for (const { label } of passed) {
    const previous = taken.at(-1);
    const further = parameters.slice(previous ? parameters.indexOf(previous) + 1 : 0);
    let parameter: Item | undefined;
    if (label === TRAILING_LABEL) parameter = parameters.find(isMissing) ?? further.at(-1);
    else if (label === undefined && previous?.op === ExpressionOp.rest) parameter = previous;
    else if (needsLabels) parameter = further.find((each) => each.label === label);
    else parameter = label === undefined ? further[0] : parameters.find((each) => each.label === label);
    if (!parameter) return undefined;
    taken.push(parameter);
  }
  return parameters.some(isMissing) ? undefined : taken;
}
