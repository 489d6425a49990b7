/** Formats a brief's names and lists as Markdown. */

import { oneLine } from "../util/format.ts";

/** Formats a name, a path or a command as inline code. */
export function code(text: string): string {
  return `\`${oneLine(text, 160).replaceAll("`", "'")}\``;
}

/** Formats the distinct items as "a, b and 3 more". */
export function formatList(items: string[], maxItems: number): string {
  const distinct = [...new Set(items)].map((item) => oneLine(item, 200));
  const rest = distinct.length - maxItems;
  return distinct.slice(0, maxItems).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Returns a labelled line of a list, or undefined when there are no items. */
export function bullet(label: string, items: string[], maxItems: number): string | undefined {
  return items.length === 0 ? undefined : `- ${label}: ${formatList(items, maxItems)}`;
}
