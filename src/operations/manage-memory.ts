/** `manage_memory` lists, reads and changes notes and documents. */

import * as z from "zod";
import { addLink, removeLinks } from "../notes/links.ts";
import { STATUSES } from "../notes/list.ts";
import type { Note, Notebook } from "../notes/note.ts";
import { detailLines, indented, type NoteReport, noteHeading, reportNote, staleLines } from "../notes/report.ts";
import { editNote, mergeNotes } from "../notes/save.ts";
import { deleteNote, noteCalled, storeNote } from "../notes/table.ts";
import { write } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { defineOperation } from "./core/operation.ts";
import { anchorNote, notebookOf } from "./memory/anchors.ts";
import { describeNote, describePage, type NotePage, type NoteReading, readNote, readPage } from "./memory/read.ts";
import { NOTE_INPUT } from "./save-note.ts";

/** The actions that change something, each with the word that reports it. */
const DONE = {
  update: "Updated",
  confirm: "Confirmed",
  link: "Linked",
  unlink: "Unlinked",
  merge: "Merged into",
  archive: "Archived",
  restore: "Restored",
  delete: "Deleted",
};

type Change = keyof typeof DONE;
type Managed =
  | ({ action: "list" } & NotePage)
  | ({ action: "get" } & NoteReading)
  | { action: Change; note: NoteReport; notices: string[] };

const date = z.string().max(60).optional();

const input = {
  action: z.enum(["list", "get", ...(Object.keys(DONE) as Change[])]).default("list"),
  id: z.string().max(2000).optional(),
  content: z.string().optional(),
  ...NOTE_INPUT,
  to: NOTE_INPUT.to.describe("Id to link to or merge into"),
  query: z.string().max(1000).optional().describe("Words, AND, OR, NOT"),
  status: z.enum(STATUSES).optional(),
  since: date.describe("YYYY-MM-DD"),
  until: date,
  as_of: date.describe("Notes as they stood on this date"),
  limit: z.int().min(1).max(500).optional(),
  page: z.int().min(1).optional(),
  chunk: z.int().min(1).optional().describe("Get a document from here"),
};

export const manageMemory = defineOperation({
  tool: {
    name: "manage_memory",
    description:
      "List, read and change notes and documents. confirm or update a stale note after checking it. In list, category, tags and importance (minimum) filter.",
    effect: "destroy",
  },
  command: {
    name: "notes",
    summary: "List, read and change notes and documents",
    arguments: { action: "action", id: "id" },
  },
  input,

  async run(given, call): Promise<Managed> {
    const { action, id } = given;
    const opened = await call.open();
    if (action === "list") return { action, ...(await readPage(call, opened, given)) };
    if (!id) throw new UserError(`Give the \`id\` of the note or document to ${action}. The list action gives ids.`);
    const book = notebookOf(call, opened);
    if (action === "get") return { action, ...(await readNote(call, opened, noteCalled(book, id), given)) };

    const note = write(book.memory, () => change(book, action, noteCalled(book, id), given));
    // Rewording a note implies that it was checked against the code; changing only its tags does not.
    const isVouchedFor =
      action === "confirm" || (["update", "merge"].includes(action) && (given.content ?? given.symbols));
    const notices = isVouchedFor ? await anchorNote(call, opened, note) : [];
    return { action, note: reportNote(book, note), notices };
  },

  text(result) {
    if (result.action === "list") return describePage(result);
    if (result.action === "get") return describeNote(result);
    const { action, note, notices } = result;
    const details = ["archive", "delete"].includes(action) ? [] : [...staleLines(note), ...detailLines(note)];
    return [`${DONE[action]} ${noteHeading(note)}`, ...indented(details), ...notices].join("\n");
  },
});

function change(book: Notebook, action: Change, note: Note, given: z.output<z.ZodObject<typeof input>>): Note {
  const { content, category, tags, importance, symbols, relation, to } = given;
  const edit = { content, category, tags, importance, symbols };
  const now = new Date().toISOString();
  const other = (): Note => {
    if (!to) throw new UserError(`Give \`to\`, the id of the other note, to ${action} ${note.id}.`);
    return noteCalled(book, to);
  };
  switch (action) {
    case "update":
      if (Object.values(edit).some((value) => value !== undefined)) return editNote(book, note, edit, now);
      throw new UserError("Give what to update: content, category, tags, importance or symbols.");
    case "confirm":
      return storeNote(book, { ...note, confirmed_at: now });
    case "merge":
      return mergeNotes(book, note, other(), edit, now);
    case "archive":
      return storeNote(book, { ...note, archived_at: note.archived_at ?? now });
    case "restore":
      return storeNote(book, { ...note, archived_at: undefined });
    case "link":
      addLink(book, note, relation ?? "related_to", other(), now);
      return note;
    case "unlink":
      if (removeLinks(book, note, other(), relation) > 0) return note;
      throw new UserError(`${note.id} has no such link with ${other().id}. The get action shows its links.`);
    case "delete":
      deleteNote(book, note);
      return note;
  }
}
