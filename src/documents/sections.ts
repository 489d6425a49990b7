/** Nests a document's headings into sections, and finds the text and the links of each. */

import { type TextSpan, trimSpan } from "../parse/chunking/span.ts";
import { countWhile } from "../parse/lines.ts";
import { oneLine } from "../util/format.ts";
import type { CrossReference, DocumentSection } from "./document.ts";
import { MAX_SECTIONS, type Outline } from "./outline.ts";

export type OutlineSection = TextSpan & Pick<DocumentSection, "title" | "headings" | "parent">;

/** Covers a run of text that belongs to one section and to none of its subsections. */
export interface SectionSpan extends TextSpan {
  section?: number;
}

export const MAX_TITLE_LENGTH = 120;

/** Returns the nested sections, and spans that cover the whole text with no gap. */
export function buildSections({ text, headings }: Outline): { sections: OutlineSection[]; spans: SectionSpan[] } {
  const sections: OutlineSection[] = [];
  const spans: SectionSpan[] = [];
  const open: { position: number; level: number; sectionEnd: number }[] = [];
  let covered = 0;
  const cover = (end: number): void => {
    if (end > covered) spans.push({ start: covered, end, section: open.at(-1)?.position });
    covered = end;
  };
  const close = (level: number, offset: number): void => {
    for (let last = open.at(-1); last && (last.level >= level || last.sectionEnd <= offset); last = open.at(-1)) {
      cover(Math.min(offset, last.sectionEnd));
      const section = sections[open.pop()!.position]!;
      section.end = trimSpan(text, { start: section.start, end: covered }).end;
    }
  };
  let lastHeadingEnd = 0;
  for (const { level, start, end, sectionEnd = text.length, ...heading } of headings.slice(0, MAX_SECTIONS)) {
    const title = oneLine(heading.title.slice(0, 10 * MAX_TITLE_LENGTH), MAX_TITLE_LENGTH);
    if (title === "") continue;
    close(level, start);
    // A heading with no text of its own would make an empty chunk, so it goes with its first subsection.
    if (/[\p{L}\p{N}]/u.test(text.slice(Math.max(covered, lastHeadingEnd), start))) cover(start);
    const parent = open.at(-1)?.position;
    open.push({ position: sections.length, level, sectionEnd });
    sections.push({ title, headings: [...(sections[parent ?? -1]?.headings ?? []), title], parent, start, end });
    lastHeadingEnd = end;
  }
  close(Number.NEGATIVE_INFINITY, text.length);
  cover(text.length);
  return { sections, spans };
}

/** Returns one reference for each pair of sections that a link joins. A link may name an anchor or a heading. */
export function findCrossReferences({ links = [], anchors }: Outline, sections: OutlineSection[]): CrossReference[] {
  const byTitle = new Map(sections.map(({ title }, at) => [slugOf(title), at] as const).reverse());
  const sectionAt = (offset: number): number | undefined => {
    const count = countWhile(sections, ({ start }) => start <= offset);
    return count > 0 ? count - 1 : undefined;
  };
  const references = new Map<string, CrossReference>();
  for (const { offset, anchor, label } of links) {
    const target = anchors?.get(anchor);
    const [from, to] = [sectionAt(offset), target === undefined ? byTitle.get(slugOf(anchor)) : sectionAt(target)];
    if (to === undefined || to === from || references.has(`${from} ${to}`)) continue;
    references.set(`${from} ${to}`, { from, to, label: oneLine(label, MAX_TITLE_LENGTH) || sections[to]!.title });
  }
  return [...references.values()];
}

/** Returns a title's lower-case letters and digits, which is all that different sites' anchors agree on. */
export function slugOf(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
