/** Records what each collection was last sent, so that an edit costs a few requests and no listing of its ids. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { deletePath, renamePath } from "../../util/file-system.ts";
import { namesIn, readJsonFile, writeJsonFile } from "../../util/files.ts";

/** Identifies who wrote a collection. A copy of the data folder carries the original's, and so can tell that it is one. */
export interface CollectionOwner {
  name: string;
  home: string;
  machine: string;
}

export interface Checkpoint {
  collectionId: string;
  /** It is unset for the managed Chroma, and for a collection with a legacy name. */
  owner?: CollectionOwner;
  /** The state of the index that the collection was in sync with. */
  revision?: string;
  files: [fileId: number, passages: number][];
  /** How many records the collection has had removed. Chroma never reclaims their room in its index. */
  removed: number;
}

const FORGOTTEN = ".forgotten";

/** Stores the checkpoints of one server's collections. */
export class CheckpointStore {
  private readonly folder: string;

  constructor(home: string, serverIdentity: string) {
    this.folder = join(rootOf(home), serverIdentity);
  }

  read(workspaceId: string): Checkpoint | undefined {
    return readCheckpoint(join(this.folder, `${workspaceId}.json`));
  }

  write(workspaceId: string, checkpoint: Checkpoint): void {
    writeJsonFile(join(this.folder, `${workspaceId}.json`), checkpoint);
  }

  /** Returns the path of the lock that lets one process at a time write to the collection. */
  lockPath(workspaceId: string): string {
    return join(this.folder, `${workspaceId}.lock`);
  }

  /** Lists the workspaces whose collections are still to be dropped, each with its last checkpoint. */
  forgotten(): [workspaceId: string, last: Checkpoint | undefined][] {
    const names = namesIn(this.folder).filter((name) => name.endsWith(FORGOTTEN));
    return names.map((name) => [name.slice(0, -FORGOTTEN.length), readCheckpoint(join(this.folder, name))]);
  }

  markDropped(workspaceId: string): void {
    deletePath(join(this.folder, workspaceId + FORGOTTEN));
  }
}

/** Marks the workspace's collection for dropping, on every server that has had one. */
export function markForgotten(home: string, workspaceId: string): void {
  for (const server of namesIn(rootOf(home))) {
    const stem = join(rootOf(home), server, workspaceId);
    if (existsSync(`${stem}.json`)) renamePath(`${stem}.json`, stem + FORGOTTEN);
  }
}

function readCheckpoint(path: string): Checkpoint | undefined {
  const checkpoint = readJsonFile<Checkpoint>(path);
  return Array.isArray(checkpoint?.files) ? checkpoint : undefined;
}

function rootOf(home: string): string {
  return join(home, "collections");
}
