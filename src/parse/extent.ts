/** Finds where a definition begins and ends: its wrappers, and the comments and decorators that precede it. */

import type { Node } from "web-tree-sitter";
import type { CapturedDefinition, LeadingNode, ParseContext } from "./captures.ts";
import { countWhile } from "./lines.ts";

/** Locates a definition by offsets into the file's text. */
export interface Extent {
  /** The start of the first comment or decorator. */
  fullStart: number;
  /** The start of the declaration itself. */
  start: number;
  end: number;
  /** The start of the keywords, which `export const a = 1, b = 2` shares between its names. */
  modifiersStart: number;
  leadingNodes: LeadingNode[];
}

export function extentOf(definition: CapturedDefinition, context: ParseContext): Extent {
  const { first, last, outermost } = unwrap(definition.node, context.descriptor.wrappers ?? []);
  const nameStart = definition.name.startIndex;
  const from = "wholeLine" in definition.settings ? codeStartOfLine(first, context.text) : first.startIndex;
  const start = skipLeadingNodes(from, nameStart, context);
  const leadingNodes = [...leadingNodesBefore(from, context), ...leadingNodesBetween(from, nameStart, context)].filter(
    (leading) => leading.isDecorator || leading.node.startIndex < start,
  );
  return {
    fullStart: Math.min(leadingNodes[0]?.node.startIndex ?? start, start),
    start,
    end: ownEnd(first, Math.max(last.endIndex, definition.parts.body?.at(-1)?.endIndex ?? 0), start, context),
    modifiersStart: outermost === first ? start : skipLeadingNodes(outermost.startIndex, nameStart, context),
    leadingNodes,
  };
}

/** Returns the outermost comments and decorators that begin in a range. */
export function leadingNodesBetween(from: number, to: number, { leadingNodes }: ParseContext): LeadingNode[] {
  const found: LeadingNode[] = [];
  let covered = from;
  for (let index = firstIndexFrom(from, leadingNodes); index < leadingNodes.length; index++) {
    const leading = leadingNodes[index]!;
    if (leading.node.startIndex >= to) break;
    if (leading.node.startIndex < covered) continue;
    found.push(leading);
    covered = leading.node.endIndex;
  }
  return found;
}

/** A wrapper that holds several definitions gives its start to one that begins on its line, and its end to the last. */
function unwrap(node: Node, wrappers: string[]): { first: Node; last: Node; outermost: Node } {
  let [first, last, outermost] = [node, node, node];
  while (wrappers.length > 0) {
    const wrapper = outermost.parent;
    if (!wrapper || !wrappers.includes(wrapper.type)) break;
    if (isGroupAround(outermost, wrapper)) break;
    const isAlone = wrapper.namedChildCount === 1;
    const isFirst = isAlone || !hasSiblingOfSameType(outermost, "previousNamedSibling");
    const isLast = isAlone || !hasSiblingOfSameType(outermost, "nextNamedSibling");
    const sharesLine = wrapper.startPosition.row === outermost.startPosition.row;
    if (first === outermost && isFirst && (isLast || sharesLine)) first = wrapper;
    if (last === outermost && isLast && first === wrapper) last = wrapper;
    outermost = wrapper;
  }
  return { first, last, outermost };
}

function codeStartOfLine({ startIndex, startPosition }: Node, text: string): number {
  let position = startIndex - startPosition.column;
  while (position < startIndex && isSpace(text, position)) position++;
  return position;
}

/** In `const (` … `)`, each definition has its own lines and comments, even if it is the only one. */
function isGroupAround(node: Node, wrapper: Node): boolean {
  return wrapper.startPosition.row < node.startPosition.row && wrapper.lastChild?.type === ")";
}

function hasSiblingOfSameType(node: Node, direction: "previousNamedSibling" | "nextNamedSibling"): boolean {
  let sibling = node[direction];
  while (sibling?.isExtra) sibling = sibling[direction];
  return sibling?.typeId === node.typeId;
}

/** A block without a closing bracket can swallow the comments of what follows. Their indentation identifies them. */
function ownEnd(first: Node, nodeEnd: number, start: number, { leadingNodes, text }: ParseContext): number {
  let end = trimEnd(nodeEnd, start, text);
  for (let index = firstIndexFrom(end, leadingNodes) - 1; index >= 0; index--) {
    const { node } = leadingNodes[index]!;
    if (node.startIndex <= start || node.endIndex < end || !startsLine(node.startIndex, text)) break;
    if (node.startIndex - text.lastIndexOf("\n", node.startIndex) - 1 > first.startPosition.column) break;
    end = trimEnd(node.startIndex, start, text);
  }
  return end;
}

function skipLeadingNodes(from: number, limit: number, context: ParseContext): number {
  let position = from;
  for (const { node } of leadingNodesBetween(from, limit, context)) {
    if (node.startIndex !== position || node.endIndex > limit) break;
    position = node.endIndex;
    while (position < limit && isSpace(context.text, position)) position++;
  }
  return position;
}

/** A blank line detaches a plain comment from what follows, and a comment after code belongs to that code. */
function leadingNodesBefore(position: number, { leadingNodes, text }: ParseContext): LeadingNode[] {
  const found: LeadingNode[] = [];
  let next = position;
  let previousEnd = trimEnd(next, 0, text);
  for (let index = firstIndexFrom(position, leadingNodes) - 1; index >= 0; index--) {
    const leading = leadingNodes[index]!;
    const { startIndex, endIndex } = leading.node;
    if (endIndex < previousEnd && isInside(leading, leadingNodes[index - 1])) continue;
    if (endIndex < previousEnd || endIndex > next) break;
    if (!leading.isDecorator && !startsLine(startIndex, text)) break;
    const hasBlankLine = text.slice(previousEnd, next).split("\n").length > 2;
    if (hasBlankLine && !leading.isDecorator && !attachesAcrossBlankLine(leading, found, text)) break;
    found.push(leading);
    next = startIndex;
    previousEnd = trimEnd(next, 0, text);
  }
  return found.reverse();
}

/** Some styles leave a blank line under a `/**` block. One that opens the file describes the file. */
function attachesAcrossBlankLine({ node, content }: LeadingNode, nearer: LeadingNode[], text: string): boolean {
  const isDoc = content !== undefined || (node.startIndex > 0 && text.startsWith("/**", node.startIndex));
  return isDoc && nearer.every((leading) => leading.isDecorator);
}

function isInside(inner: LeadingNode, outer: LeadingNode | undefined): boolean {
  return outer !== undefined && outer.node.endIndex >= inner.node.endIndex;
}

function startsLine(position: number, text: string): boolean {
  let before = position - 1;
  while (text[before] === " " || text[before] === "\t") before--;
  return before < 0 || text[before] === "\n";
}

function trimEnd(end: number, start: number, text: string): number {
  let position = end;
  while (position > start && isSpace(text, position - 1)) position--;
  return position;
}

function isSpace(text: string, position: number): boolean {
  return text.charCodeAt(position) <= 32;
}

function firstIndexFrom(position: number, leadingNodes: LeadingNode[]): number {
  return countWhile(leadingNodes, (leading) => leading.node.startIndex < position);
}
