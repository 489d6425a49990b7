/** Outlines plain text. Titles that are underlined, as in reStructuredText, or marked as in AsciiDoc are headings. */

import { blocksOf } from "../../parse/chunking/blocks.ts";
import { plainTitle } from "../../parse/readers/restructuredtext.ts";
import { MOST_SECTIONS, type Outline, type OutlineHeading } from "../outline.ts";

const LONGEST_HEADING = 600;
/** An underline may be shorter than its title if it is at least this long. */
const SURE_UNDERLINE = 4;

export function outlineText(text: string): Outline {
  const markup = /^= \S/m.test(text.slice(0, LONGEST_HEADING)) ? "asciidoc" : "text";
  const headings: OutlineHeading[] = [];
  // Each style of underline takes the next level when it first appears.
  const styles: string[] = [];
  for (const { kind, start, end } of blocksOf(text, { start: 0, end: text.length }, markup)) {
    if (kind !== "heading" || end - start > LONGEST_HEADING) continue;
    const lines = text.slice(start, end).trimEnd().split("\n");
    const title = plainTitle((lines.at(-2) ?? lines[0]!.replace(/^=+/, "")).trim());
    const last = lines.at(-1)!;
    if (!/[\p{L}\p{N}]/u.test(title) || last.length < Math.min(title.length, SURE_UNDERLINE)) continue;
    const style = `${last[0]}${lines.length}`;
    if (!styles.includes(style)) styles.push(style);
    const level = lines.length === 1 ? last.indexOf(" ") : styles.indexOf(style) + 1;
    if (headings.push({ start, end, level, title }) >= MOST_SECTIONS) break;
  }
  return { text, headings, blocksIn: (span) => blocksOf(text, span, markup), plain: plainText };
}

/** Directives, fields and attributes are not prose, and give an empty string. */
function plainText(markup: string): string {
  if (/^(?:\.\. |:[\w -]{1,40}:(?!`)|\[|\/\/|\w{1,20}::)/.test(markup)) return "";
  return plainTitle(markup.replace(/\s<[^<>]{1,500}>(?=`)|(?<=`)__?|https?:\/\/\S+|\*\*/g, ""));
}
