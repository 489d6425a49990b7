/** Finds the notes that are anchored to given code, for `get_symbol` and impact reports. */

import type { WorkspaceIndex } from "../scan/workspace-index.ts";
import { pluralise } from "../util/format.ts";
import { checkAnchors, checkNotes } from "./anchors/check.ts";
import { type Anchor, anchoredPaths, type CodeRef, candidateAnchors } from "./anchors/table.ts";
import type { NoteStore } from "./note.ts";
import { type NoteReport, reportNote, summaryLines } from "./report.ts";
import { findNote, hasNotes } from "./table.ts";

const MAX_NOTES_SHOWN = 5;

/** Returns the active notes on this code, on anything inside it, or on its whole file, the most important first. */
export async function notesForCode(store: NoteStore, index: WorkspaceIndex, code: CodeRef[]): Promise<NoteReport[]> {
  if (!hasNotes(store)) return [];
  const paths = [...code.map(({ path }) => path), ...missingPaths(store, index)];
  const names = code.flatMap(({ name }) => name ?? []);
  const anchors = await checkAnchors(store, index, candidateAnchors(store, paths, names));
  const matching = anchors.filter((anchor) => code.some((ref) => isAnchoredTo(anchor, ref)));
  const keys = [...new Set(matching.map(({ note }) => note))];
  await checkNotes(store, index, keys);
  return keys
    .flatMap((key) => findNote(store, "key", key) ?? [])
    .map((note) => reportNote(store, note))
    .filter(({ superseded }) => !superseded)
    .sort((left, right) => right.importance - left.importance || right.updated_at.localeCompare(left.updated_at));
}

/** Formats the result of `notesForCode` as lines of text. An empty list gives no lines. */
export function noteLines(notes: NoteReport[]): string[] {
  const lines = notes.slice(0, MAX_NOTES_SHOWN).flatMap(summaryLines);
  const rest = notes.slice(MAX_NOTES_SHOWN).map(({ id }) => id);
  const examples = rest.slice(0, MAX_NOTES_SHOWN).join(", ");
  if (rest.length > 0) lines.push(`…and ${pluralise(rest.length, "more note")}, such as ${examples}.`);
  return lines;
}

/** Code whose file has left the index may now be anywhere. */
function missingPaths(store: NoteStore, index: WorkspaceIndex): string[] {
  const paths = anchoredPaths(store);
  return paths.length === 0 ? [] : index.read(({ snapshot }) => paths.filter((path) => !snapshot.fileAt(path)));
}

function isAnchoredTo({ path, symbol }: Anchor, code: CodeRef): boolean {
  if (path !== code.path) return false;
  return code.name === undefined || symbol === undefined || `${symbol}.`.startsWith(`${code.name}.`);
}
