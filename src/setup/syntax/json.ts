/** Edits JSON with comments. The library's `modify` would reformat neighbouring lines and drop their comments. */

import { createScanner, getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import type { JsonObject } from "../../util/collections.ts";
import { type ConfigSyntax, withValue } from "./syntax.ts";

export const json: ConfigSyntax = {
  parse(text: string): JsonObject {
    const root = treeOf(text);
    return root === undefined ? {} : getNodeValue(root);
  },

  set(text: string, path: string[], value: unknown, newline: string): string {
    let node = treeOf(text);
    if (node === undefined) return json.set(`${text.replace(/.$/, `$&${newline}`)}{}${newline}`, path, value, newline);
    const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
    const print = (printed: unknown, indent: string): string =>
      Array.isArray(printed)
        ? `[${printed.map((item) => JSON.stringify(item)).join(", ")}]`
        : JSON.stringify(printed, undefined, step).replaceAll("\n", newline + indent);

    for (const [depth, key] of path.entries()) {
      const property = propertyOf(node, key);
      if (property === undefined) {
        const indent = indentAt(text, node.offset) + step;
        const added = `${JSON.stringify(key)}: ${print(withValue(undefined, path.slice(depth + 1), value), indent)}`;
        return append(text, node, newline + indent + added, newline);
      }
      node = property.children![1]!;
    }
    return text.slice(0, node.offset) + print(value, indentAt(text, node.offset)) + text.slice(endOf(node));
  },

  remove(text: string, path: string[]): string {
    const object = path.slice(0, -1).reduce((node, key) => propertyOf(node, key)!.children![1]!, treeOf(text)!);
    const property = propertyOf(object, path.at(-1)!)!;
    const previous = object.children![object.children!.indexOf(property) - 1];
    const comma = commaAfter(text, property) ?? (previous && commaAfter(text, previous));
    const piece = (from: number, to: number): string =>
      comma !== undefined && comma >= from && comma < to
        ? text.slice(from, comma) + text.slice(comma + 1, to)
        : text.slice(from, to);
    const before = piece(object.offset, property.offset);
    const after = piece(endOf(property), endOf(object));
    // When more follows on its line, the line break before it may be what ends a comment.
    const rest = /^[ \t]*\r?\n/.test(after) ? before.trimEnd() + after : before + after.trimStart();
    return text.slice(0, object.offset) + rest.replace(/^\{\s+\}$/, "{}") + text.slice(endOf(object));
  },
};

function treeOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error)
    throw new Error(`${printParseErrorCode(error.error)} on line ${text.slice(0, error.offset).split("\n").length}`);
  if (root !== undefined && root.type !== "object") throw new Error("it does not hold an object");
  return root;
}

/** Of two with one name, the clients read the last. */
function propertyOf(object: Node, key: string): Node | undefined {
  return object.children?.findLast((property) => property.children?.[0]?.value === key);
}

/** Appends after any comment that ends the object, with a trailing comma if the last property has one. */
function append(text: string, object: Node, line: string, newline: string): string {
  const last = object.children?.at(-1);
  const close = endOf(object) - 1;
  const at = text.slice(0, close).trimEnd().length;
  const ending = text.slice(at, close).includes("\n")
    ? text.slice(at)
    : newline + indentAt(text, object.offset) + text.slice(close);
  if (last === undefined) return text.slice(0, at) + line + ending;
  if (commaAfter(text, last) !== undefined) return `${text.slice(0, at)}${line},${ending}`;
  return `${text.slice(0, endOf(last))},${text.slice(endOf(last), at)}${line}${ending}`;
}

function commaAfter(text: string, property: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(property));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))![0];
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}
