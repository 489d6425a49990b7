/**
 * Reads a syntax tree as calls, strings, lists and variables, whatever its language. The descriptor's `syntax` says which
 * nodes those are. Frameworks are described in these terms, so one needs no query of its own.
 */

import type { Node } from "web-tree-sitter";
import { getOrCreate, groupBy } from "../../util/collections.ts";
import type { DescriptorField } from "../descriptor.ts";

export interface Call {
  node: Node;
  /** The callee's last name. */
  name: string;
  nameNode: Node;
  receiver?: Node;
  positional: Node[];
  /** The arguments that are passed by name, and the entries of an object of options among the others. */
  named: Map<string, Node>;
  /** The function or the block that is passed last. */
  block?: Node;
  /** Whether it is a decorator, an annotation or an attribute. */
  isDecorator: boolean;
}

/** A string is its literal pieces, and the expressions between them whose values this file does not give. */
export type StringParts = (string | Node)[];

type SyntaxRules = DescriptorField<"syntax">;
type Child = string | number;

const MAX_DEPTH = 12;
const MAX_LOOP_ITEMS = 200;
const QUOTES = /^(?:[A-Za-z@$]{0,2}#*("""|'''|["'`])|:["']?)|(?:"""|'''|["'`])#*$/g;

export class Syntax {
  private readonly callsById = new Map<number, Call | undefined>();
  private assignments?: Map<string, Node[]>;
  /** The items that loops' variables stand for at the moment. */
  private readonly loopItems = new Map<string, Node>();

  constructor(
    readonly root: Node,
    private readonly source: string,
    readonly rules: SyntaxRules,
  ) {}

  /** Returns every call, with an outer one before those inside it. */
  calls(): Call[] {
    return this.descendants(Object.keys(this.rules.calls)).flatMap((node) => this.asCall(node) ?? []);
  }

  descendants(types: string[], within = this.root): Node[] {
    return within.descendantsOfType(types).filter((node): node is Node => node?.isNamed === true);
  }

  asCall(node: Node | undefined): Call | undefined {
    return node && this.rules.calls[node.type] && getOrCreate(this.callsById, node.id, () => this.readCall(node));
  }

  /** Returns the two sides of `a.b`, or undefined for any other node. */
  asMember(node: Node): { receiver?: Node; name?: Node } | undefined {
    const shape = this.rules.members?.[node.type];
    return shape && { receiver: childOf(node, shape.receiver), name: childOf(node, shape.name) };
  }

  asPair(node: Node): { key: Node; value: Node } | undefined {
    const shape = this.rules.pairs?.[node.type];
    const [key, value] = shape ? [childOf(node, shape.key), childOf(node, shape.value)] : [];
    return key && value && key.id !== value.id ? { key, value } : undefined;
  }

  isFunction(node: Node | undefined): boolean {
    return node !== undefined && this.rules.functions.includes(node.type);
  }

  /** Follows a variable, or an entry of a literal, to the expression that gives it its value in this file. */
  resolve(start: Node, depth = 0): Node {
    const node = this.unwrap(start);
    if (depth > MAX_DEPTH) return node;
    const member = this.asMember(node);
    const entry =
      member?.receiver && member.name && this.entries(member.receiver, depth + 1).get(this.textOf(member.name));
    const value = entry ?? this.loopItems.get(this.textOf(node)) ?? this.assignedTo(node);
    return value ? this.resolve(value, depth + 1) : node;
  }

  /** Returns a list's items. Anything else is a list of itself. */
  items(node: Node): Node[] {
    const list = this.resolve(node);
    return this.rules.lists.includes(list.type)
      ? childrenOf(list).map((item) => (this.asPair(item) ? item : this.unwrap(item)))
      : [node];
  }

  /** Returns the entries of an object, a dictionary or a hash, and none for anything else. */
  entries(node: Node, depth = 0): Map<string, Node> {
    const literal = this.resolve(node, depth);
    return this.rules.lists.includes(literal.type) ? this.namedAmong(childrenOf(literal)) : new Map();
  }

  /** Returns the value of a string or a symbol, or undefined unless this file gives all of it. */
  string(node: Node | undefined): string | undefined {
    const parts = node && this.parts(node);
    return parts?.every((part) => typeof part === "string") ? parts.join("") : undefined;
  }

  parts(start: Node, depth = 0): StringParts {
    const node = this.resolve(start);
    const { strings, interpolations = [], concatenations = [] } = this.rules;
    if (depth > MAX_DEPTH) return [node];
    if (concatenations.includes(node.type) && /^[+.]?$/.test(node.childForFieldName("operator")?.text ?? ""))
      return childrenOf(node).flatMap((operand) => this.parts(operand, depth + 1));
    if (!strings.includes(node.type)) return [node];
    const parts: StringParts = [];
    let at = node.startIndex;
    for (const field of childrenOf(node).filter(({ type }) => interpolations.includes(type))) {
      const isVariable = /^\$\w/.test(this.textOf(field));
      const inner = (isVariable ? field : childrenOf(field).find(({ type }) => !type.includes("brace"))) ?? field;
      // The braces of PHP's `{$name}` are outside the variable's node.
      const braces = Number(/^\{\$\w+\}$/.test(this.source.slice(field.startIndex - 1, field.endIndex + 1)));
      parts.push(this.source.slice(at, field.startIndex - braces), ...this.parts(inner, depth + 1));
      at = field.endIndex + braces;
    }
    parts.push(this.source.slice(at, node.endIndex));
    const edge = (index: number, pattern: RegExp): void => {
      parts[index] = (parts[index] as string).replace(pattern, "");
    };
    if (parts.length === 1) edge(0, QUOTES);
    else
      for (const [index, pattern] of [
        [0, /^[^"'`]*["'`]+/],
        [parts.length - 1, /["'`]+$/],
      ] as const)
        edge(index, pattern);
    return parts.filter((part) => part !== "" || parts.length === 1);
  }

  /** Runs `read` once for each item of the literal list that a loop around the node goes through, or else once. */
  forEachIteration(node: Node, read: () => void): void {
    const loop = this.enclosingLoop(node);
    if (!loop) {
      read();
      return;
    }
    for (const item of loop.items.slice(0, MAX_LOOP_ITEMS)) {
      const entries = this.entries(item);
      for (const name of loop.names) this.loopItems.set(name, (loop.isDestructured && entries.get(name)) || item);
      const pair = loop.names.length === 2 ? this.asPair(item) : undefined;
      if (pair) this.loopItems.set(loop.names[0]!, pair.key).set(loop.names[1]!, pair.value);
      read();
    }
    this.loopItems.clear();
  }

  /** Returns the nearest function around a variable that has a parameter of its name. */
  functionWithParameter(variable: Node): Node | undefined {
    const name = this.textOf(variable);
    for (let node = variable.parent; node; node = node.parent)
      if (this.isFunction(node) && this.parameterNames(node).includes(name)) return node;
    return undefined;
  }

  /** Returns the nearest call around the node that it is not the receiver of. */
  enclosingCall(inner: Node): Call | undefined {
    for (let node = inner.parent; node; node = node.parent) {
      const call = this.asCall(node);
      if (call && inner.startIndex >= call.nameNode.endIndex) return call;
    }
    return undefined;
  }

  /** Returns the calls that are made on a call's result, as `b` and `c` are in `a().b().c()`. */
  chainedAfter(call: Call): Call[] {
    const outer = [call.node.parent, call.node.parent?.parent].map((node) => this.asCall(node ?? undefined));
    const next = outer.find((each) => each?.receiver?.id === call.node.id);
    return next ? [next, ...this.chainedAfter(next)] : [];
  }

  textOf(node: Node): string {
    return this.source.slice(node.startIndex, node.endIndex);
  }

  unwrap(start: Node): Node {
    let node = start;
    for (let inner: Node | undefined = node; inner; inner = childOf(node, this.rules.wrappers?.[node.type]))
      node = inner;
    return node;
  }

  private readCall(node: Node): Call | undefined {
    const shape = this.rules.calls[node.type]!;
    const written = childOf(node, shape.callee);
    if (!written) return undefined;
    const callee = this.unwrap(written);
    const member = this.asMember(callee);
    const nameNode = this.unwrap(member?.name ?? callee);
    const list = childOf(node, shape.arguments);
    const all = list && list.id !== written.id ? childrenOf(list) : [];
    const positional = all.filter((each) => !this.asPair(each)).map((each) => this.unwrap(each));
    const options = positional.filter(({ type }) => this.rules.lists.includes(type)).flatMap(childrenOf);
    const last = positional.at(-1);
    return {
      node,
      name: this.textOf(nameNode),
      nameNode,
      receiver: member?.receiver ?? childOf(node, shape.receiver),
      positional,
      named: this.namedAmong([...options, ...all]),
      block: childOf(node, shape.block) ?? (this.isFunction(last) ? last : undefined),
      isDecorator: [node.type, node.parent?.type].some((type) => this.rules.decorators?.includes(type ?? "")),
    };
  }

  private namedAmong(nodes: Node[]): Map<string, Node> {
    const pairs = nodes.flatMap((node) => this.asPair(node) ?? []);
    return new Map(pairs.map(({ key, value }) => [this.textOf(key).replace(QUOTES, ""), value]));
  }

  /** Returns the value of the last assignment before a variable, of those that it can see, or else of the first. */
  private assignedTo(variable: Node): Node | undefined {
    const shapes = this.rules.assignments;
    const targetOf = (node: Node): Node | undefined => childOf(node, shapes[node.type]!.name);
    const nameOf = (node: Node | undefined): string =>
      node ? this.textOf(node).replace(/^(?:this\.|self(?:\.|::))/, "") : "";
    this.assignments ??= groupBy(this.descendants(Object.keys(shapes)), (node) => nameOf(targetOf(node)));
    const all = this.assignments.get(nameOf(variable));
    if (!all) return undefined;
    const hidingScope = this.functionWithParameter(variable);
    const visible = all.filter((node) => {
      if (contains(node, variable) || (hidingScope && !contains(hidingScope, node))) return false;
      let scope = node.parent;
      while (scope && !this.isFunction(scope)) scope = scope.parent;
      return !scope || contains(scope, variable) || this.asMember(targetOf(node)!) !== undefined;
    });
    const assignment = visible.findLast(({ endIndex }) => endIndex <= variable.startIndex) ?? visible[0];
    const value = assignment && childOf(assignment, shapes[assignment.type]!.value);
    return value && value.id !== targetOf(assignment)!.id ? value : undefined;
  }

  private parameterNames(fn: Node): string[] {
    const list = fn.childForFieldName("parameters") ?? fn.childForFieldName("parameter");
    const parameters = !list ? [] : list.namedChildCount > 0 ? childrenOf(list) : [list];
    return parameters.flatMap((parameter) => {
      const name = parameter.childForFieldName("name") ?? parameter.childForFieldName("pattern") ?? parameter;
      return (
        this.textOf(name)
          .split(/[:=]/)[0]!
          .match(/[\w$]+/g) ?? []
      );
    });
  }

  private enclosingLoop(inner: Node): { names: string[]; isDestructured: boolean; items: Node[] } | undefined {
    for (let node = inner.parent; node; node = node.parent) {
      const [shape, call] = [this.rules.loops?.[node.type], this.asCall(node)];
      const isCallback = call?.block && /^(?:forEach|each|map)$/.test(call.name) && contains(call.block, inner);
      const collection = isCallback ? call.receiver : shape && childOf(node, shape.value);
      const variable = isCallback
        ? (call.block!.childForFieldName("parameters") ?? call.block!.childForFieldName("parameter"))
        : shape && childOf(node, shape.name);
      if (!collection || !variable || !this.rules.lists.includes(this.resolve(collection).type)) continue;
      const written = this.textOf(variable);
      return {
        names: written.match(/[\w$]+/g) ?? [],
        isDestructured: written.includes("{"),
        items: this.items(collection),
      };
    }
    return undefined;
  }
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.startIndex <= inner.startIndex && inner.endIndex <= outer.endIndex;
}

export function childrenOf(node: Node): Node[] {
  return node.namedChildren.filter((child): child is Node => child !== null && !child.isExtra);
}

/** A child is named by its field, or by its position among the named children, where -1 is the last. */
function childOf(node: Node, child: Child | undefined): Node | undefined {
  if (child === undefined) return undefined;
  return typeof child === "number" ? childrenOf(node).at(child) : (node.childForFieldName(child) ?? undefined);
}
