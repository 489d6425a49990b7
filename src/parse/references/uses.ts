/** Records the names that are used without being called. Any name that no other pattern accounts for is one. */

import type { Node } from "web-tree-sitter";
import { unquoted } from "../display-text.ts";
import type { Expression, Reference } from "./expression.ts";
import type { ReferenceMatch } from "./match.ts";
import type { Recorder } from "./recorder.ts";
import { enclosingScope } from "./scopes.ts";

/** Finds names in text that the grammar does not parse, and skips its strings, comments and pasted tokens. */
const RAW_TOKEN =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*[\s\S]*?\*\/|\/\/.*|\w*(?:\s*##\s*\w*)+|\d\w*|([A-Za-z_]\w*)/g;

/** Records a name that a pattern has singled out. With a `@type`, `@value` or `@module`, it is a member of that. */
export function addUsed(recorder: Recorder, { type, value, module, settings }: ReferenceMatch, node: Node): void {
  const [start, end] = [node.startIndex, node.endIndex];
  const kind = (settings.as ?? "value") as Reference["kind"];
  if (recorder.defined.has(start)) return;
  if ("outsideMethods" in settings && recorder.siteAt(start).from?.kind === "method") return;
  const name = settings.name ?? unquoted(recorder.textOf(node).replace(/^:/, "")) + (settings.suffix ?? "");
  if (!settings.name) recorder.claim(end - 1, end);
  recorder.deferReference(kind, end - 1, (): Expression | undefined => {
    if ("ofUnknown" in settings) return { op: "member", of: undefined, name };
    if (module) return { op: "member", of: recorder.moduleOf(module), name };
    if (type || value) return { op: "member", of: type ? recorder.typeOf(type) : recorder.read(value!), name };
    return recorder.values.use(start, end, kind === "function");
  });
}

/** Records that a method of a class without a name overrides the one in `@type`, or else in the type around it. */
export function addOverride(recorder: Recorder, { type }: ReferenceMatch, name: Node): void {
  const { scopes } = recorder;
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
export function addRawText(recorder: Recorder, node: Node): void {
  for (const { 1: name, index } of recorder.textOf(node).matchAll(RAW_TOKEN)) {
    if (name) addName(recorder, node.startIndex + index, node.startIndex + index + name.length, "value");
  }
}

function addName(recorder: Recorder, start: number, end: number, kind: Reference["kind"]): void {
  if (recorder.isClaimed(start, end)) return;
  recorder.claim(end - 1, end);
  const isQualifier = (kind === "value" || kind === "type") && recorder.values.isBeforeSeparator(end);
  recorder.addReference(isQualifier ? "qualifier" : kind, start, recorder.values.use(start, end, false));
}
