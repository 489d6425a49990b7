/** Outlines LaTeX from its sectioning commands, labels and references. No macro is expanded and no file included. */

import { type Block, blocksOf } from "../../parse/chunking/blocks.ts";
import type { Span } from "../../parse/chunking/span.ts";
import { type Link, MOST_SECTIONS, type Outline, type OutlineHeading } from "../outline.ts";

const LEVELS = ["part", "chapter", "section", "subsection", "subsubsection"];
const SECTIONING = /^\s*\\([a-z]+)\*?\s?(?:\[[^\]]{0,200}\])?\s?\{/;
const LABEL_OR_REFERENCE = /\\(label|(?:auto|page|name|eq|[cCv])?ref)\{([^{}]{1,200})\}/g;
const COMMENT = /(?<!\\)%.*/g;
/** Commands whose argument is a name, an address or an aside. */
const UNREAD =
  /\\(?:label|[a-zA-Z]{0,5}ref|cite[a-z]{0,6}|begin|end|input|include[a-z]{0,8}|index|url|thanks|footnote|[hv]space|bibliography[a-z]{0,5})\*?(?:\[[^\]]{0,200}\])?\{[^{}]{0,500}\}/g;
const LONGEST_ARGUMENT = 1000;
const LONGEST_FRONT = 50_000;

export function outlineLatex(text: string): Outline {
  const bodyStart = Math.max(0, text.search(/^[ \t]{0,40}\\begin\{document\}/m));
  function* blocksIn({ start, end }: Span): Generator<Block> {
    const middle = Math.min(end, Math.max(start, bodyStart));
    for (const block of blocksOf(text, { start, end: middle }, "latex")) yield { ...block, kind: "code" };
    yield* blocksOf(text, { start: middle, end }, "latex");
  }
  const headings: OutlineHeading[] = [];
  const links: Link[] = [];
  const anchors = new Map<string, number>();
  for (const { kind, start, end } of blocksIn({ start: 0, end: text.length })) {
    if (kind === "code") continue;
    const written = text.slice(start, end).replace(COMMENT, "");
    const [command, name] = (kind === "heading" && SECTIONING.exec(written)) || [];
    if (command && headings.length < MOST_SECTIONS) {
      headings.push({ start, end, level: LEVELS.indexOf(name!), title: argumentAt(text, start + command.length) });
    }
    for (const [, use, anchor] of written.matchAll(LABEL_OR_REFERENCE)) {
      if (use === "label" && anchors.size < MOST_SECTIONS) anchors.set(anchor!, start);
      else if (use !== "label" && links.length < MOST_SECTIONS)
        links.push({ offset: start, anchor: anchor!, label: "" });
    }
  }
  const front = text.slice(0, bodyStart + LONGEST_FRONT).replace(COMMENT, "");
  const declared = (command: RegExp): string => {
    const found = command.exec(front);
    return found ? argumentAt(front, found.index + found[0].length) : "";
  };
  const abstract = front.split("\\begin{abstract}", 2)[1]?.split("\\end{abstract}", 1)[0];
  return {
    text,
    headings,
    links,
    anchors,
    blocksIn,
    plain: plainLatex,
    title: declared(/\\title(?:\[[^\]]{0,200}\])?\{/),
    keywords: declared(/\\keywords\{/).split(/[,;]/),
    summary: plainLatex(abstract ?? ""),
  };
}

/** Returns the plain text of the argument that starts at `offset`, just inside its brace. */
function argumentAt(text: string, offset: number): string {
  const rest = text.slice(offset, offset + LONGEST_ARGUMENT);
  let depth = 1;
  for (const { 0: token, index } of rest.matchAll(/\\.|[{}]/g)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return plainLatex(rest.slice(0, index));
  }
  return plainLatex(rest.split("\n", 1)[0]!);
}

const ACCENTS: Record<string, string> = { "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", '"': "\u0308" };

function plainLatex(markup: string): string {
  return markup
    .replace(COMMENT, "")
    .replace(UNREAD, "")
    .replace(/\\([`'^~"])\{?([a-zA-Z])/g, (_, accent: string, letter: string) => letter + ACCENTS[accent])
    .replace(/\\item\b/g, "\n\n")
    .replace(/\\\\|\\[ ,;]|~/g, " ")
    .replace(/\\((?:La)?TeX|[%&$#_{}])|\\[a-zA-Z@]+\*?|[{}$]/g, "$1")
    .replace(/``|''/g, '"')
    .normalize();
}
