/** `manage_memory` lists, reads and changes notes and documents. */

import * as z from "zod";
import { addLink, removeLinks } from "../notes/links.ts";
import type { Note, NoteStore } from "../notes/note.ts";
import { detailLines, indentLines, type NoteReport, noteHeading, reportNote, staleLines } from "../notes/report.ts";
import { editNote, mergeNotes } from "../notes/save.ts";
import { deleteNote, requireNote, storeNote } from "../notes/table.ts";
import { writeTransaction } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { defineOperation } from "./core/operation.ts";
import { anchorNote, noteStoreOf } from "./memory/anchors.ts";
import {
  describeNote,
  describePage,
  type NoteDetails,
  type NotePage,
  READ_INPUT,
  readNote,
  readNotePage,
} from "./memory/read.ts";
import { NOTE_INPUT } from "./save-note.ts";

/** The actions that change something, each with the word that reports it. */
const ACTION_LABELS = {
  update: "Updated",
  confirm: "Confirmed",
  link: "Linked",
  unlink: "Unlinked",
  merge: "Merged into",
  archive: "Archived",
  restore: "Restored",
  delete: "Deleted",
};

type Mutation = keyof typeof ACTION_LABELS;
type ManageResult =
  | ({ action: "list" } & NotePage)
  | ({ action: "get" } & NoteDetails)
  | { action: Mutation; note: NoteReport; notices: string[] };

const { id: idInput, ...listInput } = READ_INPUT;

const input = {
  action: z.enum(["list", "get", ...(Object.keys(ACTION_LABELS) as Mutation[])]).default("list"),
  id: idInput,
  content: z.string().optional(),
  ...NOTE_INPUT,
  to: NOTE_INPUT.to.describe("Id to link to or merge into"),
  ...listInput,
};

export const manageMemory = defineOperation({
  tool: {
    name: "manage_memory",
    description:
      "Change notes and documents: confirm or update a stale note after checking it. To list or get, prefer list_memory.",
    effect: "destroy",
  },
  command: {
    name: "notes",
    summary: "List, read and change notes and documents",
    arguments: { action: "action", id: "id" },
  },
  input,

  async run(given, call): Promise<ManageResult> {
    const { action, id } = given;
    const opened = await call.open();
    if (action === "list") return { action, ...(await readNotePage(call, opened, given)) };
    if (!id)
      throw new UserError(
        `Give the \`id\` of the note or document to ${action}. list_memory or \`notes list\` gives ids.`,
      );
    const store = noteStoreOf(call, opened);
    if (action === "get") return { action, ...(await readNote(call, opened, requireNote(store, id), given)) };

    const note = writeTransaction(store.memory, () => applyAction(store, action, requireNote(store, id), given));
    // Rewording a note implies that it was checked against the code; changing only its tags does not.
    const isConfirmed =
      action === "confirm" || (["update", "merge"].includes(action) && (given.content ?? given.symbols));
    const notices = isConfirmed ? await anchorNote(call, opened, note) : [];
    return { action, note: reportNote(store, note), notices };
  },

  text(result) {
    if (result.action === "list") return describePage(result);
    if (result.action === "get") return describeNote(result);
    const { action, note, notices } = result;
    const details = ["archive", "delete"].includes(action) ? [] : [...staleLines(note), ...detailLines(note)];
    return [`${ACTION_LABELS[action]} ${noteHeading(note)}`, ...indentLines(details), ...notices].join("\n");
  },
});

function applyAction(store: NoteStore, action: Mutation, note: Note, given: z.output<z.ZodObject<typeof input>>): Note {
  const { content, category, tags, importance, symbols, relation, to } = given;
  const edit = { content, category, tags, importance, symbols };
  const now = new Date().toISOString();
  const other = (): Note => {
    if (!to) throw new UserError(`Give \`to\`, the id of the other note, to ${action} ${note.id}.`);
    return requireNote(store, to);
  };
  switch (action) {
    case "update":
      if (Object.values(edit).some((value) => value !== undefined)) return editNote(store, note, edit, now);
      throw new UserError("Give what to update: content, category, tags, importance or symbols.");
    case "confirm":
      return storeNote(store, { ...note, confirmed_at: now });
    case "merge":
      return mergeNotes(store, note, other(), edit, now);
    case "archive":
      return storeNote(store, { ...note, archived_at: note.archived_at ?? now });
    case "restore":
      return storeNote(store, { ...note, archived_at: undefined });
    case "link":
      addLink(store, note, relation ?? "related_to", other(), now);
      return note;
    case "unlink":
      if (removeLinks(store, note, other(), relation) > 0) return note;
      throw new UserError(
        `${note.id} has no such link with ${other().id}. list_memory or \`notes get\` shows its links.`,
      );
    case "delete":
      deleteNote(store, note);
      return note;
  }
}
