/** Finds a name inside what wraps it, such as `find` in `*List<T>::find(int key)`, and reads each declarator. */

import type { Node } from "web-tree-sitter";
import type { CapturedDefinition } from "./captures.ts";
import type { DescriptorField } from "./descriptor.ts";

type Declarators = DescriptorField<"declarators">;

/** Returns the definition with its innermost name, or undefined when it is `onlyCallable` and has no parameters. */
export function unwrapDeclarators(
  definition: CapturedDefinition,
  declarators: Declarators,
): CapturedDefinition | undefined {
  const { name, owners, parameters, pointers } = descend(definition.name, declarators);
  const { kind, settings } = definition;
  if (!parameters && "onlyCallable" in settings) return undefined;
  if (name === definition.name) return definition;

  const parts = { ...definition.parts };
  if (owners.length > 0) parts.owner = owners;
  if (parameters) parts.parameters = [parameters];
  parts.return = parameters && pointers && parts.return && [...parts.return, ...pointers];
  if (!parameters || kind !== "variable") return { ...definition, name, parts };
  // In a function, `Lock guard(mutex);` is far more often an object than a prototype.
  return { ...definition, kind: "function", name, parts, settings: { ...settings, unlessLocal: null } };
}

interface Unwrapped {
  name: Node;
  owners: Node[];
  /** The parameter list, if the name is a function's: `(*handler)(int)` is a pointer. */
  parameters?: Node;
  /** The `*` and `&` that belong to the return type. It is undefined when that type is itself a function's. */
  pointers?: Node[];
}

function descend(outermost: Node, declarators: Declarators): Unwrapped {
  const found: Unwrapped = { name: outermost, owners: [], pointers: [] };
  for (;;) {
    const node = found.name;
    const rule = declarators[node.type];
    const inner = rule && childOf(node, rule.inner);
    if (!rule || !inner) return found;
    const owner = childOf(node, rule.owner);
    if (owner) found.owners.push(owner);
    if (rule.isPointer) {
      if (found.parameters) found.pointers = undefined;
      found.pointers?.push(node.firstChild!);
      found.parameters = undefined;
    }
    found.parameters = childOf(node, rule.parameters) ?? found.parameters;
    found.name = inner;
  }
}

function childOf(node: Node, child: string | number | undefined): Node | null {
  if (child === undefined) return null;
  if (typeof child === "string") return node.childForFieldName(child);
  return node.namedChild(child < 0 ? node.namedChildCount + child : child);
}
