/** Reads a name that is written in parts between its arguments, as Objective-C's `add:count:` is. */

import type { Node } from "web-tree-sitter";

const COLON = /\s*:/y;

/** Joins `first` and its later siblings of the same type that a colon follows. A name without a colon stays as it is. */
export function selectorOf(first: Node, text: string): string {
  let selector = "";
  for (const node of first.parent?.namedChildren ?? []) {
    if (node?.typeId !== first.typeId || node.startIndex < first.startIndex) continue;
    COLON.lastIndex = node.endIndex;
    if (COLON.test(text)) selector += `${text.slice(node.startIndex, node.endIndex)}:`;
  }
  return selector || text.slice(first.startIndex, first.endIndex);
}
