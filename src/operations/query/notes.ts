/** Adds notes and documents to a question's answer, within the same limit and budget as the code. */

import type { ProseSource } from "../../llm/prompt.ts";
import type { Code } from "../../notes/anchors/table.ts";
import { normalCategory } from "../../notes/note.ts";
import { type Recalled, recall } from "../../notes/recall/recall.ts";
import { indented, noteHeading, staleLines } from "../../notes/report.ts";
import { hasFilters } from "../../search/scope.ts";
import { countTokens, truncateToTokens } from "../../tokens/count.ts";
import { oneLine } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import type { Query } from "./sources.ts";

export interface ShownNote extends Recalled {
  /** How many code sources come before it. */
  after: number;
  text: string;
}

type NoteQuery = Pick<Query, "question" | "filters" | "limit" | "category">;

/** zerikai stores code under the category `codebase`. */
const CODE_CATEGORIES = ["code", "codebase"];
/** Notes may take this share of the limit and of the budget when there is code to show too. */
export const NOTES_SHARE = 0.5;
const LEADING_RELEVANCE = 0.45;
const CODE_BEFORE_LESSER_NOTES = 3;
const LEAST_EXCERPT_TOKENS = 40;
const STALE_LINES = 2;

export function wantsCode({ category }: NoteQuery): boolean {
  return !category?.trim() || CODE_CATEGORIES.includes(normalCategory(category));
}

/** Recalls the notes for a query. Returns none for the category `code`, or for a code filter without a category. */
export async function findNotes(
  { workspaceId, index }: OpenWorkspace,
  query: NoteQuery,
  { memory }: Call,
  sources: Code[],
): Promise<Recalled[]> {
  const category = query.category?.trim() ? normalCategory(query.category) : undefined;
  if (category === undefined ? hasFilters(query.filters) : wantsCode(query)) return [];
  const notes = await recall(
    { memory, workspaceId },
    index,
    { question: query.question, category },
    sources.slice(0, CODE_BEFORE_LESSER_NOTES),
  );
  const leads = !query.question.isSymbol && (notes[0]?.relevance ?? 0) >= LEADING_RELEVANCE;
  return notes.slice(0, category ? query.limit : (leads ? Math.ceil : Math.floor)(query.limit * NOTES_SHARE));
}

/** Fits the top notes to the budget, truncating long ones equally to the tokens that shorter ones leave. */
export function packNotes(
  recalled: Recalled[],
  budget: number,
  besideCode: boolean,
): { notes: ShownNote[]; tokens: number } {
  const room = besideCode ? budget * NOTES_SHARE : budget;
  const textsAt = (length: number): string[] => recalled.map((note) => textOf(note, length));
  const cost = (texts: string[]): number => texts.reduce((sum, text) => sum + countTokens(`${text}\n`), 0);
  let length = room;
  while (length > LEAST_EXCERPT_TOKENS && cost(textsAt(length)) > room) length *= 0.8;
  const texts = textsAt(Math.max(length, LEAST_EXCERPT_TOKENS));
  while (texts.length > 1 && cost(texts) > room) texts.pop();
  if (cost(texts) > room) texts[0] = `${truncateToTokens(texts[0]!, room - 2)}…`;

  let after = 0;
  const notes = texts.map((text, at) => {
    const note = recalled[at]!;
    if (note.via === undefined && note.relevance < LEADING_RELEVANCE) after = CODE_BEFORE_LESSER_NOTES;
    return { ...note, after, text };
  });
  return { notes, tokens: cost(texts) };
}

export function withNotes(code: string[], notes: ShownNote[]): string[] {
  const textsAfter = (count: number): string[] => notes.flatMap(({ after, text }) => (after === count ? [text] : []));
  const split = CODE_BEFORE_LESSER_NOTES;
  return [...textsAfter(0), ...code.slice(0, split), ...textsAfter(split), ...code.slice(split)];
}

export function notesForPrompt(notes: Recalled[]): ProseSource[] {
  return notes.map((note) => ({ name: headingOf(note), text: [...staleLines(note), note.excerpt].join("\n") }));
}

/** Every line but the first is indented, so that no note can be mistaken for a citation. */
function textOf(note: Recalled, length: number): string {
  const start = truncateToTokens(note.excerpt, length);
  const excerpt = start === note.excerpt ? start : `${start.replace(/\s+\S{0,20}$/, "")}…`;
  const lines = [...excerpt.split(/[\r\n]+/), ...staleLines(note).slice(0, STALE_LINES)];
  return [headingOf(note), ...indented(lines)].join("\n");
}

function headingOf(note: Recalled): string {
  const { place, via, distance, document } = note;
  const range = (unit: string, [first, last]: [number, number]): string =>
    first === last ? `${unit} ${first}` : `${unit}s ${first}-${last}`;
  const headings = place?.headings.filter((heading, at) => at > 0 || heading !== document?.title) ?? [];
  const title = oneLine([document?.title, ...headings].join(" > "), 160);
  const where = place
    ? [place.pages ? range("page", place.pages) : range("line", place.lines), `chunk ${place.chunk}`]
    : [];
  const heading = noteHeading({ ...note, document: document && { ...document, title } });
  return `${[heading, ...where].join(", ")} (${via ?? distance?.toFixed(2)})`;
}
