/** Handles paths without touching the disk. The platform is an argument, so each one's rules are tested anywhere. */

import { posix, win32 } from "node:path";
import { UserError } from "../util/errors.ts";
import { withDriveLetter } from "../util/paths.ts";

export interface PathRules {
  platform: NodeJS.Platform;
  /** Whether names match in any letter case. The default is that of the platform's usual file system. */
  ignoreCase?: boolean;
}

/** Returns the absolute path that a user or an editor means by a path, a `~` path or a `file://` URL. */
export function absolutePath(given: string, from: { base: string; home: string; platform: NodeJS.Platform }): string {
  const windows = from.platform === "win32";
  const unquoted = given.replace(/^(["'])(.*)\1$/, "$2");
  const path = /^file:\//i.test(unquoted)
    ? pathOfFileUrl(unquoted, windows)
    : unquoted.replace(windows ? /^~(?=$|[\\/])/ : /^~(?=$|\/)/, () => from.home);
  if (!windows) return posix.resolve(from.base, path);
  return win32.resolve(from.base, normaliseWindowsPath(withDriveLetter(path, from.platform)));
}

/** Returns one spelling, with forward slashes, for all the spellings of an absolute path. */
export function pathKey(path: string, { platform, ignoreCase = usuallyIgnoresCase(platform) }: PathRules): string {
  const slashed =
    platform === "win32" ? win32.normalize(normaliseWindowsPath(path)).replaceAll("\\", "/") : posix.normalize(path);
  // Only macOS takes a composed and a decomposed accent for the same name.
  const composed = platform === "darwin" ? slashed.normalize("NFC") : slashed;
  return (ignoreCase ? composed.toLowerCase() : composed).replace(/\/$/, "");
}

function usuallyIgnoresCase(platform: NodeJS.Platform): boolean {
  return platform === "win32" || platform === "darwin";
}

/** Tells whether the path is `/`, a drive or a network share. */
export function isFileSystemRoot(path: string, platform: NodeJS.Platform): boolean {
  const root = platform === "win32" ? win32.parse(normaliseWindowsPath(path)).root : "/";
  return pathKey(path, { platform }) === pathKey(root, { platform });
}

/** Tells whether a path from a workspace's root, with forward slashes, names something below that root. */
export function isSafeRelativePath(path: string, platform: NodeJS.Platform): boolean {
  // On Windows a backslash separates folders, and a colon names a drive or a file's hidden stream.
  if (path.includes("\0") || (platform === "win32" && /[\\:]/.test(path))) return false;
  return path.split("/").every((name) => name !== "" && name !== "." && name !== "..");
}

/** Node's converter takes the platform only from 20.13, and refuses the unescaped `%` and `#` that editors send. */
function pathOfFileUrl(url: string, windows: boolean): string {
  const [, host = "", escaped = ""] = /^file:(?:\/\/([^/]*))?(.*)$/is.exec(url)!;
  const path = unescapeUrl(escaped) || "/";
  if (host === "" || host.toLowerCase() === "localhost") return path;
  if (!windows) throw new UserError(`${url} names another machine. Give the path at which its folder is mounted.`);
  const server = unescapeUrl(host);
  return /^[a-z]:/i.test(server) ? server + path : `//${server}${path}`;
}

function unescapeUrl(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** Drops the long-path prefix, and the slash that URLs put before a drive letter. */
function normaliseWindowsPath(path: string): string {
  return path
    .replaceAll("/", "\\")
    .replace(/^\\\\\?\\UNC\\/i, "\\\\")
    .replace(/^(?:\\\\\?)?\\(?=[a-z]:)/i, "")
    .replace(/^[a-z]:$/i, "$&\\");
}
