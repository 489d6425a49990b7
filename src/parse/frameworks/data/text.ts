/** Searches code as text, which works in every language and inside templates and strings. */

import { commentFinder } from "../../comments.ts";
import { compilePattern } from "../../descriptor.ts";

const MAX_EXPRESSION_LENGTH = 2000;
const TOKEN = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\s(?:\/\/|#\s).*|[-=]?%>|[()[\]{},;\n]/g;
const CONTINUES = /^\s*(?:\??\.|\|\||\?\?)/;

/** Returns a pattern's matches outside comments. In the pattern, `^` and `$` match at each line. */
export function matchesInCode(
  pattern: string,
  { text, language }: { text: string; language: string },
): RegExpExecArray[] {
  const matches = [...text.matchAll(compilePattern(pattern, "gmu"))];
  if (matches.length === 0) return [];
  const isComment = commentFinder(text, language);
  return matches.filter((match) => !isComment(match.index));
}

/** Returns the group `name` of a pattern's first match. */
export function nameIn(pattern: string | undefined, text: string): string | undefined {
  return pattern === undefined ? undefined : compilePattern(pattern).exec(text)?.groups?.name;
}

/** Returns the expression that starts at an offset: up to a comma, a line's end or a bracket that it did not open. */
export function expressionAt(text: string, start: number): string {
  const rest = text.slice(start, start + MAX_EXPRESSION_LENGTH);
  let depth = 0;
  for (const { 0: token, index } of rest.matchAll(TOKEN)) {
    if (/^["'`]/.test(token)) continue;
    if ("([{".includes(token)) depth++;
    else if (depth > 0) depth -= Number(")]}".includes(token));
    else if (token !== "\n" || (rest.slice(0, index).trim() !== "" && !CONTINUES.test(rest.slice(index))))
      return rest.slice(0, index);
  }
  return rest;
}
