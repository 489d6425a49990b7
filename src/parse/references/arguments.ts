/** Reads a call's arguments, for choosing among overloads. */

import type { Node } from "web-tree-sitter";
import { compilePattern, matchesPattern } from "../descriptor.ts";
import { type Expression, TRAILING_LABEL } from "./expression.ts";
import type { ReferenceMatch } from "./match.ts";
import type { Recorder } from "./recorder.ts";
import { splitTopLevel } from "./types.ts";

/** Overloads that differ only in later parameters are not told apart. */
const MAX_READ_ARGUMENTS = 12;
const CLOSURE: Expression = { op: "function", of: undefined };

export interface Argument {
  /** The range of its value, without any label. */
  start: number;
  end: number;
  label?: string;
}

/** Lists what a call or an operator is passed. */
export function listArguments(recorder: Recorder, match: ReferenceMatch): Argument[] {
  const { arguments: list, rightOperand, trailing, settings } = match;
  const { namedArgument } = recorder.rules;
  if (rightOperand) return [{ start: rightOperand.startIndex, end: rightOperand.endIndex }];
  const nodes = (list?.namedChildren ?? []).filter(
    (node) =>
      node !== null && !node.isExtra && !(settings.skip && matchesPattern(settings.skip, recorder.textOf(node))),
  ) as Node[];
  const found = nodes.map(({ startIndex: start, endIndex: end }): Argument => {
    const label = namedArgument && compilePattern(namedArgument).exec(recorder.text.slice(start, end));
    return label ? { start: start + label[0].length, end, label: label[1] } : { start, end };
  });
  return trailing ? [...found, { start: trailing.startIndex, end: trailing.endIndex, label: TRAILING_LABEL }] : found;
}

/** Returns the item that counts a callee's type arguments, which open at this offset, where they choose an overload. */
export function readTypeArguments({ rules, text }: Recorder, opening: number, end: number): Expression[] {
  if (!rules.genericOverloads) return [];
  return [{ op: "typeArguments", count: splitTopLevel(text.slice(opening + 1, end), ",").length }];
}

/** Returns the arguments as a tuple's items. Call it once every name is bound. */
export function readArguments({ scopes, values }: Recorder, list: Argument[]): (Expression | undefined)[] {
  return list.map(({ start, end, label }, at): Expression | undefined => {
    const scope = scopes.at(start);
    const isClosure = scope.kind === "function" && scope.start === start && scope.end === end;
    const of = isClosure ? CLOSURE : at < MAX_READ_ARGUMENTS ? values.value(start, end) : undefined;
    return label === undefined ? of : { op: "labelled", of, name: label };
  });
}
