/** Stores segments in the index database, and keeps them few and free of deleted passages. */

import { type Database, sql } from "../store/sqlite.ts";
import { IndexCorruption } from "./database.ts";
import { mergeSegments, SEGMENT_ARRAYS, type Segment } from "./segment.ts";

/** Sets a segment's target size, at which a search visits few of them and writing one never holds up a question. */
export const SEGMENT_PASSAGES = 2000;
const MAX_SMALL_SEGMENTS = 8;
const ARRAY_NAMES = Object.keys(SEGMENT_ARRAYS) as (keyof typeof SEGMENT_ARRAYS)[];

interface SegmentUsage {
  id: number;
  passages: number;
  live: number;
}

export function insertSegment(database: Database, segment: Segment): number {
  const insert = sql(database, `INSERT INTO segments VALUES (NULL, ?, ?${", ?".repeat(ARRAY_NAMES.length)})`);
  const arrays = ARRAY_NAMES.map((name) => segment[name]);
  return Number(insert.run(segment.fileIds.length, segment.terms, ...arrays).lastInsertRowid);
}

export function readSegment(database: Database, id: number): Segment {
  const row = sql<Record<string, Uint8Array<ArrayBuffer>>>(database, "SELECT * FROM segments WHERE id = ?").get(id);
  try {
    const arrays = Object.entries(SEGMENT_ARRAYS).map(([name, Type]) => {
      const { buffer, byteOffset, length } = row![name]!;
      return [name, new Type(buffer, byteOffset, length / Type.BYTES_PER_ELEMENT)];
    });
    return { terms: row!.terms, ...Object.fromEntries(arrays) };
  } catch (cause) {
    throw new IndexCorruption(`Segment ${id} cannot be read.`, { cause });
  }
}

export function segmentIds(database: Database): number[] {
  return sql<number>(database, "SELECT id FROM segments ORDER BY id").pluck().all();
}

/** Merges one group of small or half-deleted segments, and tells whether there was one. Call it in a transaction. */
export function compactOnce(database: Database): boolean {
  const group = groupToMerge(
    sql<SegmentUsage>(
      database,
      `SELECT id, passages, (SELECT total(passages) FROM files WHERE segment_id = segments.id) AS live
       FROM segments ORDER BY live`,
    ).all(),
  );
  if (group.length === 0) return false;

  const ids = JSON.stringify(group.map(({ id }) => id));
  const inGroup = "IN (SELECT value FROM json_each(?))";
  const live = new Set(sql<number>(database, `SELECT id FROM files WHERE segment_id ${inGroup}`).pluck().all(ids));
  if (live.size > 0) {
    const segments = group.filter((use) => use.live > 0).map(({ id }) => readSegment(database, id));
    const merged = insertSegment(
      database,
      mergeSegments(segments, (fileId) => live.has(fileId)),
    );
    sql(database, `UPDATE files SET segment_id = ? WHERE segment_id ${inGroup}`).run(merged, ids);
  }
  sql(database, `DELETE FROM segments WHERE id ${inGroup}`).run(ids);
  return true;
}

function groupToMerge(smallestFirst: SegmentUsage[]): SegmentUsage[] {
  const halfDeleted = smallestFirst.filter(({ live, passages }) => live * 2 <= passages);
  const small = smallestFirst.filter(({ live }) => live < SEGMENT_PASSAGES / 2);
  let room = SEGMENT_PASSAGES;
  return (small.length > MAX_SMALL_SEGMENTS ? small : halfDeleted).filter(({ live }, position) => {
    room -= live;
    return position === 0 || room >= 0;
  });
}
