/** Turns bytes or text into a titled, summarised and chunked document. It stores and fetches nothing. */

import { UserError } from "../util/errors.ts";
import { formatNumber } from "../util/format.ts";
import {
  CHUNK_TOKENS,
  type ChunkStrategy,
  type DocumentInput,
  MAX_DOCUMENT_BYTES,
  type ParsedDocument,
} from "./document.ts";

/** Parses and chunks a document. Throws a `UserError` if it is too large, empty, unreadable or invalid. */
export async function readDocument(input: DocumentInput): Promise<ParsedDocument> {
  const { content, strategy = "structure", chunkTokens = CHUNK_TOKENS.default } = input;
  checkDocumentSize(Buffer.byteLength(content));
  checkChunking(strategy, chunkTokens, input.overlap);
  const overlap = input.overlap ?? Math.floor(chunkTokens / 8);
  const { assembleDocument } = await import("./assemble.ts");
  return assembleDocument({ ...input, strategy, chunkTokens, overlap });
}

function checkDocumentSize(bytes: number): void {
  if (bytes <= MAX_DOCUMENT_BYTES) return;
  throw new UserError(
    `The document is ${formatNumber(bytes)} bytes, and the limit is 20 MiB. Split it and ingest the parts.`,
  );
}

function checkChunking(strategy: ChunkStrategy, chunkTokens: number, overlap: number | undefined): void {
  const check = (what: string, value: number, min: number, max: number): void => {
    if (Number.isInteger(value) && value >= min && value <= max) return;
    throw new UserError(`${what} must be a whole number of tokens from ${min} to ${formatNumber(max)}, not ${value}.`);
  };
  check("The chunk size", chunkTokens, CHUNK_TOKENS.min, CHUNK_TOKENS.max);
  if (!overlap) return;
  if (strategy !== "token") throw new UserError('Only the "token" strategy overlaps. Choose it, or give no overlap.');
  check("The overlap, at most half a chunk,", overlap, 0, Math.floor(chunkTokens / 2));
}
