/** `list_memory` lists and reads notes and documents. It changes none, so clients need not ask for approval. */

import { requireNote } from "../notes/table.ts";
import { defineOperation } from "./core/operation.ts";
import { noteStoreOf } from "./memory/anchors.ts";
import { describeNote, describePage, READ_INPUT, readNote, readNotePage } from "./memory/read.ts";
import { NOTE_INPUT } from "./save-note.ts";

export const listMemory = defineOperation({
  tool: {
    name: "list_memory",
    description: "List saved notes and documents, stale ones first, or read one in full by id.",
    effect: "read",
  },
  input: {
    ...READ_INPUT,
    category: NOTE_INPUT.category,
    tags: NOTE_INPUT.tags,
    importance: NOTE_INPUT.importance.describe("Minimum"),
  },

  async run(given, call) {
    const opened = await call.open();
    if (!given.id) return readNotePage(call, opened, given);
    return readNote(call, opened, requireNote(noteStoreOf(call, opened), given.id), given);
  },

  text: (result) => ("notes" in result ? describePage(result) : describeNote(result)),
});
