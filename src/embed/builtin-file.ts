/**
 * Encodes and decodes the built-in model's file: a header, a scale for each term, a row of signed bytes for each term,
 * and the terms, one a line. Numbers are little-endian.
 */

import { contentHash } from "../util/hash.ts";

/** Holds one vector a term: its row of `rows` times its entry in `scales`. */
export interface TermVectors {
  dimensions: number;
  terms: string[];
  scales: Float32Array;
  rows: Int8Array;
}

export interface ModelFile extends TermVectors {
  /** A digest of the weights, kept in the header so that loading need not hash megabytes. */
  digest: string;
}

const DIMENSIONS_OFFSET = 0;
const TERM_COUNT_OFFSET = 4;
const DIGEST_OFFSET = 8;
const HEADER_BYTES = 16;

export function encodeModel({ dimensions, terms, scales, rows }: TermVectors): Buffer {
  const body = Buffer.concat([bytesOf(scales), bytesOf(rows), Buffer.from(terms.join("\n"))]);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(dimensions, DIMENSIONS_OFFSET);
  header.writeUInt32LE(terms.length, TERM_COUNT_OFFSET);
  header.write(contentHash(body), DIGEST_OFFSET, "hex");
  return Buffer.concat([header, body]);
}

/** Decodes a model file. The rows are a view of `file`, not a copy. */
export function decodeModel(file: Buffer): ModelFile {
  const dimensions = file.readUInt32LE(DIMENSIONS_OFFSET);
  const termCount = file.readUInt32LE(TERM_COUNT_OFFSET);
  const rowsOffset = HEADER_BYTES + termCount * Float32Array.BYTES_PER_ELEMENT;
  const termsOffset = rowsOffset + termCount * dimensions;
  return {
    dimensions,
    digest: file.toString("hex", DIGEST_OFFSET, HEADER_BYTES),
    scales: new Float32Array(new Uint8Array(file.subarray(HEADER_BYTES, rowsOffset)).buffer),
    rows: new Int8Array(file.buffer, file.byteOffset + rowsOffset, termsOffset - rowsOffset),
    terms: file.toString("utf8", termsOffset).split("\n"),
  };
}

function bytesOf(array: Float32Array | Int8Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
