/** Outlines plain text. Titles that are underlined, as in reStructuredText, or marked as in AsciiDoc are headings. */

import { scanBlocks } from "../../parse/chunking/blocks.ts";
import { MIN_UNDERLINE_LENGTH, plainRstTitle } from "../../parse/readers/restructuredtext.ts";
import { MAX_SECTIONS, type Outline, type OutlineHeading } from "../outline.ts";

const MAX_HEADING_LENGTH = 600;

export function outlineText(text: string): Outline {
  const markup = /^= \S/m.test(text.slice(0, MAX_HEADING_LENGTH)) ? "asciidoc" : "text";
  const headings: OutlineHeading[] = [];
  // Each style of underline takes the next level when it first appears.
  const styles: string[] = [];
  for (const { kind, start, end } of scanBlocks(text, { start: 0, end: text.length }, markup)) {
    if (kind !== "heading" || end - start > MAX_HEADING_LENGTH) continue;
    const lines = text.slice(start, end).trimEnd().split("\n");
    const title = plainRstTitle((lines.at(-2) ?? lines[0]!.replace(/^=+/, "")).trim());
    const last = lines.at(-1)!;
    if (!/[\p{L}\p{N}]/u.test(title) || last.length < Math.min(title.length, MIN_UNDERLINE_LENGTH)) continue;
    const style = `${last[0]}${lines.length}`;
    if (!styles.includes(style)) styles.push(style);
    const level = lines.length === 1 ? last.indexOf(" ") : styles.indexOf(style) + 1;
    if (headings.push({ start, end, level, title }) >= MAX_SECTIONS) break;
  }
  return { text, headings, blocksIn: (span) => scanBlocks(text, span, markup), stripMarkup: stripTextMarkup };
}

/** Directives, fields and attributes are not prose, and give an empty string. */
function stripTextMarkup(markup: string): string {
  if (/^(?:\.\. |:[\w -]{1,40}:(?!`)|\[|\/\/|\w{1,20}::)/.test(markup)) return "";
  return plainRstTitle(markup.replace(/\s<[^<>]{1,500}>(?=`)|(?<=`)__?|https?:\/\/\S+|\*\*/g, ""));
}
