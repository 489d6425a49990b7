/** Defines what each format's reader returns: a text and its structure. Later steps are the same for every format. */

import type { MarkupBlock } from "../parse/chunking/blocks.ts";
import type { TextSpan } from "../parse/chunking/span.ts";

export interface Outline {
  text: string;
  /** The headings in document order. A reader may stop at `MAX_SECTIONS`. */
  headings: OutlineHeading[];
  /** Returns the blocks of a span that lies within one section. */
  blocksIn(span: TextSpan): Iterable<MarkupBlock>;
  /** Returns a prose block without its markup, or an empty string if the block is not readable prose. */
  stripMarkup(markup: string): string;
  /** The title, summary and keywords that the document declares. */
  title?: string;
  summary?: string;
  keywords?: string[];
  /** The offset of each name that a link may point at. */
  anchors?: Map<string, number>;
  links?: OutlineLink[];
  pageStarts?: number[];
  warning?: string;
  /** Returns the source line of an offset. It is defined only when `text` is not the source. */
  sourceLine?(offset: number): number;
}

/** Describes a heading. Its span covers the heading alone, not its section. */
export interface OutlineHeading extends TextSpan {
  level: number;
  title: string;
  /** The offset at which the section ends, if that is not the next heading of its level or above. */
  sectionEnd?: number;
}

export interface OutlineLink {
  offset: number;
  anchor: string;
  label: string;
}

/** Headings and links past this many are read as ordinary text, which bounds the memory that a document can take. */
export const MAX_SECTIONS = 50_000;
