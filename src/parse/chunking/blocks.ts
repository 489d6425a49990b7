/** Finds the blocks of marked-up prose in one pass over its lines: headings, code, tables and paragraphs. */

import { lineEnd, type Span } from "./span.ts";

export interface Block extends Span {
  kind: "heading" | "code" | "table" | "prose";
  /** The header rows, if the block is a table. */
  header?: Span;
}

/** Describes a delimited block, such as fenced code, which runs through blank lines to its closing line. */
interface Enclosure {
  kind: "code" | "table";
  closes(line: string): boolean;
}

/** Only the start of a line decides what it is. */
const TELLING_LENGTH = 2000;
const BLANK = /[^\S\n]*(?:\n|$)/y;
const FENCE = /^\s{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?(`{3,}(?!.*`)|~{3,})/;
const HEADING = /^ {0,3}#{1,6}(?:[ \t]|$)/;
const OTHER_HEADING: Record<string, RegExp> = {
  asciidoc: /^={1,6} /,
  latex: /^\s{0,40}\\(?:part|chapter|(?:sub){0,2}section)\b/,
};
const UNDERLINE = /^ {0,3}(?:=+|-+)$/;
const ADORNMENT = /^([!-/:-@[-`{-~])\1+$/;
const INDENTED = /^(?: {2}|\t)/;
/** The rule under a Markdown table's header. */
const PIPE_RULE = /^(?=.*\|)(?=.*-)[\s|:-]+$/;
/** The borders of reStructuredText's grid tables and simple tables. */
const BORDER = /^\s{0,40}(?:\+[-=][-=+]+\+|=+ +=[= ]*)$/;
const LATEX_BLOCK =
  /^\s{0,40}\\begin\{((verbatim|lstlisting|minted|alltt|equation|align|gather|multline|eqnarray|tikzpicture|algorithmic)\*?|tabular[x*]?|longtable)\}/i;
const LATEX_ROW_END = /\\\\/;
const MOST_HEADER_LINES = 8;

/** Yields the blocks of a span, which must start outside any block. `markup` is a prose language's name, or `latex`. */
export function* blocksOf(text: string, span: Span, markup: string): Generator<Block> {
  const lines = new Lines(text, span);
  while (!lines.areOver) {
    if (lines.isBlank) lines.advance();
    else yield readBlock(lines, markup);
  }
}

/** A cursor over the lines of a span. */
class Lines {
  /** The current line, truncated and without trailing space. */
  line = "";
  isBlank = true;
  start = 0;
  /** The end offset of the last non-blank line before the current one. */
  passed = 0;
  private end: number;
  private readonly text: string;
  private readonly offset: number;

  constructor(text: string, { start, end }: Span) {
    [this.text, this.offset, this.end] = [text.slice(start, end), start, -1];
    this.advance();
  }

  get areOver(): boolean {
    return this.end > this.text.length;
  }

  get next(): string {
    return this.lineAt(this.end + 1, lineEnd(this.text, this.end + 1));
  }

  advance(): void {
    if (!this.isBlank) this.passed = this.offset + this.end;
    const start = this.end + 1;
    this.start = this.offset + start;
    this.end = start > this.text.length ? start : lineEnd(this.text, start);
    BLANK.lastIndex = start;
    this.isBlank = start >= this.end || BLANK.test(this.text);
    this.line = this.isBlank ? "" : this.lineAt(start, this.end);
  }

  private lineAt(start: number, end: number): string {
    return this.text.slice(start, Math.min(end, start + TELLING_LENGTH)).trimEnd();
  }
}

function readBlock(lines: Lines, markup: string): Block {
  const { start, line } = lines;
  const enclosure = enclosureOf(line, markup);
  if (enclosure) return readEnclosed(lines, enclosure, markup);
  if (startsTable(lines)) return readTable(lines);
  lines.advance();
  if (isHeading(line, markup)) return { kind: "heading", start, end: lines.passed };
  if (INDENTED.test(line) && markup !== "latex") {
    const continues = (): boolean => INDENTED.test(lines.line) && !startsBlock(lines, markup);
    while (!lines.areOver && (lines.isBlank || continues())) lines.advance();
    return { kind: "code", start, end: lines.passed };
  }
  if (markup !== "markdown" && ADORNMENT.test(line) && lines.next === line) lines.advance();
  if ((markup === "markdown" ? UNDERLINE : ADORNMENT).test(lines.line) && !enclosureOf(lines.line, markup)) {
    lines.advance();
    return { kind: "heading", start, end: lines.passed };
  }
  while (!lines.isBlank && !startsBlock(lines, markup)) lines.advance();
  return { kind: "prose", start, end: lines.passed };
}

function startsBlock(lines: Lines, markup: string): boolean {
  return isHeading(lines.line, markup) || enclosureOf(lines.line, markup) !== undefined || startsTable(lines);
}

function isHeading(line: string, markup: string): boolean {
  return (markup === "markdown" ? HEADING : OTHER_HEADING[markup])?.test(line) ?? false;
}

function startsTable(lines: Lines): boolean {
  return BORDER.test(lines.line) || (lines.line.includes("|") && PIPE_RULE.test(lines.next));
}

function enclosureOf(opening: string, markup: string): Enclosure | undefined {
  if (markup === "latex") {
    const [, name, code] = LATEX_BLOCK.exec(opening) ?? [];
    const closes = (line: string): boolean => line.includes(`\\end{${name}}`);
    return name && !closes(opening) ? { kind: code ? "code" : "table", closes } : undefined;
  }
  if (markup === "asciidoc" && /^(?:-{4,}|\.{4,}|\|={3,})$/.test(opening)) {
    return { kind: opening.startsWith("|") ? "table" : "code", closes: (line) => line === opening };
  }
  if (markup === "markdown" && /^ {0,3}<!--/.test(opening) && !opening.includes("-->")) {
    return { kind: "code", closes: (line) => line.includes("-->") };
  }
  const fence = FENCE.exec(opening)?.[1];
  // Elsewhere a row of tildes or backticks underlines a title.
  if (!fence || (markup !== "markdown" && fence !== "```")) return undefined;
  return { kind: "code", closes: (line) => line.trimStart().startsWith(fence) && ADORNMENT.test(line.trimStart()) };
}

function readEnclosed(lines: Lines, { kind, closes }: Enclosure, markup: string): Block {
  const { start } = lines;
  let header: Span | undefined;
  lines.advance();
  for (let isClosed = false; !isClosed && !lines.areOver; ) {
    const endsRow = markup === "latex" ? LATEX_ROW_END.test(lines.line) : !lines.isBlank;
    isClosed = closes(lines.line);
    lines.advance();
    if (kind === "table" && endsRow) header ??= { start, end: lines.passed };
  }
  return { kind, start, end: lines.passed, header };
}

function readTable(lines: Lines): Block {
  const { start } = lines;
  const isBordered = BORDER.test(lines.line);
  let header: Span | undefined;
  lines.advance();
  for (let count = 1; !lines.isBlank && !HEADING.test(lines.line) && !FENCE.test(lines.line); count++) {
    const endsHeader = !isBordered || (count < MOST_HEADER_LINES && BORDER.test(lines.line));
    lines.advance();
    if (endsHeader) header ??= { start, end: lines.passed };
  }
  return { kind: "table", start, end: lines.passed, header };
}
