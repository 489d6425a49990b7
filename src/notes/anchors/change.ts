/** Describes how two versions of some code differ, ignoring formatting. */

import { type CodeToken, significantTokens } from "../../parse/tokens.ts";
import { oneLine, pluralise } from "../../util/format.ts";

const MAX_QUOTE_LENGTH = 90;
/** The number of characters of a long line to show before the first difference. */
const CONTEXT_LENGTH = 30;

/** Returns a description of the first difference, or undefined when only formatting and comments differ. */
export function describeChange(before: string, after: string, language: string): string | undefined {
  if (before === after) return undefined;
  const [old, next] = [significantTokens(before, language), significantTokens(after, language)];
  let start = 0;
  while (start < old.length && old[start]!.text === next[start]?.text) start++;
  if (start === old.length && start === next.length) return undefined;

  const first = start;
  while (start > 0 && !(startsLine(old, start) && startsLine(next, start)) && first - start < CONTEXT_LENGTH) start--;
  let end = 0;
  while (end < Math.min(old.length, next.length) - start && old.at(-1 - end)!.text === next.at(-1 - end)!.text) end++;
  const [removed, added] = [old.slice(start, old.length - end), next.slice(start, next.length - end)];

  const lines = Math.max(linesIn(removed), linesIn(added));
  const more = lines > 1 ? `, the first of ${pluralise(lines, "line")} with or between changes` : "";
  const [oldLine, newLine] = [lineAround(before, old, first), lineAround(after, next, first)];
  if (removed.length === 0 && startsLine(next, start)) return `added ${quote(newLine, "")}${more}`;
  if (added.length === 0 && startsLine(old, start)) return `removed ${quote(oldLine, "")}${more}`;
  if (oldLine === newLine) return `${quote(newLine, "")} changed its indentation or layout${more}`;
  return `${quote(oldLine, newLine)} became ${quote(newLine, oldLine)}${more}`;
}

function startsLine(tokens: CodeToken[], at: number): boolean {
  return tokens[at]?.line !== tokens[at - 1]?.line;
}

function linesIn(tokens: CodeToken[]): number {
  return new Set(tokens.map(({ line }) => line)).size;
}

/** Returns the line of a token, or all the lines of a multi-line string. */
function lineAround(code: string, tokens: CodeToken[], at: number): string {
  const { line, text } = tokens[at] ?? tokens.at(-1) ?? { line: 0, text: "" };
  const lines = code.split("\n").slice(line, line + text.trim().split("\n").length);
  return lines.join("\\n").trim();
}

/** Starts shortly before the first difference from `other`, and keeps spaces, which may be that difference. */
function quote(text: string, other: string): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const shown =
    text.length > MAX_QUOTE_LENGTH && same > CONTEXT_LENGTH ? `…${text.slice(same - CONTEXT_LENGTH)}` : text;
  return `«${shown.length > MAX_QUOTE_LENGTH ? oneLine(shown, MAX_QUOTE_LENGTH) : shown}»`;
}
