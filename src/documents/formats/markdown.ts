/** Outlines Markdown: its front matter, headings and links within the page. */

import { type MarkupBlock, scanBlocks } from "../../parse/chunking/blocks.ts";
import type { TextSpan } from "../../parse/chunking/span.ts";
import { unquoted } from "../../parse/display-text.ts";
import { isProse, plainMarkdownTitle } from "../../parse/readers/markdown.ts";
import { MAX_SECTIONS, type Outline, type OutlineHeading, type OutlineLink } from "../outline.ts";

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(?=[\w#"'])[\s\S]{0,20000}?\n\1[ \t]*(?=\n|$)/;
const LINK = /\[([^[\]\n]{1,200})\]\(#([^()\s]{1,200})\)/g;
const ANCHOR = /\{#([^{}\s]{1,200})\}|<a (?:id|name)="([^"\n]{1,200})"[^<>\n]{0,200}>(?:<\/a>\s{0,4})?/g;

export function outlineMarkdown(text: string): Outline {
  const frontMatter = FRONT_MATTER.exec(text)?.[0] ?? "";
  function* blocksIn({ start, end }: TextSpan): Generator<MarkupBlock> {
    const bodyStart = Math.min(end, Math.max(start, frontMatter.length));
    if (start < bodyStart) yield { kind: "code", start, end: bodyStart };
    yield* scanBlocks(text, { start: bodyStart, end }, "markdown");
  }
  const headings: OutlineHeading[] = [];
  const links: OutlineLink[] = [];
  const anchors = new Map<string, number>();
  for (const { kind, start, end } of blocksIn({ start: 0, end: text.length })) {
    if (headings.length + links.length + anchors.size >= 3 * MAX_SECTIONS) break;
    if (kind === "code") continue;
    const source = text.slice(start, end);
    if (kind === "heading" && !/^[-*+>] /.test(source)) headings.push({ start, end, ...parseHeading(source.trim()) });
    if (!/[#<]/.test(source)) continue;
    for (const [, label, anchor] of source.matchAll(LINK)) {
      if (links.length < MAX_SECTIONS)
        links.push({ offset: start, label: plainMarkdownTitle(label!), anchor: anchor! });
    }
    // An anchor on a line of its own names the heading under it.
    for (const { 0: found, 1: id, 2: name, index } of source.matchAll(ANCHOR)) {
      const standsAlone = kind === "prose" && index + found.length === source.length;
      if (anchors.size < MAX_SECTIONS) anchors.set((id ?? name)!, standsAlone ? end + 2 : start);
    }
  }
  return { text, headings, blocksIn, stripMarkup: stripMarkdown, links, anchors, ...parseFrontMatter(frontMatter) };
}

/** Returns a paragraph or list without its markup, or an empty string if it is not prose. */
export function stripMarkdown(markup: string): string {
  if (!isProse(markup) || /^\[[^[\]\n]{1,200}\]: /.test(markup)) return "";
  return markup
    .replace(/!\[[^[\]]{0,500}\]\([^()]{0,500}\)/g, "")
    .replace(/\[([^[\]]{1,500})\](?:\([^()]{0,500}\)|\[[^[\]]{0,200}\])/g, "$1")
    .replace(/<\/?[a-z][^<>]{0,500}>|https?:\/\/\S+|\*\*|`/g, "")
    .replace(/(?<!\S)([*_])([^*_\n]{1,200})\1(?![\p{L}\p{N}])/gu, "$2")
    .replace(/^ {0,8}(?:[-*+]|\d{1,3}[.)]) /gm, "\n")
    .replace(/^> ?/gm, "");
}

function parseHeading(source: string): { level: number; title: string } {
  const hashes = /^#{1,6}(?!\S)/.exec(source)?.[0];
  if (hashes) return { level: hashes.length, title: plainMarkdownTitle(source.slice(hashes.length)) };
  return { level: source.endsWith("=") ? 1 : 2, title: plainMarkdownTitle(source.slice(0, source.indexOf("\n"))) };
}

function parseFrontMatter(frontMatter: string): Pick<Outline, "title" | "summary" | "keywords"> {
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
