/** Replaces the syntax that a grammar cannot read with something simpler. Every offset and line stays the same. */

import type { LeadingNode } from "./captures.ts";
import { compilePattern, type Descriptor, type DescriptorField } from "./descriptor.ts";
import { blankConditionals, conditionalFinder } from "./preprocessor.ts";

export interface RewrittenSource {
  /** The text that queries and entities read: the original, less the preprocessor's conditionals. */
  text: string;
  /** The text that the grammar reads. */
  parserInput: string;
  /** The decorators and comments that the grammar does not see. */
  hidden: LeadingNode[];
  /** Numbers the `#if` around an offset, in a language with a preprocessor. */
  conditionalAt?: (offset: number) => number;
}

/** Applies each rewrite in turn, to what the one before it left. */
export function rewriteSource(original: string, { rewrites = [], preprocessor }: Descriptor): RewrittenSource {
  const hidden: LeadingNode[] = [];
  const text = preprocessor ? blankConditionals(original) : original;
  const parserInput = rewrites.reduce((current, rewrite) => applyRewrite(current, rewrite, hidden), text);
  return { text, parserInput, hidden, conditionalAt: preprocessor ? conditionalFinder(original) : undefined };
}

/** Adds the hidden nodes to the leading nodes that the query found, apart from those in comments. */
export function withHiddenNodes(leadingNodes: LeadingNode[], hiddenNodes: LeadingNode[]): LeadingNode[] {
  if (hiddenNodes.length === 0) return leadingNodes;
  const hidden = new Set(hiddenNodes);
  let covered = 0;
  return [...leadingNodes, ...hidden]
    .sort((a, b) => a.node.startIndex - b.node.startIndex)
    .filter((leading) => {
      if (hidden.has(leading) && leading.node.startIndex < covered) return false;
      covered = Math.max(covered, leading.node.endIndex);
      return true;
    });
}

function applyRewrite(text: string, rewrite: DescriptorField<"rewrites">[number], hidden: LeadingNode[]): string {
  let result = "";
  let position = 0;
  for (const match of text.matchAll(compilePattern(rewrite.pattern, "dgmu"))) {
    const target = match.indices![1];
    if (!target) continue;
    const [start, end] = target;
    result += text.slice(position, start) + overwrite(text.slice(start, end), rewrite.replacement);
    position = end;
    if (rewrite.decorator || rewrite.comment)
      hidden.push({ isDecorator: !rewrite.comment, isDirective: false, node: { startIndex: start, endIndex: end } });
  }
  return result + text.slice(position);
}

function overwrite(original: string, replacement: string): string {
  const filled = replacement.padEnd(original.length, replacement.at(-1));
  return original.replace(/[^\n]+/g, (line, at: number) => filled.slice(at, at + line.length));
}
