/** Defines what each format's reader returns: a text and its structure. Later steps are the same for every format. */

import type { Block } from "../parse/chunking/blocks.ts";
import type { Span } from "../parse/chunking/span.ts";

export interface Outline {
  text: string;
  /** The headings in document order. A reader may stop at `MAX_SECTIONS`. */
  headings: OutlineHeading[];
  /** Returns the blocks of a span that lies within one section. */
  blocksIn(span: Span): Iterable<Block>;
  /** Returns a prose block without its markup, or an empty string if the block is not readable prose. */
  plain(markup: string): string;
  /** The title, summary and keywords that the document declares. */
  title?: string;
  summary?: string;
  keywords?: string[];
  /** The offset of each name that a link may point at. */
  anchors?: Map<string, number>;
  links?: Link[];
  pageStarts?: number[];
  warning?: string;
  /** Returns the source line of an offset. It is defined only when `text` is not the source. */
  sourceLine?(offset: number): number;
}

/** Describes a heading. Its span covers the heading alone, not its section. */
export interface OutlineHeading extends Span {
  level: number;
  title: string;
  /** The offset at which the section ends, if that is not the next heading of its level or above. */
  sectionEnd?: number;
}

export interface Link {
  offset: number;
  anchor: string;
  label: string;
}

/** Headings and links past this many are read as ordinary text, which bounds the memory that a document can take. */
export const MOST_SECTIONS = 50_000;
