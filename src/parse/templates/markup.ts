/**
 * Scans a template's elements and the code between them. An HTML parser will not do: `{a <b}` is code and no tag,
 * Svelte's attributes hold `>` and quotes in braces, and `<Title>` is a component whose content is markup.
 */

import { findOutside, matchAt, type TextRange } from "./brackets.ts";
import type { TemplateCode } from "./code.ts";

export interface MarkupAttribute {
  /** The name as it is written, or "" for Svelte's `{name}` and `{...rest}`. */
  name: string;
  offset: number;
  /** The value without its quotes. */
  value?: TextRange;
}

export interface MarkupElement {
  name: string;
  offset: number;
  attributes: MarkupAttribute[];
}

export interface Dialect {
  /** Matches where code may start between tags. */
  codeStart?: RegExp;
  /** Whether braces in a tag hold code. */
  hasBracesInTags?: boolean;
  /** An attribute under which nothing is code. */
  verbatim?: string;
  /** Translates the code that starts here, and returns its end, or undefined if it is malformed. */
  readCode?(offset: number): number | undefined;
  /** Translates a start tag. The scopes that this opens end with the element. */
  readElement(element: MarkupElement, depth: number): "skip" | undefined;
}

/** Each malformed piece may be read to the end of the file, so that many would take quadratic time. */
const MAX_MALFORMED = 50;
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const RAW_ELEMENT = /^(?:script|style|SCRIPT|STYLE)$/;
const TAG_NAME = /<(\/?)([A-Za-z][^\s/<>]*)/y;
const BETWEEN_ATTRIBUTES = /(?:\s|\/(?!>))*/y;
const ATTRIBUTE_NAME = /(?:\[[^\s\]>]*\]|[^\s=/>])+|=/y;
const EQUALS = /\s*=\s*(["']?)/y;
const UNQUOTED_END = /[\s>]|\/>/y;
const CLOSING_BRACE = /\}/y;

export function scanMarkup(code: TemplateCode, dialect: Dialect): void {
  const { text } = code;
  const next = new RegExp(`<!--|</?[A-Za-z]${dialect.codeStart ? `|${dialect.codeStart.source}` : ""}`, "g");
  const open: { name: string; scopes: number; isVerbatim: boolean }[] = [];
  const openCounts = new Map<string, number>();
  const count = (name: string, change: number): void => void openCounts.set(name, (openCounts.get(name) ?? 0) + change);

  const readTag = (offset: number): number | undefined => {
    const [whole, slash, name] = matchAt(TAG_NAME, text, offset) as unknown as [string, string, string];
    if (slash) {
      for (let closed = ""; closed !== name && openCounts.get(name); count(closed, -1)) {
        code.closeTo(open.at(-1)!.scopes);
        closed = open.pop()!.name;
      }
      return offset + whole.length;
    }
    const attributes: MarkupAttribute[] = [];
    const end = readAttributes(text, offset + whole.length, dialect, attributes);
    if (end === undefined) return undefined;
    const scopes = code.depth;
    const isVerbatim = open.at(-1)?.isVerbatim || attributes.some((each) => each.name === dialect.verbatim);
    const isSkipped = !isVerbatim && dialect.readElement({ name, offset, attributes }, open.length) === "skip";
    if (text.startsWith("/>", end) || VOID_ELEMENT.test(name)) {
      code.closeTo(scopes);
      return end;
    }
    open.push({ name, scopes, isVerbatim });
    count(name, 1);
    return isSkipped || RAW_ELEMENT.test(name) ? indexOrEnd(text, `</${name}`, end) : end;
  };

  for (let found = next.exec(text), malformed = 0; found && malformed < MAX_MALFORMED; found = next.exec(text)) {
    let end: number | undefined = next.lastIndex;
    if (found[0] === "<!--") end = indexOrEnd(text, "-->", end);
    else if (found[0][0] === "<") end = readTag(found.index);
    else if (!open.at(-1)?.isVerbatim) end = dialect.readCode!(found.index);
    if (end === undefined) malformed++;
    else next.lastIndex = end;
  }
}

/** Returns the offset of the `}` that closes the brace at `offset`, or undefined when there is none. */
export function closingBrace(text: string, offset: number): number | undefined {
  const end = findOutside(text, offset + 1, CLOSING_BRACE);
  return end === text.length ? undefined : end;
}

/** Adds a start tag's attributes to the list, and returns the offset of its `>` or `/>`. */
function readAttributes(text: string, start: number, dialect: Dialect, list: MarkupAttribute[]): number | undefined {
  for (let at = start; at < text.length; ) {
    const offset = at + matchAt(BETWEEN_ATTRIBUTES, text, at)![0].length;
    if (text[offset] === ">" || text.startsWith("/>", offset)) return offset;
    const isCode = dialect.hasBracesInTags && text[offset] === "{";
    const name = isCode ? "" : (matchAt(ATTRIBUTE_NAME, text, offset)?.[0] ?? "");
    const [equals = "", quote = ""] = isCode ? [] : (matchAt(EQUALS, text, offset + name.length) ?? []);
    const valueStart = offset + name.length + equals.length;
    const end = isCode ? closingBrace(text, offset) : equals ? valueEnd(text, valueStart, quote, dialect) : valueStart;
    if (end === undefined) return undefined;
    const value = isCode || equals ? { start: valueStart, end: isCode ? end + 1 : end } : undefined;
    list.push({ name, offset, value });
    at = (value?.end ?? end) + quote.length;
  }
  return undefined;
}

function valueEnd(text: string, start: number, quote: string, { hasBracesInTags }: Dialect): number | undefined {
  for (let at: number | undefined = start; at < text.length; at++) {
    if (quote ? text[at] === quote : matchAt(UNQUOTED_END, text, at)) return at;
    if (hasBracesInTags && text[at] === "{") at = closingBrace(text, at);
    if (at === undefined) break;
  }
  return undefined;
}

function indexOrEnd(text: string, search: string, start: number): number {
  const index = text.indexOf(search, start);
  return index < 0 ? text.length : index;
}
