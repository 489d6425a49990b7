/** Formats notes for results. What looks like a secret is masked here, since results go to models. */

import { maskSecrets } from "../secrets/mask.ts";
import { formatCitation, oneLine, pluralise } from "../util/format.ts";
import { type Anchor, anchorsOf } from "./anchors/table.ts";
import { describeRelation, isSupersededBy, linksOf, type NoteLink } from "./links.ts";
import type { Note, NoteFields, NoteStore } from "./note.ts";

export interface NoteReport extends NoteFields {
  /** Whether secrets in `content` are masked, so that it is not the text to edit. */
  masked: boolean;
  stale: boolean;
  superseded: boolean;
  anchors: AnchorReport[];
  links: NoteLink[];
}

/** Without a `path`, the code has not been found; with a `change`, the note is stale. */
type AnchorReport = Pick<Anchor, "written" | "path" | "symbol" | "line" | "change">;

const MAX_EXCERPT_LENGTH = 300;
const MAX_LINKS_SHOWN = 10;

/** Returns a note as results show it. Check its anchors first, since staleness comes from their last check. */
export function reportNote(store: NoteStore, note: Note): NoteReport {
  const { key, ...fields } = note;
  const content = maskSecrets(note.content);
  const links = linksOf(store, note);
  const found = anchorsOf(store, key).filter(({ explicit, path }) => explicit || path !== undefined);
  const anchors = new Map(
    found.map(({ written, path, symbol, line, change }) => [
      `${path ?? written}\0${symbol}\0${change}`,
      { written, path, symbol, line, change },
    ]),
  );
  return {
    ...fields,
    content,
    masked: content !== note.content,
    stale: found.some(({ change }) => change !== undefined),
    superseded: links.some(isSupersededBy),
    anchors: [...anchors.values()],
    links,
  };
}

/** Returns a line such as `[note n1] decision, 2026-03-31, stale`, which cannot be mistaken for a code citation. */
export function noteHeading(note: NoteReport): string {
  const { id, document, category, updated_at, stale, superseded, archived_at } = note;
  const subject = document ? `[document ${id}] ${oneLine(document.title, 200)}` : `[note ${id}] ${category}`;
  const flags = [stale && "stale", superseded && "superseded", archived_at && "archived"];
  return [subject, updated_at.slice(0, 10), ...flags.filter(Boolean)].join(", ");
}

/** Returns one line for each anchor whose code has changed. */
export function staleLines({ anchors }: NoteReport): string[] {
  return anchors.flatMap((anchor) =>
    anchor.change === undefined ? [] : [`Stale: ${anchorName(anchor)} ${anchor.change}`],
  );
}

/** Returns the note's heading, the start of its text, and what has changed in its code. */
export function summaryLines(note: NoteReport): string[] {
  return [noteHeading(note), ...indentLines([oneLine(note.content, MAX_EXCERPT_LENGTH), ...staleLines(note)])];
}

/** Returns lines for the note's importance, tags, source, anchors and links. */
export function detailLines(note: NoteReport): string[] {
  const { tags, importance, source_id, anchors, links } = note;
  const fresh = anchors.filter(({ path, change }) => path !== undefined && change === undefined);
  const unresolved = anchors.filter(({ path }) => path === undefined);
  const shownLinks = links.slice(0, MAX_LINKS_SHOWN).map((link) => `${describeRelation(link)} ${link.id}`);
  if (links.length > MAX_LINKS_SHOWN) shownLinks.push(`and ${links.length - MAX_LINKS_SHOWN} more`);
  const list = (label: string, items: string[]): string[] =>
    items.length > 0 ? [`${label}: ${items.join(", ")}`] : [];
  const source = source_id ? [oneLine(source_id, 200)] : [];
  return [
    [`Importance ${importance}`, ...list("tags", tags), ...list("source", source)].join("; "),
    ...list("Code", fresh.map(anchorName)),
    ...list("Not found in the code yet", unresolved.map(anchorName)),
    ...list("Links", shownLinks),
  ];
}

export function describeCounts({ notes, documents }: { notes: number; documents: number }): string {
  return `${pluralise(notes, "note")} and ${pluralise(documents, "document")}`;
}

export function indentLines(lines: string[]): string[] {
  return lines.filter(Boolean).map((line) => `  ${line}`);
}

function anchorName({ written, path, symbol, line }: AnchorReport): string {
  if (path === undefined) return `\`${oneLine(written, 120)}\``;
  if (symbol === undefined) return path;
  return line === undefined ? `\`${symbol}\` of ${path}` : formatCitation(symbol, path, line);
}
