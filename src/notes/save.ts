/** Adds, edits and merges notes. Each function is one step of its caller's transaction. */

import { diceCoefficient } from "../parse/similarity.ts";
import { countTerms, termsOf } from "../terms/terms.ts";
import { UserError } from "../util/errors.ts";
import { buildAnchors } from "./anchors/mentions.ts";
import { type AnchorFields, anchorFieldsOf, replaceAnchors } from "./anchors/table.ts";
import { addLink, createsCycle, linksOf } from "./links.ts";
import {
  DEFAULT_CATEGORY,
  DEFAULT_IMPORTANCE,
  type Note,
  type NoteFields,
  type NoteStore,
  normaliseCategory,
  normaliseTags,
  type VersionedFields,
  validateContent,
} from "./note.ts";
import { findPassages } from "./recall/candidates.ts";
import { indexNote } from "./recall/passages.ts";
import { addVersion, findNote, generateId, requireNote, storeNote } from "./table.ts";
import { inferTags } from "./tags.ts";

/** A field that is left out keeps its value. */
interface NoteEdit extends Partial<VersionedFields> {
  symbols?: string[];
}

const MAX_DUPLICATE_CANDIDATES = 4;
/** Two notes are near-duplicates when the Dice coefficient of their terms reaches this. */
const MIN_DUPLICATE_OVERLAP = 0.7;
const MIN_DUPLICATE_COSINE = 0.9;

/** Saves a note. One with the same source id is edited instead, and keeps its id, its links and its history. */
export function saveNote(
  store: NoteStore,
  input: NoteEdit & { content: string; source_id?: string },
  now: string,
): { note: Note; replaced: boolean } {
  const { content, source_id } = input;
  const existing = findNote(store, "source_id", source_id);
  if (existing) return { note: editNote(store, { ...existing, archived_at: undefined }, input, now), replaced: true };
  const blank = { ...blankNote(generateId(store, "n"), now), content, source_id };
  return { note: writeNote(store, applyEdit(blank, input), input.symbols, []), replaced: false };
}

export function blankNote(id: string, now: string): NoteFields {
  const defaults = { content: "", category: DEFAULT_CATEGORY, tags: [], importance: DEFAULT_IMPORTANCE };
  return { id, ...defaults, tags_inferred: true, created_at: now, updated_at: now };
}

export function editNote(
  store: NoteStore,
  note: Note,
  edit: NoteEdit,
  now: string,
  anchors = anchorFieldsOf(store, note.key),
): Note {
  if (note.document && (edit.content !== undefined || edit.symbols)) {
    throw new UserError(`${note.id} is a document, which takes no new content or symbols. Ingest it again instead.`);
  }
  const edited = applyEdit(note, edit);
  recordVersion(store, note, edited, now);
  return writeNote(store, { ...edited, updated_at: now }, edit.symbols, anchors);
}

/** Adds the note's current version to its history, if `next` differs from it. */
export function recordVersion(store: NoteStore, note: Note, next: VersionedFields, now: string): void {
  const serialise = ({ content, category, tags, importance }: VersionedFields): string =>
    JSON.stringify([content, category, tags, importance]);
  if (serialise(note) !== serialise(next)) addVersion(store, note, { ...note, replaced_at: now });
}

/** Adds the text, tags, anchors and links of `note` to `into`, and archives `note` as superseded by it. */
export function mergeNotes(store: NoteStore, note: Note, into: Note, edit: NoteEdit, now: string): Note {
  if (note.key === into.key || note.document || into.document) {
    throw new UserError("Only two different notes can be merged. Link documents instead.");
  }
  const merged = mergeInto(store, into, { ...note, anchors: anchorFieldsOf(store, note.key) }, now, edit);
  for (const { relation, direction, id, created_at } of linksOf(store, note)) {
    const other = requireNote(store, id);
    const [from, to] = direction === "out" ? [merged, other] : [other, merged];
    const wouldHideIt = relation === "supersedes" && direction === "in";
    if (!wouldHideIt && !createsCycle(store, from, relation, to)) addLink(store, from, relation, to, created_at);
  }
  addLink(store, merged, "supersedes", note, now);
  storeNote(store, { ...note, archived_at: now });
  return merged;
}

/** Merges another note's fields and anchors into a note. Any field in `edit` overrides the result. */
export function mergeInto(
  store: NoteStore,
  note: Note,
  other: NoteFields & { anchors: AnchorFields[] },
  now: string,
  edit: NoteEdit = {},
): Note {
  const [longer, shorter] = [note.content, other.content].sort((left, right) => right.length - left.length);
  const anchors = [...anchorFieldsOf(store, note.key), ...other.anchors];
  const combined: NoteEdit = {
    content: edit.content ?? (longer!.includes(shorter!.trim()) ? longer : `${note.content}\n\n${other.content}`),
    category: edit.category ?? (note.category === DEFAULT_CATEGORY ? other.category : note.category),
    tags: edit.tags ?? [note, other].flatMap(({ tags, tags_inferred }) => (tags_inferred ? [] : tags)),
    importance: edit.importance ?? Math.max(note.importance, other.importance),
    symbols: edit.symbols,
  };
  return editNote(store, note, combined, now, anchors);
}

/** Returns the other notes that say much the same and are not already linked to this one. */
export function findNearDuplicates(store: NoteStore, note: Note): Note[] {
  const terms = countTerms(note.content);
  const linked = linksOf(store, note).map(({ id }) => id);
  const similar = findPassages(store, terms, MAX_DUPLICATE_CANDIDATES).filter(({ note: other, cosine }) => {
    if (other.key === note.key || other.document || linked.includes(other.id)) return false;
    const overlap = diceCoefficient(new Set(terms.keys()), new Set(termsOf(other.content)));
    return overlap >= MIN_DUPLICATE_OVERLAP || (cosine >= MIN_DUPLICATE_COSINE && overlap >= MIN_DUPLICATE_OVERLAP / 2);
  });
  return [...new Map(similar.map(({ note }) => [note.key, note])).values()];
}

export function applyEdit(note: NoteFields, edit: NoteEdit): NoteFields {
  const content = note.document ? note.content : validateContent(edit.content ?? note.content);
  const given = edit.tags ? normaliseTags(edit.tags) : note.tags_inferred ? [] : note.tags;
  const keepsInferred = note.tags_inferred && note.tags.length > 0 && content === note.content;
  return {
    ...note,
    content,
    category: edit.category === undefined ? note.category : normaliseCategory(edit.category),
    tags: given.length > 0 ? given : keepsInferred ? note.tags : inferTags(content),
    tags_inferred: given.length === 0,
    importance: edit.importance ?? note.importance,
  };
}

function writeNote(store: NoteStore, fields: NoteFields, symbols: string[] | undefined, anchors: AnchorFields[]): Note {
  const note = storeNote(store, fields);
  if (!note.document) replaceAnchors(store, note.key, buildAnchors(note, symbols, anchors));
  indexNote(store, note);
  return note;
}
