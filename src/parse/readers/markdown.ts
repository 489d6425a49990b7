/** Reads Markdown's sections from the headings and paragraphs that its grammar finds. */

import type { Node, QueryMatch } from "web-tree-sitter";
import { unquoted } from "../display-text.ts";
import type { ReaderResult } from "../reader.ts";
import { buildSectionEntities, type SectionHeading } from "./sections.ts";

const MAX_HEADING_LENGTH = 1000;

export function readMarkdown(text: string, language: string, matches: QueryMatch[]): ReaderResult {
  const lines = text.split("\n");
  const headings: SectionHeading[] = [];
  for (const { captures } of matches) {
    const { name, node } = captures[0]!;
    const { row, column } = node.startPosition;
    // What follows a `>` or a list's marker is quoted, and does not divide the document.
    if (column > 3 || lines[row]!.slice(0, column).trim() !== "") continue;
    const last = headings.at(-1);
    if (name === "front_matter") headings.push(frontMatterHeading(node.text));
    else if (name === "heading") headings.push(headingOf(node));
    else if (last?.paragraph === "" && row > last.row && isProse(node.text)) last.paragraph = node.text;
  }
  // A title in the front matter replaces a missing top heading.
  const hasTopHeading = headings.some(({ level }) => level === 1);
  const kept = hasTopHeading ? headings.filter(({ level }) => level > 0) : headings;
  return { entities: buildSectionEntities(kept, lines, language) };
}

function headingOf(node: Node): SectionHeading {
  const written = node.text.trim();
  const underlined = written.endsWith("=") ? 1 : 2;
  return {
    level: node.type === "atx_heading" ? /^#*/.exec(written)![0].length : underlined,
    title: plainMarkdownTitle(node.childForFieldName("heading_content")?.text ?? ""),
    row: node.startPosition.row,
    paragraph: "",
  };
}

function frontMatterHeading(frontMatter: string): SectionHeading {
  const lines = frontMatter.split("\n");
  const rowOf = (key: string): number => lines.findIndex((line) => line.startsWith(`${key}:`));
  const value = (key: string): string => unquoted(lines[rowOf(key)]?.slice(key.length + 1).trim() ?? "");
  return { level: 0, title: value("title"), row: rowOf("title"), leadRow: 0, paragraph: value("description") };
}

/** Returns a heading's words, without badges, link targets, anchors, emphasis or closing hashes. */
export function plainMarkdownTitle(title: string): string {
  return title
    .slice(0, MAX_HEADING_LENGTH)
    .replace(/!\[[^[\]]*\]\([^()]*\)/g, "")
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/<\/?(?:a|br|code|img|small|span|sub|sup)\b[^<>]*>|\{#[^{}]*\}|`|\*\*/g, "")
    .trim()
    .replace(/ #+$/, "");
}

/** Tells whether a paragraph is prose. The grammar also takes badges, tags, admonitions and MDX's imports for one. */
export function isProse(paragraph: string): boolean {
  return !/^\s*(?:\[?!\[|<|:::|!!!|(?:import|export) )/.test(paragraph);
}
