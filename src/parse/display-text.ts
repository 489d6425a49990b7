/** Formats source text for display: docs without their markers, and declarations on one line. */

import { truncate } from "../util/format.ts";

const BLOCK_MARKERS: [opening: RegExp, closing: RegExp][] = [
  [/^\/\*[*!]?<?/, /\*\/$/],
  [/^<!--/, /-->$/],
  [/^<#/, /#>$/],
  [/^\{-\s?[|^]?/, /-\}$/],
  [/^--\[=*\[/, /\]={0,9}\]$/],
  [/^=begin\b/, /=end$/],
  [/^(?:~?[a-zA-Z]{1,2})?(?:"""|''')/, /(?:"""|''')$/],
  [/^(?:~?[a-zA-Z]{1,2})?["']/, /["']$/],
];
const LINE_MARKER = /^[ \t]*(?:\/\/[/!]*<?|#:(?!\S)|#+|--+(?: ?[|^])?|;+)/gm;
const LEADING_STARS = /^[ \t]*\*+(?= |$)/gm;
const SEPARATOR_LINE = /^[-=*#/~_+ ]{4,}$/;

/** Joins comments or docstrings into plain text. */
export function docText(comments: string[]): string {
  const lines = comments.flatMap((comment) => stripMarkers(comment.trim()).split("\n"));
  return lines
    .map((line) => line.trim())
    .filter((line) => !SEPARATOR_LINE.test(line))
    .join("\n")
    .trim();
}

/** Collapses white space, and cuts what is longer than `maxLength`. */
export function collapseToLine(text: string, maxLength: number): string {
  // Indentation may make up most of the text, but there is no need to process a whole table of data.
  const line = text
    .slice(0, maxLength * 8)
    .replace(/\s+/g, (space) => (space.includes("\n") ? "\n" : " "))
    .replace(/(?<=[([<])\n|,?\n(?=[)\]>])/g, "")
    .replaceAll("\n", " ")
    .trim();
  if (line.length <= maxLength && text.length <= maxLength * 8) return line;
  return `${truncate(line, maxLength - 1).trimEnd()}…`;
}

export function unquoted(text: string): string {
  return /^(["'`]).*\1$/s.test(text) && text.length > 2 ? text.slice(1, -1) : text;
}

function stripMarkers(comment: string): string {
  const markers = BLOCK_MARKERS.find(([opening]) => opening.test(comment));
  if (!markers) return comment.replace(LINE_MARKER, "");
  const inside = comment.replace(markers[1], "").replace(markers[0], "");
  return comment.startsWith("/*") ? inside.replace(LEADING_STARS, "") : inside;
}
