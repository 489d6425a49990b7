/** Compares anchors with the code as it is on disk now, and records where it is and how it has changed. */

import { isComplete, scanState } from "../../index/scan-state.ts";
import type { IndexView } from "../../index/view.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { writeTransaction } from "../../store/sqlite.ts";
import type { NoteStore } from "../note.ts";
import { describeChange } from "./change.ts";
import { codeAt, findMovedCode, findTargets, type LocatedCode, renameInCode } from "./locate.ts";
import {
  type Anchor,
  anchorFieldsOf,
  anchorsOf,
  replaceAnchors,
  savedCodeOf,
  unresolvedAnchors,
  updateAnchor,
} from "./table.ts";

type CheckedAnchor = Anchor & { code?: string };

const GONE = "is gone";

/** Returns the anchors checked against the disk, and stores any changes. One in a file not yet indexed is unchanged. */
export async function checkAnchors(store: NoteStore, index: WorkspaceIndex, anchors: Anchor[]): Promise<Anchor[]> {
  if (anchors.length === 0) return [];
  const checked = await index.readVerified({}, (view) => anchors.map(createChecker(store, view)));
  const changed = checked.filter((anchor, at) => anchor !== anchors[at]);
  if (changed.length > 0) writeTransaction(store.memory, () => changed.map((anchor) => updateAnchor(store, anchor)));
  return checked;
}

/** Checks every anchor of the notes with these keys. */
export function checkNotes(store: NoteStore, index: WorkspaceIndex, notes: number[]): Promise<Anchor[]> {
  const anchors = notes.flatMap((note) => anchorsOf(store, note));
  return checkAnchors(store, index, anchors);
}

/** Finds the code of unresolved anchors. Call it after a scan, so that edits after that scan count as changes. */
export async function resolveAnchors(store: NoteStore, index: WorkspaceIndex): Promise<void> {
  await checkAnchors(store, index, unresolvedAnchors(store));
}

/** Accepts the current code as what the note describes, and drops the anchors whose code is gone. */
export async function confirmAnchors(store: NoteStore, index: WorkspaceIndex, note: number): Promise<void> {
  const stale = (await checkNotes(store, index, [note])).filter(({ change }) => change !== undefined);
  if (stale.length === 0) return;
  const currentCode = await index.readVerified({}, (view) => {
    return new Map(stale.map(({ written, path, symbol }) => [written, codeAt(view, { path: path!, symbol })?.code]));
  });
  writeTransaction(store.memory, () => {
    const accepted = anchorFieldsOf(store, note).flatMap((anchor) => {
      const code = currentCode.get(anchor.written);
      if (code !== undefined) return [{ ...anchor, code, former: undefined, change: undefined }];
      return anchor.change === GONE ? [] : [anchor];
    });
    replaceAnchors(store, note, accepted);
  });
}

/** The returned function gives back the same anchor object when the anchor has not changed. */
function createChecker(store: NoteStore, view: IndexView): (anchor: Anchor) => CheckedAnchor {
  const { snapshot } = view;
  const indexState = `${snapshot.indexId}:${snapshot.generation}`;
  const state = scanState(view.database);
  const withLocation = (anchor: Anchor, { path, symbol, line }: LocatedCode): Anchor => {
    return { ...anchor, path, symbol, line, checked: snapshot.fileAt(path)!.hash };
  };

  const resolve = (anchor: Anchor): CheckedAnchor => {
    // Until every file has been seen, a name's only match so far may be the wrong one.
    if (anchor.checked === indexState || (state.finishedAt === undefined && !anchor.written.includes("/")))
      return anchor;
    const nearby = anchorsOf(store, anchor.note).flatMap(({ path, written }) => path ?? written);
    const targets = findTargets(view, anchor, nearby);
    const found = targets.length === 1 ? codeAt(view, targets[0]!) : undefined;
    if (found)
      return view.volatileFiles.has(found.path) ? anchor : { ...withLocation(anchor, found), code: found.code };
    return isComplete(state) ? { ...anchor, checked: indexState } : anchor;
  };

  return (anchor) => {
    const { path, symbol, checked } = anchor;
    if (path === undefined) return resolve(anchor);
    if (view.volatileFiles.has(path)) return anchor;
    const file = snapshot.fileAt(path);
    if (file) view.cite(path);
    if (checked === indexState || (file && checked === file.hash)) return anchor;

    const before = savedCodeOf(store, anchor);
    if (before === undefined || (!file && !isComplete(state))) return anchor;
    const original = anchor.former ?? symbol;
    const found =
      codeAt(view, { path, symbol }) ?? findMovedCode(view, { path, symbol }, renameInCode(before, original, symbol));
    if (!found) return { ...anchor, line: undefined, change: GONE, checked: indexState };
    const former = original === found.symbol ? undefined : original;
    const edit = describeChange(renameInCode(before, former, found.symbol), found.code, found.language);
    const change = [former && `was called \`${former}\``, edit && `changed: ${edit}`].filter(Boolean).join(", and ");
    return { ...withLocation(anchor, found), former, change: change || undefined };
  };
}
