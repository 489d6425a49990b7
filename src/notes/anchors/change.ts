/** Describes how two versions of some code differ, ignoring formatting. */

import { oneLine, pluralise } from "../../util/format.ts";
import { meaningfulTokens, type Token } from "./tokens.ts";

const QUOTED_LENGTH = 90;
/** The number of characters of a long line to show before the first difference. */
const LEAD_LENGTH = 30;

/** Returns a description of the first difference, or undefined when only formatting and comments differ. */
export function describeChange(before: string, after: string, language: string): string | undefined {
  if (before === after) return undefined;
  const [old, now] = [meaningfulTokens(before, language), meaningfulTokens(after, language)];
  let start = 0;
  while (start < old.length && old[start]!.text === now[start]?.text) start++;
  if (start === old.length && start === now.length) return undefined;

  const first = start;
  while (start > 0 && !(startsLine(old, start) && startsLine(now, start)) && first - start < LEAD_LENGTH) start--;
  let end = 0;
  while (end < Math.min(old.length, now.length) - start && old.at(-1 - end)!.text === now.at(-1 - end)!.text) end++;
  const [removed, added] = [old.slice(start, old.length - end), now.slice(start, now.length - end)];

  const lines = Math.max(linesIn(removed), linesIn(added));
  const more = lines > 1 ? `, the first of ${pluralise(lines, "line")} with or between changes` : "";
  const [was, is] = [lineAround(before, old, first), lineAround(after, now, first)];
  if (removed.length === 0 && startsLine(now, start)) return `added ${quoted(is, "")}${more}`;
  if (added.length === 0 && startsLine(old, start)) return `removed ${quoted(was, "")}${more}`;
  if (was === is) return `${quoted(is, "")} changed its indentation or layout${more}`;
  return `${quoted(was, is)} became ${quoted(is, was)}${more}`;
}

function startsLine(tokens: Token[], at: number): boolean {
  return tokens[at]?.line !== tokens[at - 1]?.line;
}

function linesIn(tokens: Token[]): number {
  return new Set(tokens.map(({ line }) => line)).size;
}

/** Returns the line of a token, or all the lines of a multi-line string. */
function lineAround(code: string, tokens: Token[], at: number): string {
  const { line, text } = tokens[at] ?? tokens.at(-1) ?? { line: 0, text: "" };
  const lines = code.split("\n").slice(line, line + text.trim().split("\n").length);
  return lines.join("\\n").trim();
}

/** Starts shortly before the first difference from `other`, and keeps spaces, which may be that difference. */
function quoted(text: string, other: string): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const shown = text.length > QUOTED_LENGTH && same > LEAD_LENGTH ? `…${text.slice(same - LEAD_LENGTH)}` : text;
  return `«${shown.length > QUOTED_LENGTH ? oneLine(shown, QUOTED_LENGTH) : shown}»`;
}
