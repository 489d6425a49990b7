/** Stores the links between notes. A link reads as a sentence: this note `supersedes` that one. */

import { sql } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import type { Note, NoteStore } from "./note.ts";

export const RELATIONS = ["supersedes", "caused_by", "resolved_by", "related_to", "follows", "part_of"] as const;

type Relation = (typeof RELATIONS)[number];

/** Describes a link from the point of view of one of its two notes. */
export interface NoteLink {
  relation: Relation;
  direction: "out" | "in";
  /** The id of the note at the other end. */
  id: string;
  created_at: string;
}

const INVERSES: Record<Relation, string> = {
  supersedes: "superseded by",
  caused_by: "cause of",
  resolved_by: "resolves",
  related_to: "related to",
  follows: "followed by",
  part_of: "has part",
};

export function linksOf({ memory }: NoteStore, note: Note): NoteLink[] {
  return sql<NoteLink>(
    memory,
    `SELECT relation, 'out' AS direction, id, link.created_at FROM note_links link JOIN notes ON key = target WHERE note = @key
     UNION ALL
     SELECT relation, 'in', id, link.created_at FROM note_links link JOIN notes ON key = note WHERE target = @key
     ORDER BY 2 DESC, 1, 3`,
  ).all({ key: note.key });
}

/** Returns the relation as this end of the link reads it: "caused by", or from the other end "cause of". */
export function describeRelation({ relation, direction }: Pick<NoteLink, "relation" | "direction">): string {
  return direction === "out" ? relation.replace("_", " ") : INVERSES[relation];
}

export function isSupersededBy({ relation, direction }: NoteLink): boolean {
  return relation === "supersedes" && direction === "in";
}

/** Adds a link, and returns whether it is new. Throws a `UserError` if it would create a cycle. */
export function addLink(store: NoteStore, note: Note, relation: Relation, target: Note, createdAt: string): boolean {
  if (createsCycle(store, note, relation, target)) {
    throw new UserError(
      note.key === target.key
        ? `${note.id} cannot be linked to itself. Name another note.`
        : `"${note.id} ${relation} ${target.id}" would create a cycle, since ${relation} links already lead from ` +
            `${target.id} to ${note.id}. Unlink one of those first.`,
    );
  }
  const reverse = "SELECT 1 FROM note_links WHERE note = ? AND relation = ? AND target = ?";
  if (sql(store.memory, reverse).get(target.key, relation, note.key)) return false;
  const insert = sql(store.memory, "INSERT OR IGNORE INTO note_links VALUES (?, ?, ?, ?)");
  return insert.run(note.key, relation, target.key, createdAt).changes > 0;
}

/** Removes the links between two notes in either direction, and returns how many there were. */
export function removeLinks({ memory }: NoteStore, note: Note, other: Note, relation?: Relation): number {
  const remove = "DELETE FROM note_links WHERE note = ? AND target = ? AND relation = coalesce(?, relation)";
  const removeFrom = (from: Note, to: Note): number => sql(memory, remove).run(from.key, to.key, relation).changes;
  return removeFrom(note, other) + removeFrom(other, note);
}

/** Tests whether a link would create a forbidden cycle. `related_to` has no direction, so only its self-links do. */
export function createsCycle({ memory }: NoteStore, note: Note, relation: Relation, target: Note): boolean {
  if (note.key === target.key) return true;
  if (relation === "related_to") return false;
  const reaches = `WITH RECURSIVE reached (key) AS (
      SELECT @target UNION SELECT target FROM note_links JOIN reached ON note = reached.key WHERE relation = @relation)
    SELECT 1 FROM reached WHERE key = @note`;
  return sql(memory, reaches).get({ note: note.key, relation, target: target.key }) !== undefined;
}
