/** `export` writes the memory, the code graph, or the links between notes. */

import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import * as z from "zod";
import { GRAPH_FORMATS, type GraphFormat, writeGraph } from "../graph/formats.ts";
import { syncGraph } from "../graph/linking.ts";
import { exportCodeGraph, GRAPH_GRANULARITIES, type GraphGranularity } from "../graph/map/export.ts";
import { unarchivedAnchors } from "../notes/anchors/table.ts";
import { logError } from "../process/log.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import { pluralise } from "../util/format.ts";
import { localPath } from "../workspace/identity.ts";
import type { Call } from "./core/call.ts";
import { defineOperation } from "./core/operation.ts";
import { noteStoreOf } from "./memory/anchors.ts";
import { checkAgainstDisk } from "./memory/read.ts";

const SUBJECTS = ["memory", "code", "links"] as const;
const MEMORY_FORMATS = ["json", "markdown", "csv"] as const;
const FORMATS = [...MEMORY_FORMATS, "graphml", "dot", "mermaid"] as const;

type Format = (typeof FORMATS)[number];

interface ExportContent {
  content: string;
  /** What the export leaves out. */
  notice?: string;
}

interface ExportResult extends Partial<ExportContent> {
  what: (typeof SUBJECTS)[number];
  format: Format;
  output?: string;
  toJSON?(): unknown;
}

const FORMAT_ALIASES: Record<string, Format> = { md: "markdown", gv: "dot", mmd: "mermaid" };

export const exportData = defineOperation({
  command: {
    name: "export",
    summary: "Write the memory (notes and documents), the code graph, or the links between notes",
    arguments: { what: "what" },
  },
  input: {
    what: z
      .enum(SUBJECTS)
      .optional()
      .describe(
        "memory as json, markdown or csv; code or links as json, graphml, dot or mermaid. Left out, it is code for the last three formats and otherwise memory",
      ),
    format: z.enum(FORMATS).optional().describe("Default: the output's extension, or json, which loses nothing"),
    output: z.string().optional().describe("Write this file instead of standard output"),
    grain: z.enum(GRAPH_GRANULARITIES).optional().describe("What a node of the code graph stands for"),
  },

  async run({ output, grain, ...given }, call): Promise<ExportResult> {
    const extension = extname(output ?? "")
      .slice(1)
      .toLowerCase();
    const format =
      given.format ?? FORMATS.find((known) => known === (FORMAT_ALIASES[extension] ?? extension)) ?? "json";
    const what = given.what ?? (isOneOf(MEMORY_FORMATS, format) && !grain ? "memory" : "code");
    let data: ExportContent;
    if (what === "memory" && isOneOf(MEMORY_FORMATS, format)) data = await writeMemory(call, format);
    else if (what === "code" && isOneOf(GRAPH_FORMATS, format)) data = await writeCode(call, format, grain);
    else if (what === "links" && isOneOf(GRAPH_FORMATS, format)) data = await writeView(call, format);
    else {
      const formats = what === "memory" ? MEMORY_FORMATS : GRAPH_FORMATS;
      throw new UserError(`\`export ${what}\` writes ${formats.join(", ")}, and not ${format}. Choose one of those.`);
    }

    const { content, notice } = data;
    if (notice) logError("export", notice);
    // With --json, an export that is JSON already is printed as itself, so that it can be imported.
    if (!output) return { what, format, ...data, toJSON: format === "json" ? () => JSON.parse(content) : undefined };
    try {
      writeFileSync(localPath(output), content);
    } catch (error) {
      throw new UserError(`Cannot write ${output} (${errorMessage(error)}). Check its folder and permissions.`);
    }
    return { what, format, output, notice };
  },

  text: ({ what, format, output, content }) => content ?? `Wrote ${output} (${what}, ${format}).`,
});

function isOneOf<Subset extends Format>(formats: readonly Subset[], format: Format): format is Subset {
  return formats.includes(format as Subset);
}

async function writeMemory(call: Call, format: (typeof MEMORY_FORMATS)[number]): Promise<ExportContent> {
  if (format === "markdown") return writeView(call, format);
  const { EXPORT_HEADER, recordsOf } = await import("../notes/transfer/record.ts");
  const records = recordsOf({ memory: call.memory, workspaceId: (await call.workspace()).id });
  if (format === "json") return { content: `${JSON.stringify({ ...EXPORT_HEADER, notes: records }, undefined, 2)}\n` };

  const { writeCsv } = await import("../notes/transfer/csv.ts");
  const documents = new Set(records.flatMap(({ id, document }) => (document ? [id] : [])));
  const notes = records.filter(({ document }) => !document);
  return {
    content: writeCsv(notes.map((note) => ({ ...note, links: note.links?.filter(({ to }) => !documents.has(to)) }))),
    notice:
      documents.size > 0 ? `CSV leaves out ${pluralise(documents.size, "document")}, which JSON keeps.` : undefined,
  };
}

/** These formats show which notes are stale, so the anchors are checked first. */
async function writeView(call: Call, format: GraphFormat | "markdown"): Promise<ExportContent> {
  const opened = await call.open();
  const store = noteStoreOf(call, opened);
  const [notice] = await checkAgainstDisk(call, opened, unarchivedAnchors(store));
  const { linkGraph, writeMarkdown } = await import("../notes/transfer/views.ts");
  return {
    notice,
    content: format === "markdown" ? writeMarkdown(store, opened.workspace.name) : writeGraph(linkGraph(store), format),
  };
}

async function writeCode(call: Call, format: GraphFormat, grain?: GraphGranularity): Promise<ExportContent> {
  const { index } = await call.openSynced();
  await syncGraph(index);
  const graph = await index.readVerified(call, (view) => exportCodeGraph(view, format, grain));
  return { content: writeGraph(graph, format), notice: index.caveat() ?? graph.notice };
}
