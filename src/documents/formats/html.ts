/** Renders HTML as Markdown: its headings, paragraphs, lists, code and tables, without scripts, styles and menus. */

import { scanBlocks } from "../../parse/chunking/blocks.ts";
import { lineFinder } from "../../parse/lines.ts";
import { codeBlock } from "../../util/format.ts";
import { MAX_SECTIONS, type Outline, type OutlineHeading, type OutlineLink } from "../outline.ts";
import { type HtmlVisitor, visitHtml } from "./html-tokens.ts";
import { MappedTextBuilder } from "./mapped-text.ts";
import { stripMarkdown } from "./markdown.ts";

const SKIPPED_ELEMENT = /^(?:script|style|template|svg|nav|iframe|noscript|select)$/;
const PARAGRAPH =
  /^(?:p|div|section|article|main|header|footer|aside|blockquote|figure|figcaption|dl|dt|form|fieldset|details|summary|address|center|caption|hr|body)$/;
const HEADING = /^h[1-6]$/;
/** Text that Markdown would take for a heading, a fence or an underline. */
const LOOKS_LIKE_MARKUP = /^(?:#{1,6}(?: |$)|```|~~~|<!--|[-=]+$)/;
const PERMALINK = /^[¶#§🔗\u200b]$/u;
const MAX_INDENT_LEVEL = 8;
/** The separators between two runs of text, from the weakest to the strongest. */
const GAPS = ["", " ", "\n", "\n\n"] as const;

export function outlineHtml(html: string): Outline {
  const renderer = new MarkdownRenderer(html);
  visitHtml(html, renderer);
  return renderer.finish();
}

class MarkdownRenderer implements HtmlVisitor {
  private readonly out = new MappedTextBuilder();
  private readonly headings: OutlineHeading[] = [];
  private readonly links: OutlineLink[] = [];
  private readonly anchors = new Map<string, number>();
  private readonly metadata = new Map<string, string>();
  private readonly lastClosingTags = new Map<string, number>();
  private readonly lineAt: (offset: number) => number;
  /** The gap, the marker and the anchors are deferred to the next text, so that an empty element writes nothing. */
  private gap = 0;
  private marker = "";
  private pendingAnchors: string[] = [];
  private skipping?: { name: string; depth: number };
  private title?: string;
  private heading?: OutlineHeading;
  private link?: OutlineLink & { href: string };
  private code?: { text: string; line: number; language: string };
  private row?: { cells: number; isFirst: boolean; start: number };
  private tableHasRows = false;
  /** The number of each open list's next item, or undefined for a bulleted list. */
  private readonly lists: (number | undefined)[] = [];

  constructor(private readonly html: string) {
    this.lineAt = lineFinder(html);
    for (const { 1: name, index } of html.matchAll(/<\/([a-z]{3,8})/gi)) {
      if (SKIPPED_ELEMENT.test(name!.toLowerCase())) this.lastClosingTags.set(name!.toLowerCase(), index);
    }
  }

  open(name: string, attributes: Map<string, string>, offset: number): void {
    if (this.skipping) {
      if (name === this.skipping.name) this.skipping.depth++;
      return;
    }
    const anchor = attributes.get("id") ?? (name === "a" ? attributes.get("name") : undefined);
    if (anchor && this.anchors.size < MAX_SECTIONS) this.pendingAnchors.push(anchor);
    const language = /\blang(?:uage)?-([\w+#]+)/.exec(attributes.get("class") ?? "")?.[1] ?? "";
    // A menu that is never closed must not hide the rest of the page.
    if ((this.lastClosingTags.get(name) ?? -1) > offset || name === "script") this.skipping = { name, depth: 1 };
    else if (this.code) {
      this.code.language ||= language;
      if (name === "br") this.code.text += "\n";
    } else if (name === "pre") this.code = { text: "", line: this.lineAt(offset), language };
    else if (name === "title") this.title = "";
    else if (name === "meta")
      this.metadata.set(attributes.get("name")?.toLowerCase() ?? "", attributes.get("content") ?? "");
    else if (name === "img") this.text(` ${attributes.get("alt") ?? ""} `, offset);
    else if (name === "a") this.link = { href: attributes.get("href") ?? "", offset: 0, anchor: "", label: "" };
    else this.openBlock(name, attributes);
  }

  close(name: string): void {
    if (this.skipping) {
      if (name === this.skipping.name && --this.skipping.depth === 0) this.skipping = undefined;
    } else if (this.code) {
      if (name === "pre") this.endCode();
    } else if (name === "title") {
      if (!this.metadata.has("<title>")) this.metadata.set("<title>", this.title ?? "");
      this.title = undefined;
    } else if (name === "a") this.endLink();
    else if (name === "tr") this.endRow();
    else if (HEADING.test(name) || name === "table") this.endBlock();
    else if (name === "ul" || name === "ol") {
      this.lists.pop();
      this.marker = this.row ? this.marker : "";
      this.addParagraphGap();
    } else if (PARAGRAPH.test(name)) this.addParagraphGap();
  }

  text(text: string, offset: number): void {
    if (this.skipping || (this.link && PERMALINK.test(text))) return;
    if (this.title !== undefined) this.title += text;
    else if (this.code) this.code.text += text;
    else {
      for (const { 0: run, index } of text.matchAll(/\n|[^\n]+/g)) {
        const words = run.trim().replace(/\s+/g, " ");
        if (/^\s/.test(run)) this.addGap(" ");
        if (words !== "") this.write(words, this.lineAt(offset + index));
        if (/\s/.test(run.at(-1)!)) this.addGap(" ");
      }
    }
  }

  finish(): Outline {
    this.endCode();
    this.endBlock();
    const { text, sourceLine } = this.out;
    return {
      text,
      sourceLine,
      headings: this.headings,
      links: this.links,
      anchors: this.anchors,
      blocksIn: (span) => scanBlocks(text, span, "markdown"),
      stripMarkup: stripMarkdown,
      title: this.metadata.get("<title>"),
      summary: this.metadata.get("description"),
      keywords: this.metadata.get("keywords")?.split(","),
    };
  }

  private openBlock(name: string, attributes: Map<string, string>): void {
    if (HEADING.test(name)) {
      this.endBlock();
      this.heading = { level: Number(name[1]), title: "", start: -1, end: -1 };
      this.marker = `${"#".repeat(this.heading.level)} `;
    } else if (name === "table") {
      this.endBlock();
      this.tableHasRows = false;
    } else if (name === "tr" || name === "td" || name === "th") {
      if (name === "tr") this.endRow();
      this.row ??= { cells: 0, isFirst: !this.tableHasRows, start: this.out.length };
      if (name !== "tr") this.marker += this.row.cells++ === 0 ? "| " : " | ";
    } else if (name === "ul" || name === "ol") {
      this.addParagraphGap();
      this.lists.push(name === "ol" ? Number.parseInt(attributes.get("start") ?? "", 10) || 1 : undefined);
    } else if (name === "li") this.startItem();
    else if (name === "br" || name === "dd") this.addGap("\n");
    else if (PARAGRAPH.test(name)) {
      // A paragraph ends a heading that was left open.
      if (name === "p" && this.heading?.title) this.endBlock();
      this.addParagraphGap();
    }
  }

  private startItem(): void {
    this.addGap("\n");
    if (this.row || this.heading) return;
    const depth = Math.max(0, this.lists.length - 1);
    const bullet = this.lists[depth] === undefined ? "-" : `${this.lists[depth]++}.`;
    this.marker = `${"  ".repeat(Math.min(depth, MAX_INDENT_LEVEL))}${bullet} `;
  }

  private addParagraphGap(): void {
    this.addGap(this.lists.length > 0 ? "\n" : "\n\n");
  }

  /** Requests a gap before the next text. A heading and a table row each stay on one line. */
  private addGap(gap: (typeof GAPS)[number]): void {
    this.gap = Math.max(this.gap, GAPS.indexOf(this.row || this.heading ? " " : gap));
  }

  private write(words: string, line: number): void {
    const gap = this.out.length === 0 || (this.gap === 1 && this.marker) ? "" : GAPS[this.gap]!;
    this.out.append(gap);
    const start = this.out.length;
    const backslash = (start === 0 || this.gap > 1) && !this.marker && LOOKS_LIKE_MARKUP.test(words) ? "\\" : "";
    this.out.append(this.marker + backslash + (this.row ? words.replaceAll("|", "\\|") : words), line);
    this.flushAnchors(start);
    if (this.heading) {
      if (this.heading.start < 0) this.heading.start = start;
      this.heading.title += gap + words;
      this.heading.end = this.out.length;
    }
    if (this.link) {
      this.link.offset = start;
      this.link.label += gap + words;
    }
    [this.gap, this.marker] = [0, ""];
  }

  private flushAnchors(offset: number): void {
    for (const anchor of this.pendingAnchors.splice(0)) this.anchors.set(anchor, offset);
  }

  private endLink(): void {
    const { link } = this;
    this.link = undefined;
    if (!link?.label || this.heading) return;
    if (link.href.startsWith("#") && this.links.length < MAX_SECTIONS) {
      this.links.push({ offset: link.offset, label: link.label, anchor: link.href.slice(1) });
    }
    if (/^https?:\/\/\S+$/.test(link.href) && !link.label.includes(link.href)) this.out.append(` (${link.href})`);
  }

  private endRow(): void {
    const { row } = this;
    if (!row) return;
    if (this.out.length > row.start) {
      this.out.append(`${this.marker} |${row.isFirst ? `\n|${" --- |".repeat(row.cells)}` : ""}`);
      this.tableHasRows = true;
    }
    [this.row, this.marker] = [undefined, ""];
    this.addGap("\n");
  }

  /** Also ends a table row, since a table that holds headings, code or other tables is only for layout. */
  private endBlock(): void {
    this.endRow();
    if (this.heading?.title && this.headings.length < MAX_SECTIONS) this.headings.push(this.heading);
    [this.heading, this.marker] = [undefined, ""];
    this.addGap("\n\n");
  }

  private endCode(): void {
    const { code } = this;
    this.code = undefined;
    if (!code?.text.trim()) return;
    this.endBlock();
    if (this.out.length > 0) this.out.append("\n\n");
    this.flushAnchors(this.out.length);
    const skipped = code.text.startsWith("\n") ? 1 : 0;
    const lines = codeBlock(code.text.slice(skipped).trimEnd(), code.language).split("\n");
    lines.forEach((line, at) => {
      const sourceLine = code.line + (at === 0 ? 0 : skipped + Math.min(at, lines.length - 2) - 1);
      this.out.append(at === 0 ? line : `\n${line}`, Math.min(sourceLine, this.lineAt(this.html.length)));
    });
  }
}
