/** Reads what one definition says about itself: its name, signature, doc, parameters and visibility. */

import type { Node } from "web-tree-sitter";
import type { Definition, Source, Span } from "./captures.ts";
import { expression, matches } from "./descriptor.ts";
import type { Entity, EntityKind } from "./entity.ts";
import { type Extent, leadsBetween } from "./extent.ts";
import { declarationLine, docText, unquoted } from "./tidy.ts";

type Details = Pick<Entity, "signature" | "doc" | "decorators" | "returnType" | "parameterCount">;

const LONGEST_SIGNATURE = 300;
const LONGEST_VALUE = 120;
const LONGEST_NAME = 120;
const LONGEST_MODIFIERS = 200;
const USUAL_FIELDS = {
  body: "body",
  parameters: "parameters",
  singleParameter: "parameter",
  returnType: "return_type",
};

export function isCallable(kind: string): boolean {
  return kind === "function" || kind === "method";
}

export function nameOf({ name, parts, settings }: Definition, source: Source): string {
  const end = "nameEndsAtBody" in settings ? parts.body?.[0]?.startIndex : (parts["name.end"]?.[0] ?? name).endIndex;
  const written = settings.name ?? plainName(source.text.slice(name.startIndex, end).trimEnd(), source);
  return "path" in settings ? dottedPath(written).split(".").at(-1)! : written;
}

/** A name without its quotes or sigil. */
export function plainName(written: string, { descriptor }: Source): string {
  const name = descriptor.ignoredInName ? written.replace(expression(descriptor.ignoredInName), "") : written;
  return declarationLine(unquoted(name), LONGEST_NAME);
}

/** The dotted path of the `@owner` captures. An owner that is computed, as in `find(x).onload`, gives none. */
export function ownerOf({ name, parts, settings }: Definition, { text, descriptor }: Source): string {
  if ("path" in settings) return dottedPath(textOf(name, text)).split(".").slice(0, -1).join(".");
  if (!parts.owner) return "";
  const path = dottedPath(parts.owner.map((node) => textOf(node, text)).join("."));
  const owner = descriptor.ignoredInOwner ? path.replace(expression(descriptor.ignoredInOwner), "") : path;
  return /[^\p{L}\p{N}_$.-]/u.test(owner) ? "" : owner;
}

/** `*ns::List<T>` gives `ns.List`. */
export function dottedPath(path: string): string {
  let plain = path.slice(0, LONGEST_SIGNATURE);
  for (let previous = ""; plain !== previous; ) {
    previous = plain;
    plain = plain.replace(/(?<=.)(?:<[^<>]*>|\[[^[\]]*\])/g, "");
  }
  return plain.replace(/::|:|\\/g, ".").replace(/^[*&.]+/, "");
}

export function detailsOf(definition: Definition, kind: EntityKind, extent: Extent, source: Source): Details {
  const decorators = extent.leads.filter((lead) => lead.isDecorator);
  const details: Details = {
    signature: signatureOf(definition, kind, extent, source),
    doc: docOf(definition, extent, source),
    decorators: decorators.map(({ node }) => declarationLine(textOf(node, source.text), LONGEST_VALUE)),
  };
  const parameterCount = isCallable(kind) || kind === "macro" ? parameterCountOf(definition, source) : 0;
  if (!isCallable(kind) && parameterCount === 0) return details;
  const [type, ...pieces] = definition.parts.return ?? [];
  const { result, steps } = uncurried(type ?? field(definition, "returnType", source), source);
  const written = result && joined([result, ...pieces], source.text);
  const returned = written ? written.replace(/^(?::|->)/, "") : documentedReturn(extent, source);
  if (returned) details.returnType = declarationLine(returned, LONGEST_VALUE);
  details.parameterCount = parameterCount + steps;
  return details;
}

/** What the definition's own pattern, keywords or name say about its visibility, if anything. */
export function declaredPublic(
  definition: Definition,
  extent: Extent,
  isMember: boolean,
  source: Source,
): boolean | undefined {
  if (definition.settings.exported) return definition.settings.exported === "true";
  const rules = source.descriptor.visibility;
  if (!rules) return undefined;
  const modifiersEnd = Math.min(definition.name.startIndex, extent.modifiersStart + LONGEST_MODIFIERS);
  const modifiers = source.text.slice(extent.modifiersStart, modifiersEnd);
  if (matches(rules.privateModifier, modifiers)) return false;
  if (!isMember && matches(rules.privateTopLevelModifier, modifiers)) return false;
  if (matches(rules.publicModifier, modifiers)) return true;
  if (extent.leads.some(({ node }) => matches(rules.publicDecorator, textOf(node, source.text)))) return true;
  const name = textOf(definition.name, source.text);
  if (matches(rules.privateName, name)) return false;
  return matches(rules.publicName, name) ? true : undefined;
}

function signatureOf(definition: Definition, kind: EntityKind, extent: Extent, source: Source): string {
  const stated = definition.parts.signature?.[0];
  if (stated) return declarationLine(textOf(stated, source.text), LONGEST_VALUE);
  const body = definition.parts.body?.[0] ?? field(definition, "body", source);
  const limit = body || isCallable(kind) ? LONGEST_SIGNATURE : LONGEST_VALUE;
  const end = body && body.startIndex > extent.start ? body.startIndex : extent.end;
  let declaration = "";
  let position = extent.start;
  for (const { isDecorator, node } of leadsBetween(position, end, source)) {
    if (isDecorator) continue;
    declaration += source.text.slice(position, node.startIndex);
    position = node.endIndex;
  }
  return declarationLine(declaration + source.text.slice(position, end), limit).replace(/ ?[{:=;,\\]$/, "");
}

function docOf({ parts }: Definition, { leads }: Extent, { text, descriptor }: Source): string {
  if (parts.doc) return docText(parts.doc.map((node) => textOf(node, text)));
  const comments = leads
    .filter((lead) => !lead.isDecorator && !lead.isDirective)
    .map((lead) => textOf(lead.content ?? lead.node, text));
  if (comments.length === 0) return "";
  const docComments = comments.filter((comment) => matches(descriptor.docComment, comment));
  let doc = docText(docComments.length > 0 ? docComments : comments);
  for (const [markup, plain] of Object.entries(descriptor.docMarkup ?? {})) {
    doc = doc.replace(expression(markup, "gm"), plain).trim();
  }
  return doc;
}

/** A type may be written in pieces, as `const char *` is around a C function's modifiers. */
function joined(pieces: Node[], text: string): string {
  pieces.sort((a, b) => a.startIndex - b.startIndex);
  const isJoined = (node: Node, index: number): boolean =>
    index === 0 || pieces[index - 1]!.endIndex === node.startIndex;
  return pieces.map((node, index) => (isJoined(node, index) ? "" : " ") + textOf(node, text)).join("");
}

function parameterCountOf(definition: Definition, source: Source): number {
  const { parts } = definition;
  const list = parts.parameters?.[0] ?? field(definition, "parameters", source);
  const parameters = parts.parameter ?? list?.namedChildren ?? [field(definition, "singleParameter", source)];
  const ignored = source.descriptor.ignoredParameter;
  const counted = parameters.filter((node) => node && !node.isExtra && !matches(ignored, textOf(node, source.text)));
  const names = source.descriptor.fields?.parameterNames;
  if (!names) return counted.length;
  return counted.reduce((sum, node) => sum + Math.max(1, node!.childrenForFieldName(names).length), 0);
}

/** The type `a -> b -> c` takes two steps to its result. */
function uncurried(type: Node | null, source: Source): { result: Node | null; steps: number } {
  const onward = source.descriptor.curriedTypes;
  let result = type;
  let steps = 0;
  while (result && onward?.[result.type]) {
    if (result.childForFieldName(source.descriptor.fields?.singleParameter ?? USUAL_FIELDS.singleParameter)) steps++;
    result = result.childForFieldName(onward[result.type]!);
  }
  return { result, steps };
}

/** The return type that a comment or a decorator gives, in a language whose declarations have none. */
function documentedReturn({ leads }: Extent, { text, descriptor }: Source): string | undefined {
  if (!descriptor.documentedReturn) return undefined;
  const statement = expression(descriptor.documentedReturn);
  return leads.map(({ node }) => statement.exec(textOf(node, text))?.[1]).find(Boolean);
}

function field({ node, parts }: Definition, part: keyof typeof USUAL_FIELDS, { descriptor }: Source): Node | null {
  return (parts.value?.[0] ?? node).childForFieldName(descriptor.fields?.[part] ?? USUAL_FIELDS[part]);
}

function textOf(node: Span, text: string): string {
  return text.slice(node.startIndex, node.endIndex);
}
