/** Names the reasons why a file or a folder is left out of the index. */

import { errorCode } from "../util/errors.ts";

export interface Skip {
  /** The path from the workspace's root, with forward slashes. A folder's ends in a slash. */
  path: string;
  /** A short phrase for users. Equal causes have equal phrases. */
  reason: string;
}

export const REASON = {
  gitignore: "ignored by .gitignore",
  gitExclude: "ignored by git's exclude files",
  memignore: "ignored by .memignore",
  dependencies: "dependencies",
  buildOutput: "build output",
  cache: "cache",
  editor: "editor or system files",
  versionControl: "version control",
  worktree: "another git worktree",
  dataFolder: "code-memory's data folder",
  secret: "may hold secrets",
  lockFile: "lock file",
  sourceMap: "source map",
  log: "log",
  binary: "binary or media",
  minified: "minified",
  bulkData: "bulk data",
  oversized: "larger than MAX_FILE_BYTES",
  tooManyPassages: "too large",
  link: "symbolic link",
  special: "not a regular file",
  unprintableName: "unprintable name",
  outside: "outside the workspace",
  unreadable: "unreadable",
  missing: "no longer exists",
} as const;

/** Turns a failed file-system call into a reason to skip its file. */
export function reasonForError(error: unknown): string {
  const code = errorCode(error);
  if (code === "ENOENT" || code === "ENOTDIR") return REASON.missing;
  if (code === "ELOOP") return REASON.link;
  return code === "ENXIO" || code === "EISDIR" ? REASON.special : REASON.unreadable;
}
