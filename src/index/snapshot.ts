/** Holds the index as of one commit in memory, for searching. Its passages are numbered through all segments. */

import { type Database, sql } from "../store/sqlite.ts";
import type { FileRole } from "../workspace/file-role.ts";
import { readMeta } from "./database.ts";
import { generationOf, rolesChangedIn } from "./file-table.ts";
import type { Segment } from "./segment.ts";
import { readSegment, segmentIds } from "./segment-table.ts";

/** Describes an indexed file. It is the same object while the file and its role are unchanged, so it can key a cache. */
export interface IndexedFile {
  id: number;
  path: string;
  hash: string;
  language: string;
  role: FileRole;
  lines: number;
}

/** Holds a segment in memory. It is the same object for as long as the segment exists, so it can key a cache. */
export interface LoadedSegment extends Segment {
  id: number;
  runs: FileRun[];
}

/** One file's passages in a segment. */
interface FileRun {
  fileId: number;
  firstRow: number;
  count: number;
  /** The passages' total length in terms. */
  length: number;
}

/** Locates a file's passages: they are adjacent rows of one segment, and have consecutive numbers in a snapshot. */
export interface FileRange extends Omit<FileRun, "fileId"> {
  file: IndexedFile;
  segment: LoadedSegment;
  firstPassage: number;
}

export const DELETED = -1;

export class Snapshot {
  /** An id that changes when the database is replaced, and with it the meaning of every other id. */
  readonly indexId: string;
  readonly generation: number;
  readonly files = new Map<number, IndexedFile>();
  readonly segments: { segment: LoadedSegment; firstPassage: number }[] = [];
  /** The files that have passages. A file's index in this list is its ordinal. */
  readonly fileRanges: FileRange[] = [];
  /** For each passage, its file's ordinal, or `DELETED`. */
  readonly fileOfPassage: Int32Array;
  readonly livePassages: number = 0;
  readonly totalLength: number = 0;
  private readonly ordinalOfFile = new Map<number, number>();
  private filesByPath?: Map<string, IndexedFile>;

  /** Returns the database's present state, reusing what `previous` has loaded. Call it inside a transaction. */
  static of(database: Database, previous?: Snapshot): Snapshot {
    const usable = previous?.indexId === readMeta(database, "id") ? previous : undefined;
    return usable?.generation === generationOf(database) ? usable : new Snapshot(database, usable);
  }

  private constructor(database: Database, previous?: Snapshot) {
    this.indexId = readMeta<string>(database, "id")!;
    this.generation = generationOf(database);
    this.loadFiles(database, previous);

    const loaded = new Map(previous?.segments.map(({ segment }) => [segment.id, segment]));
    let passages = 0;
    for (const id of segmentIds(database)) {
      const segment = loaded.get(id) ?? loadSegment(database, id);
      this.segments.push({ segment, firstPassage: passages });
      passages += segment.fileIds.length;
    }

    this.fileOfPassage = new Int32Array(passages).fill(DELETED);
    for (const { segment, firstPassage: base } of this.segments) {
      for (const { fileId, firstRow, count, length } of segment.runs) {
        const file = this.files.get(fileId);
        if (file === undefined) continue;
        const firstPassage = base + firstRow;
        this.ordinalOfFile.set(fileId, this.fileRanges.length);
        this.fileOfPassage.fill(this.fileRanges.length, firstPassage, firstPassage + count);
        this.fileRanges.push({ file, segment, firstPassage, firstRow, count, length });
        this.livePassages += count;
        this.totalLength += length;
      }
    }
  }

  /** Returns the file's index in `fileRanges`, or undefined if it has no passages. */
  ordinalOf(fileId: number): number | undefined {
    return this.ordinalOfFile.get(fileId);
  }

  fileAt(path: string): IndexedFile | undefined {
    this.filesByPath ??= new Map([...this.files.values()].map((file) => [file.path, file]));
    return this.filesByPath.get(path);
  }

  private loadFiles(database: Database, previous?: Snapshot): void {
    let newest = 0;
    for (const id of previous ? sql<number>(database, "SELECT id FROM files").pluck().all() : []) {
      const file = previous?.files.get(id);
      if (file === undefined) continue;
      this.files.set(id, file);
      newest = Math.max(newest, id);
    }
    const newer = sql<IndexedFile>(database, "SELECT id, path, hash, language, role, lines FROM files WHERE id > ?");
    const hasNewRoles = previous !== undefined && rolesChangedIn(database) > previous.generation;
    for (const file of newer.all(hasNewRoles ? 0 : newest)) {
      if (this.files.get(file.id)?.role !== file.role) this.files.set(file.id, file);
    }
  }
}

function loadSegment(database: Database, id: number): LoadedSegment {
  const segment = readSegment(database, id);
  const { fileIds, lengths } = segment;
  const runs: FileRun[] = [];
  let run: FileRun | undefined;
  for (let row = 0; row < fileIds.length; row++) {
    if (run === undefined || run.fileId !== fileIds[row]) {
      run = { fileId: fileIds[row]!, firstRow: row, count: 0, length: 0 };
      runs.push(run);
    }
    run.count++;
    run.length += lengths[row]!;
  }
  return { ...segment, id, runs };
}
