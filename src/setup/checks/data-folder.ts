/** Checks that the data folder can be written to, is private, has room, and holds an intact `memory.db`. */

import { mkdirSync, statfsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formerDataFolders } from "../../config/data-folder.ts";
import { checkMemoryIntegrity, openMemory } from "../../store/memory.ts";
import { deletePath } from "../../util/file-system.ts";
import { formatNumber } from "../../util/format.ts";
import { type CheckResult, ok } from "./check.ts";

/** About what the index and the collection of one large project take. */
const MIN_FREE_MB = 500;

export function checkDataFolder(home: string, hasSqlite: boolean): CheckResult {
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const probe = join(home, `doctor.${process.pid}`);
  writeFileSync(probe, "probe");
  deletePath(probe);
  if (hasSqlite) {
    const corruption = checkMemoryIntegrity(home);
    if (corruption !== undefined) return { outcome: "failure", detail: corruption };
    openMemory(home).close();
    const [uncopied] = formerDataFolders(home).flatMap((folder) => checkMemoryIntegrity(folder) ?? []);
    if (uncopied) return { outcome: "warning", detail: `A former data folder's notes were not copied. ${uncopied}` };
  }

  const { bavail, bsize } = statfsSync(home);
  const freeMb = Math.floor((bavail * bsize) / 1e6);
  if (freeMb < MIN_FREE_MB) {
    const fix = "Free some space, or set CODE_MEMORY_HOME to a folder on another disk.";
    return { outcome: "warning", detail: `${home} has only ${formatNumber(freeMb)} MB free.`, fix };
  }
  if (process.platform !== "win32" && statSync(home).mode & 0o077) {
    return { outcome: "warning", detail: `Other users may look into ${home}.`, fix: "Run `chmod 700` on it." };
  }
  return ok(home);
}
