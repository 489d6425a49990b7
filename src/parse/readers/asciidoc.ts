/** Reads AsciiDoc's sections. */

import type { ReaderResult } from "../reader.ts";
import { buildSectionEntities, firstParagraph, type SectionHeading } from "./sections.ts";

const BLOCK_DELIMITER = /^(?:[-.=*_+/]{4,80}$|\|={3,80}$|```)/;

export function readAsciidoc(text: string, language: string): ReaderResult {
  const lines = text.split("\n").map((line) => line.trimEnd());
  const headings: SectionHeading[] = [];
  let openBlock: string | undefined;
  lines.forEach((line, row) => {
    if (openBlock !== undefined) {
      if (line === openBlock) openBlock = undefined;
      return;
    }
    openBlock = BLOCK_DELIMITER.exec(line)?.[0];
    const level = /^={1,6}(?= )/.exec(line)?.[0].length;
    if (level) headings.push({ level, title: line.slice(level).replaceAll("`", ""), row, paragraph: "" });
  });
  headings.forEach((heading, at) => {
    heading.paragraph = firstParagraph(lines, heading.row + 1, headings[at + 1]?.row ?? lines.length);
  });
  return { entities: buildSectionEntities(headings, lines, language) };
}
