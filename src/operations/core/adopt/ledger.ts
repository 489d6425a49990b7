/** Records what has been taken from former data folders, so that what the user then deletes does not come back. */

import { join } from "node:path";
import { readJsonFile, writeJsonFile } from "../../../util/files.ts";
import { contentHash } from "../../../util/hash.ts";

export class Ledger {
  private readonly path: string;
  private readonly stamps: Record<string, string>;
  private readonly hashes: Set<string>;

  constructor(home: string) {
    this.path = join(home, "adopted.json");
    const stored = readJsonFile<{ stamps?: Record<string, string>; hashes?: string[] }>(this.path);
    this.stamps = stored?.stamps ?? {};
    this.hashes = new Set(stored?.hashes);
  }

  /** Records an item, and tells whether it is new. Its folder does not count: a packaged app sees one under two paths. */
  add(...item: unknown[]): boolean {
    const { size } = this.hashes;
    return this.hashes.add(contentHash(JSON.stringify(item))).size > size;
  }

  isCurrent(folder: string, stamp: string): boolean {
    return stamp !== "" && this.stamps[folder] === stamp;
  }

  /** Returns whether this is the folder's first stamp. */
  setStamp(folder: string, stamp: string): boolean {
    const isFirst = this.stamps[folder] === undefined;
    this.stamps[folder] = stamp;
    return isFirst;
  }

  /** Call it only once all that was added has been stored. */
  save(): void {
    writeJsonFile(this.path, { stamps: this.stamps, hashes: [...this.hashes] });
  }
}
