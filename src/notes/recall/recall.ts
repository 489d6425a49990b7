/** Finds the notes and document passages that are relevant to a question, and the notes that those link to. */

import { loadChunks } from "../../documents/store.ts";
import { distanceOf } from "../../embed/vector.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { checkNotes, resolveAnchors } from "../anchors/check.ts";
import { type CodeRef, notesAnchoredTo } from "../anchors/table.ts";
import { describeRelation, isSupersededBy, linksOf, type NoteLink } from "../links.ts";
import type { Note, NoteStore } from "../note.ts";
import { type NoteReport, reportNote } from "../report.ts";
import { findNote, hasNotes } from "../table.ts";
import { passagesOf } from "./passages.ts";
import { type PassageMatch, type RecallQuery, relevantPassages } from "./relevance.ts";

export interface RecalledNote extends NoteReport {
  /** The relevance to the question, from 0 to 1. */
  relevance: number;
  /** The L2 distance between the unit vectors of the question and the passage. It is undefined when `via` is set. */
  distance?: number;
  /** The link that led here, as in "cause of n1". */
  via?: string;
  /** The note's text from the part that matches, or the document's chunks that match. */
  excerpt: string;
  /** The excerpt's location in its document. `chunk` counts from 1. */
  place?: { headings: string[]; chunk: number; lines: [number, number]; pages?: [number, number] };
}

interface NoteHit extends Pick<RecalledNote, "relevance" | "distance" | "via"> {
  note: Note;
  positions: number[];
  /** The product of the decay factors of the links that led here, or 1 for a direct match. */
  decay: number;
}

const MAX_MATCHES = 5;
const MAX_SECTIONS_PER_DOCUMENT = 3;
const MAX_LINKED_NOTES = 4;
/** Each link multiplies relevance by one of these. Only causes and resolutions keep enough for a second step. */
const CAUSAL_DECAY = 0.8;
const DEFAULT_DECAY = 0.6;

/** Returns the relevant notes, best first, each followed by its linked notes. `answer` is the best-matching code. */
export async function recall(
  store: NoteStore,
  index: WorkspaceIndex,
  query: Omit<RecallQuery, "anchoredNotes">,
  answer: CodeRef[],
): Promise<RecalledNote[]> {
  if (!hasNotes(store)) return [];
  await resolveAnchors(store, index);
  const hits = findHits(store, { ...query, anchoredNotes: notesAnchoredTo(store, answer) });
  const keys = hits.map(({ note }) => note.key);
  await checkNotes(store, index, keys);
  return hits.map((hit) => {
    const { note, relevance, distance, via } = hit;
    return { ...reportNote(store, note), relevance, distance, via, ...excerptOf(store, hit) };
  });
}

export function findHits(store: NoteStore, query: RecallQuery): NoteHit[] {
  const { category } = query;
  const matches = mergeMatches(store, relevantPassages(store, query));
  const seen = new Set(matches.map(({ note }) => note.key));
  const isNew = ({ note }: NoteHit): boolean =>
    !seen.has(note.key) && (category ?? note.category) === note.category && Boolean(seen.add(note.key));
  const active = matches.flatMap((hit) => {
    const successors = successorsOf(store, hit);
    return successors ? successors.filter(isNew) : [hit];
  });
  let remaining = MAX_LINKED_NOTES;
  const withLinked = (hit: NoteHit): NoteHit[] => [
    hit,
    ...linkedTo(store, hit)
      .filter((linked) => remaining > 0 && isNew(linked) && remaining--)
      .flatMap(withLinked),
  ];
  return active.slice(0, MAX_MATCHES).flatMap(withLinked);
}

/** A note's passages make one hit, and so do the chunks of one section. */
function mergeMatches(store: NoteStore, matches: PassageMatch[]): NoteHit[] {
  const hits = new Map<string, NoteHit>();
  for (const { note, position, relevance, cosine } of matches) {
    const section = note.document && loadChunks(store.memory, note.key, position, 1)[0]?.section;
    const group = `${note.key} ${section}`;
    const sections = [...hits.values()].filter((hit) => hit.note.key === note.key).length;
    if (hits.has(group)) hits.get(group)!.positions.push(position);
    else if (sections < MAX_SECTIONS_PER_DOCUMENT)
      hits.set(group, { note, positions: [position], relevance, distance: distanceOf(cosine), decay: 1 });
  }
  return [...hits.values()];
}

/** Returns the latest successors of a superseded note, or undefined when the note is not superseded. */
function successorsOf(store: NoteStore, hit: NoteHit): NoteHit[] | undefined {
  const ids = new Set(linksOf(store, hit.note).flatMap((link) => (isSupersededBy(link) ? [link.id] : [])));
  if (ids.size === 0) return undefined;
  const latest: NoteHit[] = [];
  for (const id of ids) {
    const note = findNote(store, "id", id);
    const later = note ? linksOf(store, note).filter(isSupersededBy) : [];
    for (const link of later) ids.add(link.id);
    if (note && !note.archived_at && later.length === 0)
      latest.push({ note, positions: [], relevance: hit.relevance, via: `supersedes ${hit.note.id}`, decay: 1 });
  }
  return latest;
}

function linkedTo(store: NoteStore, from: NoteHit): NoteHit[] {
  const decayOf = ({ relation, direction }: NoteLink): number =>
    direction === "out" && ["caused_by", "resolved_by"].includes(relation) ? CAUSAL_DECAY : DEFAULT_DECAY;
  return linksOf(store, from.note)
    .filter((link) => link.relation !== "supersedes" && from.decay * decayOf(link) >= DEFAULT_DECAY)
    .sort((left, right) => decayOf(right) - decayOf(left))
    .slice(0, 2 * MAX_LINKED_NOTES)
    .flatMap((link) => {
      const note = findNote(store, "id", link.id);
      if (!note || note.archived_at || linksOf(store, note).some(isSupersededBy)) return [];
      const via = `${describeRelation({ ...link, direction: link.direction === "out" ? "in" : "out" })} ${from.note.id}`;
      const step = decayOf(link);
      return [{ note, positions: [], via, relevance: from.relevance * step, decay: from.decay * step }];
    });
}

function excerptOf(store: NoteStore, { note, positions }: NoteHit): Pick<RecalledNote, "excerpt" | "place"> {
  const ordered = positions.toSorted((left, right) => left - right);
  const chunks = note.document ? ordered.flatMap((position) => loadChunks(store.memory, note.key, position, 1)) : [];
  const [first, last] = [chunks[0], chunks.at(-1)];
  if (first === undefined || last === undefined) {
    const parts = positions[0] && !note.document ? passagesOf(store, note).slice(positions[0]) : [];
    return { excerpt: parts.length > 0 ? `…${parts.map(({ text }) => text).join("")}` : maskSecrets(note.content) };
  }
  const separator = (at: number): string => (at === 0 ? "" : ordered[at] === ordered[at - 1]! + 1 ? "\n" : "\n…\n");
  return {
    excerpt: maskSecrets(chunks.map(({ text }, at) => separator(at) + text).join("")),
    place: {
      headings: first.headings,
      chunk: ordered[0]! + 1,
      lines: [first.startLine, last.endLine],
      pages: first.page === undefined ? undefined : [first.page, last.endPage ?? first.page],
    },
  };
}
