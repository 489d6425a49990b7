/** Reads one consistent state of an index. It remembers which files an answer cites, to check them against the disk. */

import type { Database } from "../store/sqlite.ts";
import { hashSource, readSource, readUnmasked } from "../workspace/read.ts";
import type { Snapshot } from "./snapshot.ts";

export interface ViewOptions {
  database: Database;
  root: string;
  maxFileBytes: number;
  loadSnapshot(): Snapshot;
  /** Files that change faster than they can be indexed. An answer does without them if it can. */
  volatileFiles?: ReadonlySet<string>;
}

export class IndexView {
  readonly database: Database;
  readonly root: string;
  readonly volatileFiles: ReadonlySet<string>;
  private loaded?: Snapshot;
  private readonly cited = new Set<string>();
  private readonly contents = new Map<string, { hash?: string; lines: string[] }>();

  constructor(private readonly options: ViewOptions) {
    this.database = options.database;
    this.root = options.root;
    this.volatileFiles = options.volatileFiles ?? new Set();
  }

  /** Loads the snapshot on first use, so a reader of tables alone never pays for it. */
  get snapshot(): Snapshot {
    this.loaded ??= this.options.loadSnapshot();
    return this.loaded;
  }

  /** Records that the answer names lines of this indexed file. */
  cite(path: string): void {
    this.cited.add(path);
  }

  /** Returns lines of an indexed file, counted from 1 and with secrets masked. A file that is not indexed has none. */
  lines(path: string, first = 1, last = Number.POSITIVE_INFINITY): string[] {
    if (!this.contents.has(path) && this.snapshot.fileAt(path)) {
      const source = readSource(this.root, path, this.options.maxFileBytes);
      this.contents.set(path, "text" in source ? { hash: source.hash, lines: source.text.split("\n") } : { lines: [] });
    }
    return this.contents.get(path)?.lines.slice(first - 1, last) ?? [];
  }

  /** Returns an indexed file's text to search, or undefined if it cannot be read. Show only what `lines` gives. */
  unmaskedText(path: string): string | undefined {
    return this.snapshot.fileAt(path) && readUnmasked(this.root, path, this.options.maxFileBytes);
  }

  /** Lists the cited files that differ from what the index holds. `reread` hashes even those already read. */
  staleFiles(reread = false): string[] {
    return [...this.cited].filter((path) => {
      const contents = reread ? undefined : this.contents.get(path);
      const onDisk = contents ? contents.hash : hashSource(this.root, path, this.options.maxFileBytes);
      return onDisk !== this.snapshot.fileAt(path)?.hash;
    });
  }
}
