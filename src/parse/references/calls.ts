/** Records calls: those that are written, with their arguments, and those that an operator or a statement implies. */

import type { Node } from "web-tree-sitter";
import { matchesPattern } from "../descriptor.ts";
import { type Argument, listArguments, readArguments, readTypeArguments } from "./arguments.ts";
import type { Expression } from "./expression.ts";
import { Inference } from "./inference.ts";
import type { ReferenceMatch } from "./match.ts";
import { once, type Recorder } from "./recorder.ts";
import { enclosingScope } from "./scopes.ts";

const MAX_CALLEE_LENGTH = 80;
/** The expressions that may resolve to something callable, or to a value of one of the project's types. */
const CALLEE_OPS = new Set<Expression["op"]>([
  "name",
  "member",
  "definition",
  "module",
  "super",
  "element",
  "typeOf",
  "either",
]);
const OBJECT_OPS = new Set<Expression["op"]>([
  "name",
  "member",
  "object",
  "element",
  "instance",
  "generic",
  "result",
  "receiver",
  "either",
]);

export class CallReader {
  /** The argument lists, by the expression of their call's result. */
  private readonly argumentLists = new Map<Expression | undefined, Node>();

  /** Has a 1 for each character of code that only looks like calls. */
  private excluded?: Uint8Array;
  readonly inference: Inference;

  constructor(private readonly recorder: Recorder) {
    this.inference = new Inference(recorder);
  }

  exclude(node: Node): void {
    this.excluded ??= new Uint8Array(this.recorder.text.length);
    this.excluded.fill(1, node.startIndex, node.endIndex);
  }

  add(match: ReferenceMatch, start: number, end: number): void {
    const { recorder } = this;
    const { call, arguments: list, settings } = match;
    if (this.excluded?.[end - 1]) return;
    // Some grammars give a definition the shape of a call.
    if (recorder.defined.has(start) && !("callsConstructor" in settings)) return;
    recorder.claim(end - 1, end);
    const opening = recorder.text[end - 1] === ">" && !match.operand ? recorder.values.opening("<", end) : -1;
    if (opening > start) recorder.claim(opening - 1, opening);
    const typeArguments =
      opening > start && !("constructs" in settings) ? readTypeArguments(recorder, opening, end) : [];
    const callEnd = call?.endIndex ?? end;
    const target = once(() => this.targetOf(match, start, end, callEnd > end));
    const hasArguments = list ?? match.trailing ?? match.rightOperand ?? "constructs" in settings;
    const written = hasArguments && recorder.rules.overloads ? listArguments(recorder, match) : undefined;
    const passed = once(
      () => written && { op: "tuple", items: [...readArguments(recorder, written), ...typeArguments] },
    );
    if (written && recorder.rules.namedArgument) this.inference.expectArguments(target, written);
    if (call) {
      const value = once((): Expression | undefined => {
        if ("constructs" in settings) return { op: "instance", of: target() };
        if (target()?.op === "super") return target();
        const result: Expression = { op: "result", of: target(), arguments: passed() };
        if (list) this.argumentLists.set(result, list);
        return result;
      });
      recorder.values.mark(callEnd, { start, value });
    }
    // Python's `super().a` calls nothing but `a`.
    if (recorder.text.startsWith("super().", start) && end === start + "super".length) return;
    recorder.defer(() => {
      const callee = target();
      if (!callee || !(CALLEE_OPS.has(callee.op) || (OBJECT_OPS.has(callee.op) && recorder.rules.operators?.["()"])))
        return;
      // What a variable holds may change before it is called.
      const isIndirect = "as" in settings || this.isVariable(start, end, callee);
      const site = recorder.siteAt("constructs" in settings ? match.callee!.startIndex : end - 1);
      recorder.record({ kind: isIndirect ? "indirect" : "call", target: callee, arguments: passed(), ...site });
    });
  }

  /** Adds a call that has no node around its callee and arguments. The callee is read from the text before them. */
  addBare(match: ReferenceMatch, list: Node): void {
    if (this.recorder.rules.postfixNodes) {
      this.add({ ...match, call: list }, this.recorder.startOf(list), list.startIndex);
      return;
    }
    const before = this.recorder.text.slice(Math.max(0, list.startIndex - MAX_CALLEE_LENGTH), list.startIndex);
    const callee = /[^\s,;=]*$/.exec(before)![0];
    const { length } = callee.replace(/^[^\w.]+/, "");
    if (length > 0) this.add({ ...match, call: list }, list.startIndex - length, list.startIndex);
  }

  /** Adds the methods that an operator, or a construct such as a loop, calls on its operands. */
  addImplicit(match: ReferenceMatch): void {
    const { operand, rightOperand, operator, settings } = match;
    const { recorder } = this;
    const { operators, rightOperators, operatorPrefix } = recorder.rules;
    const symbol = settings.operator ?? recorder.textOf(operator!);
    const byDefault = operatorPrefix === undefined ? [] : [operatorPrefix + symbol];
    const hasArguments = recorder.rules.overloads && (rightOperand ?? match.arguments);
    const passed = hasArguments ? listArguments(recorder, match) : undefined;
    if (operand) this.addMethods(operand, ownEntry(operators, symbol) ?? byDefault, passed, "static" in settings);
    if (rightOperand) this.addMethods(rightOperand, ownEntry(rightOperators, symbol) ?? []);
  }

  /** Returns a value that also stands for the function which is passed to it, as `memo(Row)` does for `Row`. */
  unwrap(value: Expression | undefined): Expression | undefined {
    const first = this.argumentLists.get(value)?.firstNamedChild;
    const argument = first && this.unwrap(this.recorder.read(first));
    if (!argument || value?.op !== "result") return value;
    const name = value.of && "name" in value.of ? value.of.name : "";
    return matchesPattern(this.recorder.rules.transparentCall, name)
      ? argument
      : { op: "wrapper", of: value, argument };
  }

  private targetOf(match: ReferenceMatch, start: number, end: number, mayBeMarked: boolean): Expression | undefined {
    const { recorder } = this;
    const { operand, callee, settings } = match;
    if (operand) return { op: "member", of: recorder.read(operand), name: recorder.textOf(callee!) };
    if ("inferred" in settings) return { op: "typeOf", of: this.inference.valueAt(start) };
    const written = this.calleeOf(match, start, end, mayBeMarked);
    if ("ofClass" in settings) return { op: "typeOf", of: { op: "instance", of: written } };
    return settings.suffix ? withSuffix(written, settings.suffix) : written;
  }

  private calleeOf(
    { settings }: ReferenceMatch,
    start: number,
    end: number,
    mayBeMarked: boolean,
  ): Expression | undefined {
    const { scopes, values, rules } = this.recorder;
    if ("callsOverridden" in settings) {
      const method = enclosingScope(scopes.at(start), ({ entity }) => entity?.kind === "method");
      return method.entity && { op: "member", of: { op: "super", of: scopes.self(method) }, name: method.entity.name };
    }
    if ("callsConstructor" in settings) {
      const { entity } = enclosingScope(scopes.at(start), ({ kind }) => kind === "type");
      return entity && { op: "member", of: { op: "definition", entity }, name: rules.constructorName ?? entity.name };
    }
    const callee = values.callee(start, end, mayBeMarked, !("constructs" in settings));
    const isOwnType =
      callee?.op === "instance" &&
      rules.selfType?.includes(this.recorder.text.slice(start, end).replace(/^new\s+/, ""));
    return isOwnType ? callee.of : callee;
  }

  private isVariable(start: number, end: number, callee: Expression): boolean {
    const { text, scopes, rules } = this.recorder;
    const name = text.slice(start, Math.min(end, start + MAX_CALLEE_LENGTH)).replace(/^new\s+/, "");
    if (callee.op === "super" || !/^[\w$]+$/.test(name)) return false;
    if (rules.selfType?.includes(name)) return true;
    return !rules.separateNamespaces && scopes.resolveName(name, end - 1, "use") === undefined;
  }

  private addMethods(operand: Node, names: string[], passed?: Argument[], isStatic = false): void {
    const { recorder } = this;
    if (names.length === 0) return;
    const isObject = (value: Expression | undefined): boolean => value !== undefined && OBJECT_OPS.has(value.op);
    recorder.defer(() => {
      const of = recorder.read(operand);
      const others = passed && readArguments(recorder, passed);
      if (!isObject(of) && !(isStatic && isObject(others?.[0]))) return;
      const items = isStatic ? [{ op: "receiver", of } as const, ...(others ?? [])] : others;
      const site = recorder.siteAt(operand.endIndex - 1);
      for (const name of names) {
        const target: Expression = { op: "member", of, name };
        recorder.record({ kind: "implicit", target, arguments: items && { op: "tuple", items }, ...site });
      }
    });
  }
}

/** An attribute may be written without the end of its class's name. */
function withSuffix(callee: Expression | undefined, suffix: string): Expression | undefined {
  const isNamed = callee?.op === "name" || callee?.op === "member";
  return isNamed && !callee.name.endsWith(suffix) ? { ...callee, name: callee.name + suffix } : callee;
}

/** The key is the project's text, and may be one that every object inherits, such as `toString`. */
function ownEntry(table: Record<string, string[]> | undefined, key: string): string[] | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}
