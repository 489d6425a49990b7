/** Defines the input and output of reading a document. This file has no imports, so any module may load it. */

export const DOCUMENT_FORMATS = ["markdown", "html", "text", "json", "latex", "pdf", "structured"] as const;
export const CHUNK_STRATEGIES = ["structure", "recursive", "sentence", "token", "semantic"] as const;
export const MAX_DOCUMENT_BYTES = 20 * 1024 * 1024;
export const CHUNK_TOKENS = { min: 32, default: 512, max: 8192 } as const;

export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];
export type ChunkStrategy = (typeof CHUNK_STRATEGIES)[number];

export interface DocumentInput {
  content: string | Uint8Array;
  /** The file's name or path. It hints at the format, and is the fallback for a missing title. */
  name?: string;
  title?: string;
  format?: DocumentFormat;
  strategy?: ChunkStrategy;
  chunkTokens?: number;
  /** The number of tokens that consecutive chunks share under `token`. The default is an eighth of `chunkTokens`. */
  overlap?: number;
}

export interface ParsedDocument {
  title: string;
  format: DocumentFormat;
  strategy: ChunkStrategy;
  keywords: string[];
  /** A few of the document's own sentences, or an empty string if it has none. */
  summary: string;
  /** The whole text: the source itself, except for HTML, PDF and structured documents, which are rendered as text. */
  text: string;
  /** The number of pages, if the document is a PDF. */
  pages?: number;
  /** A message for the user about content that could not be read. */
  warning?: string;
  /** The sections in document order, each after its parent. A section's range includes its subsections. */
  sections: DocumentSection[];
  references: CrossReference[];
  /** The chunks in document order. There is at least one. */
  chunks: DocumentChunk[];
}

/** Locates a part of a document. Lines and pages count from 1, and their ranges include both ends. */
export interface DocumentLocation {
  /** The offsets into the document's `text`; `end` is exclusive. */
  start: number;
  end: number;
  /** The lines of the source. A PDF has none, so they are then lines of `text`, and `page` is what to cite. */
  startLine: number;
  endLine: number;
  page?: number;
  endPage?: number;
}

export interface DocumentSection extends DocumentLocation {
  title: string;
  /** The titles from the outermost section down to this one. */
  headings: string[];
  /** The index of the enclosing section in `sections`. */
  parent?: number;
}

export interface DocumentChunk extends DocumentLocation {
  /** The chunk's range of the document's text, preceded by the header rows when it continues a table. */
  text: string;
  /** The `headings` of the chunk's section, or an empty list outside any section. */
  headings: string[];
  /** The index of the chunk's section in `sections`. */
  section?: number;
  /** The indexes in `chunks` of the neighbouring chunks. */
  previous?: number;
  next?: number;
}

/** Links one section of a document to another, by their indexes in `sections`. */
export interface CrossReference {
  /** The linking section, which is undefined when the link comes before the first section. */
  from?: number;
  to: number;
  label: string;
}
