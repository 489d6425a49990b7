/** Anchors a saved note to its code, without waiting for a long scan. */

import { completesBy } from "../../async/deadline.ts";
import { confirmAnchors, resolveAnchors } from "../../notes/anchors/check.ts";
import { findTargets } from "../../notes/anchors/locate.ts";
import { anchorsOf } from "../../notes/anchors/table.ts";
import type { Note, NoteStore } from "../../notes/note.ts";
import { logError } from "../../process/log.ts";
import { oneLine } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";

const SCAN_TIMEOUT_MS = 2500;
const MAX_LISTED_MATCHES = 5;

export function noteStoreOf({ memory }: Call, { workspaceId }: OpenWorkspace): NoteStore {
  return { memory, workspaceId };
}

/** Anchors the note and returns notices for its author. It never throws, since the note is already saved. */
export async function anchorNote(call: Call, opened: OpenWorkspace, note: Note): Promise<string[]> {
  const store = noteStoreOf(call, opened);
  const { index } = opened;
  if (anchorsOf(store, note.key).length === 0) return [];
  try {
    await completesBy(index.catchUp(), Date.now() + SCAN_TIMEOUT_MS);
    await confirmAnchors(store, index, note.key);
    const unresolved = anchorsOf(store, note.key).filter(({ path }) => path === undefined);
    if (unresolved.length > 0 && index.caveat() !== undefined) {
      if (call.runtime.serverMode) void anchorAfterScan(store, opened);
      return ["The scan is not finished; the note is anchored to its code once it is."];
    }
    return unresolved
      .filter(({ explicit }) => explicit)
      .flatMap((anchor) => {
        const matches = index.read((view) => findTargets(view, anchor, []));
        const names = matches
          .slice(0, MAX_LISTED_MATCHES)
          .map(({ path, symbol }) => (symbol ? `${path}#${symbol}` : path));
        return matches.length > 1
          ? [`"${oneLine(anchor.written, 120)}" could mean ${names.join(", ")}. Update symbols with one of them.`]
          : [];
      });
  } catch (error) {
    logError(`cannot anchor ${note.id} yet`, error);
    return ["The index could not be read; the note is anchored to its code once it can be."];
  }
}

async function anchorAfterScan(store: NoteStore, { index }: OpenWorkspace): Promise<void> {
  // A scan that fails reports that itself, and the next question anchors what is left.
  await index.scanner
    .scanAll(false, Number.POSITIVE_INFINITY, {})
    .then(() => resolveAnchors(store, index))
    .catch(() => {});
}
