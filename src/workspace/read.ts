/** Reads a workspace's files, for every other module. A source's text is safe to store, show and send to a model. */

import { isAscii } from "node:buffer";
import { join } from "node:path";
import { decodeText, isBinary, normaliseLineEnds } from "../encoding/decode.ts";
import { hasContentKind } from "../parse/languages.ts";
import { maskSecrets } from "../secrets/mask.ts";
import type { TextKind } from "../secrets/values.ts";
import { realPath } from "../util/file-system.ts";
import { contentHash } from "../util/hash.ts";
import { baseName, extensionOf } from "../util/paths.ts";
import { readRegularFile } from "./bytes.ts";
import { skipReasonByContent } from "./content.ts";
import { forbiddenReason } from "./names.ts";
import { isSafeRelativePath, pathKey } from "./paths.ts";
import { REASON, reasonForError } from "./skip.ts";

export interface SourceText {
  /** The decoded and masked text, with every line where it is in the file. */
  text: string;
  /** The hash of the raw bytes. */
  hash: string;
}

const DOTENV_FILE = /^\.env|\.env$/i;

/** Returns a file's text or why it is skipped. Ignore files are not read: check a user's path with `discover` first. */
export function readSource(root: string, path: string, maxFileBytes: number): SourceText | { reason: string } {
  const bytes = readInside(root, path, maxFileBytes);
  return "reason" in bytes ? bytes : sourceOf(path, bytes);
}

/** Returns what `readSource` would for a file with this content. */
export function sourceOf(path: string, bytes: Buffer): SourceText | { reason: string } {
  if (isBinary(bytes)) return { reason: REASON.binary };
  const name = baseName(path);
  const text = decodeText(bytes);
  const reason = skipReasonByContent(path, text);
  if (reason !== undefined) return { reason };
  return { text: maskSecrets(text, textKindOf(name)), hash: contentHash(bytes) };
}

/** Returns the hash that `readSource` would give, at less cost, or undefined when the file cannot be read. */
export function hashSource(root: string, path: string, maxFileBytes: number): string | undefined {
  const bytes = readInside(root, path, maxFileBytes);
  return "reason" in bytes ? undefined : contentHash(bytes);
}

/** Returns a file's text with its secrets, which is far quicker. It is for finding lines, and must never be shown. */
export function readUnmasked(root: string, path: string, maxFileBytes: number): string | undefined {
  const bytes = readInside(root, path, maxFileBytes);
  if ("reason" in bytes) return undefined;
  return isAscii(bytes) && !bytes.includes(0) ? normaliseLineEnds(bytes.toString("latin1")) : decodeText(bytes);
}

function textKindOf(name: string): TextKind {
  if (DOTENV_FILE.test(name) || hasContentKind(extensionOf(name), "settings")) return "settings";
  return hasContentKind(extensionOf(name), "prose") ? "prose" : "code";
}

/** Returns a file's bytes, which are not masked and so must never be shown or stored. */
export function readInside(root: string, path: string, maxFileBytes: number): Buffer | { reason: string } {
  const reason = skipReasonByPath(path) ?? skipReasonByLinks(root, path);
  return reason === undefined ? readRegularFile(join(root, path), maxFileBytes) : { reason };
}

export function skipReasonByPath(path: string): string | undefined {
  if (!isSafeRelativePath(path, process.platform)) return REASON.outside;
  const reasons = path.split("/").map((name, at, names) => forbiddenReason(path, name, at < names.length - 1));
  return reasons.find((reason) => reason !== undefined);
}

/** No link is followed, not even within the workspace, where it could lead to a file that is excluded. */
function skipReasonByLinks(root: string, path: string): string | undefined {
  try {
    const given = join(root, path);
    const real = realPath(given);
    if (real === given) return undefined;
    const rules = { platform: process.platform };
    return pathKey(real, rules) === pathKey(join(realPath(root), path), rules) ? undefined : REASON.link;
  } catch (error) {
    return reasonForError(error);
  }
}
