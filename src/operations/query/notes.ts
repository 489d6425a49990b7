/** Adds notes and documents to a question's answer, within the same limit and budget as the code. */

import type { PromptProse } from "../../llm/prompt.ts";
import type { CodeRef } from "../../notes/anchors/table.ts";
import { normaliseCategory } from "../../notes/note.ts";
import { type RecalledNote, recall } from "../../notes/recall/recall.ts";
import { indentLines, noteHeading, staleLines } from "../../notes/report.ts";
import { hasFilters } from "../../search/scope.ts";
import { countLineTokens, truncateToTokens } from "../../tokens/count.ts";
import { oneLine } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import type { SourceQuery } from "./sources.ts";

export interface ShownNote extends RecalledNote {
  /** How many code sources come before it. */
  after: number;
  text: string;
}

type NoteQuery = Pick<SourceQuery, "question" | "filters" | "limit" | "category">;

/** zerikai stores code under the category `codebase`. */
const CODE_CATEGORIES = ["code", "codebase"];
/** Notes may take this share of the limit and of the budget when there is code to show too. */
export const MAX_NOTES_SHARE = 0.5;
const MIN_TOP_NOTE_RELEVANCE = 0.45;
const TOP_CODE_SOURCES = 3;
const MIN_EXCERPT_TOKENS = 40;
const MAX_STALE_LINES = 2;

export function wantsCode({ category }: NoteQuery): boolean {
  return !category?.trim() || CODE_CATEGORIES.includes(normaliseCategory(category));
}

/** Recalls the notes for a query. Returns none for the category `code`, or for a code filter without a category. */
export async function findNotes(
  { workspaceId, index }: OpenWorkspace,
  query: NoteQuery,
  { memory }: Call,
  sources: CodeRef[],
): Promise<RecalledNote[]> {
  const category = query.category?.trim() ? normaliseCategory(query.category) : undefined;
  if (category === undefined ? hasFilters(query.filters) : wantsCode(query)) return [];
  const notes = await recall(
    { memory, workspaceId },
    index,
    { question: query.question, category },
    sources.slice(0, TOP_CODE_SOURCES),
  );
  const ranksFirst = !query.question.isSymbol && (notes[0]?.relevance ?? 0) >= MIN_TOP_NOTE_RELEVANCE;
  return notes.slice(0, category ? query.limit : (ranksFirst ? Math.ceil : Math.floor)(query.limit * MAX_NOTES_SHARE));
}

/** Fits the top notes to the budget, truncating long ones equally to the tokens that shorter ones leave. */
export function packNotes(
  recalled: RecalledNote[],
  budget: number,
  hasCode: boolean,
): { notes: ShownNote[]; tokens: number } {
  const notesBudget = hasCode ? budget * MAX_NOTES_SHARE : budget;
  const textsAt = (length: number): string[] => recalled.map((note) => formatNote(note, length));
  let length = notesBudget;
  while (length > MIN_EXCERPT_TOKENS && countLineTokens(textsAt(length)) > notesBudget) length *= 0.8;
  const texts = textsAt(Math.max(length, MIN_EXCERPT_TOKENS));
  while (texts.length > 1 && countLineTokens(texts) > notesBudget) texts.pop();
  if (countLineTokens(texts) > notesBudget) texts[0] = `${truncateToTokens(texts[0]!, notesBudget - 2)}…`;

  let after = 0;
  const notes = texts.map((text, at) => {
    const note = recalled[at]!;
    if (note.via === undefined && note.relevance < MIN_TOP_NOTE_RELEVANCE) after = TOP_CODE_SOURCES;
    return { ...note, after, text };
  });
  return { notes, tokens: countLineTokens(texts) };
}

export function interleaveNotes(code: string[], notes: ShownNote[]): string[] {
  const textsAfter = (count: number): string[] => notes.flatMap(({ after, text }) => (after === count ? [text] : []));
  const split = TOP_CODE_SOURCES;
  return [...textsAfter(0), ...code.slice(0, split), ...textsAfter(split), ...code.slice(split)];
}

export function notesForPrompt(notes: RecalledNote[]): PromptProse[] {
  return notes.map((note) => ({ name: formatHeading(note), text: [...staleLines(note), note.excerpt].join("\n") }));
}

/** Every line but the first is indented, so that no note can be mistaken for a citation. */
function formatNote(note: RecalledNote, length: number): string {
  const start = truncateToTokens(note.excerpt, length);
  const excerpt = start === note.excerpt ? start : `${start.replace(/\s+\S{0,20}$/, "")}…`;
  const lines = [...excerpt.split(/[\r\n]+/), ...staleLines(note).slice(0, MAX_STALE_LINES)];
  return [formatHeading(note), ...indentLines(lines)].join("\n");
}

function formatHeading(note: RecalledNote): string {
  const { place, via, distance, document } = note;
  const range = (unit: string, [first, last]: [number, number]): string =>
    first === last ? `${unit} ${first}` : `${unit}s ${first}-${last}`;
  const headings = place?.headings.filter((heading, at) => at > 0 || heading !== document?.title) ?? [];
  const title = oneLine([document?.title, ...headings].join(" > "), 160);
  const location = place
    ? [place.pages ? range("page", place.pages) : range("line", place.lines), `chunk ${place.chunk}`]
    : [];
  const heading = noteHeading({ ...note, document: document && { ...document, title } });
  return `${[heading, ...location].join(", ")} (${via ?? distance?.toFixed(2)})`;
}
