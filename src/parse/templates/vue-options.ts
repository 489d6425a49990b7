/** Reads Vue's Options API, in which `this` and the template see the members of several objects as one instance. */

import type { Node } from "web-tree-sitter";
import { baseName } from "../../util/paths.ts";
import {
  BASE_MEMBER,
  type Expression,
  type FileReferences,
  type Member,
  WILDCARD_MEMBER,
} from "../references/expression.ts";
import { memberOf, named, partsOf, pascalCase, replaceExpressions, valueOfType } from "./expressions.ts";
import { childrenOf, propertiesOf, stringOf } from "./literals.ts";
import { type LookupKind, lookup, register } from "./lookups.ts";

type ObjectExpression = Expression & { op: "object" };

/** Names the export that holds the instance of a file's default export. No import can spell it. */
export const INSTANCE_EXPORT = "the instance";

/** Matches the scripts outside components that may hold a mixin, a component or a store. */
const HAS_OPTIONS = /\b(?:methods|computed|actions|getters|mutations)\s*(?::\s*[\w<>, ]*)?=?\s*\{|\bdefineComponent\(/;
const GROUPS = ["methods", "computed", "filters"];
const STORE_GROUPS = ["actions", "getters", "mutations"];
const DEFAULT_EXPORT = /\bexport\s+default\s+(?:[\w$.]+\s*\(\s*)?(?=\{)|@(?:Component|Options)\(\s*(?=\{)/g;
const GLOBAL = /\.(component|directive|filter)\(\s*["']([\w-]+)["']\s*,\s*(?=(.{0,200}))/g;
const IMPORTED = /^[\w$\s({:]*(?:\)\s*=>\s*)?\b(?:import|require)\(\s*(?:\/\*.*?\*\/\s*)?["']([^"']+)["']/;
const PROPS = /\bdefineProps([<(])\s*(?:([\w$.]+)|\[([^\]]*))?/;
const STORE_MAPPER = /^(?:\.\.\.)?map(?:Actions|State|Getters|Mutations)\(/;
/** These lead to an instance that only the running application knows. */
const OTHER_INSTANCE = /^\$(?:root|parent)$/;

export function readVueOptions(
  text: string,
  file: FileReferences,
  nodes: () => Map<number, Node>,
  isComponent: boolean,
): void {
  for (const [, kind, name, source] of text.matchAll(GLOBAL)) {
    const value = registeredValue(source!);
    if (value && kind === "filter") register(file, "member", name!, value);
    else if (value) register(file, kind as "component" | "directive", pascalCase(name!), value);
  }
  if (isComponent) declareProps(text, file, nodes);
  else if (!HAS_OPTIONS.test(text)) return;
  const exported = [...text.matchAll(DEFAULT_EXPORT)].map((match) => match.index + match[0].length);
  const instances = new Map<Expression | undefined, ObjectExpression>();
  const ownNames = new Map<Expression | undefined, Set<string>>();
  for (const [offset, options] of file.objects ?? []) {
    if (!isComponent) registerFunctions(file, "member", membersIn(options, GROUPS));
    registerFunctions(file, "store", membersIn(options, STORE_GROUPS));
    const isExported = exported.includes(offset);
    if (!isExported && !groupIn(options, "methods") && !groupIn(options, "computed")) continue;
    const properties = propertiesOf(nodes().get(offset));
    const instance = instanceFrom(options, properties, file);
    for (const handler of namedHandlers(properties.get("watch"))) {
      const target = memberOf(instance, stringOf(handler)!);
      file.references.push({ kind: "value", target, line: handler.startPosition.row + 1 });
    }
    const groups = [...GROUPS, "watch"].flatMap((name) => groupIn(options, name) ?? []);
    const accessors = membersIn(options, ["computed", "watch"]).flatMap(({ value }) =>
      value?.op === "object" ? value : [],
    );
    for (const receiver of [options, ...groups, ...accessors]) instances.set(receiver, instance);
    // Outside a component, an object with `methods` may be anything, so its own members stay in reach.
    if (!isComponent) ownNames.set(options, new Set(options.members.map(({ name }) => name)));
    options.members.push({ name: WILDCARD_MEMBER, value: instance });
    if (isExported) file.members.push({ container: "exports", name: INSTANCE_EXPORT, value: instance });
  }
  for (const [{ name }, { value }] of file.declarations)
    if (STORE_GROUPS.includes(name) && value?.op === "object") registerFunctions(file, "store", value.members);
  if (instances.size === 0) return;
  replaceExpressions(partsOf(file), (found) => {
    if (found.op !== "member" || ownNames.get(found.of)?.has(found.name)) return undefined;
    return instances.has(found.of) ? { ...found, of: instances.get(found.of) } : undefined;
  });
  const all = new Set<Expression>(instances.values());
  file.references = withInstanceMembers(file.references, (receiver) => all.has(receiver));
}

/** Sends a use of a computed property to its accessors, and one of an unknown member to the mixins. */
export function withInstanceMembers(
  references: FileReferences["references"],
  isInstance: (receiver: Expression) => boolean,
): FileReferences["references"] {
  return references.flatMap((reference) => {
    const { target } = reference;
    if (target.op !== "member" || !target.of) return reference;
    const { of, name } = target;
    if (OTHER_INSTANCE.test("name" in of ? of.name : "")) return { ...reference, target: lookup("member", name) };
    if (!isInstance(of)) return reference;
    const own = of.op === "object" ? of.members.filter((member) => member.name === name) : [];
    if (own.length > 1)
      return own.flatMap(({ value }) => (value?.op === "definition" ? { ...reference, target: value } : []));
    return own.length > 0 ? reference : { ...reference, target: lookup("member", name, of) };
  });
}

/** Returns the strings by which watchers name their methods. */
function namedHandlers(watch: Node | undefined): Node[] {
  const handlers = [...propertiesOf(watch).values()].map((each) => propertiesOf(each).get("handler") ?? each);
  return handlers.filter((each) => stringOf(each));
}

function instanceFrom(
  options: ObjectExpression,
  properties: Map<string, Node>,
  file: FileReferences,
): ObjectExpression {
  const members = membersIn(options, GROUPS).flatMap(({ name, value }) =>
    value?.op === "object" ? value.members.map((accessor) => ({ name, value: accessor.value })) : { name, value },
  );
  const add = (name: string, value: Expression | undefined): void => void members.push({ name, value });
  const props = properties.get("props");
  const state = returnedObject(properties.get("data"));
  const names = [...propertiesOf(props).keys(), ...childrenOf(props).flatMap((each) => stringOf(each) ?? [])];
  for (const { name, value } of options.members) {
    if (name === "data" || name === "setup") add(WILDCARD_MEMBER, { op: "result", of: value });
    if (name === "extends" || (GROUPS.includes(name) && value?.op !== "object")) add(WILDCARD_MEMBER, value);
  }
  for (const name of names) add(name, undefined);
  const known = file.objects?.get(state?.startIndex ?? -1)?.members ?? [];
  for (const name of propertiesOf(state).keys()) add(name, known.find((each) => each.name === name)?.value);
  for (const mixin of childrenOf(properties.get("mixins")).reverse()) add(WILDCARD_MEMBER, registeredValue(mixin.text));
  for (const group of GROUPS.flatMap((name) => properties.get(name) ?? [])) {
    for (const node of [group, ...childrenOf(group)])
      if (STORE_MAPPER.test(node.text)) members.push(...mappedMembers(node, file));
  }
  for (const [name, value] of propertiesOf(properties.get("components")))
    add(`component ${pascalCase(name)}`, registeredValue(value.text));
  for (const { name, value } of membersIn(options, ["directives"])) add(`directive ${pascalCase(name)}`, value);
  return { op: "object", members };
}

/** Returns what `mapActions` and the like take from a store: Pinia's, which is named, or else any of Vuex's. */
function mappedMembers(call: Node, file: FileReferences): Member[] {
  const passed = childrenOf(call.descendantsOfType("arguments")[0] ?? undefined);
  const [first, last] = [passed[0], passed.at(-1)];
  const inStore = (name: string): Expression =>
    first?.type === "identifier"
      ? memberOf({ op: "result", of: named(first.text) }, name)
      : lookup("store", baseName(name));
  const listed = childrenOf(last).flatMap((each) => stringOf(each) ?? []);
  const renamed = [...propertiesOf(last)].filter(([, node]) => stringOf(node));
  return [
    ...listed.map((name) => ({ name, value: inStore(name) })),
    ...renamed.map(([name, node]) => ({ name, value: inStore(stringOf(node)!) })),
    ...(file.objects?.get(last?.startIndex ?? -1)?.members ?? []),
  ];
}

function returnedObject(method: Node | undefined): Node | undefined {
  const statements = childrenOf(method?.childForFieldName("body") ?? undefined);
  const returned = statements.find(({ type }) => type === "return_statement") ?? method;
  return returned?.descendantsOfType("object")[0] ?? undefined;
}

function registerFunctions(file: FileReferences, kind: LookupKind, members: Member[]): void {
  for (const { name, value } of members) if (value?.op === "definition") register(file, kind, name, value);
}

/** Puts the props of `<script setup>` in scope, with their types where they have any. */
function declareProps(text: string, file: FileReferences, nodes: () => Map<number, Node>): void {
  const match = PROPS.exec(text);
  if (!match) return;
  const [head, bracket, type, list] = match;
  const offset = match.index + head.length;
  const add = (name: string, value?: Expression): void => {
    // A prop that is called `default` would be taken for the default export.
    if (name !== "default" && name !== BASE_MEMBER) file.members.push({ container: "file", name, value });
  };
  if (bracket === "(") {
    for (const name of list?.match(/[\w$]+/g) ?? propertiesOf(nodes().get(offset)).keys()) add(name);
    return;
  }
  const declared = file.members.filter(({ container }) => typeof container === "object" && container.name === type);
  // A prop hides an automatic import of its name, even if its type is none of the project's.
  for (const { name, value } of type ? declared : (file.objects?.get(offset)?.members ?? [])) add(name, value);
  if (type) add(WILDCARD_MEMBER, valueOfType(type));
}

/** Returns what a name, or a lazy import, stands for. */
function registeredValue(source: string): Expression | undefined {
  const path = IMPORTED.exec(source)?.[1];
  if (path) return memberOf({ op: "module", name: path }, "default");
  const name = /^[\w$]+(?=\s*(?:\)|$))/.exec(source)?.[0];
  return name === undefined ? undefined : named(name);
}

function groupIn(options: ObjectExpression, name: string): ObjectExpression | undefined {
  const value = options.members.find((member) => member.name === name)?.value;
  return value?.op === "object" ? value : undefined;
}

function membersIn(options: ObjectExpression, groups: string[]): Member[] {
  return groups.flatMap((name) => groupIn(options, name)?.members ?? []);
}
