/** Works out the values in a JavaScript configuration file from its syntax tree. Nothing is run. */

import type { Node } from "web-tree-sitter";
import { getOrCreate } from "../util/collections.ts";
import { CONFIG_DIR, PROJECT_DIR } from "./manifest.ts";

/** A value is undefined when it cannot be known. A path starts with `CONFIG_DIR` or `PROJECT_DIR`. */
export type StaticValue = string | boolean | StaticValue[] | StaticObject | { regex: string } | Closure | undefined;

type StaticObject = Map<string, StaticValue>;
type Closure = { definition: Node; bindings: StaticObject };

/** These bound the work on definitions that refer to themselves, or that double in size at each step. */
const MAX_STEPS_PER_VALUE = 10_000;
const MAX_STEPS = 100_000;
const MAX_DEPTH = 60;
const MAX_LENGTH = 1000;

const FUNCTIONS = new Set(["arrow_function", "function_expression", "function_declaration"]);
const WRAPPERS = /^(?:parenthesized|as|satisfies|non_null|await)_expression$/;
const PASS_THROUGH = /^(?:fileURLToPath|normalize|normalizePath|slash|realpathSync|String|freeze)$/;
const MERGING = /^(?:define\w*Config|merge\w*|assign)$/;

export class StaticEvaluator {
  private readonly globals: StaticObject;
  private readonly declarations = new Map<number, Map<string | undefined, Node | null>>();
  private steps = 0;
  private lastStep = 0;
  private depth = 0;

  constructor(fileName: string) {
    const file = `${CONFIG_DIR}/${fileName}`;
    this.globals = new Map([
      ["__dirname", CONFIG_DIR],
      ["import.meta.dirname", CONFIG_DIR],
      ["import.meta.dir", CONFIG_DIR],
      ["__filename", file],
      ["import.meta.filename", file],
      ["import.meta.url", file],
      ["process.env.PWD", PROJECT_DIR],
    ]);
  }

  evaluate(node: Node | null | undefined, bindings: StaticObject = new Map()): StaticValue {
    if (this.depth === 0) this.lastStep = Math.min(this.steps + MAX_STEPS_PER_VALUE, MAX_STEPS);
    if (!node || this.steps++ > this.lastStep || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const value = this.compute(node, bindings);
    this.depth--;
    return (typeof value === "string" || Array.isArray(value)) && value.length > MAX_LENGTH ? undefined : value;
  }

  /** Returns what a function returns. Any other value is returned unchanged. */
  resultOf(value: StaticValue, values: StaticValue[] = []): StaticValue {
    if (!isClosure(value)) return value;
    const { definition } = value;
    const bindings = new Map(value.bindings);
    const single = definition.childForFieldName("parameter");
    for (const [at, parameter] of (single ? [single] : partsOf(definition.childForFieldName("parameters"))).entries()) {
      const pattern = parameter.childForFieldName("pattern") ?? parameter.childForFieldName("left") ?? parameter;
      const fallback = parameter.childForFieldName("value") ?? parameter.childForFieldName("right");
      if (pattern.type === "rest_pattern") bindings.set(pattern.text.slice("...".length), values.slice(at));
      else bindings.set(pattern.text, at < values.length ? values[at] : this.evaluate(fallback, bindings));
    }
    const body = definition.childForFieldName("body");
    if (body?.type !== "statement_block") return this.evaluate(body, bindings);
    return this.evaluate(partsOf(partsOf(body).find(({ type }) => type === "return_statement"))[0], bindings);
  }

  /** Returns the items of an array or an argument list. */
  itemsOf(list: Node | null, bindings?: StaticObject): StaticValue[] {
    return partsOf(list).flatMap((item) =>
      item.type === "spread_element" ? this.evaluate(partsOf(item)[0], bindings) : [this.evaluate(item, bindings)],
    );
  }

  private compute(node: Node, bindings: StaticObject): StaticValue {
    const field = (name: string): StaticValue => this.evaluate(node.childForFieldName(name), bindings);
    if (FUNCTIONS.has(node.type)) return { definition: node, bindings };
    if (WRAPPERS.test(node.type)) return this.evaluate(partsOf(node)[0], bindings);
    switch (node.type) {
      case "string":
      case "template_string":
        return concatenate(partsOf(node).map((part) => this.evaluate(part, bindings)));
      case "string_fragment":
      case "property_identifier":
        return node.text;
      case "escape_sequence":
        return node.text === "\\\\" ? "/" : node.text.slice(1);
      case "template_substitution":
      case "computed_property_name":
        return this.evaluate(partsOf(node)[0], bindings);
      case "true":
      case "false":
        return node.type === "true";
      case "regex":
        return { regex: node.childForFieldName("pattern")?.text ?? "" };
      case "array":
        return this.itemsOf(node, bindings);
      case "object":
        return this.objectOf(node, bindings);
      case "identifier":
      case "shorthand_property_identifier":
        if (bindings.has(node.text)) return bindings.get(node.text);
        return this.globals.get(node.text) ?? this.evaluate(this.definitionOf(node), bindings);
      case "member_expression": {
        const [object, name] = [field("object"), node.childForFieldName("property")?.text ?? ""];
        if (typeof object === "string") return name === "pathname" || name === "href" ? object : undefined;
        return this.globals.get(node.text) ?? propertyOf(object, name);
      }
      case "ternary_expression":
        return field("consequence") ?? field("alternative");
      case "binary_expression": {
        const operator = node.childForFieldName("operator")?.text;
        if (operator === "+") return concatenate([field("left"), field("right")]);
        if (operator === "&&") return field("right");
        return operator === "||" || operator === "??" ? (field("left") ?? field("right")) : undefined;
      }
      case "new_expression": {
        const [path, base] = this.itemsOf(node.childForFieldName("arguments"), bindings);
        return node.childForFieldName("constructor")?.text === "URL" ? concatenate([base, "/../", path]) : undefined;
      }
      case "call_expression":
        return this.call(node, bindings);
      default:
        return undefined;
    }
  }

  private definitionOf(name: Node): Node | null | undefined {
    for (let node = name.parent; node; node = node.parent) {
      const block = node;
      if (block.type !== "statement_block" && block.type !== "program") continue;
      const declared = getOrCreate(this.declarations, block.id, () => declarationsIn(block));
      if (declared.has(name.text)) return declared.get(name.text);
    }
    return undefined;
  }

  private objectOf(node: Node, bindings: StaticObject): StaticObject {
    const entries = partsOf(node).flatMap((part): [StaticValue, StaticValue][] => {
      if (part.type === "shorthand_property_identifier") return [[part.text, this.evaluate(part, bindings)]];
      if (part.type === "spread_element") return entriesOf(this.evaluate(partsOf(part)[0], bindings));
      const [key, value] = ["key", "value"].map((name) => this.evaluate(part.childForFieldName(name), bindings));
      return [[key, value]];
    });
    return new Map(entries.filter((entry): entry is [string, StaticValue] => typeof entry[0] === "string"));
  }

  private call(node: Node, bindings: StaticObject): StaticValue {
    const callee = node.childForFieldName("function");
    const values = this.itemsOf(node.childForFieldName("arguments"), bindings);
    const own = this.evaluate(callee, bindings);
    if (isClosure(own)) return this.resultOf(own, values);
    const name = (callee?.childForFieldName("property") ?? callee)?.text ?? "";
    if (PASS_THROUGH.test(name)) return values[0];
    if (MERGING.test(name)) return new Map(values.flatMap((value) => entriesOf(this.resultOf(value))));
    if (name === "cwd") return PROJECT_DIR;
    if (name === "dirname") return concatenate([values[0], "/.."]);
    if (name === "toString") return this.evaluate(callee?.childForFieldName("object"), bindings);
    if (name === "join") return joinPath(values);
    if (name !== "resolve") return undefined;
    if (!/^(?:require|import\.meta)\./.test(callee!.text)) return resolvePath(values);
    return typeof values[0] === "string" && values[0].startsWith(".") ? joinPath([CONFIG_DIR, values[0]]) : values[0];
  }
}

export function propertyOf(value: StaticValue, ...keys: string[]): StaticValue {
  return keys.reduce<StaticValue>((object, key) => (object instanceof Map ? object.get(key) : undefined), value);
}

export function entriesOf(value: StaticValue): [string, StaticValue][] {
  return value instanceof Map ? [...value] : [];
}

/** Returns a node's named children, without comments. */
export function partsOf(node: Node | null | undefined): Node[] {
  return node?.namedChildren.filter((child): child is Node => child !== null && child.type !== "comment") ?? [];
}

export function isAnchored(path: string): boolean {
  return path.startsWith(CONFIG_DIR) || path.startsWith(PROJECT_DIR);
}

function isClosure(value: StaticValue): value is Closure {
  return typeof value === "object" && "definition" in value;
}

/** Returns the functions, and the variables' first values, that a block declares. */
function declarationsIn(block: Node): Map<string | undefined, Node | null> {
  const declarations = partsOf(block)
    .map((statement) => statement.childForFieldName("declaration") ?? statement)
    .flatMap((statement) => (/^(?:lexical|variable)_/.test(statement.type) ? partsOf(statement) : [statement]));
  return new Map(
    declarations.map((node) => [
      node.childForFieldName("name")?.text,
      FUNCTIONS.has(node.type) ? node : node.childForFieldName("value"),
    ]),
  );
}

function concatenate(parts: StaticValue[]): string | undefined {
  return parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
}

function joinPath(parts: StaticValue[]): string | undefined {
  return concatenate(parts.flatMap((part, at) => (at === 0 ? [part] : ["/", part])));
}

/** As `path.resolve` does, it starts from the last absolute part, or else from the folder in which the tool runs. */
function resolvePath(parts: StaticValue[]): string | undefined {
  const start = parts.findLastIndex((part) => typeof part === "string" && (isAnchored(part) || part.startsWith("/")));
  return joinPath(start < 0 ? [PROJECT_DIR, ...parts] : parts.slice(start));
}
