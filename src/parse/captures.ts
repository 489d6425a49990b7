/** Sorts a query's matches into definitions and what surrounds them. docs/languages.md explains each capture. */

import type { Node, QueryMatch } from "web-tree-sitter";
import { getOrCreate } from "../util/collections.ts";
import { unwrapDeclarators } from "./declarators.ts";
import type { Descriptor } from "./descriptor.ts";
import type { EntityKind } from "./entity.ts";

/** Holds all that is known about one file. It is valid until the file's syntax tree is freed. */
export interface ParseContext extends Captures {
  text: string;
  descriptor: Descriptor;
  conditionalAt?: (offset: number) => number;
}

/** Holds what the query captured in one file. Each list is in source order. */
export interface Captures {
  definitions: CapturedDefinition[];
  leadingNodes: LeadingNode[];
  /** The regions, such as anonymous functions, whose variables are local. */
  locals: Node[];
  /** The labels such as `private:`. One that names a member holds for that member alone. */
  accessLabels: { start: number; isPublic: boolean; member?: string }[];
  exportedNames: Set<string>;
}

export interface CapturedDefinition {
  /** The kind of entity, or "scope" for a definition that qualifies its members without being an entity. */
  kind: EntityKind | "scope" | "ignored";
  node: Node;
  name: Node;
  parts: Parts;
  settings: Record<string, string | null>;
  patternIndex: number;
}

/** Describes a comment or a decorator, either of which may precede a declaration. */
export interface LeadingNode {
  isDecorator: boolean;
  /** Whether it is skipped like a comment but left out of the doc, as a pragma is. */
  isDirective: boolean;
  node: NodeRange;
  /** The part that holds the words, if that is not the whole node. */
  content?: Node;
}

export type NodeRange = Pick<Node, "startIndex" | "endIndex">;

type Part = (typeof PARTS)[number];
type Parts = Partial<Record<Part, Node[]>>;

const PARTS = ["name.end", "owner", "value", "body", "parameters", "parameter", "return", "doc", "signature"] as const;
const DEFINITION = "definition.";

export function collectCaptures(matches: QueryMatch[], { declarators }: Descriptor): Captures {
  const captures: Captures = {
    definitions: [],
    leadingNodes: [],
    locals: [],
    accessLabels: [],
    exportedNames: new Set(),
  };
  const matchesByName = new Map<number, QueryMatch[]>();
  for (const match of matches) {
    for (const { name, node } of match.captures) {
      if (name !== "name") collectSurrounding(captures, name, node, match);
      else getOrCreate(matchesByName, node.id, () => []).push(match);
    }
  }
  captures.definitions = deduplicate([...matchesByName].flatMap(([id, group]) => mergeMatches(id, group) ?? []));
  if (declarators)
    captures.definitions = captures.definitions.flatMap((each) => unwrapDeclarators(each, declarators) ?? []);
  // A node that is both an entity and a scope has the scope inside the entity.
  captures.definitions.sort(
    (a, b) =>
      a.node.startIndex - b.node.startIndex ||
      b.node.endIndex - a.node.endIndex ||
      Number(a.kind === "scope") - Number(b.kind === "scope"),
  );
  captures.leadingNodes.sort((a, b) => a.node.startIndex - b.node.startIndex);
  captures.locals.sort((a, b) => a.startIndex - b.startIndex);
  captures.accessLabels.sort((a, b) => a.start - b.start);
  return captures;
}

function collectSurrounding(captures: Captures, name: string, node: Node, match: QueryMatch): void {
  if (name === "comment" || name === "decorator" || name === "directive") {
    const content = match.captures.find((capture) => capture.name === "content")?.node;
    captures.leadingNodes.push({ isDecorator: name === "decorator", isDirective: name === "directive", node, content });
  } else if (name === "local") {
    captures.locals.push(node);
  } else if (name === "export") {
    captures.exportedNames.add(node.text);
  } else if (name === "access.public" || name === "access.private") {
    const member = match.captures.find((capture) => capture.name === "member")?.node.text;
    captures.accessLabels.push({ start: node.startIndex, isPublic: name === "access.public", member });
  }
}

/** Of the matches that share a name, the earliest pattern defines it, and those that define nothing add details. */
function mergeMatches(nameId: number, group: QueryMatch[]): CapturedDefinition | undefined {
  if (group.length > 1) group.sort((a, b) => a.patternIndex - b.patternIndex);
  const defining = group.find((match) => match.captures.some(isDefining));
  if (!defining) return undefined;
  const whole = defining.captures.find(isDefining)!;
  const definition: CapturedDefinition = {
    kind: whole.name.slice(DEFINITION.length) as CapturedDefinition["kind"],
    node: whole.node,
    name: defining.captures.find(({ name, node }) => name === "name" && node.id === nameId)!.node,
    parts: {},
    settings: {},
    patternIndex: defining.patternIndex,
  };
  for (const match of group) {
    if (match === defining || !match.captures.some(isDefining)) addDetails(definition, match);
  }
  return definition.kind === "ignored" ? undefined : definition;
}

function isDefining(capture: { name: string }): boolean {
  return capture.name.startsWith(DEFINITION);
}

function addDetails({ parts, settings }: CapturedDefinition, match: QueryMatch): void {
  Object.assign(settings, match.setProperties);
  for (const { name, node } of match.captures) {
    if (PARTS.includes(name as Part)) parts[name as Part] = [...(parts[name as Part] ?? []), node];
  }
}

/** `const a = function b() {}` defines `a` alone, and a node with several possible names takes its best. */
function deduplicate(definitions: CapturedDefinition[]): CapturedDefinition[] {
  const values = new Set(definitions.map(({ parts }) => parts.value?.[0]?.id));
  const alternatives = definitions.filter(({ settings }) => "alternative" in settings);
  const best = new Map(
    alternatives.sort((a, b) => b.patternIndex - a.patternIndex).map((each) => [each.node.id, each]),
  );
  return definitions
    .filter((each) => !("alternative" in each.settings) || best.get(each.node.id) === each)
    .filter(({ node, parts }) => parts.value !== undefined || !values.has(node.id));
}
