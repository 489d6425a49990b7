/** Reads what one definition says about itself: its name, signature, doc, parameters and visibility. */

import type { Node } from "web-tree-sitter";
import type { CapturedDefinition, NodeRange, ParseContext } from "./captures.ts";
import { compilePattern, matchesPattern } from "./descriptor.ts";
import { collapseToLine, docText, unquoted } from "./display-text.ts";
import { type Entity, type EntityKind, isCallable } from "./entity.ts";
import { type Extent, leadingNodesBetween } from "./extent.ts";
import { selectorOf } from "./selector.ts";

export type EntityDetails = Pick<Entity, "signature" | "doc" | "decorators" | "returnType" | "parameterCount">;

const MAX_SIGNATURE_LENGTH = 300;
const MAX_VALUE_LENGTH = 120;
const MAX_NAME_LENGTH = 120;
const MAX_MODIFIERS_LENGTH = 200;
const DEFAULT_FIELDS = {
  body: "body",
  parameters: "parameters",
  singleParameter: "parameter",
  returnType: "return_type",
};

export function definitionName({ name, parts, settings }: CapturedDefinition, context: ParseContext): string {
  if ("selector" in settings) return selectorOf(name, context.text);
  const end = "nameEndsAtBody" in settings ? parts.body?.[0]?.startIndex : (parts["name.end"]?.[0] ?? name).endIndex;
  const written = settings.name ?? normaliseName(context.text.slice(name.startIndex, end).trimEnd(), context);
  return "path" in settings ? dottedPath(written).split(".").at(-1)! : written;
}

/** Returns a name without its quotes or sigil. */
export function normaliseName(written: string, { descriptor }: ParseContext): string {
  const name = descriptor.ignoredInName ? written.replace(compilePattern(descriptor.ignoredInName), "") : written;
  return collapseToLine(unquoted(name), MAX_NAME_LENGTH);
}

/** Returns the dotted path of the `@owner` captures, or "" when there is none or it is computed: `find(x).onload`. */
export function ownerOf({ name, parts, settings }: CapturedDefinition, { text, descriptor }: ParseContext): string {
  if ("path" in settings) return dottedPath(textOf(name, text)).split(".").slice(0, -1).join(".");
  if (!parts.owner) return "";
  const path = dottedPath(parts.owner.map((node) => textOf(node, text)).join("."));
  const owner = descriptor.ignoredInOwner ? path.replace(compilePattern(descriptor.ignoredInOwner), "") : path;
  return /[^\p{L}\p{N}_$.-]/u.test(owner) ? "" : owner;
}

/** Returns a path with dots and without type arguments or pointers: `*ns::List<T>` gives `ns.List`. */
export function dottedPath(path: string): string {
  let plain = path.slice(0, MAX_SIGNATURE_LENGTH);
  for (let previous = ""; plain !== previous; ) {
    previous = plain;
    plain = plain.replace(/(?<=.)(?:<[^<>]*>|\[[^[\]]*\])/g, "");
  }
  return plain.replace(/::|:|\\/g, ".").replace(/^[*&.]+/, "");
}

export function detailsOf(
  definition: CapturedDefinition,
  kind: EntityKind,
  extent: Extent,
  context: ParseContext,
): EntityDetails {
  const decorators = extent.leadingNodes.filter((leading) => leading.isDecorator);
  const details: EntityDetails = {
    signature: signatureOf(definition, kind, extent, context),
    doc: docOf(definition, extent, context),
    decorators: decorators.map(({ node }) => collapseToLine(textOf(node, context.text), MAX_VALUE_LENGTH)),
  };
  const parameterCount = isCallable(kind) || kind === "macro" ? parameterCountOf(definition, context) : 0;
  if (!isCallable(kind) && parameterCount === 0) return details;
  const [type, ...pieces] = definition.parts.return ?? [];
  const { result, steps } = uncurry(type ?? fieldNode(definition, "returnType", context), context);
  const written = result && joinTypeParts([result, ...pieces], context.text);
  const returned = written ? written.replace(/^(?::|->)/, "") : documentedReturn(extent, context);
  if (returned) details.returnType = collapseToLine(returned, MAX_VALUE_LENGTH);
  details.parameterCount = parameterCount + steps;
  return details;
}

/** Tells whether the definition's own pattern, keywords or name make it public. Returns undefined if none says. */
export function isDeclaredPublic(
  definition: CapturedDefinition,
  extent: Extent,
  isMember: boolean,
  context: ParseContext,
): boolean | undefined {
  if (definition.settings.exported) return definition.settings.exported === "true";
  const rules = context.descriptor.visibility;
  if (!rules) return undefined;
  const modifiersEnd = Math.min(definition.name.startIndex, extent.modifiersStart + MAX_MODIFIERS_LENGTH);
  const modifiers = context.text.slice(extent.modifiersStart, modifiersEnd);
  if (matchesPattern(rules.privateModifier, modifiers)) return false;
  if (!isMember && matchesPattern(rules.privateTopLevelModifier, modifiers)) return false;
  if (matchesPattern(rules.publicModifier, modifiers)) return true;
  if (extent.leadingNodes.some(({ node }) => matchesPattern(rules.publicDecorator, textOf(node, context.text))))
    return true;
  const name = textOf(definition.name, context.text);
  if (matchesPattern(rules.privateName, name)) return false;
  return matchesPattern(rules.publicName, name) ? true : undefined;
}

function signatureOf(definition: CapturedDefinition, kind: EntityKind, extent: Extent, context: ParseContext): string {
  const captured = definition.parts.signature?.[0];
  if (captured) return collapseToLine(textOf(captured, context.text), MAX_VALUE_LENGTH);
  const body = definition.parts.body?.[0] ?? fieldNode(definition, "body", context);
  const limit = body || isCallable(kind) ? MAX_SIGNATURE_LENGTH : MAX_VALUE_LENGTH;
  const lineEnd = "oneLineSignature" in definition.settings ? context.text.indexOf("\n", definition.name.endIndex) : -1;
  const end =
    body && body.startIndex > extent.start ? body.startIndex : lineEnd < 0 ? extent.end : Math.min(lineEnd, extent.end);
  let declaration = "";
  let position = extent.start;
  for (const { isDecorator, node } of leadingNodesBetween(position, end, context)) {
    if (isDecorator) continue;
    declaration += context.text.slice(position, node.startIndex);
    position = node.endIndex;
  }
  return collapseToLine(declaration + context.text.slice(position, end), limit).replace(/ ?[{:=;,\\]$/, "");
}

function docOf({ parts }: CapturedDefinition, { leadingNodes }: Extent, { text, descriptor }: ParseContext): string {
  const comments =
    parts.doc?.map((node) => textOf(node, text)) ??
    leadingNodes
      .filter((leading) => !leading.isDecorator && !leading.isDirective)
      .map((leading) => textOf(leading.content ?? leading.node, text));
  if (comments.length === 0) return "";
  const docComments = comments.filter((comment) => matchesPattern(descriptor.docComment, comment));
  let doc = docText(docComments.length > 0 ? docComments : comments);
  for (const [markup, plain] of Object.entries(descriptor.docMarkup ?? {})) {
    doc = doc.replace(compilePattern(markup, "gm"), plain).trim();
  }
  return doc;
}

/** A type may be written in pieces, as `const char *` is around a C function's modifiers. */
function joinTypeParts(pieces: Node[], text: string): string {
  pieces.sort((a, b) => a.startIndex - b.startIndex);
  const isJoined = (node: Node, index: number): boolean =>
    index === 0 || pieces[index - 1]!.endIndex === node.startIndex;
  return pieces.map((node, index) => (isJoined(node, index) ? "" : " ") + textOf(node, text)).join("");
}

function parameterCountOf(definition: CapturedDefinition, context: ParseContext): number {
  const { parts } = definition;
  const list = parts.parameters?.[0] ?? fieldNode(definition, "parameters", context);
  const parameters = parts.parameter ?? list?.namedChildren ?? [fieldNode(definition, "singleParameter", context)];
  const ignored = context.descriptor.ignoredParameter;
  const counted = parameters.filter(
    (node) => node && !node.isExtra && !matchesPattern(ignored, textOf(node, context.text)),
  );
  const names = context.descriptor.fields?.parameterNames;
  if (!names) return counted.length;
  return counted.reduce((sum, node) => sum + Math.max(1, node!.childrenForFieldName(names).length), 0);
}

/** The type `a -> b -> c` takes two steps to its result. */
function uncurry(type: Node | null, context: ParseContext): { result: Node | null; steps: number } {
  const resultFields = context.descriptor.curriedTypes;
  let result = type;
  let steps = 0;
  while (result && resultFields?.[result.type]) {
    if (result.childForFieldName(context.descriptor.fields?.singleParameter ?? DEFAULT_FIELDS.singleParameter)) steps++;
    result = result.childForFieldName(resultFields[result.type]!);
  }
  return { result, steps };
}

/** Finds the return type that a comment or a decorator gives, in a language whose declarations have none. */
function documentedReturn({ leadingNodes }: Extent, { text, descriptor }: ParseContext): string | undefined {
  if (!descriptor.documentedReturn) return undefined;
  const statement = compilePattern(descriptor.documentedReturn);
  return leadingNodes.map(({ node }) => statement.exec(textOf(node, text))?.[1]).find(Boolean);
}

function fieldNode(
  { node, parts }: CapturedDefinition,
  part: keyof typeof DEFAULT_FIELDS,
  { descriptor }: ParseContext,
): Node | null {
  return (parts.value?.[0] ?? node).childForFieldName(descriptor.fields?.[part] ?? DEFAULT_FIELDS[part]);
}

function textOf(node: NodeRange, text: string): string {
  return text.slice(node.startIndex, node.endIndex);
}
