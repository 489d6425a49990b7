/** Shows highlighted code with line numbers. */

import type { ComponentChild } from "preact";
import { useMemo, useState } from "preact/hooks";
import { pluralise } from "../../../util/format.ts";
import { Button } from "./controls.tsx";
import { type TokenStream, tokenize } from "./grammars.ts";

interface CodeBlockProps {
  text: string;
  language: string;
  firstLine: number;
  /** The line that the folded code must show. */
  line: number;
}

const FOLDED_LINES = 10;
/** Folded code skips a doc comment that is longer than this. */
const MAX_LEADING_LINES = 3;

export function CodeBlock({ text, language, firstLine, line }: CodeBlockProps) {
  const [isOpen, setOpen] = useState(false);
  const lines = useMemo(() => highlightLines(tokenize(dedent(text), language)), [text, language]);
  const leading = line - firstLine;
  const canFold = lines.length > FOLDED_LINES + 2;
  const start = canFold && !isOpen && leading > MAX_LEADING_LINES && leading < lines.length ? leading : 0;
  const visible = canFold && !isOpen ? lines.slice(start, start + FOLDED_LINES) : lines;
  const label = isOpen ? "Fewer lines" : pluralise(lines.length - visible.length, "more line");
  return (
    <div class="code">
      <pre>{visible.map((tokens, index) => renderLine(tokens, firstLine + start + index))}</pre>
      {canFold && <Button class="plain" label={label} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />}
    </div>
  );
}

function renderLine(tokens: ComponentChild[], number: number) {
  return (
    <span key={number}>
      <span class="line-number" aria-hidden>
        {number}
      </span>
      {tokens}
      {"\n"}
    </span>
  );
}

function dedent(text: string): string {
  const indent = Math.min(...(text.match(/^[ \t]*(?=\S)/gm) ?? [""]).map(({ length }) => length));
  return text.replace(new RegExp(`^[ \\t]{${indent}}`, "gm"), "");
}

/** A token may span lines, as a comment does. The innermost token's type gives the colour. */
function highlightLines(stream: TokenStream): ComponentChild[][] {
  const lines: ComponentChild[][] = [[]];
  const add = (token: TokenStream, type?: string): void => {
    if (Array.isArray(token)) for (const part of token) add(part, type);
    else if (typeof token !== "string") add(token.content, [token.type, token.alias ?? []].flat().join(" t-"));
    else {
      token.split("\n").forEach((text, index) => {
        if (index > 0) lines.push([]);
        lines.at(-1)!.push(type ? <span class={`t-${type}`}>{text}</span> : text);
      });
    }
  };
  add(stream);
  return lines;
}
