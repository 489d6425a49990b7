/** Finds absolute paths that start this installation, and that outlast npx's cache and Node's next patch. */

import { constants, copyFileSync, existsSync, linkSync, mkdirSync, realpathSync, statSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../process/package.ts";
import { errorCode, tryOrUndefined, UserError } from "../util/errors.ts";
import { entriesIn, renamePath, tryDeletePath } from "../util/file-system.ts";

export interface Launcher {
  node: string;
  script: string;
  /** The copy to make, when the paths lead into a copy of npx's installation that is missing or outdated. */
  copy?: { from: string; to: string };
}

/** Returns the paths. All editors share one copy, so that none keeps a version that cannot read `memory.db`. */
export function launcherFor(home: string): Launcher {
  const node = lastingNodePath(process.execPath);
  const script = packagePath("dist", "cli", "main.js");
  const from = npxModules(script);
  if (from === undefined) return { node, script };
  const to = join(home, "app", "node_modules");
  const moved = (path: string): string => (path.startsWith(from) ? to + path.slice(from.length) : path);
  const isCurrent = existsSync(to) && fingerprint(to) === fingerprint(from);
  return { node: moved(node), script: moved(script), copy: isCurrent ? undefined : { from, to } };
}

/** Returns the `node_modules` in npx's cache that holds the path, if one does. */
export function npxModules(path: string): string | undefined {
  return /^.*[\\/]_npx[\\/][^\\/]+[\\/]node_modules(?=[\\/])/.exec(path)?.[0];
}

/**
 * Returns a path to this Node that is likely to last. On Windows `execPath` keeps its links, such as fnm's, which
 * ends with its shell, and nvm-windows', which each `nvm use` moves. Shims are never chosen: those of Volta, asdf
 * and mise would start whichever Node the open project pins.
 */
export function lastingNodePath(execPath: string): string {
  const real = tryOrUndefined(() => realpathSync(execPath)) ?? execPath;
  const alias = stableNodePath(real);
  return tryOrUndefined(() => realpathSync(alias)) === real ? alias : real;
}

/** Returns the link that Homebrew, Snap, Scoop, fnm or mise keeps across upgrades, which delete a version's folder. */
export function stableNodePath(path: string): string {
  return path
    .replace(/\/Cellar\/(node[^/]*)\/[^/]+\//, "/opt/$1/")
    .replace(/^\/snap\/node\/[^/]+\//, "/snap/node/current/")
    .replace(/([\\/]apps[\\/]nodejs[^\\/]*[\\/])[^\\/]+/i, "$1current")
    .replace(/([\\/])node-versions[\\/][^\\/]+[\\/]installation(?=[\\/])/, "$1aliases$1default")
    .replace(/([\\/]installs[\\/]node[\\/]\d+)\.\d+\.\d+(?=[\\/])/, "$1");
}

/** Copies the installation. The earlier copy stays until the new one is complete. */
export function copyInstallation({ from, to }: NonNullable<Launcher["copy"]>): void {
  const [temporary, previous] = [`${to}.${process.pid}.part`, `${to}.${process.pid}.old`];
  mkdirSync(dirname(to), { recursive: true, mode: 0o700 });
  try {
    for (const file of filesIn(from)) linkOrCopy(join(from, file), join(temporary, file));
    if (existsSync(to)) moveAside(to, previous);
    renamePath(temporary, to);
  } finally {
    for (const leftover of [temporary, previous]) tryDeletePath(leftover);
  }
}

function moveAside(copy: string, previous: string): void {
  try {
    renamePath(copy, previous);
  } catch (error) {
    if (!["EBUSY", "EPERM"].includes(errorCode(error))) throw error;
    throw new UserError(`${copy} is in use. Close the editors that use code-memory, and run this again.`);
  }
}

/** A hard link takes no space and outlives the original, but cannot cross disks. */
function linkOrCopy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
    const seconds = modifiedAt(from);
    utimesSync(to, seconds, seconds);
  }
}

function fingerprint(folder: string): string {
  return filesIn(folder)
    .map((file) => `${file} ${statSync(join(folder, file)).size} ${modifiedAt(join(folder, file))}`)
    .sort()
    .join("\n");
}

function modifiedAt(path: string): number {
  return Math.floor(statSync(path).mtimeMs / 1000);
}

/** The only links that npm makes are the commands in `.bin`, which the server does not use. */
function filesIn(root: string, folder = ""): string[] {
  return entriesIn(join(root, folder)).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.type === "folder") return filesIn(root, path);
    return entry.type === "file" ? [path] : [];
  });
}
