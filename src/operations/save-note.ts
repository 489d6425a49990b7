/** `save_to_memory` saves a note verbatim. */

import * as z from "zod";
import { addLink, RELATIONS } from "../notes/links.ts";
import { detailLines, indentLines, type NoteReport, reportNote } from "../notes/report.ts";
import { findNearDuplicates, saveNote } from "../notes/save.ts";
import { requireNote } from "../notes/table.ts";
import { writeTransaction } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import { defineOperation } from "./core/operation.ts";
import { anchorNote, noteStoreOf } from "./memory/anchors.ts";

interface SaveResult {
  id: string;
  /** Whether it replaced a note with the same source id. */
  replaced: boolean;
  note: NoteReport;
  duplicates: NoteReport[];
  notices: string[];
}

export const NOTE_INPUT = {
  category: z.string().max(200).optional(),
  tags: z.array(z.string().max(2000)).max(100).optional(),
  importance: z.number().min(0).max(10).optional(),
  symbols: z.array(z.string().max(2000)).max(100).optional(),
  relation: z.enum(RELATIONS).optional(),
  to: z.string().max(2000).optional(),
};

const MISTYPED_COMMAND = /^(?:list|(?:get|update|confirm|link|unlink|merge|archive|restore|delete) [nd]\d+)$/;

export const saveToMemory = defineOperation({
  tool: {
    name: "save_to_memory",
    description:
      "Save what the code does not say: a decision and its reason, a convention, a pitfall. Code named in `backticks` or symbols is tracked, and the note turns stale when it changes.",
    effect: "write",
  },
  command: { name: "note", summary: "Save a note; `notes` manages them", arguments: { content: "text" } },
  input: {
    content: z.string(),
    category: NOTE_INPUT.category.describe("decision, convention, warning, bugfix, todo or your own"),
    tags: NOTE_INPUT.tags,
    importance: NOTE_INPUT.importance.describe("0-10"),
    symbols: NOTE_INPUT.symbols.describe("Names or files it is about"),
    source_id: z.string().max(2000).optional().describe("Your key: saving it again replaces the note"),
    relation: NOTE_INPUT.relation,
    to: NOTE_INPUT.to.describe("Id of a note to link to"),
  },

  async run({ relation, to, ...fields }, call): Promise<SaveResult> {
    if (call.frontend === "cli" && MISTYPED_COMMAND.test(fields.content)) {
      throw new UserError(`\`note\` saves its text. Did you mean \`code-memory notes ${fields.content}\`?`);
    }
    if (relation && !to) throw new UserError(`Give \`to\`, the id of the note that this one is ${relation}.`);
    const opened = await call.open();
    const store = noteStoreOf(call, opened);
    const now = new Date().toISOString();
    const { note, replaced } = writeTransaction(store.memory, () => {
      const saved = saveNote(store, { ...fields, source_id: fields.source_id || undefined }, now);
      if (to) addLink(store, saved.note, relation ?? "related_to", requireNote(store, to), now);
      return saved;
    });
    const notices = await anchorNote(call, opened, note);
    const duplicates = findNearDuplicates(store, note).map((other) => reportNote(store, other));
    return { id: note.id, replaced, note: reportNote(store, note), duplicates, notices };
  },

  text: ({ id, replaced, note, duplicates, notices }) =>
    [
      `${replaced ? "Replaced" : "Saved"} note ${id} (${note.category}).`,
      ...indentLines(detailLines(note)),
      ...notices,
      ...(note.masked ? ["It seems to hold a secret, which is stored as written and masked in every answer."] : []),
      ...duplicates
        .slice(0, 2)
        .map((other) => `Near-duplicate of ${other.id}, which you can merge it into: ${oneLine(other.content, 120)}`),
    ].join("\n"),
});
