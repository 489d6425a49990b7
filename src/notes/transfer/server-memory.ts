/** Reads the JSON Lines of `@modelcontextprotocol/server-memory`. Each entity becomes a note, with its observations. */

import * as z from "zod";
import { getOrCreate } from "../../util/collections.ts";
import { RELATIONS } from "../links.ts";
import { deriveId, type ImportEntry, importError, type NoteRecord, toSnakeCase } from "./record.ts";

const name = z.string().normalize("NFC");
const lineSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("entity"), name, entityType: z.string(), observations: z.array(z.string()) }),
  z.object({ type: z.literal("relation"), from: name, to: name, relationType: z.string() }),
]);

export function isServerMemory(text: string): boolean {
  return /^\s*\{(?![^\n]*"notes"\s*:\s*\[)[^\n]*?"(?:entityType|relationType|type)"\s*:/.test(text.slice(0, 100_000));
}

export function readServerMemory(text: string): ImportEntry[] {
  const lines = text.split("\n").flatMap((line, at) => (line.trim() === "" ? [] : [readLine(line, `line ${at + 1}`)]));
  const notes = new Map<string, ImportEntry>();
  const noteOf = (name: string, where: string): NoteRecord => {
    const source_id = `entity:${name}`;
    const record = { id: deriveId(source_id), source_id, content: name, links: [] };
    return getOrCreate(notes, name, () => ({ record, where: () => where, lenientLinks: true })).record;
  };
  for (const line of lines.filter((line) => line.type === "entity")) {
    const record = noteOf(line.name, line.where);
    record.category = line.entityType;
    record.content += line.observations.map((observation) => `\n- ${observation}`).join("");
  }
  // That server allows any relation between any two names. The note's text keeps what a link cannot express.
  for (const { from, to, relationType, where } of lines.filter((line) => line.type === "relation")) {
    const record = noteOf(from, where);
    const relation = RELATIONS.find((known) => known === toSnakeCase(relationType)) ?? "related_to";
    record.content += `\n- ${relationType} ${to}`;
    if (notes.has(to)) record.links!.push({ relation, to: noteOf(to, where).id! });
  }
  return [...notes.values()];
}

function readLine(line: string, where: string): z.output<typeof lineSchema> & { where: string } {
  try {
    return { ...lineSchema.parse(JSON.parse(line)), where };
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    throw importError(where, issue ? `${issue.path.join(".")}: ${issue.message}` : "it is not valid JSON");
  }
}
