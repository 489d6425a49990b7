/** Reads a document's file. A tool reads only what the workspace does not exclude; the command reads any path. */

import { basename, join, relative, sep } from "node:path";
import { MAX_DOCUMENT_BYTES } from "../../documents/document.ts";
import { UserError } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";
import { readRegularFile } from "../../workspace/bytes.ts";
import { discover } from "../../workspace/discover.ts";
import { localPath, resolveLinks } from "../../workspace/identity.ts";
import { forbiddenReason } from "../../workspace/names.ts";
import { isSafeRelativePath } from "../../workspace/paths.ts";
import { REASON } from "../../workspace/skip.ts";
import type { Call } from "../core/call.ts";
import { readInputFile } from "./input-file.ts";

/** Reads the file. `path` is relative to the root if the file is inside it, and undefined for standard input. */
export async function readDocumentFile(
  call: Call,
  root: string,
  givenPath: string,
): Promise<{ bytes: Buffer; path?: string }> {
  const ingestError = (reason: string, nextStep = "Give its text as `content` instead."): UserError =>
    new UserError(`Cannot ingest ${oneLine(givenPath, 300)}: ${reason}. ${nextStep}`);
  if (/^https?:\/\//i.test(givenPath)) throw ingestError("code-memory fetches no URLs");
  const isCommand = call.frontend === "cli";
  if (isCommand && givenPath === "-") return { bytes: await readInputFile(givenPath, MAX_DOCUMENT_BYTES) };

  const absolutePath = localPath(givenPath, isCommand ? "." : root);
  const real = resolveLinks(absolutePath);
  const path = relative(root, real).split(sep).join("/");
  const isInside = isSafeRelativePath(path, process.platform);
  if (!isCommand && !isInside) throw ingestError("it is outside the workspace", "The `ingest` command takes any path.");
  if (forbiddenReason(real, basename(real), false) === REASON.secret)
    throw ingestError("files of secrets are never stored", "Pick another file.");
  if (isCommand) return { bytes: await readInputFile(absolutePath, MAX_DOCUMENT_BYTES), path: isInside ? path : real };

  const limits = { maxFileBytes: Number.POSITIVE_INFINITY, maxFiles: call.settings.MAX_WORKSPACE_FILES };
  const { files, skipped } = await discover(root, {
    ...limits,
    dataFolder: call.settings.CODE_MEMORY_HOME,
    within: [path],
  });
  const skip = skipped.find((skip) => `${path}/`.startsWith(`${skip.path.replace(/\/$/, "")}/`));
  // A scan skips PDF files as binary.
  if (skip && !(skip.path === path && skip.reason === REASON.binary)) {
    throw ingestError(`it is excluded (${skip.reason})`, "The `ingest` command takes any path.");
  }
  if (!skip && !files.some((file) => file.path === path))
    throw ingestError("the workspace has no such file", "Check the path.");
  const bytes = readRegularFile(join(root, path), MAX_DOCUMENT_BYTES);
  if (!("reason" in bytes)) return { bytes, path };
  throw bytes.reason === REASON.oversized
    ? ingestError("it is over the limit of 20 MiB", "Split it.")
    : ingestError(bytes.reason);
}
