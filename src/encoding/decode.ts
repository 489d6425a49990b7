/** Turns bytes into text, in whatever encoding an editor saved them. */

import { isUtf8 } from "node:buffer";
import { decodeLegacy } from "./code-pages.ts";

type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const BYTE_ORDER_MARKS: [WideEncoding, number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const SNIFF_BYTES = 2048;
/** Tabs, line ends, page breaks, DOS's end-of-file mark and terminal colours all occur in text. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/g;
/** Random bytes are a tenth control characters; source with a NUL in one string is far below this. */
const MAX_CONTROL_RATIO = 0.01;
const MAX_NULS = 3;

const utf8 = new TextDecoder();

/** Returns the text with no byte-order mark and with `\n` as its only line end. */
export function decodeText(bytes: Uint8Array): string {
  return normaliseLineEnds(decode(bytes));
}

export function normaliseLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function isBinary(bytes: Uint8Array): boolean {
  const wide = wideEncodingOf(bytes);
  const start = bytes.subarray(0, SNIFF_BYTES);
  if (wide !== undefined) return !looksLikeText(decodeWide(start, wide));
  const controls = asBuffer(start).toString("latin1").match(CONTROL)?.length ?? 0;
  return controls > start.length * MAX_CONTROL_RATIO || hasManyNuls(asBuffer(bytes));
}

function decode(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide !== undefined) return decodeWide(bytes, wide);
  return isUtf8(bytes) || isCorruptUtf8(bytes) ? utf8.decode(bytes) : decodeLegacy(asBuffer(bytes));
}

function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked !== undefined) return marked[0];
  const start = asBuffer(bytes).subarray(0, SNIFF_BYTES);
  if (!start.includes(0)) return undefined;

  // Without a mark, the zero bytes of spaces, line ends and other ASCII reveal the width and the byte order.
  const zerosAt = (offset: number): number => start.filter((byte, at) => byte === 0 && at % 4 === offset).length;
  const [first, second, third, fourth] = [zerosAt(0), zerosAt(1), zerosAt(2), zerosAt(3)];
  if (fourth * 4 === start.length && third > start.length / 5 && first < third / 2) return "utf-32le";
  if (first * 4 === start.length && second > start.length / 5 && fourth < second / 2) return "utf-32be";
  const [even, odd] = [first + third, second + fourth];
  if (bytes.length % 2 === 1 || Math.max(even, odd) < Math.max(2, start.length / 20, 4 * Math.min(even, odd))) {
    return undefined;
  }
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string {
  if (encoding.startsWith("utf-16")) return new TextDecoder(encoding).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, encoding === "utf-32le");
    if (at > 0 || point !== 0xfeff) text += point > 0x10ffff ? "\ufffd" : String.fromCodePoint(point);
  }
  return text;
}

/** Binary data read as wide characters is full of control, private and unassigned ones. A sample may end mid-pair. */
function looksLikeText(text: string): boolean {
  const unprintable = text.match(/[^\P{C}\t-\r\p{Cf}]|\ufffd(?!$)/gu)?.length ?? 0;
  return unprintable <= text.length * MAX_CONTROL_RATIO;
}

function hasManyNuls(buffer: Buffer): boolean {
  let count = 0;
  for (let at = buffer.indexOf(0); at >= 0 && count <= MAX_NULS; at = buffer.indexOf(0, at + 1)) count++;
  return count > MAX_NULS;
}

/** Detects UTF-8 that has a stray byte or is cut off mid-character. A code page would garble all the rest of it. */
function isCorruptUtf8(bytes: Uint8Array): boolean {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return true;
  const text = utf8.decode(bytes);
  const notAscii = text.replace(/[\0-\x7f]+/g, "");
  const valid = notAscii.replaceAll("\ufffd", "").length;
  return valid >= 2 * (notAscii.length - valid);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
