/** Reads what Angular's decorators and functions say of a file's classes. */

import type { Node } from "web-tree-sitter";
import type { Entity } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { Expression, FileReferences } from "../references/expression.ts";
import { instanceOf, memberOf, valueOfType } from "./expressions.ts";
import { childrenOf, propertiesOf, stringOf, stringRange } from "./literals.ts";
import { lookup, register, VIEW_MEMBER } from "./lookups.ts";
import { parseSelectors } from "./selectors.ts";

/** Describes a template that is written in a class's decorator. */
export interface InlineTemplate {
  text: string;
  host: Entity;
  firstLine: number;
}

const DECORATOR = /@(Component|Directive|Pipe)\(\s*(?=\{)/g;
const INJECTED = /=\s*inject(?:<(.+)>)?\(\s*([\w$.]+)/;
const SIGNAL =
  /=\s*(?:signal|computed|linkedSignal|toSignal|input|model|(?:view|content)Child)(?:\.required)?(?:<(.+?)>)?\((?:new ([\w$.]+)|([A-Z][\w$]*)\))?/;
const BINDABLE_DECORATOR = /^@(?:Input|Output)\((?:\s*["'`]([^"'`]+))?/;
const BINDABLE_FUNCTION = /=\s*(?:input|model|output|outputFromObservable)(?:\.required)?[<(]/;
const ALIAS = /\balias:\s*["'`]([^"'`]+)/;

export function readAngularClasses(
  text: string,
  file: FileReferences,
  nodes: () => Map<number, Node>,
): InlineTemplate[] {
  if (!text.includes("@angular/core")) return [];
  for (const entity of file.declarations.keys()) readMember(file, entity);
  const lineAt = lineFinder(text);
  const classes = [...file.declarations.keys()].filter(({ kind }) => kind === "class");
  return [...text.matchAll(DECORATOR)].flatMap((match) => {
    const line = lineAt(match.index);
    const host = classes.findLast(({ leadLine, startLine }) => leadLine <= line && line <= startLine);
    if (!host) return [];
    const properties = propertiesOf(nodes().get(match.index + match[0].length));
    registerClass(file, host, properties, lineAt);
    if (match[1] === "Component") file.members.push({ container: host, name: VIEW_MEMBER, value: undefined });
    const range = stringRange(properties.get("template"));
    const templates = range ? [{ text: text.slice(range.start, range.end), host, firstLine: lineAt(range.start) }] : [];
    // A host binding is written as it would be on an element.
    for (const [name, node] of propertiesOf(properties.get("host"))) {
      const source = /^[[(]/.test(name) && stringOf(node)?.replaceAll('"', "'");
      if (source)
        templates.push({
          text: `<ng-host ${name[0] === "(" ? "(.)" : "[.]"}="${source}">`,
          host,
          firstLine: lineAt(node.startIndex),
        });
    }
    return templates;
  });
}

function registerClass(
  file: FileReferences,
  host: Entity,
  properties: Map<string, Node>,
  lineAt: (offset: number) => number,
): void {
  const type: Expression = { op: "definition", entity: host };
  const [selector, pipe, exportAs, url] = ["selector", "name", "exportAs", "templateUrl"].map((key) =>
    stringOf(properties.get(key)),
  );
  for (const { key, text } of parseSelectors(selector ?? "")) register(file, "selector", key, type, text);
  for (const name of exportAs?.split(",") ?? []) register(file, "exportAs", name.trim(), type);
  if (pipe) register(file, "pipe", pipe, memberOf(instanceOf(host), "transform"));
  for (const node of [...childrenOf(properties.get("inputs")), ...childrenOf(properties.get("outputs"))]) {
    const [name, alias = name] = stringOf(node)?.split(/\s*:\s*/) ?? [];
    if (name) file.members.push({ container: host, name: `input ${alias}`, value: memberOf(instanceOf(host), name) });
  }
  if (!url) return;
  register(file, "host", url.slice(url.lastIndexOf("/") + 1), instanceOf(host), url);
  const line = lineAt(properties.get("templateUrl")!.startIndex);
  file.references.push({ kind: "call", from: host, target: lookup("file", url), line });
}

function readMember(file: FileReferences, entity: Entity): void {
  const declaration = file.declarations.get(entity)!;
  const { container } = declaration;
  if (typeof container !== "object") return;
  const signature = entity.kind === "property" ? entity.signature : "";
  const [injected, signal] = [INJECTED.exec(signature), SIGNAL.exec(signature)];
  if (injected) declaration.value = valueOfType(injected[1] ?? injected[2]!);
  if (signal) declaration.value = { op: "function", of: valueOfType(signal[1] ?? signal[2] ?? signal[3] ?? "") };
  const decorator = entity.decorators.map((each) => BINDABLE_DECORATOR.exec(each)).find(Boolean);
  if (!decorator && !BINDABLE_FUNCTION.test(signature)) return;
  const name = decorator?.[1] ?? ALIAS.exec(decorator?.input ?? signature)?.[1] ?? entity.name;
  file.members.push({ container, name: `input ${name}`, value: { op: "definition", entity } });
}
