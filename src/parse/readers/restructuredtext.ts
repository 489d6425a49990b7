/** Reads reStructuredText's sections. */

import type { ReaderResult } from "../reader.ts";
import { buildSectionEntities, firstParagraph, type SectionHeading } from "./sections.ts";

/** An underline may be shorter than its title if it is at least this long. */
export const MIN_UNDERLINE_LENGTH = 4;

export function readRestructuredText(text: string, language: string): ReaderResult {
  const lines = text.split("\n").map((line) => line.trimEnd());
  // The format has no fixed levels: each style of adornment takes the next level when it first appears.
  const styles: string[] = [];
  const headings: SectionHeading[] = [];
  for (let row = 0; row + 1 < lines.length; row++) {
    const [title, underline] = [lines[row]!, lines[row + 1]!];
    if (title === "" || !isAdornment(underline) || isAdornment(title)) continue;
    const hasOverline = lines[row - 1] === underline && headings.at(-1)?.row !== row - 2;
    const leadRow = hasOverline ? row - 1 : row;
    const standsAlone = !lines[leadRow - 1] || headings.at(-1)?.row === leadRow - 2;
    if (!standsAlone || (!hasOverline && /^\s/.test(title))) continue;
    if (underline.length < Math.min(title.length, MIN_UNDERLINE_LENGTH)) continue;
    const style = underline.slice(0, 1).repeat(hasOverline ? 2 : 1);
    if (!styles.includes(style)) styles.push(style);
    headings.push({ level: styles.indexOf(style), title: plainRstTitle(title), row, leadRow, paragraph: "" });
  }
  headings.forEach((heading, at) => {
    heading.paragraph = firstParagraph(lines, heading.row + 2, headings[at + 1]?.leadRow ?? lines.length);
  });
  return { entities: buildSectionEntities(headings, lines, language) };
}

function isAdornment(line: string): boolean {
  return line.length > 1 && /^[!-/:-@[-`{-~]/.test(line) && line === line[0]!.repeat(line.length);
}

/** Returns a heading's words, without roles or backquotes. */
export function plainRstTitle(title: string): string {
  return title.replace(/:[\w:]{1,30}:`~?|`/g, "");
}
