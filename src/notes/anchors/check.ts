/** Compares anchors with the code as it is on disk now, and records where it is and how it has changed. */

import { isComplete, scanState } from "../../index/scan-state.ts";
import type { IndexView } from "../../index/view.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { write } from "../../store/sqlite.ts";
import type { Notebook } from "../note.ts";
import { describeChange } from "./change.ts";
import { codeAt, followCode, type Located, placesCalled, underName } from "./locate.ts";
import { type Anchor, anchorFieldsOf, anchorsOf, codeOf, looseAnchors, replaceAnchors, updateAnchor } from "./table.ts";

type Checked = Anchor & { code?: string };

const GONE = "is gone";

/** Returns the anchors checked against the disk, and stores any changes. One in a file not yet indexed is unchanged. */
export async function checkAnchors(book: Notebook, index: WorkspaceIndex, anchors: Anchor[]): Promise<Anchor[]> {
  if (anchors.length === 0) return [];
  const checked = await index.readVerified({}, (view) => anchors.map(examiner(book, view)));
  const changed = checked.filter((anchor, at) => anchor !== anchors[at]);
  if (changed.length > 0) write(book.memory, () => changed.map((anchor) => updateAnchor(book, anchor)));
  return checked;
}

/** Checks every anchor of the notes with these keys. */
export function checkNotes(book: Notebook, index: WorkspaceIndex, notes: number[]): Promise<Anchor[]> {
  const anchors = notes.flatMap((note) => anchorsOf(book, note));
  return checkAnchors(book, index, anchors);
}

/** Finds the code of unresolved anchors. Call it after a scan, so that edits after that scan count as changes. */
export async function attachLooseAnchors(book: Notebook, index: WorkspaceIndex): Promise<void> {
  await checkAnchors(book, index, looseAnchors(book));
}

/** Accepts the current code as what the note describes, and drops the anchors whose code is gone. */
export async function acceptCode(book: Notebook, index: WorkspaceIndex, note: number): Promise<void> {
  const stale = (await checkNotes(book, index, [note])).filter(({ change }) => change !== undefined);
  if (stale.length === 0) return;
  const present = await index.readVerified({}, (view) => {
    return new Map(stale.map(({ written, path, symbol }) => [written, codeAt(view, { path: path!, symbol })?.code]));
  });
  write(book.memory, () => {
    const accepted = anchorFieldsOf(book, note).flatMap((anchor) => {
      const code = present.get(anchor.written);
      if (code !== undefined) return [{ ...anchor, code, former: undefined, change: undefined }];
      return anchor.change === GONE ? [] : [anchor];
    });
    replaceAnchors(book, note, accepted);
  });
}

/** The returned function gives back the same anchor object when the anchor has not changed. */
function examiner(book: Notebook, view: IndexView): (anchor: Anchor) => Checked {
  const { snapshot } = view;
  const indexState = `${snapshot.indexId}:${snapshot.generation}`;
  const state = scanState(view.database);
  const placed = (anchor: Anchor, { path, symbol, line }: Located): Anchor => {
    return { ...anchor, path, symbol, line, checked: snapshot.fileAt(path)!.hash };
  };

  const attach = (anchor: Anchor): Checked => {
    // Until every file has been seen, a name's only match so far may be the wrong one.
    if (anchor.checked === indexState || (state.finishedAt === undefined && !anchor.written.includes("/")))
      return anchor;
    const nearby = anchorsOf(book, anchor.note).flatMap(({ path, written }) => path ?? written);
    const places = placesCalled(view, anchor, nearby);
    const found = places.length === 1 ? codeAt(view, places[0]!) : undefined;
    if (found) return view.unsettled.has(found.path) ? anchor : { ...placed(anchor, found), code: found.code };
    return isComplete(state) ? { ...anchor, checked: indexState } : anchor;
  };

  return (anchor) => {
    const { path, symbol, checked } = anchor;
    if (path === undefined) return attach(anchor);
    if (view.unsettled.has(path)) return anchor;
    const file = snapshot.fileAt(path);
    if (file) view.cite(path);
    if (checked === indexState || (file && checked === file.hash)) return anchor;

    const before = codeOf(book, anchor);
    if (before === undefined || (!file && !isComplete(state))) return anchor;
    const original = anchor.former ?? symbol;
    const found =
      codeAt(view, { path, symbol }) ?? followCode(view, { path, symbol }, underName(before, original, symbol));
    if (!found) return { ...anchor, line: undefined, change: GONE, checked: indexState };
    const former = original === found.symbol ? undefined : original;
    const edit = describeChange(underName(before, former, found.symbol), found.code, found.language);
    const change = [former && `was called \`${former}\``, edit && `changed: ${edit}`].filter(Boolean).join(", and ");
    return { ...placed(anchor, found), former, change: change || undefined };
  };
}
