/** Names a data folder's collections on a shared server, and finds those that it has left under other names. */

import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { withLock } from "../../store/lock.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { readJsonFile, writeJsonFile } from "../../util/files.ts";
import { contentHash } from "../../util/hash.ts";
import type { Checkpoint, CollectionOwner } from "./checkpoints.ts";
import type { ListedCollection } from "./collection.ts";

/** The length of its last part tells a name from a legacy one, which was made from the host's name. */
const SUFFIX_LENGTH = 16;
const LEGACY_SUFFIX_LENGTH = 12;
/** A container or a cloned machine gets its own of these, and unlike the host's name they do not follow the network. */
const MACHINE_FILES = ["/etc/machine-id", "/etc/hostname"];

/** Workspace ids come from paths, which machines can have in common, so the name also identifies the data folder. */
export function collectionOwner(home: string, workspaceId: string): CollectionOwner {
  const { id, path } = installation(home);
  // A copy of a file differs in these, while a rename keeps them. Some file systems record no time of birth.
  const { ino, birthtimeNs, ctimeNs } = statSync(path, { bigint: true });
  const machine = machineId();
  const suffix = contentHash(`${id} ${ino} ${birthtimeNs || ctimeNs} ${machine}`).slice(0, SUFFIX_LENGTH);
  // Two Macs differ only in their names. A name that has changed can cost a missed drop, but never a wrong one.
  return { name: prefixOf(workspaceId) + suffix, home, machine: contentHash(`${machine} ${hostname()}`) };
}

/** Names the workspace's collections that this data folder made and will not use again. Some may not exist. */
export async function abandonedCollections(
  home: string,
  workspaceId: string,
  last: Checkpoint | undefined,
  listCollections: () => Promise<ListedCollection[]>,
): Promise<string[]> {
  if (last?.owner) {
    const [earlier, current] = [last.owner, collectionOwner(home, workspaceId)];
    // The folder was restored, or moved to another disk. If it was copied, the original still uses its collection.
    const isReplaced = earlier.machine === current.machine && (earlier.home === home || !existsSync(earlier.home));
    return earlier.name !== current.name && isReplaced ? [earlier.name] : [];
  }
  const prefix = prefixOf(workspaceId);
  const legacyName = prefix + contentHash(`${installation(home).id} ${hostname()}`).slice(0, LEGACY_SUFFIX_LENGTH);
  if (last === undefined) return [legacyName];
  // The host's earlier names are unknown, but their collections were filled from the same index, whose id is random.
  const legacy = (await listCollections()).filter(
    ({ name }) => name.startsWith(prefix) && name.length === legacyName.length,
  );
  const known = legacy.filter(({ id, name }) => id === last.collectionId || name === legacyName);
  const indexIds = new Set(
    [last.revision, ...known.map(({ epoch }) => epoch)].flatMap((text) => indexIdOf(text) ?? []),
  );
  const fromSameIndex = legacy.filter(({ epoch }) => indexIds.has(indexIdOf(epoch) ?? ""));
  return [...new Set([legacyName, ...fromSameIndex.map(({ name }) => name)])];
}

function prefixOf(workspaceId: string): string {
  return `code-memory-${workspaceId}-`;
}

function indexIdOf(epochOrRevision: unknown): string | undefined {
  return typeof epochOrRevision === "string" ? epochOrRevision.split(" ")[0] : undefined;
}

/** Returns the data folder's random id and its file, which is written once. */
function installation(home: string): { id: string | undefined; path: string } {
  const path = join(home, "installation.json");
  return withLock(`${path}.lock`, () => {
    if (readJsonFile(path) === undefined) writeJsonFile(path, randomUUID());
    return { id: readJsonFile<string>(path), path };
  });
}

/** Windows keeps its name on any network. macOS has no such file, so there the data folder alone counts. */
function machineId(): string {
  if (process.platform === "win32") return contentHash(hostname());
  return contentHash(MACHINE_FILES.map((path) => tryOrUndefined(() => readFileSync(path, "utf8").trim())).join(" "));
}
