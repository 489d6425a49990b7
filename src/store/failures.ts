/** Turns failures of the disk and the data folder into their cause and their fix. */

import { isAbsolute, relative, sep } from "node:path";
import { errorCode, errorMessage, UserError } from "../util/errors.ts";
import { checkMemoryIntegrity } from "./memory.ts";
import { isCorruption } from "./sqlite.ts";

const MOVE_ADVICE = "or set CODE_MEMORY_HOME to another folder.";

/** Returns what to tell the user about any error. `home` is the data folder. */
export function explainFailure(error: unknown, home: string): string {
  const message = errorMessage(error);
  if (error instanceof UserError) return message;
  return explainStorage(error, home) ?? message;
}

function explainStorage(error: unknown, home: string): string | undefined {
  const code = errorCode(error);
  if (/^(?:ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)$/.test(code)) {
    return `The disk that holds the data folder ${home} is full. Free some space, ${MOVE_ADVICE}`;
  }
  if (code === "EBUSY" && isAboutFolder(error, home)) {
    return `Another program has a file of the data folder open (${errorMessage(error)}). Try again, or close the other editors that use code-memory.`;
  }
  const isDenied = /^(?:EACCES|EPERM|EROFS|ENOTDIR|EEXIST)$/.test(code) && isAboutFolder(error, home);
  if (isDenied || /^SQLITE_(?:READONLY|CANTOPEN|PERM)/.test(code)) {
    return `The data folder ${home} cannot be written to (${errorMessage(error)}). Make it a folder that you own and may write to, ${MOVE_ADVICE}`;
  }
  if (isCorruption(error)) return explainCorruption(home);
  if (code.startsWith("SQLITE_IOERR")) {
    return `The disk that holds the data folder ${home} failed (${code}). Check that it is connected and has free space, ${MOVE_ADVICE}`;
  }
  return undefined;
}

/** SQLite does not say which of its files it means. */
function explainCorruption(home: string): string {
  try {
    return checkMemoryIntegrity(home) ?? `An index in ${home} was damaged. Try again: it rebuilds by itself.`;
  } catch (error) {
    return `A database in ${home} is damaged, and memory.db cannot be checked (${errorMessage(error)}). Check the disk.`;
  }
}

/** Whether a system error is about the folder, a file in it, or a folder on the way to it. */
function isAboutFolder(error: unknown, folder: string): boolean {
  const { path } = error as NodeJS.ErrnoException;
  if (path === undefined) return false;
  return [relative(folder, path), relative(path, folder)].some(
    (steps) => steps.split(sep)[0] !== ".." && !isAbsolute(steps),
  );
}
