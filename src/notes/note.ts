/** Defines a note, and validates and normalises its fields. */

import type { Database } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { formatNumber, oneLine } from "../util/format.ts";

/** Identifies one workspace's part of `memory.db`. */
export interface NoteStore {
  memory: Database;
  workspaceId: string;
}

/** Holds the fields whose earlier values are kept in a note's history. */
export interface VersionedFields {
  content: string;
  category: string;
  tags: string[];
  importance: number;
}

/** Holds a note's stored fields. Times are ISO 8601 in UTC, so that they compare as text. */
export interface NoteFields extends VersionedFields {
  id: string;
  source_id?: string;
  /** Whether the tags were inferred. Inferred tags are updated when the content changes; given ones stay. */
  tags_inferred: boolean;
  created_at: string;
  updated_at: string;
  confirmed_at?: string;
  archived_at?: string;
  /** The title and format, if this is a document. Its `content` is then its summary. */
  document?: { title: string; format: string };
}

export interface Note extends NoteFields {
  /** The note's row key in this `memory.db`. Only `id` is shown and exported. */
  key: number;
}

export interface NoteVersion extends VersionedFields {
  replaced_at: string;
}

export const DEFAULT_CATEGORY = "general";
export const DEFAULT_IMPORTANCE = 5;

const MAX_CONTENT_BYTES = 64 * 1024;
const MAX_LABEL_LENGTH = 60;
const MAX_TAGS = 32;

export function validateContent(content: string): string {
  if (content.trim() === "") throw new UserError("The note is empty. Give its text as content.");
  const bytes = Buffer.byteLength(content);
  if (bytes > MAX_CONTENT_BYTES) {
    throw new UserError(`A note holds up to 64 KiB, not ${formatNumber(bytes)} bytes. Ingest the text as a document.`);
  }
  return content;
}

export function normaliseCategory(input: string): string {
  return normaliseLabel(input, "category") || DEFAULT_CATEGORY;
}

/** Returns unique tags, with `#Rate Limits` and `rate_limits` both as `rate-limits`. Commas split an entry. */
export function normaliseTags(input: string[]): string[] {
  const labels = input.flatMap((tags) => tags.split(/[,;]/)).map((tag) => normaliseLabel(tag, "tag"));
  const tags = [...new Set(labels)].filter(Boolean);
  if (tags.length > MAX_TAGS) throw new UserError(`A note takes up to ${MAX_TAGS} tags, not ${tags.length}.`);
  return tags;
}

/** Returns an ISO date or time as a UTC timestamp. A date alone means its first or last instant, as `edge` says. */
export function parseTimestamp(input: string, edge: "start" | "end" = "start"): string {
  const [, day, time, zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(input.trim()) ?? [];
  const date = new Date(`${day}T${time ?? (edge === "start" ? "00:00" : "23:59:59.999")}${zone}`);
  // Date rolls 30 February over into March.
  if (Number.isNaN(date.getTime()) || !new Date(day!).toISOString().startsWith(day!)) {
    throw new UserError(`"${oneLine(input, 60)}" is not an ISO date. Write 2026-03-31 or 2026-03-31T14:00:00Z.`);
  }
  return date.toISOString();
}

function normaliseLabel(input: string, what: string): string {
  const words = input
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}+#./:]*/gu);
  const joined = (words ?? []).join("-").replace(/[./:]+$/, "");
  if (joined.length <= MAX_LABEL_LENGTH) return joined;
  throw new UserError(`The ${what} "${oneLine(input, 40)}" is over ${MAX_LABEL_LENGTH} characters. Shorten it.`);
}
