/** Defines the complete record of a note or document, which exports hold and every import is converted to. */

import * as z from "zod";
import { loadBody } from "../../documents/store.ts";
import { UserError } from "../../util/errors.ts";
import { contentHash } from "../../util/hash.ts";
import { anchorFieldsOf } from "../anchors/table.ts";
import { linksOf, RELATIONS } from "../links.ts";
import { type NoteStore, parseTimestamp } from "../note.ts";
import { allNotes, historyOf } from "../table.ts";

export type NoteRecord = z.output<typeof recordSchema>;

export interface ImportEntry {
  record: NoteRecord;
  /** Returns the entry's location in its file, as in "line 3". */
  where(): string;
  /** Whether the source format allows any link, so that one that would create a cycle becomes `related_to`. */
  lenientLinks?: boolean;
}

export const EXPORT_HEADER = { format: "code-memory", version: 1 };

const time = z.string().transform((input, context) => {
  try {
    return parseTimestamp(input);
  } catch (error) {
    context.addIssue((error as UserError).message);
    return z.NEVER;
  }
});
const position = z.int().min(0);
const importance = z.number("give a number from 0 to 10").min(0).max(10);
const strings = z.array(z.string());
const location = {
  headings: strings,
  start: position,
  end: position,
  startLine: position,
  endLine: position,
  page: position.optional(),
  endPage: position.optional(),
};

const body = z.object({
  text: z.string(),
  sections: z.array(z.looseObject({ title: z.string(), parent: position.optional(), ...location })),
  references: z.array(z.looseObject({ from: position.optional(), to: position, label: z.string() })),
  chunks: z.array(z.looseObject({ text: z.string(), section: position.optional(), ...location })).min(1),
});

/** Only `content` is required, so that a file written by hand can be imported too. */
const recordSchema = z.object({
  id: z
    .string()
    .regex(/^[\w.-]{1,64}$/, "an id has up to 64 letters, digits, dots and dashes")
    .optional(),
  source_id: z.string().min(1).max(33_000).optional(),
  content: z.string(),
  category: z.string().optional(),
  tags: strings.optional(),
  tags_inferred: z.boolean().optional(),
  importance: importance.optional(),
  created_at: time.optional(),
  updated_at: time.optional(),
  confirmed_at: time.optional(),
  archived_at: time.optional(),
  symbols: strings.optional(),
  anchors: z
    .array(
      z.object({
        written: z.string(),
        explicit: z.boolean(),
        path: z.string().optional(),
        symbol: z.string().optional(),
        former: z.string().optional(),
        code: z.string().optional(),
      }),
    )
    .optional(),
  links: z.array(z.object({ relation: z.enum(RELATIONS), to: z.string(), created_at: time.optional() })).optional(),
  history: z
    .array(z.object({ content: z.string(), category: z.string(), tags: strings, importance, replaced_at: time }))
    .optional(),
  document: z.object({ title: z.string().max(500), format: z.string().max(20), body }).optional(),
});

export function recordsOf(store: NoteStore): NoteRecord[] {
  const read = (): NoteRecord[] =>
    allNotes(store).map((note) => {
      const { key, document, ...fields } = note;
      return {
        ...fields,
        anchors: anchorFieldsOf(store, key).map(({ line: _line, change: _change, ...portable }) => portable),
        links: linksOf(store, note).flatMap(({ relation, direction, id, created_at }) =>
          direction === "out" ? [{ relation, to: id, created_at }] : [],
        ),
        history: historyOf(store, note),
        document: document && { ...document, body: loadBody(store.memory, key) as z.output<typeof body> },
      };
    });
  return store.memory.transaction(read)();
}

/** Validates a record, or throws an import error. `where` receives the path of the invalid field. */
export function parseRecord(value: unknown, where: (path: PropertyKey[]) => string): ImportEntry {
  const isObject = typeof value === "object" && value !== null;
  const given = isObject ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null)) : value;
  const parsed = recordSchema.safeParse(given);
  // Parsing reorders keys, and a document's body must come out of the next export as it went in.
  if (parsed.success)
    return { record: { ...parsed.data, document: (given as NoteRecord).document }, where: () => where([]) };
  const { path, message } = parsed.error.issues[0]!;
  throw importError(where(path), [path.join("."), message].filter(Boolean).join(": "));
}

/** Derives a note id from a text's hash, so that importing a file twice does not duplicate its notes. */
export function deriveId(text: string): string {
  return `n${1e11 + (Number.parseInt(contentHash(text).slice(0, 12), 16) % 9e11)}`;
}

/** Normalises a column or relation name from another program: `Source ID` becomes `source_id`. */
export function toSnakeCase(name: string): string {
  const lower = name.trim().toLowerCase();
  return lower.replace(/[\s-]+/g, "_");
}

export function importError(where: string, problem: string): UserError {
  return new UserError(`Nothing was imported, because of ${where}: ${problem.replace(/\.?$/, ".")}`);
}
