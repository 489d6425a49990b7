/** Records the names that are used without being called. Any name that no other pattern accounts for is one. */

import type { Node } from "web-tree-sitter";
import { compilePattern } from "../descriptor.ts";
import type { Expression, Reference } from "./expression.ts";
import type { ReferenceMatch } from "./match.ts";
import type { Recorder } from "./recorder.ts";
import { enclosingScope } from "./scopes.ts";

/** Finds names in text that the grammar does not parse, and skips its strings, comments and pasted tokens. */
const RAW_TOKEN =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*[\s\S]*?\*\/|\/\/.*|\w*(?:\s*##\s*\w*)+|\d\w*|(?<name>[A-Za-z_]\w*)/dg;

/** Records a name that a pattern has singled out. With a `@type`, `@value` or `@module`, it is a member of that. */
export function addUsed(recorder: Recorder, { type, value, module, settings }: ReferenceMatch, node: Node): void {
  const [start, end] = [node.startIndex, node.endIndex];
  const kind = (settings.as ?? "value") as Reference["kind"];
  if (recorder.defined.has(start) && kind !== "call") return;
  if ("outsideMethods" in settings && recorder.siteAt(start).from?.kind === "method") return;
  const name = recorder.nameOf(node, settings);
  if (!settings.name) recorder.claim(end - 1, end);
  recorder.deferReference(kind, end - 1, (): Expression | undefined => {
    if ("ofUnknown" in settings) return { op: "member", of: undefined, name };
    if (module && "whole" in settings) return recorder.moduleOf(module);
    if (module) return { op: "member", of: recorder.moduleOf(module), name };
    if (type || value) return { op: "member", of: type ? recorder.typeOf(type) : recorder.read(value!), name };
    if ("unqualified" in settings)
      return recorder.scopes.resolveName(name, start, kind === "function" ? "method" : "use");
    return recorder.values.use(start, end, kind === "function");
  });
}

/** Records that a method of a class without a name overrides the one in `@type`, or else in the type around it. */
export function addOverride(recorder: Recorder, { type }: ReferenceMatch, name: Node): void {
  const { scopes } = recorder;
  if (!recorder.defined.has(name.startIndex)) return;
  recorder.deferReference("override", name.startIndex, () => ({
    op: "member",
    of: type
      ? recorder.typeOf(type)
      : scopes.self(enclosingScope(scopes.at(name.startIndex), ({ kind }) => kind === "type")),
    name: recorder.textOf(name),
  }));
}

/** Records an identifier, unless it is accounted for. Call it after every other pattern. */
export function addIdentifier(recorder: Recorder, node: Node, kind: Reference["kind"] = "value"): void {
  addName(recorder, node.startIndex, recorder.values.endOfName(node), kind);
}

/** Records each name in text that has no syntax tree, such as the body of a C macro. */
export function addRawText(recorder: Recorder, node: Node, settings: ReferenceMatch["settings"]): void {
  const kind = (settings.as ?? "value") as Reference["kind"];
  const token = settings.token ? compilePattern(settings.token, "dg") : RAW_TOKEN;
  for (const { groups, indices } of recorder.textOf(node).matchAll(token)) {
    const { name, owner } = groups!;
    if (!name) continue;
    const start = node.startIndex + indices!.groups!.name![0];
    if (owner) {
      const of: Expression = { op: "unknown", name: owner + (settings.suffix ?? "") };
      recorder.addReference(kind, start, { op: "member", of, name });
    } else if ("unqualified" in settings) {
      recorder.addReference(kind, start, recorder.scopes.resolveName(name, start, "method"));
    } else {
      addName(recorder, start, start + name.length, kind);
    }
  }
}

function addName(recorder: Recorder, start: number, end: number, kind: Reference["kind"]): void {
  if (recorder.isClaimed(start, end)) return;
  recorder.claim(end - 1, end);
  const isQualifier = (kind === "value" || kind === "type") && recorder.values.isBeforeSeparator(end);
  recorder.addReference(isQualifier ? "qualifier" : kind, start, recorder.values.use(start, end, false));
}
