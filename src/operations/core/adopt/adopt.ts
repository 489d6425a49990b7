/**
 * Brings the contents of former data folders into the current one. A former folder is only read, as an older version
 * may still be running from it; what that one adds comes along at a later start. Every step can be repeated, so the
 * next process finishes what a crash interrupted.
 */

import { copyFileSync, existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { logError } from "../../../process/log.ts";
import { waitForLock } from "../../../store/lock.ts";
import { checkMemoryIntegrity, createMemoryFrom, memoryPath, openMemory } from "../../../store/memory.ts";
import { copyDatabase, isCorruption } from "../../../store/sqlite.ts";
import { errorMessage, UserError } from "../../../util/errors.ts";
import { deletePath, entriesIn, renamePath, tryDeletePath } from "../../../util/file-system.ts";
import { adoptEnvFile } from "./env-file.ts";
import { Ledger } from "./ledger.ts";
import { mergeMemory } from "./merge.ts";

/**
 * These are merged, belong to a running process, or rebuild by themselves. Editors' entries still start `app`, and the
 * version that they start still writes to the collections that `installation.json` names.
 */
const NOT_COPIED =
  /^(?:\.env|memory\.db(?:\.new)?|app|chroma|collections|installation\.json|backups\/draft|workspaces\/[^/]+\/(?!embeddings-).*)$|(?:\.lock|-wal|-shm|-journal)$/;
const EMBEDDING_CACHE = /^workspaces\/.*\.db$/;

export async function adoptFormerFolders(home: string, formerFolders: string[], signal: AbortSignal): Promise<void> {
  const before = new Ledger(home);
  if (formerFolders.every((folder) => before.isCurrent(folder, stampOf(folder)))) return;
  const lock = await waitForLock(join(home, "adoption.lock"), signal, () => {});
  try {
    const ledger = new Ledger(home);
    // Settings come first, and from every folder, since they decide what may leave the machine.
    for (const folder of formerFolders) explained(folder, home, () => adoptEnvFile(folder, home, ledger));
    ledger.save();
    for (const folder of formerFolders) explained(folder, home, () => adoptFolder(folder, home, ledger));
  } finally {
    tryDeletePath(scratchOf(home));
    lock.release();
  }
}

function explained(folder: string, home: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new UserError(
      `The data folder is now ${home}, and what ${folder} holds could not be copied there (${errorMessage(error)}). ` +
        "Nothing is lost. Correct that and try again, or set CODE_MEMORY_HOME to the old folder to keep using it.",
    );
  }
}

function adoptFolder(folder: string, home: string, ledger: Ledger): void {
  const stamp = stampOf(folder);
  if (ledger.isCurrent(folder, stamp)) return;
  deletePath(scratchOf(home));
  mkdirSync(scratchOf(home), { mode: 0o700 });
  const corruption = checkMemoryIntegrity(folder);
  if (corruption !== undefined) logError(`notes were not copied to ${home}`, corruption);
  else if (existsSync(memoryPath(folder))) adoptMemory(folder, home, ledger);
  ledger.save();
  copyFiles(folder, home, "", ledger);
  if (corruption === undefined && ledger.setStamp(folder, stamp))
    logError(`the data folder is now ${home}`, `copied from ${folder}, which is left as it is`);
  ledger.save();
}

function adoptMemory(folder: string, home: string, ledger: Ledger): void {
  const snapshot = memoryPath(scratchOf(home));
  copyDatabase(memoryPath(folder), snapshot);
  createMemoryFrom(home, snapshot);
  const source = openMemory(scratchOf(home));
  try {
    const target = openMemory(home);
    try {
      mergeMemory(source, target, ledger);
    } finally {
      target.close();
    }
  } finally {
    source.close();
  }
}

/** Copies each file once, whole or not at all, and never over one that exists. */
function copyFiles(folder: string, home: string, prefix: string, ledger: Ledger): void {
  for (const { name, type } of entriesIn(join(folder, prefix))) {
    const path = prefix + name;
    if (NOT_COPIED.test(path)) continue;
    if (type === "folder") copyFiles(folder, home, `${path}/`, ledger);
    if (type !== "file" || !ledger.add("file", path) || existsSync(join(home, path))) continue;
    const temporary = join(scratchOf(home), "file");
    deletePath(temporary);
    try {
      (EMBEDDING_CACHE.test(path) ? copyDatabase : copyFileSync)(join(folder, path), temporary);
    } catch (error) {
      // A damaged cache is begun again, and a running server may have deleted an old backup just now.
      if (isCorruption(error) || !existsSync(join(folder, path))) continue;
      throw error;
    }
    mkdirSync(dirname(join(home, path)), { recursive: true, mode: 0o700 });
    renamePath(temporary, join(home, path));
  }
}

function scratchOf(home: string): string {
  return join(home, "adoption");
}

/** Returns a value that changes with the folder's memory and settings, or "" while a log may hide a change. */
function stampOf(folder: string): string {
  const [log, ...files] = ["memory.db-wal", "memory.db", ".env"].map((name) =>
    statSync(join(folder, name), { throwIfNoEntry: false }),
  );
  return log?.size ? "" : files.map((stats) => `${stats?.size}:${stats?.mtimeMs}`).join(" ");
}
