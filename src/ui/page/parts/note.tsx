/** Shows the parts of a note that search results and the timeline have in common. */

import type { NoteReport } from "../../../notes/report.ts";
import { Badge, FileLink } from "./controls.tsx";
import { renderMessage } from "./states.tsx";

export function NoteTitle({ note }: { note: NoteReport }) {
  return (
    <>
      <strong class="truncate">{note.document?.title ?? note.category}</strong>
      {note.document !== undefined && <Badge text="document" />}
      {note.stale && <Badge text="stale" tone="warn" />}
      {note.superseded && <Badge text="superseded" />}
      {note.archived_at !== undefined && <Badge text="archived" />}
    </>
  );
}

/** Lists the code that the note is about, and how it has changed. */
export function NoteAnchors({ note }: { note: NoteReport }) {
  if (note.anchors.length === 0) return null;
  return (
    <ul class="anchors">
      {note.anchors.map(({ written, path, symbol, line, change }) => (
        <li key={`${path ?? written} ${symbol} ${change}`} class={change && "changed"}>
          {(symbol ?? !path) && <span class="mono">{symbol ?? written}</span>}
          {path ? <FileLink path={path} line={line} /> : <span class="muted">not found in the code</span>}
          {change && <span class="change">{renderMessage(change)}</span>}
        </li>
      ))}
    </ul>
  );
}
