/** Turns a document's headings into nested sections, whatever its format. */

import { collapseToLine } from "../display-text.ts";
import type { Entity } from "../entity.ts";
import { plainEntity } from "../reader.ts";

/** Describes a heading that a reader found. Rows count from 0. */
export interface SectionHeading {
  level: number;
  title: string;
  row: number;
  /** The row on which the heading begins, if that is above its title. */
  leadRow?: number;
  /** The section's first paragraph. */
  paragraph: string;
}

const MAX_TITLE_LENGTH = 120;
const MAX_PARAGRAPH_LENGTH = 600;

/** Returns a section for each heading. It runs to the next of its own level or above, and so includes subsections. */
export function buildSectionEntities(headings: SectionHeading[], lines: string[], language: string): Entity[] {
  const sections: Entity[] = [];
  const open: { level: number; position: number }[] = [];
  const close = (level: number, nextRow: number): void => {
    while (open.length > 0 && open.at(-1)!.level >= level) {
      const section = sections[open.pop()!.position]!;
      section.endLine = nextRow;
      while (section.endLine > section.startLine && lines[section.endLine - 1]!.trim() === "") section.endLine--;
    }
  };
  for (const { level, title, row, leadRow = row, paragraph } of headings) {
    const name = collapseToLine(title, MAX_TITLE_LENGTH);
    if (name === "") continue;
    close(level, leadRow);
    const parent = open.at(-1)?.position;
    open.push({ level, position: sections.length });
    sections.push(
      plainEntity({
        kind: "section",
        name,
        qualifiedName: parent === undefined ? name : `${sections[parent]!.qualifiedName} > ${name}`,
        signature: collapseToLine(lines[row]!, MAX_TITLE_LENGTH),
        doc: collapseToLine(paragraph, MAX_PARAGRAPH_LENGTH),
        language,
        parent,
        leadLine: leadRow + 1,
        startLine: row + 1,
        endLine: row + 1,
      }),
    );
  }
  close(Number.NEGATIVE_INFINITY, lines.length);
  return sections;
}

/** Returns the first block in a range that starts like a sentence, unlike a directive or indented text, or else "". */
export function firstParagraph(lines: string[], from: number, to: number): string {
  for (let row = from; row < to; row++) {
    const startsBlock = row === from || lines[row - 1]!.trim() === "";
    if (!startsBlock || !/^(?![a-z]+::)(?:[`*_"]{0,2}|:[\w:]+:`~?)[\p{L}\p{N}]/u.test(lines[row]!)) continue;
    let end = row;
    while (end < to && lines[end]!.trim() !== "") end++;
    return lines.slice(row, end).join(" ");
  }
  return "";
}
