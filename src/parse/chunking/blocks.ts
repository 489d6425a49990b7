/** Finds the blocks of marked-up prose in one pass over its lines: headings, code, tables and paragraphs. */

import { lineEnd, type TextSpan } from "./span.ts";

export interface MarkupBlock extends TextSpan {
  kind: "heading" | "code" | "table" | "prose";
  /** The header rows, if the block is a table. */
  header?: TextSpan;
}

/** Describes a delimited block, such as fenced code, which runs through blank lines to its closing line. */
interface Delimiter {
  kind: "code" | "table";
  closes(line: string): boolean;
}

/** Only the start of a line decides what it is. */
const MAX_LINE_PREFIX_LENGTH = 2000;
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
const MAX_HEADER_LINES = 8;

/** Yields the blocks of a span, which must start outside any block. `markup` is a prose language's name, or `latex`. */
export function* scanBlocks(text: string, span: TextSpan, markup: string): Generator<MarkupBlock> {
  const lines = new LineCursor(text, span);
  while (!lines.isDone) {
    if (lines.isBlank) lines.advance();
    else yield readBlock(lines, markup);
  }
}

/** A cursor over the lines of a span. */
class LineCursor {
  /** The current line, truncated and without trailing space. */
  line = "";
  isBlank = true;
  start = 0;
  /** The end offset of the last non-blank line before the current one. */
  lastTextEnd = 0;
  private end: number;
  private readonly text: string;
  private readonly offset: number;

  constructor(text: string, { start, end }: TextSpan) {
    [this.text, this.offset, this.end] = [text.slice(start, end), start, -1];
    this.advance();
  }

  get isDone(): boolean {
    return this.end > this.text.length;
  }

  get next(): string {
    return this.lineAt(this.end + 1, lineEnd(this.text, this.end + 1));
  }

  advance(): void {
    if (!this.isBlank) this.lastTextEnd = this.offset + this.end;
    const start = this.end + 1;
    this.start = this.offset + start;
    this.end = start > this.text.length ? start : lineEnd(this.text, start);
    BLANK.lastIndex = start;
    this.isBlank = start >= this.end || BLANK.test(this.text);
    this.line = this.isBlank ? "" : this.lineAt(start, this.end);
  }

  private lineAt(start: number, end: number): string {
    return this.text.slice(start, Math.min(end, start + MAX_LINE_PREFIX_LENGTH)).trimEnd();
  }
}

function readBlock(lines: LineCursor, markup: string): MarkupBlock {
  const { start, line } = lines;
  const delimiter = delimiterOf(line, markup);
  if (delimiter) return readDelimited(lines, delimiter, markup);
  if (startsTable(lines)) return readTable(lines);
  lines.advance();
  if (isHeading(line, markup)) return { kind: "heading", start, end: lines.lastTextEnd };
  if (INDENTED.test(line) && markup !== "latex") {
    const continues = (): boolean => INDENTED.test(lines.line) && !startsBlock(lines, markup);
    while (!lines.isDone && (lines.isBlank || continues())) lines.advance();
    return { kind: "code", start, end: lines.lastTextEnd };
  }
  if (markup !== "markdown" && ADORNMENT.test(line) && lines.next === line) lines.advance();
  if ((markup === "markdown" ? UNDERLINE : ADORNMENT).test(lines.line) && !delimiterOf(lines.line, markup)) {
    lines.advance();
    return { kind: "heading", start, end: lines.lastTextEnd };
  }
  while (!lines.isBlank && !startsBlock(lines, markup)) lines.advance();
  return { kind: "prose", start, end: lines.lastTextEnd };
}

function startsBlock(lines: LineCursor, markup: string): boolean {
  return isHeading(lines.line, markup) || delimiterOf(lines.line, markup) !== undefined || startsTable(lines);
}

function isHeading(line: string, markup: string): boolean {
  return (markup === "markdown" ? HEADING : OTHER_HEADING[markup])?.test(line) ?? false;
}

function startsTable(lines: LineCursor): boolean {
  return BORDER.test(lines.line) || (lines.line.includes("|") && PIPE_RULE.test(lines.next));
}

function delimiterOf(opening: string, markup: string): Delimiter | undefined {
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

function readDelimited(lines: LineCursor, { kind, closes }: Delimiter, markup: string): MarkupBlock {
  const { start } = lines;
  let header: TextSpan | undefined;
  lines.advance();
  for (let isClosed = false; !isClosed && !lines.isDone; ) {
    const endsRow = markup === "latex" ? LATEX_ROW_END.test(lines.line) : !lines.isBlank;
    isClosed = closes(lines.line);
    lines.advance();
    if (kind === "table" && endsRow) header ??= { start, end: lines.lastTextEnd };
  }
  return { kind, start, end: lines.lastTextEnd, header };
}

function readTable(lines: LineCursor): MarkupBlock {
  const { start } = lines;
  const isBordered = BORDER.test(lines.line);
  let header: TextSpan | undefined;
  lines.advance();
  for (let count = 1; !lines.isBlank && !HEADING.test(lines.line) && !FENCE.test(lines.line); count++) {
    const endsHeader = !isBordered || (count < MAX_HEADER_LINES && BORDER.test(lines.line));
    lines.advance();
    if (endsHeader) header ??= { start, end: lines.lastTextEnd };
  }
  return { kind: "table", start, end: lines.lastTextEnd, header };
}
