/** Reads the object literals with which a script configures a component. */

import type { Node } from "web-tree-sitter";
import { unquoted } from "../display-text.ts";
import type { TextRange } from "./brackets.ts";

/** Returns the value of each property. A method or a shorthand property is its own value. */
export function propertiesOf(object: Node | undefined): Map<string, Node> {
  const properties = new Map<string, Node>();
  for (const child of object?.type === "object" ? childrenOf(object) : []) {
    const key =
      child.type === "shorthand_property_identifier"
        ? child
        : (child.childForFieldName("key") ?? child.childForFieldName("name"));
    if (key) properties.set(unquoted(key.text), child.childForFieldName("value") ?? child);
  }
  return properties;
}

export function childrenOf(node: Node | undefined): Node[] {
  return node?.namedChildren.filter((child) => child !== null) ?? [];
}

/** Returns the range inside a string's quotes, or undefined for any other node. */
export function stringRange(node: Node | undefined): TextRange | undefined {
  const isString = node?.type === "string" || node?.type === "template_string";
  return isString ? { start: node.startIndex + 1, end: node.endIndex - 1 } : undefined;
}

export function stringOf(node: Node | undefined): string | undefined {
  return stringRange(node) && node!.text.slice(1, -1);
}
