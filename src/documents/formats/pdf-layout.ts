/** Lays a PDF's lines out as paragraphs, with headings from its bookmarks or, failing those, from font sizes. */

import { scanBlocks } from "../../parse/chunking/blocks.ts";
import { oneLine, pluralise } from "../../util/format.ts";
import type { Outline, OutlineHeading } from "../outline.ts";
import { slugOf } from "../sections.ts";
import type { PdfContent, PdfLine } from "./pdf.process.ts";

type HeadingLines = Map<PdfLine, { level: number; title: string }>;

/** Both are multiples of the body's font size. */
const MIN_HEADING_SIZE = 1.15;
const MAX_LINE_SPACING = 1.45;
const MAX_HEADING_LEVEL = 4;
const MAX_HEADING_LENGTH = 120;
const DOT_LEADER = /(?:\. ?){5}/;
/** What programs write when the author gave no title. */
const PLACEHOLDER_TITLE = /^(?:untitled|about:blank|microsoft word\b)|\.[a-z]{2,4}$/i;

export function layOutPdf({ bookmarks, info, ...content }: PdfContent): Outline {
  const pages = dehyphenate(content.pages);
  const bodySize = mostCommonSize(pages.flat());
  const bookmarked = bookmarkedLines(pages, bookmarks);
  const headingLines = bookmarked.size > 0 ? bookmarked : largeLines(pages, bodySize);
  const headings: OutlineHeading[] = [];
  const pageStarts: number[] = [];
  let text = "";
  for (const lines of pages) {
    pageStarts.push(text.length);
    lines.forEach((line, at) => {
      const [heading, next] = [headingLines.get(line), lines[at + 1]];
      if (heading) headings.push({ ...heading, start: text.length, end: text.length + line.text.length });
      text += line.text + (next && !headingLines.has(next) && continues(line, next) ? "\n" : "\n\n");
    });
  }
  const declaredTitle = typeof info.Title === "string" && !PLACEHOLDER_TITLE.test(info.Title) ? info.Title.trim() : "";
  return {
    text,
    headings,
    pageStarts,
    blocksIn: (span) => scanBlocks(text, span, "pdf"),
    stripMarkup: (paragraph) => (DOT_LEADER.test(paragraph) ? "" : paragraph),
    title: declaredTitle || largestText(pages.find((lines) => lines.length > 0)!, bodySize),
    keywords: typeof info.Keywords === "string" ? info.Keywords.split(/[,;]/) : [],
    warning: blankPageWarning(pages),
  };
}

function continues(line: PdfLine, next: PdfLine): boolean {
  const drop = line.y - next.y;
  return Math.abs(line.size - next.size) <= 1 && drop >= 0 && drop <= MAX_LINE_SPACING * line.size;
}

/** Rejoins words that were broken across lines, and keeps the hyphen only if the document uses it elsewhere. */
function dehyphenate(pages: PdfLine[][]): PdfLine[][] {
  const words = new Set(pages.flat().flatMap(({ text }) => text.toLowerCase().match(/\p{L}+(?:-\p{L}+)?/gu) ?? []));
  for (const lines of pages) {
    lines.forEach((line, at) => {
      const next = lines[at + 1];
      const head = /(\p{L}+)[-\u2010\u00ad]$/u.exec(line.text.slice(-40))?.[1]?.toLowerCase();
      const [rest, tail] = /^(\p{Ll}+)\S*(?: +|$)/u.exec(next?.text ?? "") ?? [];
      if (!head || !rest) return;
      line.text = line.text.slice(0, words.has(`${head}-${tail}`) ? undefined : -1) + rest.trimEnd();
      next!.text = next!.text.slice(rest.length);
    });
  }
  return pages.map((lines) => lines.filter(({ text }) => text !== ""));
}

function mostCommonSize(lines: PdfLine[]): number {
  const lengths = new Map<number, number>();
  for (const { size, text } of lines) lengths.set(size, (lengths.get(size) ?? 0) + text.length);
  return [...lengths].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** A bookmark's heading is the matching line on its page: the one in the largest font, as page headers repeat it. */
function bookmarkedLines(pages: PdfLine[][], bookmarks: PdfContent["bookmarks"]): HeadingLines {
  const headingLines: HeadingLines = new Map();
  const keyOf = (text: string): string =>
    slugOf(text.replace(/^(?:chapter|appendix|part)? ?(?:[\d.]+|[A-Z][\d.]*) /i, ""));
  const indexes = pages.map((lines) => {
    const index = new Map<string, PdfLine>();
    for (const line of lines) {
      for (const key of [slugOf(line.text), keyOf(line.text)]) {
        if (key && line.size > (index.get(key)?.size ?? -1)) index.set(key, line);
      }
    }
    return index;
  });
  for (const { title, level, page } of bookmarks) {
    const [index, whole, key] = [indexes[page], slugOf(title), keyOf(title)];
    const isTitleStart = (line: PdfLine): boolean => line.text.length > 20 && whole.startsWith(slugOf(line.text));
    const line = index?.get(whole) ?? index?.get(key) ?? pages[page]?.find(isTitleStart) ?? pages[page]?.[0];
    if (line && !headingLines.has(line)) headingLines.set(line, { level, title });
  }
  return headingLines;
}

function largeLines(pages: PdfLine[][], bodySize: number): HeadingLines {
  const isLarge = ({ size, text }: PdfLine): boolean =>
    size >= bodySize * MIN_HEADING_SIZE &&
    text.length <= MAX_HEADING_LENGTH &&
    /\p{L}{2}/u.test(text) &&
    !DOT_LEADER.test(text);
  const large = pages.flat().filter(isLarge);
  const sizes = [...new Set(large.map(({ size }) => size))].sort((left, right) => right - left);
  const headingLines: HeadingLines = new Map();
  for (const lines of pages) {
    let last: { level: number; title: string } | undefined;
    lines.forEach((line, at) => {
      if (!isLarge(line)) last = undefined;
      else if (last && continues(lines[at - 1]!, line)) last.title += ` ${line.text}`;
      else {
        last = { level: Math.min(sizes.indexOf(line.size) + 1, MAX_HEADING_LEVEL), title: line.text };
        headingLines.set(line, last);
      }
    });
  }
  return headingLines;
}

function largestText(lines: PdfLine[], bodySize: number): string {
  const largest = lines.reduce((size, line) => Math.max(size, line.size), bodySize * MIN_HEADING_SIZE);
  const first = lines.findIndex(({ size }) => size === largest);
  const title = first < 0 ? [] : lines.slice(first, first + 3).filter(({ size }) => size === largest);
  return title.map(({ text }) => text).join(" ");
}

function blankPageWarning(pages: PdfLine[][]): string | undefined {
  const blank = pages.flatMap((lines, at) => (lines.length === 0 ? [at + 1] : []));
  if (blank.length === 0) return undefined;
  return `No text could be read on ${pluralise(blank.length, "page")} (${oneLine(blank.join(", "), 80)}). A scanned page needs OCR first.`;
}
