/** Outlines LaTeX from its sectioning commands, labels and references. No macro is expanded and no file included. */

import { type MarkupBlock, scanBlocks } from "../../parse/chunking/blocks.ts";
import type { TextSpan } from "../../parse/chunking/span.ts";
import { MAX_SECTIONS, type Outline, type OutlineHeading, type OutlineLink } from "../outline.ts";

const LEVELS = ["part", "chapter", "section", "subsection", "subsubsection"];
const SECTIONING = /^\s*\\([a-z]+)\*?\s?(?:\[[^\]]{0,200}\])?\s?\{/;
const LABEL_OR_REFERENCE = /\\(label|(?:auto|page|name|eq|[cCv])?ref)\{([^{}]{1,200})\}/g;
const COMMENT = /(?<!\\)%.*/g;
/** Commands whose argument is a name, an address or an aside. */
const NON_PROSE_COMMAND =
  /\\(?:label|[a-zA-Z]{0,5}ref|cite[a-z]{0,6}|begin|end|input|include[a-z]{0,8}|index|url|thanks|footnote|[hv]space|bibliography[a-z]{0,5})\*?(?:\[[^\]]{0,200}\])?\{[^{}]{0,500}\}/g;
const MAX_ARGUMENT_LENGTH = 1000;
const MAX_FRONT_MATTER_LENGTH = 50_000;

export function outlineLatex(text: string): Outline {
  const bodyStart = Math.max(0, text.search(/^[ \t]{0,40}\\begin\{document\}/m));
  function* blocksIn({ start, end }: TextSpan): Generator<MarkupBlock> {
    const middle = Math.min(end, Math.max(start, bodyStart));
    for (const block of scanBlocks(text, { start, end: middle }, "latex")) yield { ...block, kind: "code" };
    yield* scanBlocks(text, { start: middle, end }, "latex");
  }
  const headings: OutlineHeading[] = [];
  const links: OutlineLink[] = [];
  const anchors = new Map<string, number>();
  for (const { kind, start, end } of blocksIn({ start: 0, end: text.length })) {
    if (kind === "code") continue;
    const source = text.slice(start, end).replace(COMMENT, "");
    const [command, name] = (kind === "heading" && SECTIONING.exec(source)) || [];
    if (command && headings.length < MAX_SECTIONS) {
      headings.push({ start, end, level: LEVELS.indexOf(name!), title: argumentAt(text, start + command.length) });
    }
    for (const [, macro, anchor] of source.matchAll(LABEL_OR_REFERENCE)) {
      if (macro === "label" && anchors.size < MAX_SECTIONS) anchors.set(anchor!, start);
      else if (macro !== "label" && links.length < MAX_SECTIONS)
        links.push({ offset: start, anchor: anchor!, label: "" });
    }
  }
  const frontMatter = text.slice(0, bodyStart + MAX_FRONT_MATTER_LENGTH).replace(COMMENT, "");
  const argumentOf = (command: RegExp): string => {
    const found = command.exec(frontMatter);
    return found ? argumentAt(frontMatter, found.index + found[0].length) : "";
  };
  const abstract = frontMatter.split("\\begin{abstract}", 2)[1]?.split("\\end{abstract}", 1)[0];
  return {
    text,
    headings,
    links,
    anchors,
    blocksIn,
    stripMarkup: stripLatex,
    title: argumentOf(/\\title(?:\[[^\]]{0,200}\])?\{/),
    keywords: argumentOf(/\\keywords\{/).split(/[,;]/),
    summary: stripLatex(abstract ?? ""),
  };
}

/** Returns the plain text of the argument that starts at `offset`, just inside its brace. */
function argumentAt(text: string, offset: number): string {
  const rest = text.slice(offset, offset + MAX_ARGUMENT_LENGTH);
  let depth = 1;
  for (const { 0: token, index } of rest.matchAll(/\\.|[{}]/g)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return stripLatex(rest.slice(0, index));
  }
  return stripLatex(rest.split("\n", 1)[0]!);
}

const ACCENTS: Record<string, string> = { "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", '"': "\u0308" };

function stripLatex(markup: string): string {
  return markup
    .replace(COMMENT, "")
    .replace(NON_PROSE_COMMAND, "")
    .replace(/\\([`'^~"])\{?([a-zA-Z])/g, (_, accent: string, letter: string) => letter + ACCENTS[accent])
    .replace(/\\item\b/g, "\n\n")
    .replace(/\\\\|\\[ ,;]|~/g, " ")
    .replace(/\\((?:La)?TeX|[%&$#_{}])|\\[a-zA-Z@]+\*?|[{}$]/g, "$1")
    .replace(/``|''/g, '"')
    .normalize();
}
