/** Puts back into a parsed file what an edit has taken out, so that the resolver can show what still leads there. */

import type { Entity } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import {
  BASE_MEMBER,
  type Expression,
  type FileReferences,
  type Member,
  WILDCARD_MEMBER,
} from "../../parse/references/expression.ts";
import { groupBy } from "../../util/collections.ts";

export interface ParsedCode {
  entities: Entity[];
  references: FileReferences;
}

export interface Restoration {
  /** The committed positions of the definitions that were appended to the present ones, in that order. */
  origins: number[];
  /** The names of the imports, exports and other members that were put back too, and are no definitions. */
  members: string[];
  /** Those of them that are fields of a type which is still there, with that type's present position. */
  fields: { name: string; type: number }[];
}

const MAX_OBJECT_DEPTH = 10;
/** Rules out the members that stand for wildcards, accessors and marks. */
const FIELD_NAME = /^[\p{L}\p{N}_$#@]+$/u;

/** Adds to `present` the definitions and members that only `committed` has. Both are changed in place. */
export function restoreRemoved(
  committed: ParsedCode,
  present: ParsedCode,
  counterparts: (number | undefined)[],
): Restoration {
  const survivors = new Map<unknown, Entity>();
  for (const [origin, position] of counterparts.entries())
    if (position !== undefined) survivors.set(committed.entities[origin], present.entities[position]!);
  const { declarations, members } = present.references;
  redirect([[...committed.references.declarations.values()], committed.references.members], survivors);

  const membersOf = groupBy(members, ({ container }): unknown => container);
  const definitionsOf = groupBy(present.entities, (entity): unknown => declarations.get(entity)?.container);
  const origins = [...counterparts.keys()].filter((origin) => counterparts[origin] === undefined);
  const appendedAt = new Map(origins.map((origin, at) => [origin, present.entities.length + at]));
  for (const origin of origins) {
    const entity = committed.entities[origin]!;
    const declaration = committed.references.declarations.get(entity) ?? {};
    const parent =
      entity.parent === undefined ? undefined : (counterparts[entity.parent] ?? appendedAt.get(entity.parent));
    // A name that is now imported or assigned is still there, and must not lead to its former definition.
    const isReplaced = membersOf.get(declaration.container)?.some(({ name }) => name === entity.name);
    declarations.set(entity, isReplaced ? {} : declaration);
    present.entities.push(Object.assign(entity, { parent }));
  }

  const lost: string[] = [];
  const restoreInto = (now: Member[], member: Member, defined: Entity[], depth: number): boolean => {
    const isWildcard = member.name === WILDCARD_MEMBER;
    const same = now.find(
      ({ name, value }) => name === member.name && (!isWildcard || isSameSource(value, member.value)),
    );
    if (same) restoreObject(member.value, same.value, depth + 1);
    const isLost = !same && member.name !== BASE_MEMBER && !defined.some(({ name }) => name === member.name);
    if (isLost) lost.push(member.name);
    return isLost;
  };
  const restoreObject = (before: Expression | undefined, now: Expression | undefined, depth = 0): void => {
    if (before?.op !== "object" || now?.op !== "object" || depth > MAX_OBJECT_DEPTH) return;
    now.members = now.members.concat(before.members.filter((member) => restoreInto(now.members, member, [], depth)));
  };
  for (const [entity, declaration] of committed.references.declarations)
    if (survivors.has(entity)) restoreObject(declaration.value, declarations.get(survivors.get(entity)!)?.value);
  const fields = new Map<string, Restoration["fields"][number]>();
  for (const member of committed.references.members) {
    const { container } = member;
    const defined =
      container === "exports"
        ? definitionsOf.get("file")?.filter(({ exported }) => exported)
        : definitionsOf.get(container);
    const lostBefore = lost.length;
    if (restoreInto(membersOf.get(container) ?? [], member, defined ?? [], 0)) members.push(member);
    // An enumerator that needs no qualifier is a member of the file, and stands for its enum.
    const owner = container === "file" && member.value?.op === "definition" ? member.value.entity : container;
    const type =
      lost.length > lostBefore && typeof owner === "object" && isTypeKind(owner.kind)
        ? counterparts.find((at) => present.entities[at ?? -1] === owner)
        : undefined;
    if (type === undefined) continue;
    // An alias's fields are those of the object type that is its base.
    for (const name of member.name === BASE_MEMBER ? lost.slice(lostBefore) : [member.name])
      if (FIELD_NAME.test(name) && (member.name === BASE_MEMBER || lost.at(-1) === name))
        fields.set(`${type} ${name}`, { name, type });
  }
  return { origins, members: lost, fields: [...fields.values()] };
}

function isSameSource(left: Expression | undefined, right: Expression | undefined): boolean {
  if (left?.op === "member" && right?.op === "member")
    return left.name === right.name && isSameSource(left.of, right.of);
  const nameOf = (value: Expression | undefined): string | undefined =>
    value && "name" in value ? value.name : undefined;
  return left?.op === right?.op && nameOf(left) === nameOf(right);
}

/** Replaces the keys of `replacements` wherever the data holds them. The data may have cycles. */
function redirect(data: object, replacements: Map<unknown, Entity>): void {
  const holders = new Set([data]);
  for (const holder of holders) {
    for (const [key, value] of Object.entries(holder)) {
      if (replacements.has(value)) Object.assign(holder, { [key]: replacements.get(value) });
      else if (typeof value === "object" && value !== null) holders.add(value);
    }
  }
}
