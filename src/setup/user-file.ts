/** Reads and replaces a text file that belongs to the user or to another program, losing nothing of it. */

import { isUtf8 } from "node:buffer";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode, errorMessage, UserError } from "../util/errors.ts";
import { deletePath, renamePath, tryDeletePath } from "../util/file-system.ts";
import { resolveLinks } from "../workspace/identity.ts";

export interface UserFile {
  path: string;
  /** The file's content, or undefined when there is no file. */
  bytes?: Buffer;
  /** The text without its byte-order mark. */
  text: string;
  newline: string;
}

const BYTE_ORDER_MARK = "\ufeff";

export function readUserFile(path: string): UserFile {
  const bytes = bytesOf(path);
  if (bytes && (!isUtf8(bytes) || bytes.includes(0))) {
    throw new UserError(`${path} is not UTF-8 text, and is left as it is. Save it as UTF-8.`);
  }
  const text = new TextDecoder().decode(bytes);
  return { path, bytes, text, newline: text.includes("\r\n") ? "\r\n" : "\n" };
}

/** Copies the file, if it exists, and returns the copy's path. Beside the file, its keys could get committed. */
export function backUpUserFile({ path, bytes }: UserFile, folder: string): string | undefined {
  if (bytes === undefined) return undefined;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const backup = join(folder, `${new Date().toISOString().replaceAll(":", "")}-${process.pid}-${basename(path)}`);
  writeFileSync(backup, bytes, { mode: 0o600 });
  return backup;
}

/** Replaces the file atomically, following links. A plain file that is left with no text is deleted. */
export function replaceUserFile({ path, bytes }: UserFile, text: string): void {
  const target = linkTarget(path);
  const temporary = `${target}.${process.pid}.part`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    const mark = bytes?.toString().startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
    writeFileSync(temporary, mark + text, { mode: 0o600, flush: true });
    if (bytes) copyPermissions(temporary, target);
    if (bytesOf(path)?.toString() !== bytes?.toString()) {
      throw new UserError(`Another program changed ${path} just now, so it is left as it is. Run this again.`);
    }
    if (text === "" && !lstatSync(path).isSymbolicLink()) deletePath(target);
    else renamePath(temporary, target);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `Cannot write ${path} (${errorMessage(error)}). Check its permissions and the disk's free space.`,
    );
  } finally {
    tryDeletePath(temporary);
  }
}

function bytesOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw new UserError(`Cannot read ${path} (${errorMessage(error)}). Make it a file that you may read.`);
  }
}

/** Also follows a link whose target does not exist yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(resolve(resolveLinks(dirname(path)), readlinkSync(path)));
}

/** A rename would replace even a read-only file, and under sudo would hand the file to root. */
function copyPermissions(temporary: string, target: string): void {
  accessSync(target, constants.W_OK);
  const { mode, uid, gid } = statSync(target);
  if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
  chmodSync(temporary, mode);
}
