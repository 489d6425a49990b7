/** Gives each definition its scope, and says what it is a member of. */

import type { ParseContext } from "../captures.ts";
import { matchesPattern, type ReferenceRules } from "../descriptor.ts";
import { isCallable } from "../entity.ts";
import { type DefinitionRange, isTypeKind } from "../nesting.ts";
import type { Declaration } from "./expression.ts";
import type { ReferenceMatch } from "./match.ts";
import { enclosingScope, type LexicalScope, type Scopes } from "./scopes.ts";

/** Returns the scopes of definitions, of anonymous functions and of object literals. */
export function lexicalScopes(
  { locals }: ParseContext,
  ranges: DefinitionRange[],
  found: ReferenceMatch[],
): LexicalScope[] {
  const arrows = new Set(found.flatMap(({ arrow }) => arrow?.id ?? []));
  const bodyStarts = new Map(found.flatMap(({ scope, body }) => (body ? [[scope!.id, body.startIndex] as const] : [])));
  const named = new Set(ranges.map(({ valueNodeId }) => valueNodeId));
  const functions = [...locals, ...found.flatMap(({ scope }) => scope ?? [])].filter(({ id }) => !named.has(id));
  const objects = found.flatMap(({ object }) => object ?? []);
  return [
    ...ranges.map(
      ({ start, end, entity, owner, valueNodeId }): LexicalScope => ({
        kind: scopeKind(entity?.kind),
        start,
        end,
        entity,
        owner,
        isArrow: arrows.has(valueNodeId),
        bodyStart: bodyStarts.get(valueNodeId),
      }),
    ),
    ...functions.map((node): LexicalScope => ({ kind: "function", start: node.startIndex, end: node.endIndex })),
    ...objects.map(
      (node): LexicalScope => ({
        kind: "object",
        start: node.startIndex,
        end: node.endIndex,
        object: { op: "object", members: [] },
      }),
    ),
  ];
}

/** Returns a definition's declaration. Also binds a local one in its function, or adds a method to its object. */
export function declare(scope: LexicalScope, scopes: Scopes, rules: ReferenceRules): Declaration {
  const entity = scope.entity!;
  const outer = enclosingScope(scope.parent!, ({ kind, owner }) => kind !== "value" && (kind !== "extension" || owner));
  const declaration: Declaration = {};
  if (isCallable(entity.kind) && rules.getter) {
    declaration.isGetter = [entity.signature, ...entity.decorators].some((text) => matchesPattern(rules.getter, text));
  }
  if (rules.optionalMember) declaration.isOptional = matchesPattern(rules.optionalMember, entity.signature);
  const owned = scope.owner ? scope : outer.kind === "extension" ? outer : undefined;
  const value = { op: "definition", entity } as const;
  if (owned) {
    declaration.owner = scopes.ownerOf(owned);
    declaration.ownerName = owned.owner!.split(".").at(-1);
  } else if (outer.object) {
    outer.object.members.push({ name: entity.name, value });
    if (rules.implicitSelf)
      scopes.bind(outer, entity.name, { from: outer.start, isAlias: true, isDefinition: true, value: () => value });
  } else if (outer.kind !== "function") {
    declaration.container = outer.entity ?? "file";
  } else if (entity.kind !== "method" || rules.implicitSelf || rules.moduleIsType) {
    scopes.bind(outer, entity.name, { from: scope.start, isAlias: true, isDefinition: true, value: () => value });
  }
  return declaration;
}

function scopeKind(kind: string | undefined): LexicalScope["kind"] {
  if (kind === undefined) return "extension";
  if (kind === "module") return "module";
  if (isCallable(kind) || kind === "macro") return "function";
  return isTypeKind(kind) ? "type" : "value";
}
