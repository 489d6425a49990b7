/** Holds what Vue's, Svelte's and Astro's single-file components share. */

import type { Expression, FileReferences } from "../references/expression.ts";
import { emptyReferences, partsOf, replaceExpressions, topLevelEntities, valueOfType } from "./expressions.ts";

/** Matches the functions that make a reactive value, which a template reads as the value itself. */
const REACTIVE = /^(?:ref|shallowRef|reactive|computed|toRef|defineModel|\$state|\$derived|\$props|\$bindable)$/;
const WRAPPED_TYPE = /=\s*([\w$]+)(?:\.\w+)?(?:<(.+)>\(|\(new ([\w$.]+))/;

/** Returns a component's references. Unless it exports a named value, the file itself is what others render. */
export function asComponent(script = emptyReferences("javascript")): FileReferences {
  script.members = script.members.filter(
    ({ container, name, value }) => container !== "exports" || name !== "default" || value?.op === "name",
  );
  // These functions are external, but what they return has the project's members.
  replaceExpressions(partsOf(script), (found) =>
    found.op === "result" && found.of?.op === "name" && REACTIVE.test(found.of.name)
      ? { op: "unknown", name: "" }
      : undefined,
  );
  for (const [name, { signature }] of topLevelEntities(script)) {
    const [, wrapper = "", argument, constructed] = WRAPPED_TYPE.exec(signature) ?? [];
    if (REACTIVE.test(wrapper)) setHeldValue(script, name, valueOfType(argument ?? constructed!));
  }
  return script;
}

/** Says what a top-level variable holds. Vue's scripts reach that through `.value`, and its templates directly. */
export function setHeldValue(script: FileReferences, name: string, value: Expression | undefined): void {
  const entity = topLevelEntities(script).get(name);
  if (!entity || !value || (entity.kind !== "variable" && entity.kind !== "constant")) return;
  script.declarations.get(entity)!.value = value;
  script.members.push({ container: entity, name: "value", value });
}

/** Returns the language that reads a template's expressions: its script's, without JSX. */
export function expressionLanguage({ language }: FileReferences): string {
  return language === "tsx" ? "typescript" : language;
}
