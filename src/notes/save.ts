/** Adds, edits and merges notes. Each function is one step of its caller's transaction. */

import { countTerms, termsOf } from "../terms/terms.ts";
import { UserError } from "../util/errors.ts";
import { anchorsFor } from "./anchors/mentions.ts";
import { type AnchorFields, anchorFieldsOf, replaceAnchors } from "./anchors/table.ts";
import { addLink, closesCircle, linksOf } from "./links.ts";
import {
  checkedContent,
  DEFAULT_CATEGORY,
  DEFAULT_IMPORTANCE,
  type Note,
  type Notebook,
  type NoteFields,
  normalCategory,
  normalTags,
  type Wording,
} from "./note.ts";
import { findCandidates } from "./recall/candidates.ts";
import { indexNote } from "./recall/passages.ts";
import { diceCoefficient } from "./similarity.ts";
import { addVersion, freeId, noteCalled, noteWith, storeNote } from "./table.ts";
import { inferTags } from "./tags.ts";

/** A field that is left out keeps its value. */
interface Edit extends Partial<Wording> {
  symbols?: string[];
}

const DUPLICATE_CANDIDATES = 4;
/** Two notes are near-duplicates when the Dice coefficient of their terms reaches this. */
const DUPLICATE_OVERLAP = 0.7;
const DUPLICATE_COSINE = 0.9;

/** Saves a note. One with the same source id is edited instead, and keeps its id, its links and its history. */
export function saveNote(
  book: Notebook,
  draft: Edit & { content: string; source_id?: string },
  now: string,
): { note: Note; replaced: boolean } {
  const { content, source_id } = draft;
  const earlier = noteWith(book, "source_id", source_id);
  if (earlier) return { note: editNote(book, { ...earlier, archived_at: undefined }, draft, now), replaced: true };
  const blank = { ...blankNote(freeId(book, "n"), now), content, source_id };
  return { note: writeNote(book, reworded(blank, draft), draft.symbols, []), replaced: false };
}

export function blankNote(id: string, now: string): NoteFields {
  const wording = { content: "", category: DEFAULT_CATEGORY, tags: [], importance: DEFAULT_IMPORTANCE };
  return { id, ...wording, tags_inferred: true, created_at: now, updated_at: now };
}

export function editNote(
  book: Notebook,
  note: Note,
  edit: Edit,
  now: string,
  anchors = anchorFieldsOf(book, note.key),
): Note {
  if (note.document && (edit.content !== undefined || edit.symbols)) {
    throw new UserError(`${note.id} is a document, which takes no new content or symbols. Ingest it again instead.`);
  }
  const edited = reworded(note, edit);
  keepVersion(book, note, edited, now);
  return writeNote(book, { ...edited, updated_at: now }, edit.symbols, anchors);
}

/** Adds the note's current version to its history, if `next` differs from it. */
export function keepVersion(book: Notebook, note: Note, next: Wording, now: string): void {
  const wordingOf = ({ content, category, tags, importance }: Wording): string =>
    JSON.stringify([content, category, tags, importance]);
  if (wordingOf(note) !== wordingOf(next)) addVersion(book, note, { ...note, replaced_at: now });
}

/** Adds the text, tags, anchors and links of `note` to `into`, and archives `note` as superseded by it. */
export function mergeNotes(book: Notebook, note: Note, into: Note, edit: Edit, now: string): Note {
  if (note.key === into.key || note.document || into.document) {
    throw new UserError("Only two different notes can be merged. Link documents instead.");
  }
  const merged = absorb(book, into, { ...note, anchors: anchorFieldsOf(book, note.key) }, now, edit);
  for (const { relation, direction, id, created_at } of linksOf(book, note)) {
    const other = noteCalled(book, id);
    const [from, to] = direction === "out" ? [merged, other] : [other, merged];
    const wouldHideIt = relation === "supersedes" && direction === "in";
    if (!wouldHideIt && !closesCircle(book, from, relation, to)) addLink(book, from, relation, to, created_at);
  }
  addLink(book, merged, "supersedes", note, now);
  storeNote(book, { ...note, archived_at: now });
  return merged;
}

/** Merges another note's fields and anchors into a note. Any field in `edit` overrides the result. */
export function absorb(
  book: Notebook,
  note: Note,
  other: NoteFields & { anchors: AnchorFields[] },
  now: string,
  edit: Edit = {},
): Note {
  const [longer, shorter] = [note.content, other.content].sort((left, right) => right.length - left.length);
  const anchors = [...anchorFieldsOf(book, note.key), ...other.anchors];
  const combined: Edit = {
    content: edit.content ?? (longer!.includes(shorter!.trim()) ? longer : `${note.content}\n\n${other.content}`),
    category: edit.category ?? (note.category === DEFAULT_CATEGORY ? other.category : note.category),
    tags: edit.tags ?? [note, other].flatMap(({ tags, tags_inferred }) => (tags_inferred ? [] : tags)),
    importance: edit.importance ?? Math.max(note.importance, other.importance),
    symbols: edit.symbols,
  };
  return editNote(book, note, combined, now, anchors);
}

/** Returns the other notes that say much the same and are not already linked to this one. */
export function nearDuplicates(book: Notebook, note: Note): Note[] {
  const terms = countTerms(note.content);
  const linked = linksOf(book, note).map(({ id }) => id);
  const alike = findCandidates(book, terms, DUPLICATE_CANDIDATES).filter(({ note: other, cosine }) => {
    if (other.key === note.key || other.document || linked.includes(other.id)) return false;
    const overlap = diceCoefficient(new Set(terms.keys()), new Set(termsOf(other.content)));
    return overlap >= DUPLICATE_OVERLAP || (cosine >= DUPLICATE_COSINE && overlap >= DUPLICATE_OVERLAP / 2);
  });
  return [...new Map(alike.map(({ note }) => [note.key, note])).values()];
}

export function reworded(note: NoteFields, edit: Edit): NoteFields {
  const content = note.document ? note.content : checkedContent(edit.content ?? note.content);
  const given = edit.tags ? normalTags(edit.tags) : note.tags_inferred ? [] : note.tags;
  const keepsInferred = note.tags_inferred && note.tags.length > 0 && content === note.content;
  return {
    ...note,
    content,
    category: edit.category === undefined ? note.category : normalCategory(edit.category),
    tags: given.length > 0 ? given : keepsInferred ? note.tags : inferTags(content),
    tags_inferred: given.length === 0,
    importance: edit.importance ?? note.importance,
  };
}

function writeNote(book: Notebook, fields: NoteFields, symbols: string[] | undefined, anchors: AnchorFields[]): Note {
  const note = storeNote(book, fields);
  if (!note.document) replaceAnchors(book, note.key, anchorsFor(note, symbols, anchors));
  indexNote(book, note);
  return note;
}
