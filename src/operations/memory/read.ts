/** Lists and reads notes, for `list_memory` and `manage_memory`. Neither action makes a stale note fresh. */

import * as z from "zod";
import type { DocumentChunk } from "../../documents/document.ts";
import { loadChunks } from "../../documents/store.ts";
import { checkAnchors } from "../../notes/anchors/check.ts";
import { type Anchor, anchorsOf, unarchivedAnchors } from "../../notes/anchors/table.ts";
import { type ListFilters, listNotes, NOTE_STATUSES, type NoteListing } from "../../notes/list.ts";
import { type Note, type NoteVersion, parseTimestamp } from "../../notes/note.ts";
import {
  detailLines,
  indentLines,
  type NoteReport,
  noteHeading,
  reportNote,
  staleLines,
  summaryLines,
} from "../../notes/report.ts";
import { historyOf, noteAsOf } from "../../notes/table.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { countTokens } from "../../tokens/count.ts";
import { UserError } from "../../util/errors.ts";
import { formatNumber, oneLine, pluralise } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import { noteStoreOf } from "./anchors.ts";

export interface NotePage extends Omit<NoteListing, "notes"> {
  notes: NoteReport[];
  page: number;
  pages: number;
  notices: string[];
}

export interface NoteDetails {
  /** The note, with its `content` verbatim so that it can be edited. The result's text still masks secrets. */
  note: NoteReport;
  history: NoteVersion[];
  /** A document's chunks from the one numbered `first`, and the chunk at which each of its sections starts. */
  body?: { chunks: DocumentChunk[]; first: number; total: number; contents: { headings: string[]; chunk: number }[] };
  notices: string[];
}

const date = z.string().max(60).optional();

export const READ_INPUT = {
  id: z.string().max(2000).optional(),
  query: z.string().max(1000).optional().describe("Words, AND, OR, NOT"),
  status: z.enum(NOTE_STATUSES).optional(),
  since: date.describe("YYYY-MM-DD"),
  until: date,
  as_of: date.describe("Notes as they stood on this date"),
  limit: z.int().min(1).max(500).optional(),
  page: z.int().min(1).optional(),
  chunk: z.int().min(1).optional().describe("Get a document from here"),
};

const DEFAULT_LIMIT = 10;
const DOCUMENT_PAGE_TOKENS = 2000;
const MAX_LISTED_SECTIONS = 60;
const MAX_LISTED_VERSIONS = 5;

export async function readNotePage(
  call: Call,
  opened: OpenWorkspace,
  given: ListFilters & { page?: number; limit?: number },
): Promise<NotePage> {
  const { page = 1, limit = DEFAULT_LIMIT } = given;
  const store = noteStoreOf(call, opened);
  const notices = await checkAgainstDisk(call, opened, unarchivedAnchors(store));
  const { notes, ...listing } = listNotes(store, given, page, limit);
  const archivedAnchors = notes.flatMap(({ key, archived_at }) => (archived_at ? anchorsOf(store, key) : []));
  await checkAgainstDisk(call, opened, archivedAnchors);
  return {
    notes: notes.map((note) => reportNote(store, note)),
    ...listing,
    page,
    pages: Math.ceil(listing.total / limit),
    notices,
  };
}

export async function readNote(
  call: Call,
  opened: OpenWorkspace,
  latest: Note,
  { as_of, chunk = 1 }: { as_of?: string; chunk?: number },
): Promise<NoteDetails> {
  const store = noteStoreOf(call, opened);
  const notices = await checkAgainstDisk(call, opened, anchorsOf(store, latest.key));
  const note = as_of ? noteAsOf(store, latest, parseTimestamp(as_of, "end")) : latest;
  return {
    note: { ...reportNote(store, note), content: note.content, masked: false },
    history: historyOf(store, note),
    body: note.document && readChunksFrom(loadChunks(store.memory, note.key), chunk),
    notices,
  };
}

export function describePage({ notes, total, counts, page, pages, notices }: NotePage): string {
  if (total === 0) return "No notes or documents match. Archived and superseded ones are listed with status all.";
  const stale = counts.stale > 0 ? `, ${formatNumber(counts.stale)} stale` : "";
  const paging = pages > 1 || page > 1 ? `; page ${page} of ${formatNumber(pages)}` : "";
  const heading = `${pluralise(total, "entry", "entries")}${stale}${paging}`;
  return [heading, ...notes.flatMap(summaryLines), ...notices].join("\n");
}

export function describeNote({ note, history, body, notices }: NoteDetails): string {
  const versions = history
    .slice(-MAX_LISTED_VERSIONS)
    .map(
      ({ replaced_at, category, content }) =>
        `Until ${replaced_at.slice(0, 16)}Z (${category}): ${oneLine(maskSecrets(content.slice(0, 20_000)), 200)}`,
    );
  const details = indentLines([...staleLines(note), ...detailLines(note), ...versions]);
  const text = body ? describeBody(body, note.content) : note.content;
  return [noteHeading(note), ...details, ...notices, "", maskSecrets(text)].join("\n");
}

/** Checks the anchors against the code on disk, and returns notices if the check was incomplete. */
export async function checkAgainstDisk(call: Call, opened: OpenWorkspace, anchors: Anchor[]): Promise<string[]> {
  if (anchors.length === 0) return [];
  try {
    await opened.index.catchUp(call);
    await checkAnchors(noteStoreOf(call, opened), opened.index, anchors);
    return [opened.index.caveat() ?? []].flat();
  } catch (error) {
    // Notes must stay readable when their project's folder is not.
    if (error instanceof UserError) return [`Not checked against the code: ${error.message}`];
    throw error;
  }
}

function readChunksFrom(all: DocumentChunk[], first: number): NoteDetails["body"] {
  if (first > all.length)
    throw new UserError(`The document has ${pluralise(all.length, "chunk")}. Ask for an earlier one.`);
  const chunks: DocumentChunk[] = [];
  let tokensLeft = DOCUMENT_PAGE_TOKENS;
  for (const chunk of all.slice(first - 1)) {
    chunks.push(chunk);
    tokensLeft -= countTokens(chunk.text);
    if (tokensLeft <= 0) break;
  }
  const contents = all.flatMap(({ headings, section }, at) =>
    section === all[at - 1]?.section ? [] : [{ headings, chunk: at + 1 }],
  );
  return { chunks, first, total: all.length, contents };
}

function describeBody({ chunks, first, total, contents }: NonNullable<NoteDetails["body"]>, summary: string): string {
  const last = first + chunks.length - 1;
  const text = chunks.map((chunk) => chunk.text.trimEnd()).join("\n\n");
  if (last === total) return text;
  const laterSections = contents.filter(({ chunk }) => chunk > last).slice(0, first === 1 ? MAX_LISTED_SECTIONS : 0);
  return [
    ...(first === 1 ? [`Summary: ${summary}\n`] : []),
    `${text}\n`,
    `That was chunks ${first}-${last} of ${formatNumber(total)}. Give \`chunk\` to read on.`,
    ...laterSections.map(({ headings, chunk }) => `${chunk}: ${headings.slice(-2).join(" > ")}`),
  ].join("\n");
}
