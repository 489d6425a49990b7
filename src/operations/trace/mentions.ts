/** Writes the lines that have a name where the graph has no edge. */

import type { Mention, Mentions } from "../../graph/trace/mentions.ts";
import type { IndexView } from "../../index/view.ts";
import { countTokens } from "../../tokens/count.ts";
import { formatNumber, oneLine, pluralise } from "../../util/format.ts";

export interface MentionReport extends Mention {
  /** The part of the line around the name. */
  text: string;
}

export const MENTIONS_TITLE = "Mentions that the graph does not explain";

/** A name with more mentions than this is a common word. It shows a few, and more only for a large budget. */
const MAX_FULL_LIST = 15;
const MIN_NEAREST = 5;
const TOKENS_PER_NEAREST = 200;
/** These reserve room for the mentions beside a tree that could fill the whole budget. */
const MAX_RESERVED_SHARE = 0.35;
const TOKENS_PER_LINE = 35;
const MAX_TEXT_LENGTH = 80;
const MAX_LEAD_LENGTH = 40;

export function tokensForMentions({ found, unread, unreadDocuments = 0 }: Mentions, tokens: number): number {
  if (found.length + unread + unreadDocuments === 0) return 0;
  return Math.min(tokens * MAX_RESERVED_SHARE, (countToShow(found.length, tokens) + 1) * TOKENS_PER_LINE);
}

/** Returns the title, the mentions that fit in `tokens` and a count of the rest, or no lines if there is nothing to say. */
export function formatMentions(
  view: IndexView,
  title: string,
  { found, unread: unreadCode, unreadDocuments = 0 }: Mentions,
  tokens: number,
): { lines: string[]; shown: MentionReport[] } {
  const unread = unreadCode + unreadDocuments;
  if (found.length + unread === 0) return { lines: [], shown: [] };
  const unreadText = unread > 0 ? [`${pluralise(unread, "file")} that may have more went unread`] : [];
  const footer = (rest: Mention[]): string[] => {
    const inCode = rest.filter(({ kind }) => kind === "code").length;
    const files = pluralise(new Set(rest.map(({ path }) => path)).size, "file");
    const count = `…and ${formatNumber(rest.length)} more in ${files}, ${formatNumber(inCode)} of them in code`;
    const parts = [...(rest.length > 0 ? [count] : []), ...unreadText];
    return parts.length > 0 ? [`  ${parts.join("; ")}.`] : [];
  };
  const lines = [`${title}:`];
  const shown: MentionReport[] = [];
  let remaining = tokens - countTokens([...lines, ...footer(found)].join("\n")) - 1;
  let count = 0;
  for (const mention of found.slice(0, countToShow(found.length, tokens))) {
    const { name, path, line, kind } = mention;
    view.cite(path);
    const source = view.lines(path, line, line)[0] ?? "";
    // The name may be part of a secret, which is masked.
    const at = source.indexOf(name);
    const start = at - source.search(/\S/) > MAX_LEAD_LENGTH ? at - MAX_LEAD_LENGTH : 0;
    const text = oneLine(
      start > 0 ? `…${source.slice(start).replace(/^[\uDC00-\uDFFF]/, "")}` : source,
      MAX_TEXT_LENGTH,
    );
    const entry = `  #${path}:${line} ${kind === "code" ? "" : `(${kind}) `}${text}`;
    remaining -= countTokens(entry) + 1;
    if (remaining < 0) break;
    count++;
    if (at < 0) continue;
    lines.push(entry);
    shown.push({ ...mention, text });
  }
  const all = [...lines, ...footer(found.slice(count))];
  return { lines: all.length > 1 ? all : [], shown };
}

function countToShow(total: number, tokens: number): number {
  return total <= MAX_FULL_LIST ? total : Math.max(MIN_NEAREST, Math.floor(tokens / TOKENS_PER_NEAREST));
}
