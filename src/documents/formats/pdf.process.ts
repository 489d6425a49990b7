/** Extracts one PDF's lines and bookmarks. It is a child process because PDF.js sets globals, prints, and can hang. */

import { getDocumentProxy } from "unpdf";
import { exitWithParent } from "../../process/parent.ts";
import { errorMessage } from "../../util/errors.ts";
import { MAX_DOCUMENT_BYTES } from "../document.ts";

export interface PdfLine {
  text: string;
  /** The font size of most of the line's text, and the height of its baseline on the page, both in points. */
  size: number;
  y: number;
}

export interface PdfBookmark {
  title: string;
  level: number;
  /** The page that the bookmark points to, counted from 0. */
  page: number;
}

export interface PdfContent {
  pages: PdfLine[][];
  bookmarks: PdfBookmark[];
  info: { Title?: unknown; Keywords?: unknown };
}

export type PdfMessage = PdfContent | { failure: "password" | "size" | "corruption"; detail?: string };

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

/** A larger shift, in font sizes, starts a new line. Superscripts and subscripts shift less. */
const MAX_BASELINE_SHIFT = 0.8;

exitWithParent(Number(process.argv[2]));
process.once("message", async (bytes: Uint8Array) => {
  process.send?.(await extract(bytes).catch(failureOf));
});

async function extract(bytes: Uint8Array): Promise<PdfMessage> {
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { isEvalSupported: false, verbosity: 0 });
  const pages: PdfLine[][] = [];
  let length = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    // A corrupt page is reported as one with no text.
    pages.push(await linesOf(pdf, number).catch(() => []));
    for (const { text } of pages.at(-1)!) length += text.length;
    if (length > MAX_DOCUMENT_BYTES) return { failure: "size" };
  }
  const bookmarks = await bookmarksOf(pdf).catch(() => []);
  const { info } = await pdf.getMetadata().catch(() => ({ info: {} }));
  return { pages, bookmarks, info };
}

async function linesOf(pdf: Pdf, number: number): Promise<PdfLine[]> {
  const page = await pdf.getPage(number);
  const lines: PdfLine[] = [];
  let [longest, hasEnded] = [0, true];
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item)) continue;
    const [length, size, y] = [item.str.trim().length, Math.round(item.height * 2) / 2, item.transform[5] as number];
    let line = lines.at(-1)!;
    // PDF.js misses the end of a line when the next starts further to the right.
    const hasShifted = (): boolean => Math.abs(y - line.y) > Math.max(size, line.size) * MAX_BASELINE_SHIFT;
    if (hasEnded || (length > 0 && longest > 0 && hasShifted())) {
      [line, longest] = [{ text: "", size, y }, 0];
      lines.push(line);
    }
    // A glyph with no known character comes out as a control character.
    line.text += item.str.replace(/\p{Cc}/gu, " ");
    if (length > longest) [longest, line.size, line.y] = [length, size, y];
    hasEnded = item.hasEOL;
  }
  page.cleanup();
  return lines.map((line) => ({ ...line, text: line.text.trim() })).filter(({ text }) => text !== "");
}

async function bookmarksOf(pdf: Pdf): Promise<PdfBookmark[]> {
  const bookmarks: PdfBookmark[] = [];
  const collect = async (items: Awaited<ReturnType<Pdf["getOutline"]>> | null, level: number): Promise<void> => {
    for (const { title, dest, items: children } of items ?? []) {
      const [target] = (typeof dest === "string" ? await pdf.getDestination(dest) : dest) ?? [];
      const page = typeof target === "number" ? target : await pdf.getPageIndex(target).catch(() => undefined);
      if (page !== undefined) bookmarks.push({ title, level, page });
      await collect(children, level + 1);
    }
  };
  await collect(await pdf.getOutline(), 1);
  return bookmarks;
}

function failureOf(error: unknown): PdfMessage {
  const isEncrypted = (error as Error | undefined)?.name === "PasswordException";
  return { failure: isEncrypted ? "password" : "corruption", detail: errorMessage(error) };
}
