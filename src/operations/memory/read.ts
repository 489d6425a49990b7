/** Implements the read-only actions of `manage_memory`: `list` and `get`. Neither makes a stale note fresh. */

import type { DocumentChunk } from "../../documents/document.ts";
import { chunksOf } from "../../documents/store.ts";
import { checkAnchors } from "../../notes/anchors/check.ts";
import { type Anchor, anchorsOf, liveAnchors } from "../../notes/anchors/table.ts";
import { type ListFilters, type Listing, listNotes } from "../../notes/list.ts";
import { instantOf, type Note, type Version } from "../../notes/note.ts";
import {
  briefLines,
  detailLines,
  indented,
  type NoteReport,
  noteHeading,
  reportNote,
  staleLines,
} from "../../notes/report.ts";
import { historyOf, noteAsOf } from "../../notes/table.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { countTokens } from "../../tokens/count.ts";
import { UserError } from "../../util/errors.ts";
import { formatNumber, oneLine, pluralise } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import { notebookOf } from "./anchors.ts";

export interface NotePage extends Omit<Listing, "notes"> {
  notes: NoteReport[];
  page: number;
  pages: number;
  notices: string[];
}

export interface NoteReading {
  /** The note, with its `content` verbatim so that it can be edited. The result's text still masks secrets. */
  note: NoteReport;
  history: Version[];
  /** A document's chunks from the one numbered `first`, and the chunk at which each of its sections starts. */
  body?: { chunks: DocumentChunk[]; first: number; total: number; contents: { headings: string[]; chunk: number }[] };
  notices: string[];
}

const DEFAULT_LIMIT = 10;
const DOCUMENT_TOKENS = 2000;
const CONTENTS_SHOWN = 60;
const VERSIONS_SHOWN = 5;

export async function readPage(
  call: Call,
  opened: OpenWorkspace,
  given: ListFilters & { page?: number; limit?: number },
): Promise<NotePage> {
  const { page = 1, limit = DEFAULT_LIMIT } = given;
  const book = notebookOf(call, opened);
  const notices = await checkAgainstDisk(call, opened, liveAnchors(book));
  const { notes, ...listing } = listNotes(book, given, page, limit);
  const archivedAnchors = notes.flatMap(({ key, archived_at }) => (archived_at ? anchorsOf(book, key) : []));
  await checkAgainstDisk(call, opened, archivedAnchors);
  return {
    notes: notes.map((note) => reportNote(book, note)),
    ...listing,
    page,
    pages: Math.ceil(listing.total / limit),
    notices,
  };
}

export async function readNote(
  call: Call,
  opened: OpenWorkspace,
  present: Note,
  { as_of, chunk = 1 }: { as_of?: string; chunk?: number },
): Promise<NoteReading> {
  const book = notebookOf(call, opened);
  const notices = await checkAgainstDisk(call, opened, anchorsOf(book, present.key));
  const note = as_of ? noteAsOf(book, present, instantOf(as_of, "end")) : present;
  return {
    note: { ...reportNote(book, note), content: note.content, masked: false },
    history: historyOf(book, note),
    body: note.document && bodyFrom(chunksOf(book.memory, note.key), chunk),
    notices,
  };
}

export function describePage({ notes, total, counts, page, pages, notices }: NotePage): string {
  if (total === 0) return "No notes or documents match. Archived and superseded ones are listed with status all.";
  const stale = counts.stale > 0 ? `, ${formatNumber(counts.stale)} stale` : "";
  const paging = pages > 1 || page > 1 ? `; page ${page} of ${formatNumber(pages)}` : "";
  const heading = `${pluralise(total, "entry", "entries")}${stale}${paging}`;
  return [heading, ...notes.flatMap(briefLines), ...notices].join("\n");
}

export function describeNote({ note, history, body, notices }: NoteReading): string {
  const versions = history
    .slice(-VERSIONS_SHOWN)
    .map(
      ({ replaced_at, category, content }) =>
        `Until ${replaced_at.slice(0, 16)}Z (${category}): ${oneLine(maskSecrets(content.slice(0, 20_000)), 200)}`,
    );
  const details = indented([...staleLines(note), ...detailLines(note), ...versions]);
  const text = body ? describeBody(body, note.content) : note.content;
  return [noteHeading(note), ...details, ...notices, "", maskSecrets(text)].join("\n");
}

/** Checks the anchors against the code on disk, and returns notices if the check was incomplete. */
export async function checkAgainstDisk(call: Call, opened: OpenWorkspace, anchors: Anchor[]): Promise<string[]> {
  if (anchors.length === 0) return [];
  try {
    await opened.index.catchUp(call);
    await checkAnchors(notebookOf(call, opened), opened.index, anchors);
    return [opened.index.caveat() ?? []].flat();
  } catch (error) {
    // Notes must stay readable when their project's folder is not.
    if (error instanceof UserError) return [`Not checked against the code: ${error.message}`];
    throw error;
  }
}

function bodyFrom(all: DocumentChunk[], first: number): NoteReading["body"] {
  if (first > all.length)
    throw new UserError(`The document has ${pluralise(all.length, "chunk")}. Ask for an earlier one.`);
  const chunks: DocumentChunk[] = [];
  let left = DOCUMENT_TOKENS;
  for (const chunk of all.slice(first - 1)) {
    chunks.push(chunk);
    left -= countTokens(chunk.text);
    if (left <= 0) break;
  }
  const contents = all.flatMap(({ headings, section }, at) =>
    section === all[at - 1]?.section ? [] : [{ headings, chunk: at + 1 }],
  );
  return { chunks, first, total: all.length, contents };
}

function describeBody({ chunks, first, total, contents }: NonNullable<NoteReading["body"]>, summary: string): string {
  const last = first + chunks.length - 1;
  const text = chunks.map((chunk) => chunk.text.trimEnd()).join("\n\n");
  if (last === total) return text;
  const ahead = contents.filter(({ chunk }) => chunk > last).slice(0, first === 1 ? CONTENTS_SHOWN : 0);
  return [
    ...(first === 1 ? [`Summary: ${summary}\n`] : []),
    `${text}\n`,
    `That was chunks ${first}-${last} of ${formatNumber(total)}. Give \`chunk\` to read on.`,
    ...ahead.map(({ headings, chunk }) => `${chunk}: ${headings.slice(-2).join(" > ")}`),
  ].join("\n");
}
