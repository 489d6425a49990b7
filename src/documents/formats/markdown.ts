/** Outlines Markdown: its front matter, headings and links within the page. */

import { type Block, blocksOf } from "../../parse/chunking/blocks.ts";
import type { Span } from "../../parse/chunking/span.ts";
import { isProse, plainTitle } from "../../parse/readers/markdown.ts";
import { unquoted } from "../../parse/tidy.ts";
import { type Link, MOST_SECTIONS, type Outline, type OutlineHeading } from "../outline.ts";

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(?=[\w#"'])[\s\S]{0,20000}?\n\1[ \t]*(?=\n|$)/;
const LINK = /\[([^[\]\n]{1,200})\]\(#([^()\s]{1,200})\)/g;
const ANCHOR = /\{#([^{}\s]{1,200})\}|<a (?:id|name)="([^"\n]{1,200})"[^<>\n]{0,200}>(?:<\/a>\s{0,4})?/g;

export function outlineMarkdown(text: string): Outline {
  const frontMatter = FRONT_MATTER.exec(text)?.[0] ?? "";
  function* blocksIn({ start, end }: Span): Generator<Block> {
    const bodyStart = Math.min(end, Math.max(start, frontMatter.length));
    if (start < bodyStart) yield { kind: "code", start, end: bodyStart };
    yield* blocksOf(text, { start: bodyStart, end }, "markdown");
  }
  const headings: OutlineHeading[] = [];
  const links: Link[] = [];
  const anchors = new Map<string, number>();
  for (const { kind, start, end } of blocksIn({ start: 0, end: text.length })) {
    if (headings.length + links.length + anchors.size >= 3 * MOST_SECTIONS) break;
    if (kind === "code") continue;
    const written = text.slice(start, end);
    if (kind === "heading" && !/^[-*+>] /.test(written)) headings.push({ start, end, ...headingOf(written.trim()) });
    if (!/[#<]/.test(written)) continue;
    for (const [, label, anchor] of written.matchAll(LINK)) {
      if (links.length < MOST_SECTIONS) links.push({ offset: start, label: plainTitle(label!), anchor: anchor! });
    }
    // An anchor on a line of its own names the heading under it.
    for (const { 0: found, 1: id, 2: name, index } of written.matchAll(ANCHOR)) {
      const standsAlone = kind === "prose" && index + found.length === written.length;
      if (anchors.size < MOST_SECTIONS) anchors.set((id ?? name)!, standsAlone ? end + 2 : start);
    }
  }
  return { text, headings, blocksIn, plain: plainMarkdown, links, anchors, ...declaredIn(frontMatter) };
}

/** Returns a paragraph or list without its markup, or an empty string if it is not prose. */
export function plainMarkdown(markup: string): string {
  if (!isProse(markup) || /^\[[^[\]\n]{1,200}\]: /.test(markup)) return "";
  return markup
    .replace(/!\[[^[\]]{0,500}\]\([^()]{0,500}\)/g, "")
    .replace(/\[([^[\]]{1,500})\](?:\([^()]{0,500}\)|\[[^[\]]{0,200}\])/g, "$1")
    .replace(/<\/?[a-z][^<>]{0,500}>|https?:\/\/\S+|\*\*|`/g, "")
    .replace(/(?<!\S)([*_])([^*_\n]{1,200})\1(?![\p{L}\p{N}])/gu, "$2")
    .replace(/^ {0,8}(?:[-*+]|\d{1,3}[.)]) /gm, "\n")
    .replace(/^> ?/gm, "");
}

function headingOf(written: string): { level: number; title: string } {
  const hashes = /^#{1,6}(?!\S)/.exec(written)?.[0];
  if (hashes) return { level: hashes.length, title: plainTitle(written.slice(hashes.length)) };
  return { level: written.endsWith("=") ? 1 : 2, title: plainTitle(written.slice(0, written.indexOf("\n"))) };
}

function declaredIn(frontMatter: string): Pick<Outline, "title" | "summary" | "keywords"> {
  // A value is on its key's line, or on the indented or listed lines below.
  const value = (keys: string): string =>
    new RegExp(`^(?:${keys}) ?[:=](?: ?[>|][-+]?$)?(.*(?:\n[ -] ?[^-\n].*)*)`, "m").exec(frontMatter)?.[1]?.trim() ??
    "";
  const keywords = value("keywords|tags").split(/[,[\]]|^ *- /m);
  return {
    title: unquoted(value("title")),
    summary: unquoted(value("description|summary")),
    keywords: keywords.map((keyword) => unquoted(keyword.trim())),
  };
}
