/** Reads a file that may turn out to be anything: a pipe, a device, a link or a gigabyte. */

import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "../encoding/decode.ts";
import { REASON, reasonForError } from "./skip.ts";

/** Opening a pipe would otherwise wait for a writer. Windows has neither flag. */
const FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0) | (constants.O_NOFOLLOW ?? 0);
const MAX_RULES_FILE_BYTES = 2 ** 20;

export function readRegularFile(path: string, maxBytes: number): Buffer | { reason: string } {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, FLAGS);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return { reason: REASON.special };
    return stats.size > maxBytes ? { reason: REASON.oversized } : readUpTo(descriptor, stats.size);
  } catch (error) {
    return { reason: reasonForError(error) };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads an ignore file or one of git's own. As in git, one that cannot be read counts as empty. */
export function readRulesFile(path: string): string {
  const bytes = readRegularFile(path, MAX_RULES_FILE_BYTES);
  return "reason" in bytes ? "" : decodeText(bytes);
}

function readUpTo(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let length = 0;
  while (length < size) {
    const count = readSync(descriptor, bytes, length, size - length, null);
    if (count === 0) break;
    length += count;
  }
  return bytes.subarray(0, length);
}
