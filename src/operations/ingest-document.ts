/** `ingest_document` adds a document to the memory, or updates one. */

import * as z from "zod";
import { CHUNK_STRATEGIES, DOCUMENT_FORMATS, type DocumentInput, type ParsedDocument } from "../documents/document.ts";
import { readDocument } from "../documents/read.ts";
import { decodeText } from "../encoding/decode.ts";
import { storeDocument } from "../notes/ingest.ts";
import { indentLines, type NoteReport, reportNote } from "../notes/report.ts";
import { maskSecrets } from "../secrets/mask.ts";
import { writeTransaction } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { formatNumber, pluralise } from "../util/format.ts";
import { defineOperation } from "./core/operation.ts";
import { noteStoreOf } from "./memory/anchors.ts";
import { readDocumentFile } from "./memory/document-file.ts";

interface IngestResult {
  id: string;
  replaced: boolean;
  note: NoteReport;
  sections: number;
  chunks: number;
  /** How many of the chunks were new or changed. */
  embedded: number;
  /** What could not be read. */
  warning?: string;
}

export const ingestDocument = defineOperation({
  tool: {
    name: "ingest_document",
    description:
      "Add a design doc, spec, PDF or pasted page for query_memory to find. The same path or title replaces it.",
    effect: "write",
    hidden: ["chunk_tokens", "overlap"],
  },
  command: { name: "ingest", summary: "Add a document, or update one", arguments: { path: "file" } },
  input: {
    path: z.string().max(32_768).optional().describe("A file to read, or else give content"),
    content: z.string().optional(),
    title: z.string().trim().max(500).optional(),
    format: z.enum(DOCUMENT_FORMATS).optional().describe("Detected if left out"),
    strategy: z.enum(CHUNK_STRATEGIES).optional(),
    chunk_tokens: z.int().optional().describe("Maximum tokens in a chunk (default 512)"),
    overlap: z.int().optional().describe("Tokens that chunks share, with --strategy token"),
  },

  async run({ path, content, title, chunk_tokens, ...options }, call): Promise<IngestResult> {
    if (!path === !content) throw new UserError("Give either the document's `path` or its `content`.");
    const opened = await call.open();
    const file = path ? await readDocumentFile(call, opened.workspace.path, path) : undefined;
    const parsed = await readMasked({
      ...options,
      content: file?.bytes ?? content!,
      name: file?.path,
      title: title ? maskSecrets(title) : undefined,
      chunkTokens: chunk_tokens,
    });
    const store = noteStoreOf(call, opened);
    const now = new Date().toISOString();
    const { note, ...outcome } = writeTransaction(store.memory, () =>
      storeDocument(store, parsed, { path: file?.path, title }, now),
    );
    return {
      id: note.id,
      ...outcome,
      note: reportNote(store, note),
      sections: parsed.sections.length,
      chunks: parsed.chunks.length,
      warning: parsed.warning,
    };
  },

  text({ id, replaced, note, sections, chunks, embedded, warning = "" }) {
    const { title, format } = note.document!;
    const size = `${pluralise(sections, "section")}, ${pluralise(chunks, "chunk")}, ${formatNumber(embedded)} embedded`;
    const headline = `${replaced ? "Updated" : "Ingested"} document ${id}: ${title} (${format}; ${size}).`;
    return [
      headline,
      ...indentLines([note.content, note.tags.length > 0 ? `Keywords: ${note.tags.join(", ")}` : "", warning]),
    ].join("\n");
  },
});

/** Secrets are masked before chunking, since a chunk boundary could split one and hide it from detection. */
async function readMasked(input: DocumentInput): Promise<ParsedDocument> {
  const isClean = ({ text }: ParsedDocument): boolean => maskSecrets(text) === text;
  let parsed = await readDocument(input);
  if (isClean(parsed)) return parsed;
  const { format } = parsed;
  if (format !== "pdf") {
    const source = typeof input.content === "string" ? input.content : decodeText(input.content);
    parsed = await readDocument({ ...input, format, content: maskSecrets(source) });
    if (isClean(parsed)) return parsed;
  }
  // Only the rendered text shows these secrets, so that text is read in place of the source.
  const rendered = { title: maskSecrets(parsed.title), content: maskSecrets(parsed.text) };
  return { ...(await readDocument({ ...input, ...rendered, format: "markdown" })), format, warning: parsed.warning };
}
