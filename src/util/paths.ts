/** Handles paths as text. Relative ones have forward slashes. It imports nothing, so the page can use it too. */

/** Tells whether `path` is one of `folders` or lies below one. The root is "". */
export function isWithinAny(path: string, folders: ReadonlySet<string>): boolean {
  return folders.has(path) || (path !== "" && isWithinAny(parentOf(path), folders));
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Returns the folder and those above it, from the nearest to the root. */
export function foldersUpFrom(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...foldersUpFrom(parentOf(folder))];
}

/** Tells whether `path` is the folder or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return folder === "" || path === folder || path.startsWith(`${folder}/`);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Returns what all the spellings of a path share on a file system that ignores letter case and the form of accents. */
export function foldPath(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** On Windows, turns Git Bash's `/c/code`, Cygwin's `/cygdrive/c/code` and WSL's `/mnt/c/code` into `C:/code`. */
export function withDriveLetter(path: string, platform: string): string {
  if (platform !== "win32") return path;
  return path.replace(/^(?:\/cygdrive|\/mnt)?\/([a-z])(?:\/|$)/i, (_, drive: string) => `${drive.toUpperCase()}:/`);
}

/** Returns the extension in lower case and without its dot, or "" if there is none. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? "" : name.slice(dot + 1).toLowerCase();
}

export function countSharedFolders(first: string, second: string): number {
  let count = 0;
  for (let i = 0; i < first.length && first[i] === second[i]; i++) if (first[i] === "/") count++;
  return count;
}
