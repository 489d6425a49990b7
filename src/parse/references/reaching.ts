/** Finds the assignments whose value a variable may hold where it is read. */

import type { Node } from "web-tree-sitter";
import type { Binding } from "./scopes.ts";

/** Says where an assignment stands in the flow of control. */
export interface Flow {
  /** Up to this offset, the code after it runs only if it has run. */
  certainUntil: number;
  /** Where each loop around it starts. */
  loops: number[];
}

const MAX_BINDINGS = 12;

/** Reads the flow around an assignment's variable. A conditional one, such as `a ||= b`, is certain nowhere. */
export function flowAt(variable: Node, loopNodes: string[], isConditional: boolean): Flow {
  const statement = variable.parent?.parent;
  const block = statement?.type === "expression_statement" ? statement.parent : statement;
  const loops: number[] = [];
  for (let node = block; node; node = node.parent) if (loopNodes.includes(node.type)) loops.push(node.startIndex);
  return { certainUntil: isConditional ? 0 : (block?.endIndex ?? Infinity), loops };
}

/** Returns the binding at `latest`, and then the others that may hold at the offset. A closure may run after any. */
export function reachingBindings(bindings: Binding[], latest: number, offset: number, runsLater: boolean): Binding[] {
  if (bindings.length === 1) return bindings;
  let first = latest;
  while (first > 0 && latest - first < MAX_BINDINGS && (bindings[first]!.flow?.().certainUntil ?? Infinity) < offset)
    first--;
  const comesAround = ({ flow }: Binding): boolean =>
    flow !== undefined && (runsLater || flow().loops.some((start) => bindings[first]!.from < start && start <= offset));
  const later = bindings.slice(latest + 1, latest + MAX_BINDINGS).filter(comesAround);
  return [...bindings.slice(first, latest + 1).reverse(), ...later];
}
