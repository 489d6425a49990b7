/** Finds what a call returns. */

import { Column, ExpressionOp } from "../../index/facts.ts";
import type { ReferenceRules } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { mapAlternatives } from "./alternatives.ts";
import type { CalleeResolver } from "./callees.ts";
import type { MemberLookup } from "./members.ts";
import type { SourceUnit } from "./unit.ts";
import {
  asGuess,
  type Evaluate,
  EXTERNAL_VALUE,
  instanceOf,
  isInProject,
  isSingleton,
  Meaning,
  type SymbolRef,
  typeNameOf,
  type Value,
} from "./value.ts";

export class CallResolver {
  constructor(
    private readonly rules: ReferenceRules,
    private readonly members: MemberLookup,
    private readonly callees: CalleeResolver,
    private readonly evaluate: Evaluate,
  ) {}

  /** Returns the value of the `result` expression in this row. */
  result(unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    const called = this.evaluate(unit, unit.operand1(row), Meaning.Callee);
    return mapAlternatives(called, (each) => this.resultOf(each, unit, row, meaning));
  }

  private resultOf(called: Value | undefined, unit: SourceUnit, row: number, meaning: Meaning): Value | undefined {
    const calleeRow = unit.operand1(row);
    const moduleUnit = called?.kind === "module" ? called.unit : undefined;
    const target = moduleUnit ? this.members.defaultExport(moduleUnit, Meaning.Callee) : called;
    const callee = this.members.dereference(target, Meaning.Callee);
    if (callee?.kind === "accessor") return asGuess(callee.result, callee.isGuess);
    if (callee?.kind === "instance") return this.resultOfOperator(callee, "()", meaning);
    if (callee?.kind !== "definition") return this.externalResult(callee, unit, calleeRow);
    const isPlain = callee.symbols.length === 1 && !isSingleton(callee.symbols[0]!);
    const chosen = isPlain ? [] : this.callees.choose(callee.symbols, unit, calleeRow, unit.operand2(row)).symbols;
    return this.returnedBy(chosen[0] ?? callee.symbols[0]!, callee, meaning);
  }

  /** Returns the value of the `arithmetic` expression in this row. */
  arithmetic(unit: SourceUnit, row: number): Value | undefined {
    const { promotions = [] } = this.rules;
    const operands = [unit.operand1(row), unit.operand2(row)].map((each) =>
      typeNameOf(this.members.dereference(this.evaluate(unit, each, Meaning.Value), Meaning.Value)),
    );
    if (operands.includes(undefined) && !operands.includes(promotions[0])) return undefined;
    return { kind: "external", type: promotions.find((type) => operands.includes(type)) ?? promotions.at(-1) };
  }

  private returnedBy(
    { unit, index }: SymbolRef,
    callee: Value & { kind: "definition" },
    meaning: Meaning,
  ): Value | undefined {
    if (!isCallable(unit.kind(index)!)) return instanceOf(callee);
    const row = unit.column(index, Column.Value);
    const returnsReceiver = unit.op(row) === ExpressionOp.receiver && isInProject(callee.receiver);
    return asGuess(returnsReceiver ? callee.receiver : this.evaluate(unit, row, meaning), callee.isGuess);
  }

  /** Returns what the method behind an operator gives for this operand. */
  resultOfOperator(instance: Value, operator: string, meaning: Meaning): Value | undefined {
    const { operators, operatorPrefix } = this.rules;
    const name = operators?.[operator]?.[0] ?? (operatorPrefix === undefined ? undefined : operatorPrefix + operator);
    const method = name === undefined ? undefined : this.members.find(instance, name, Meaning.Callee);
    return method?.kind === "definition" ? this.returnedBy(method.symbols[0]!, method, meaning) : undefined;
  }

  /** A class method that comes from a library, such as a model's `find` or `where`, often returns that type. */
  private inheritor(unit: SourceUnit, calleeRow: number): Value | undefined {
    if (!this.rules.untypedResults) return undefined;
    const called = this.evaluate(unit, unit.operand1(calleeRow), Meaning.Container);
    const receiver = called?.kind === "definition" || called?.isGuess ? instanceOf(called) : undefined;
    return receiver?.kind === "instance" ? { kind: "instance", symbol: receiver.symbol, isGuess: true } : undefined;
  }

  private externalResult(callee: Value | undefined, unit: SourceUnit, calleeRow: number): Value | undefined {
    const { resultTypes } = this.rules;
    const op = unit.op(calleeRow);
    const name = op === ExpressionOp.member || op === ExpressionOp.name ? unit.nameOperand(calleeRow) : "";
    if (resultTypes && name) {
      const receiver =
        op === ExpressionOp.member ? this.evaluate(unit, unit.operand1(calleeRow), Meaning.Container) : undefined;
      const isStatic = receiver === EXTERNAL_VALUE && unit.op(unit.operand1(calleeRow)) === ExpressionOp.name;
      const owner = isStatic
        ? unit.nameOperand(unit.operand1(calleeRow))
        : typeNameOf(instanceOf(this.members.dereference(receiver, Meaning.Container)));
      const key = [`${owner}.${name}`, name].find((each) => Object.hasOwn(resultTypes, each));
      const type = key && (resultTypes[key] === "this" ? owner : resultTypes[key]);
      if (type) return { kind: "external", type };
    }
    const inheritor = callee?.kind === "external" && op === ExpressionOp.member && this.inheritor(unit, calleeRow);
    if (inheritor) return inheritor;
    if (callee?.kind === "external" && callee.origin) return { kind: "external", origin: callee.origin };
    return callee?.kind === "external" || callee?.kind === "package" ? EXTERNAL_VALUE : undefined;
  }
}
