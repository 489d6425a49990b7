/** Anchors a saved note to its code, without waiting for a long scan. */

import { completesBy } from "../../async/deadline.ts";
import { acceptCode, attachLooseAnchors } from "../../notes/anchors/check.ts";
import { placesCalled } from "../../notes/anchors/locate.ts";
import { anchorsOf } from "../../notes/anchors/table.ts";
import type { Note, Notebook } from "../../notes/note.ts";
import { logProblem } from "../../process/log.ts";
import { oneLine } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";

const SCAN_PATIENCE_MS = 2500;
const CANDIDATES_LISTED = 5;

export function notebookOf({ memory }: Call, { workspaceId }: OpenWorkspace): Notebook {
  return { memory, workspaceId };
}

/** Anchors the note and returns notices for its author. It never throws, since the note is already saved. */
export async function anchorNote(call: Call, opened: OpenWorkspace, note: Note): Promise<string[]> {
  const book = notebookOf(call, opened);
  const { index } = opened;
  if (anchorsOf(book, note.key).length === 0) return [];
  try {
    await completesBy(index.catchUp(), Date.now() + SCAN_PATIENCE_MS);
    await acceptCode(book, index, note.key);
    const loose = anchorsOf(book, note.key).filter(({ path }) => path === undefined);
    if (loose.length > 0 && index.caveat() !== undefined) {
      if (call.runtime.resident) void attachAfterScan(book, opened);
      return ["The scan is not finished; the note is anchored to its code once it is."];
    }
    return loose
      .filter(({ explicit }) => explicit)
      .flatMap((anchor) => {
        const places = index.read((view) => placesCalled(view, anchor, []));
        const names = places
          .slice(0, CANDIDATES_LISTED)
          .map(({ path, symbol }) => (symbol ? `${path}#${symbol}` : path));
        return places.length > 1
          ? [`"${oneLine(anchor.written, 120)}" could mean ${names.join(", ")}. Update symbols with one of them.`]
          : [];
      });
  } catch (error) {
    logProblem(`cannot anchor ${note.id} yet`, error);
    return ["The index could not be read; the note is anchored to its code once it can be."];
  }
}

async function attachAfterScan(book: Notebook, { index }: OpenWorkspace): Promise<void> {
  // A scan that fails reports that itself, and the next question attaches what is left.
  await index.scanner
    .scanAll(false, Number.POSITIVE_INFINITY, {})
    .then(() => attachLooseAnchors(book, index))
    .catch(() => {});
}
