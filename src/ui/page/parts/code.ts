/** Highlighted code with line numbers. */

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { pluralise } from "../../../util/format.ts";
import { el } from "../element.ts";
import { type TokenStream, tokenize } from "./grammars.ts";

interface CodeProps {
  text: string;
  language: string;
  firstLine: number;
  /** The line that the folded code must show. */
  line: number;
}

const FOLDED_LINES = 10;
/** Of a longer doc comment, folded code shows none. */
const MOST_LEAD_LINES = 3;

export function Code({ text, language, firstLine, line }: CodeProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const lines = useMemo(() => linesOf(tokenize(dedented(text), language)), [text, language]);
  const lead = line - firstLine;
  const canFold = lines.length > FOLDED_LINES + 2;
  const start = canFold && !isOpen && lead > MOST_LEAD_LINES && lead < lines.length ? lead : 0;
  const shown = canFold && !isOpen ? lines.slice(start, start + FOLDED_LINES) : lines;
  const rows = shown.map((tokens, at) =>
    el("span.line", el("span.number", { "aria-hidden": true }, firstLine + start + at), tokens, "\n"),
  );
  const label = isOpen ? "Fewer lines" : pluralise(lines.length - shown.length, "more line");
  return el(
    "div.code",
    el("pre", rows),
    canFold && el("button.plain", { "aria-expanded": isOpen, onClick: () => setOpen(!isOpen) }, label),
  );
}

function dedented(text: string): string {
  const indent = Math.min(...(text.match(/^[ \t]*(?=\S)/gm) ?? [""]).map(({ length }) => length));
  return text.replace(new RegExp(`^[ \\t]{${indent}}`, "gm"), "");
}

/** A token may span lines, as a comment does. The innermost type gives the colour. */
function linesOf(stream: TokenStream): (VNode | string)[][] {
  const lines: (VNode | string)[][] = [[]];
  const add = (token: TokenStream, type?: string): void => {
    if (Array.isArray(token)) for (const part of token) add(part, type);
    else if (typeof token !== "string") add(token.content, [token.type, token.alias ?? []].flat().join(" t-"));
    else {
      token.split("\n").forEach((text, at) => {
        if (at > 0) lines.push([]);
        lines.at(-1)!.push(type ? el("span", { class: `t-${type}` }, text) : text);
      });
    }
  };
  add(stream);
  return lines;
}
