/**
 * Gives the resolver access to the files of one index generation. Every read of another file goes through here and is
 * recorded as a key in `dependencies`, so that an edit invalidates only the files that it affects.
 */

import { basename, join, posix } from "node:path";
import { LookupKey, lookupKey, moduleStem } from "../../index/facts.ts";
import { type Database, sql } from "../../store/sqlite.ts";
import { getOrCreate } from "../../util/collections.ts";
import { isSameFile } from "../../util/file-system.ts";
import { baseName, countSharedFolders, foldPath, parentOf } from "../../util/paths.ts";
import { type SourceFile, SourceUnit } from "./unit.ts";

/** Bounds the memory that resolving a large workspace takes. */
const MAX_OPEN_BYTES = 4_000_000;

export class ProjectFiles {
  /** The name of the workspace's folder. */
  readonly name: string;
  dependencies = new Set<number>();
  private readonly byPath: Map<string, SourceFile>;
  private readonly units = new Map<SourceFile, SourceUnit>();
  private readonly memo = new Map<string, { result: unknown; dependencies: number[]; recordedIn?: Set<number> }>();
  private folders?: Set<string>;
  private openBytes = 0;
  /** A chained hash table of every file's keys. Entries count from 1. */
  private readonly buckets: Uint32Array;
  private readonly next: Uint32Array;
  private readonly keys: Uint32Array;
  private readonly owners: Uint32Array;

  /** `files` must be in path order. Every list of files that is returned is in that order too. */
  constructor(
    private readonly database: Database,
    private readonly root: string,
    private readonly files: SourceFile[],
  ) {
    this.name = basename(root);
    this.byPath = new Map(files.map((file) => [file.path, file]));
    const size = files.reduce((sum, file) => sum + file.keys.length, 1);
    [this.buckets, this.next] = [new Uint32Array(size), new Uint32Array(size)];
    [this.keys, this.owners] = [new Uint32Array(size), new Uint32Array(size)];
    let entry = 1;
    for (let owner = files.length - 1; owner >= 0; owner--) {
      for (const key of files[owner]!.keys) {
        this.keys[entry] = key;
        this.owners[entry] = owner;
        this.next[entry] = this.buckets[key % size]!;
        this.buckets[key % size] = entry++;
      }
    }
  }

  /** Clears `dependencies` for the next file, and drops the caches when they have grown too large. */
  beginFile(): void {
    this.dependencies = new Set();
    if (this.openBytes < MAX_OPEN_BYTES) return;
    this.units.clear();
    this.memo.clear();
    this.openBytes = 0;
  }

  /** Caches a result across files, and records its dependencies for each. `compute` must depend only on `cacheKey`. */
  memoise<Result>(cacheKey: string, compute: () => Result): Result {
    const cached = getOrCreate(this.memo, cacheKey, () => {
      const outer = this.dependencies;
      this.dependencies = new Set();
      const entry = { result: compute(), dependencies: [...this.dependencies] };
      this.dependencies = outer;
      return entry;
    });
    if (cached.recordedIn !== this.dependencies) for (const key of cached.dependencies) this.dependencies.add(key);
    cached.recordedIn = this.dependencies;
    return cached.result as Result;
  }

  filesWith(kind: LookupKey, first: string, second?: string): SourceFile[] {
    const key = lookupKey(kind, first, second);
    this.dependencies.add(key);
    const found: SourceFile[] = [];
    for (let entry = this.buckets[key % this.buckets.length]!; entry > 0; entry = this.next[entry]!) {
      if (this.keys[entry] === key) found.push(this.files[this.owners[entry]!]!);
    }
    return found;
  }

  fileAt(path: string): SourceFile | undefined {
    this.dependencies.add(lookupKey(LookupKey.Stem, moduleStem(path)));
    return this.byPath.get(path);
  }

  /** Tells whether the folder itself holds code or a manifest. */
  hasFolder(folder: string): boolean {
    this.dependencies.add(lookupKey(LookupKey.Folder, folder));
    this.folders ??= new Set(this.files.map(({ path }) => parentOf(path)));
    return this.folders.has(folder);
  }

  /** Returns the files in the folder and below it. The caller then depends on each one that comes or goes there. */
  filesBelow(folder: string): SourceFile[] {
    this.dependencies.add(lookupKey(LookupKey.Below, folder));
    const prefix = folder && `${folder}/`;
    return this.files.filter(({ path }) => path.startsWith(prefix));
  }

  /** Opens the first of these paths that exists, or returns undefined when none does. */
  openFirst(paths: string[]): SourceUnit | undefined {
    for (const path of paths) {
      const file = this.fileAt(path);
      if (file) return this.open(file);
    }
    return undefined;
  }

  /** Opens a file as `openFirst` does, or else one that the file system finds under another spelling of a path. */
  openAnySpelling(paths: string[]): SourceUnit | undefined {
    const exact = this.openFirst(paths);
    if (exact) return exact;
    for (const path of paths) {
      const folded = foldPath(path);
      // `a/index.ts` is known by its folder's name, and `a/Index.ts` by its own.
      const stems = new Set([moduleStem(folded), baseName(folded).split(".", 1)[0]!]);
      const file = [...stems]
        .flatMap((stem) => this.filesWith(LookupKey.Stem, stem))
        .find((each) => this.isSpelled(each, path));
      if (file) return this.open(file);
    }
    return undefined;
  }

  /** Tells whether `path` leads to the file, in another letter case only if the file system agrees. */
  isSpelled(file: SourceFile, path: string): boolean {
    if (file.path === path) return true;
    return foldPath(file.path) === foldPath(path) && isSameFile(join(this.root, file.path), join(this.root, path));
  }

  /** Opens the nearest file with one of these names, in the folder or above it, or returns undefined. */
  openNearest(folder: string, names: string[]): SourceUnit | undefined {
    const found = this.openFirst(names.map((name) => posix.join(folder, name)));
    return found || folder === "" ? found : this.openNearest(parentOf(folder), names);
  }

  open(file: SourceFile): SourceUnit {
    const unit = getOrCreate(this.units, file, () => {
      const body =
        file.body ?? sql<Uint8Array>(this.database, "SELECT body FROM facts WHERE file_id = ?").pluck().get(file.id)!;
      this.openBytes += body.length;
      return new SourceUnit(file, body);
    });
    this.dependencies.add(unit.dependencyKey);
    return unit;
  }
}

/** Returns the items that share the most leading folders with `path`. */
export function nearest<Item extends { path: string }>(items: Item[], path: string): Item[] {
  const shared = items.map((item) => countSharedFolders(item.path, path));
  const maxShared = shared.reduce((a, b) => Math.max(a, b), 0);
  return items.filter((_, i) => shared[i] === maxShared);
}
