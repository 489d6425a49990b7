/** Finds the notes and document passages that are relevant to a question, and the notes that those link to. */

import { chunksOf } from "../../documents/store.ts";
import { distanceOf } from "../../embed/vector.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { attachLooseAnchors, checkNotes } from "../anchors/check.ts";
import { type Code, notesAnchoredTo } from "../anchors/table.ts";
import { isSuperseding, type Link, linksOf, relationWords } from "../links.ts";
import type { Note, Notebook } from "../note.ts";
import { type NoteReport, reportNote } from "../report.ts";
import { hasNotes, noteWith } from "../table.ts";
import { passagesOf } from "./passages.ts";
import { type Inquiry, type Match, relevantPassages } from "./relevance.ts";

export interface Recalled extends NoteReport {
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

interface Hit extends Pick<Recalled, "relevance" | "distance" | "via"> {
  note: Note;
  positions: number[];
  /** The product of the decay factors of the links that led here, or 1 for a direct match. */
  decay: number;
}

const MOST_MATCHES = 5;
const MOST_SECTIONS_OF_A_DOCUMENT = 3;
const MOST_LINKED = 4;
/** Each link multiplies relevance by one of these. Only causes and resolutions keep enough for a second step. */
const STRONG_STEP = 0.8;
const WEAK_STEP = 0.6;

/** Returns the relevant notes, best first, each followed by its linked notes. `answer` is the best-matching code. */
export async function recall(
  book: Notebook,
  index: WorkspaceIndex,
  asked: Omit<Inquiry, "anchoredNotes">,
  answer: Code[],
): Promise<Recalled[]> {
  if (!hasNotes(book)) return [];
  await attachLooseAnchors(book, index);
  const hits = findHits(book, { ...asked, anchoredNotes: notesAnchoredTo(book, answer) });
  const keys = hits.map(({ note }) => note.key);
  await checkNotes(book, index, keys);
  return hits.map((hit) => {
    const { note, relevance, distance, via } = hit;
    return { ...reportNote(book, note), relevance, distance, via, ...excerptOf(book, hit) };
  });
}

export function findHits(book: Notebook, inquiry: Inquiry): Hit[] {
  const { category } = inquiry;
  const matches = merged(book, relevantPassages(book, inquiry));
  const seen = new Set(matches.map(({ note }) => note.key));
  const isNew = ({ note }: Hit): boolean =>
    !seen.has(note.key) && (category ?? note.category) === note.category && Boolean(seen.add(note.key));
  const inForce = matches.flatMap((hit) => {
    const successors = successorsOf(book, hit);
    return successors ? successors.filter(isNew) : [hit];
  });
  let room = MOST_LINKED;
  const withLinked = (hit: Hit): Hit[] => [
    hit,
    ...linkedTo(book, hit)
      .filter((linked) => room > 0 && isNew(linked) && room--)
      .flatMap(withLinked),
  ];
  return inForce.slice(0, MOST_MATCHES).flatMap(withLinked);
}

/** A note's passages make one hit, and so do the chunks of one section. */
function merged(book: Notebook, matches: Match[]): Hit[] {
  const hits = new Map<string, Hit>();
  for (const { note, position, relevance, cosine } of matches) {
    const section = note.document && chunksOf(book.memory, note.key, position, 1)[0]?.section;
    const group = `${note.key} ${section}`;
    const sections = [...hits.values()].filter((hit) => hit.note.key === note.key).length;
    if (hits.has(group)) hits.get(group)!.positions.push(position);
    else if (sections < MOST_SECTIONS_OF_A_DOCUMENT)
      hits.set(group, { note, positions: [position], relevance, distance: distanceOf(cosine), decay: 1 });
  }
  return [...hits.values()];
}

/** Returns the latest successors of a superseded note, or undefined when the note is not superseded. */
function successorsOf(book: Notebook, hit: Hit): Hit[] | undefined {
  const ids = new Set(linksOf(book, hit.note).flatMap((link) => (isSuperseding(link) ? [link.id] : [])));
  if (ids.size === 0) return undefined;
  const latest: Hit[] = [];
  for (const id of ids) {
    const note = noteWith(book, "id", id);
    const later = note ? linksOf(book, note).filter(isSuperseding) : [];
    for (const link of later) ids.add(link.id);
    if (note && !note.archived_at && later.length === 0)
      latest.push({ note, positions: [], relevance: hit.relevance, via: `supersedes ${hit.note.id}`, decay: 1 });
  }
  return latest;
}

function linkedTo(book: Notebook, from: Hit): Hit[] {
  const stepOf = ({ relation, direction }: Link): number =>
    direction === "out" && ["caused_by", "resolved_by"].includes(relation) ? STRONG_STEP : WEAK_STEP;
  return linksOf(book, from.note)
    .filter((link) => link.relation !== "supersedes" && from.decay * stepOf(link) >= WEAK_STEP)
    .sort((left, right) => stepOf(right) - stepOf(left))
    .slice(0, 2 * MOST_LINKED)
    .flatMap((link) => {
      const note = noteWith(book, "id", link.id);
      if (!note || note.archived_at || linksOf(book, note).some(isSuperseding)) return [];
      const via = `${relationWords({ ...link, direction: link.direction === "out" ? "in" : "out" })} ${from.note.id}`;
      const step = stepOf(link);
      return [{ note, positions: [], via, relevance: from.relevance * step, decay: from.decay * step }];
    });
}

function excerptOf(book: Notebook, { note, positions }: Hit): Pick<Recalled, "excerpt" | "place"> {
  const ordered = positions.toSorted((left, right) => left - right);
  const chunks = note.document ? ordered.flatMap((position) => chunksOf(book.memory, note.key, position, 1)) : [];
  const [first, last] = [chunks[0], chunks.at(-1)];
  if (first === undefined || last === undefined) {
    const parts = positions[0] && !note.document ? passagesOf(book, note).slice(positions[0]) : [];
    return { excerpt: parts.length > 0 ? `…${parts.map(({ text }) => text).join("")}` : maskSecrets(note.content) };
  }
  const joint = (at: number): string => (at === 0 ? "" : ordered[at] === ordered[at - 1]! + 1 ? "\n" : "\n…\n");
  return {
    excerpt: maskSecrets(chunks.map(({ text }, at) => joint(at) + text).join("")),
    place: {
      headings: first.headings,
      chunk: ordered[0]! + 1,
      lines: [first.startLine, last.endLine],
      pages: first.page === undefined ? undefined : [first.page, last.endPage ?? first.page],
    },
  };
}
