/** Identifies a workspace by its folder, with one id however the path is spelled. */

import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, sep } from "node:path";
import { errorCode, errorMessage, tryOrUndefined, UserError } from "../util/errors.ts";
import { realPath } from "../util/file-system.ts";
import { oneLine } from "../util/format.ts";
import { ignoresCaseOf } from "./letter-case.ts";
import { forbiddenReason } from "./names.ts";
import { absolutePath, isFileSystemRoot, pathKey } from "./paths.ts";
import { REASON } from "./skip.ts";

export interface Workspace {
  id: string;
  /** The folder's real, absolute path. */
  path: string;
  name: string;
}

/** RFC 9562's namespace for URLs. */
const UUID_NAMESPACE = Buffer.from("6ba7b8119dad11d180b400c04fd430c8", "hex");

export function workspaceAt(given: string): Workspace {
  const path = realFolder(localPath(given));
  const refusal = describeTooBroad(path) ?? describeForbidden(path);
  if (refusal !== undefined)
    throw new UserError(`${path} is ${refusal}, not a project. Give the folder of one project.`);
  const key = pathKey(path, { platform: process.platform, ignoreCase: ignoresCaseOf(path) });
  return { id: nameBasedUuid(`file://${key}`), path, name: basename(path).normalize("NFC") };
}

/** Turns a path, a `~` path or a `file://` URL into an absolute path on this machine. */
export function localPath(given: string, base = "."): string {
  return absolutePath(given, { base, home: homedir(), platform: process.platform });
}

/** Resolves the links in the part of a path that exists, and keeps the rest as it is. */
export function resolveLinks(path: string): string {
  const real = tryOrUndefined(() => realPath(path));
  const parent = dirname(path);
  return real ?? (parent === path ? path : join(resolveLinks(parent), basename(path)));
}

/** Describes a real path that holds too much to be a workspace, and returns undefined for any other. */
export function describeTooBroad(path: string): string | undefined {
  const rules = { platform: process.platform, ignoreCase: ignoresCaseOf(path) };
  if (isFileSystemRoot(path, process.platform)) return "the root of a file system";
  return pathKey(path, rules) === pathKey(resolveLinks(homedir()), rules) ? "your home directory" : undefined;
}

/** Naming such a folder as the workspace must not get round its exclusion. A worktree may lie below `.git`, though. */
function describeForbidden(path: string): string | undefined {
  if (path.split(sep).some((name) => forbiddenReason(name, name, true) === REASON.secret)) return "a folder of secrets";
  return forbiddenReason(path, basename(path), true) === REASON.versionControl
    ? "a repository's own folder"
    : undefined;
}

function realFolder(path: string): string {
  try {
    const real = realPath(path);
    if (statSync(real).isDirectory()) return real;
  } catch (error) {
    const missing = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error));
    throw new UserError(
      missing
        ? `The folder ${oneLine(path, 300)} does not exist. Check the path.`
        : `Cannot open ${oneLine(path, 300)} (${oneLine(errorMessage(error), 200)}). Check its path and permissions.`,
    );
  }
  throw new UserError(`${path} is a file, not a folder. Give the folder of its project.`);
}

/** Returns a version 5 UUID. */
function nameBasedUuid(name: string): string {
  const bytes = createHash("sha1").update(UUID_NAMESPACE).update(name).digest();
  bytes[6] = (bytes[6]! & 0x0f) | 0x50;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytes.toString("hex", 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
