/** Locates the parts of the managed Chroma's folder, and clears corruption before Chroma can load it. */

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { connect, sql } from "../../store/sqlite.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { deletePath } from "../../util/file-system.ts";
import { namesIn } from "../../util/files.ts";

export class ChromaFolder {
  /** Chroma's working directory. */
  readonly path: string;
  /** The lock that the Chroma process holds. It lies outside the folder, so that it outlasts the folder's deletion. */
  readonly lock: string;
  /** The file that names the running server. Removing it asks the server's owner to stop it. */
  readonly record: string;
  /** While this file exists, the next start begins with no data. */
  readonly corruptionMarker: string;
  readonly data: string;
  readonly database: string;

  constructor(home: string) {
    this.path = join(home, "chroma");
    this.lock = join(home, "chroma.lock");
    this.record = join(this.path, "server.json");
    this.corruptionMarker = join(this.path, "damaged");
    this.data = join(this.path, "data");
    this.database = join(this.data, "chroma.sqlite3");
  }

  /** Removes what is corrupt, and the indexes that Chroma keeps of deleted collections. The caller holds the lock. */
  repair(): void {
    const indexes = this.readIndexes();
    if (indexes === undefined) deletePath(this.data);
    const inUse = new Set(indexes?.values());
    for (const name of this.entries()) {
      if (!inUse.has(name) || !isIntactIndex(join(this.data, name))) deletePath(join(this.data, name));
    }
    deletePath(this.corruptionMarker);
  }

  /** Tells whether the collection's vector index is there and intact. The caller holds the lock. */
  hasCollection(collectionId: string): boolean {
    const index = this.readIndexes()?.get(collectionId);
    return index !== undefined && isIntactIndex(join(this.data, index));
  }

  /** Tells whether a file has grown out of proportion. It is quick, and safe while Chroma writes. */
  hasOversizedFile(): boolean {
    return this.entries().some((name) => tryOrUndefined(() => isOversized(join(this.data, name))));
  }

  /** Lists all but the database's own files: one folder for each collection's vector index. */
  private entries(): string[] {
    return namesIn(this.data).filter((name) => !name.startsWith("chroma.sqlite3"));
  }

  /** Maps each collection's id to its vector index's name, or returns undefined if the data is not worth keeping. */
  private readIndexes(): Map<string, string> | undefined {
    if (existsSync(this.corruptionMarker) || !existsSync(this.database)) return undefined;
    const database = connect(this.database);
    try {
      const rows = sql<[string, string]>(database, "SELECT collection, id FROM segments WHERE scope = 'VECTOR'")
        .raw()
        .all();
      const pragma = (name: string): number => database.pragma(name, { simple: true }) as number;
      const usedBytes = pragma("page_count") * pragma("page_size");
      return statSync(this.database).size > usedBytes + SLACK_BYTES ? undefined : new Map(rows);
    } catch {
      return undefined;
    } finally {
      database.close();
    }
  }
}

/** What `header.bin` of Chroma's hnswlib says of an index. */
interface IndexHeader {
  elements: number;
  capacityBytes: number;
  /** An element's links take this much on each level above the lowest. */
  levelBytes: number;
  highestLevel: number;
}

const KNOWN_INDEX_FORMAT = 1;
const SLACK_BYTES = 16 * 2 ** 20;

/**
 * Chroma trusts the lengths in `link_lists.bin`. After a torn write it uses them as strides, and each later write
 * extends the file by gigabytes.
 */
function isIntactIndex(folder: string): boolean {
  try {
    const header = readHeader(folder);
    if (header === undefined) return true;
    if (isOversized(folder)) return false;
    const links = readFileSync(join(folder, "link_lists.bin"));
    let offset = 0;
    for (let element = 0; element < header.elements; element++) {
      const length = links.readUInt32LE(offset);
      if (length % header.levelBytes !== 0 || length / header.levelBytes > header.highestLevel) return false;
      offset += Uint32Array.BYTES_PER_ELEMENT + length;
    }
    return offset === links.length;
  } catch {
    return false;
  }
}

function isOversized(folder: string): boolean {
  const maxBytes = 2 * (readHeader(folder)?.capacityBytes ?? Number.POSITIVE_INFINITY) + SLACK_BYTES;
  return readdirSync(folder).some((name) => statSync(join(folder, name)).size > maxBytes);
}

/** Returns undefined if a later Chroma has changed the format. */
function readHeader(folder: string): IndexHeader | undefined {
  const header = readFileSync(join(folder, "header.bin"));
  if (header.readInt32LE(0) !== KNOWN_INDEX_FORMAT) return undefined;
  const size = (offset: number): number => Number(header.readBigUInt64LE(offset));
  return {
    elements: size(20),
    capacityBytes: size(12) * size(28),
    levelBytes: (size(60) + 1) * Uint32Array.BYTES_PER_ELEMENT,
    highestLevel: header.readInt32LE(52),
  };
}
