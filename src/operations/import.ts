/** `import` adds notes and documents from a file, or from another workspace. */

import { isUtf8 } from "node:buffer";
import * as z from "zod";
import { decodeText } from "../encoding/decode.ts";
import type { ConflictRule, ImportCounts } from "../notes/transfer/apply.ts";
import type { ImportEntry } from "../notes/transfer/record.ts";
import { logError } from "../process/log.ts";
import { UserError } from "../util/errors.ts";
import { formatNumber, pluralise } from "../util/format.ts";
import { localPath } from "../workspace/identity.ts";
import { resolveWorkspace } from "../workspace/registry.ts";
import type { Call } from "./core/call.ts";
import { defineOperation } from "./core/operation.ts";
import { noteStoreOf } from "./memory/anchors.ts";
import { readInputFile } from "./memory/input-file.ts";

const MAX_IMPORT_BYTES = 100 * 2 ** 20;
const CONFLICT_RULES: ConflictRule[] = ["skip", "replace", "merge", "fail"];

export const importMemory = defineOperation({
  command: { name: "import", summary: "Import notes and documents, all or nothing", arguments: { file: "file" } },
  input: {
    file: z.string().optional().describe("Our JSON or CSV, or server-memory's JSON Lines; - is standard input"),
    from: z.string().optional().describe("Copy from this workspace instead, such as the old path of a moved folder"),
    on_conflict: z
      .enum(CONFLICT_RULES)
      .default("skip")
      .describe("What to do with a note that already exists; default skip"),
    dry_run: z.boolean().default(false).describe("Report what would happen, and change nothing"),
  },

  async run({ file, from, on_conflict, dry_run }, call): Promise<ImportCounts & { dry_run: boolean }> {
    if (!file === !from) throw new UserError("Give either a file to import, or --from and a workspace.");
    const incoming = file ? await readFile(file) : await readWorkspace(call, from!);
    const { importNotes } = await import("../notes/transfer/apply.ts");
    return { ...importNotes(noteStoreOf(call, await call.open()), incoming, on_conflict, dry_run), dry_run };
  },

  text({ dry_run, links, ...notes }) {
    const counts = Object.entries(notes).map(([outcome, count]) => `${formatNumber(count)} ${outcome}`);
    return `${dry_run ? "Dry run, so nothing changed" : "Imported"}: ${counts.join(", ")}; ${pluralise(links, "link")}.`;
  },
});

async function readFile(path: string): Promise<ImportEntry[]> {
  const bytes = await readInputFile(path === "-" ? path : localPath(path), MAX_IMPORT_BYTES);
  const text = decodeText(bytes);
  const isJson = /^\s*[{[]/.test(text);
  checkEncoding(bytes, text, isJson);
  if (text.trim() === "") throw new UserError("The file is empty, so there is nothing to import.");
  const { isServerMemory, readServerMemory } = await import("../notes/transfer/server-memory.ts");
  if (isServerMemory(text)) return readServerMemory(text);
  if (isJson) return (await import("../notes/transfer/json.ts")).readJsonNotes(text);
  return (await import("../notes/transfer/csv.ts")).readCsv(text);
}

/** A wrongly guessed code page would corrupt notes permanently. Only spreadsheets have a reason to use one. */
function checkEncoding(bytes: Buffer, text: string, isJson: boolean): void {
  const isWideEncoding = bytes.subarray(0, 8).includes(0);
  if (isWideEncoding || isUtf8(bytes)) return;
  const line =
    bytes
      .toString("latin1")
      .split("\n")
      .findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1;
  if (isJson || text.includes("\ufffd")) {
    throw new UserError(`Nothing was imported, because line ${line} is not valid UTF-8. Save the file as UTF-8.`);
  }
  logError("import", `The file is not UTF-8, so its code page was guessed. Check the note on line ${line}.`);
}

async function readWorkspace(call: Call, workspace: string): Promise<ImportEntry[]> {
  const { memory } = call;
  const { id, path } = resolveWorkspace(memory, workspace, {});
  if (id === (await call.workspace()).id) throw new UserError(`${path} is this workspace. Name the one to copy from.`);
  const { recordsOf } = await import("../notes/transfer/record.ts");
  const records = recordsOf({ memory, workspaceId: id });
  if (records.length === 0) throw new UserError(`${path} has no notes. \`code-memory status\` lists the workspaces.`);
  return records.map((record) => ({ record, where: () => `note ${record.id}` }));
}
