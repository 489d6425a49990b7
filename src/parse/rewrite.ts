/** Shows a grammar something simpler in place of the syntax that it cannot read. Every offset and line stays put. */

import type { Lead, Span } from "./captures.ts";
import { type Descriptor, type DescriptorField, expression } from "./descriptor.ts";
import { withoutConditionals } from "./preprocessor.ts";

export interface Rewritten {
  /** What queries and entities read: the true text, less the preprocessor's conditionals. */
  text: string;
  /** What the grammar reads. */
  shown: string;
  /** Decorators that the grammar does not see. */
  decorators: Span[];
}

/** Applies each rewrite in turn, to what the one before it left. */
export function rewritten(original: string, { rewrites = [], preprocessor }: Descriptor): Rewritten {
  const decorators: Span[] = [];
  const text = preprocessor ? withoutConditionals(original) : original;
  const shown = rewrites.reduce((current, rewrite) => applyRewrite(current, rewrite, decorators), text);
  return { text, shown, decorators };
}

/** Adds the hidden decorators to the leads that the query found, apart from mere mentions in comments. */
export function withHiddenDecorators(leads: Lead[], decorators: Span[]): Lead[] {
  if (decorators.length === 0) return leads;
  const hidden = new Set(decorators.map((node): Lead => ({ isDecorator: true, isDirective: false, node })));
  let covered = 0;
  return [...leads, ...hidden]
    .sort((a, b) => a.node.startIndex - b.node.startIndex)
    .filter((lead) => {
      if (hidden.has(lead) && lead.node.startIndex < covered) return false;
      covered = Math.max(covered, lead.node.endIndex);
      return true;
    });
}

function applyRewrite(text: string, rewrite: DescriptorField<"rewrites">[number], decorators: Span[]): string {
  let result = "";
  let position = 0;
  for (const match of text.matchAll(expression(rewrite.pattern, "dgmu"))) {
    const target = match.indices![1];
    if (!target) continue;
    const [start, end] = target;
    result += text.slice(position, start) + overwritten(text.slice(start, end), rewrite.replacement);
    position = end;
    if (rewrite.decorator) decorators.push({ startIndex: start, endIndex: end });
  }
  return result + text.slice(position);
}

function overwritten(original: string, replacement: string): string {
  const filled = replacement.padEnd(original.length, replacement.at(-1));
  return original.replace(/[^\n]+/g, (line, at: number) => filled.slice(at, at + line.length));
}
