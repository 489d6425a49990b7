/** Builds and rewrites the expressions of a component and its template. */

import { descriptors } from "../descriptor.ts";
import type { Entity } from "../entity.ts";
import type { Expression, FileReferences } from "../references/expression.ts";
import { Scopes } from "../references/scopes.ts";
import { TypeReader } from "../references/types.ts";

export function named(name: string): Expression {
  return { op: "name", name };
}

export function memberOf(of: Expression | undefined, name: string): Expression {
  return { op: "member", of, name };
}

export function instanceOf(entity: Entity): Expression {
  return { op: "instance", of: { op: "definition", entity } };
}

export function emptyReferences(language: string): FileReferences {
  return { language, package: "", declarations: new Map(), members: [], references: [] };
}

/** Returns a value of a TypeScript type that is written at the top level of a file. */
export function valueOfType(written: string): Expression | undefined {
  const rules = descriptors().get("typescript")!.references!;
  return new TypeReader(new Scopes([], rules), rules).read(written, 0);
}

/** Returns the names that a file defines, imports or destructures at its top level. */
export function topLevelNames({ declarations, members }: FileReferences): Set<string> {
  const defined = [...declarations].filter(([, { container }]) => container === "file").map(([{ name }]) => name);
  return new Set([...defined, ...members.filter(({ container }) => container === "file").map(({ name }) => name)]);
}

/** Returns the definitions that a file has at its top level, by name. */
export function topLevelEntities({ declarations }: FileReferences): Map<string, Entity> {
  return new Map(
    [...declarations].flatMap(([entity, { container }]) => (container === "file" ? [[entity.name, entity]] : [])),
  );
}

/** Returns all that holds expressions in a file, for `replaceExpressions`. */
export function partsOf({ declarations, members, references }: FileReferences): object[] {
  return [...declarations.values(), ...members, ...references];
}

/**
 * Offers `replace` every expression that the holders lead to, once, and changes it in place, since many may share it.
 * What a replacement adds is not offered.
 */
export function replaceExpressions(holders: object[], replace: (found: Expression) => Expression | undefined): void {
  const reached = new Set(holders);
  for (const holder of reached) {
    for (const value of Object.values(holder)) {
      if (typeof value === "object" && value !== null && !("qualifiedName" in value)) reached.add(value);
    }
  }
  for (const each of reached) {
    const replacement = "op" in each && replace(each as Expression);
    if (!replacement) continue;
    for (const key of Object.keys(each)) Reflect.deleteProperty(each, key);
    Object.assign(each, replacement);
  }
}

/** `date-picker` gives `datePicker`. */
export function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** `date-picker` gives `DatePicker`. */
export function pascalCase(name: string): string {
  return camelCase(`-${name}`);
}
