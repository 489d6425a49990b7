/** Finds the notes that are anchored to given code, for `get_symbol` and impact reports. */

import type { WorkspaceIndex } from "../scan/workspace-index.ts";
import { pluralise } from "../util/format.ts";
import { checkAnchors, checkNotes } from "./anchors/check.ts";
import { type Anchor, anchoredPaths, anchorsNear, type Code } from "./anchors/table.ts";
import type { Notebook } from "./note.ts";
import { briefLines, type NoteReport, reportNote } from "./report.ts";
import { hasNotes, noteWith } from "./table.ts";

const NOTES_SHOWN = 5;

/** Returns the active notes on this code, on anything inside it, or on its whole file, the most important first. */
export async function notesOn(book: Notebook, index: WorkspaceIndex, code: Code[]): Promise<NoteReport[]> {
  if (!hasNotes(book)) return [];
  const paths = [...code.map(({ path }) => path), ...vanishedPaths(book, index)];
  const names = code.flatMap(({ name }) => name ?? []);
  const anchors = await checkAnchors(book, index, anchorsNear(book, paths, names));
  const matching = anchors.filter((anchor) => code.some((one) => isOn(anchor, one)));
  const keys = [...new Set(matching.map(({ note }) => note))];
  await checkNotes(book, index, keys);
  return keys
    .flatMap((key) => noteWith(book, "key", key) ?? [])
    .map((note) => reportNote(book, note))
    .filter(({ superseded }) => !superseded)
    .sort((left, right) => right.importance - left.importance || right.updated_at.localeCompare(left.updated_at));
}

/** Formats the result of `notesForCode` as lines of text. An empty list gives no lines. */
export function noteLines(notes: NoteReport[]): string[] {
  const lines = notes.slice(0, NOTES_SHOWN).flatMap(briefLines);
  const rest = notes.slice(NOTES_SHOWN).map(({ id }) => id);
  const examples = rest.slice(0, NOTES_SHOWN).join(", ");
  if (rest.length > 0) lines.push(`…and ${pluralise(rest.length, "more note")}, such as ${examples}.`);
  return lines;
}

/** Code whose file has left the index may now be anywhere. */
function vanishedPaths(book: Notebook, index: WorkspaceIndex): string[] {
  const paths = anchoredPaths(book);
  return paths.length === 0 ? [] : index.read(({ snapshot }) => paths.filter((path) => !snapshot.fileAt(path)));
}

function isOn({ path, symbol }: Anchor, code: Code): boolean {
  if (path !== code.path) return false;
  return code.name === undefined || symbol === undefined || `${symbol}.`.startsWith(`${code.name}.`);
}
