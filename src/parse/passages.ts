/** Divides a file into passages, the units of search. Every line that holds a word lands in one. */

import { posix } from "node:path";
import { wordsOf } from "../terms/terms.ts";
import { oneLine } from "../util/format.ts";
import { scanBlocks } from "./chunking/blocks.ts";
import { characterBudget } from "./chunking/budget.ts";
import { chunkBlocks, textOfChunk } from "./chunking/chunk.ts";
import type { Entity, ParsedFile } from "./entity.ts";
import { categoryOf } from "./languages.ts";
import { lineFinder } from "./lines.ts";
import { plainEntity } from "./reader.ts";

/** A passage is an entity's own text, without that of the entities inside it, or one part of it if it is long. */
interface Passage {
  /** The entity's position in the file's list. */
  entity: number;
  startLine: number;
  endLine: number;
  text: string;
}

export interface FilePassages {
  /** The parsed entities, followed by a `chunk` for each run of text outside them. */
  entities: Entity[];
  /** The passages, ordered by entity. Each entity has at least one. */
  passages: Passage[];
}

type Part = Omit<Passage, "entity">;

const MAX_ENTITY_PART_LENGTH = 3000;
const MAX_CHUNK_LENGTH = 1500;
/** A run as short as `#endif` or `const (` means nothing alone, so it goes with its neighbour. */
const MIN_CHUNK_WORDS = 3;
const NO_OWNER = -1;

export function splitIntoPassages(path: string, text: string, language: string, parsed: ParsedFile): FilePassages {
  const lines = (parsed.searchableText ?? text).split("\n");
  const isProse = categoryOf(language) === "prose";
  const split = (rows: number[], length: number): Part[] =>
    isProse ? splitProse(rows, lines, length, language) : splitCode(rows, lines, length);
  const owners = lineOwners(parsed.entities, lines.length);
  const ownRows: number[][] = parsed.entities.map(() => []);
  const chunks: Part[][] = [];
  for (const { owner, rows } of ownerRuns(owners, lines)) {
    const target = owner === NO_OWNER && isTooShortForChunk(rows, lines) ? neighbourOf(rows, owners) : owner;
    if (target === NO_OWNER) chunks.push(split(rows, MAX_CHUNK_LENGTH));
    else for (const row of rows) ownRows[target]!.push(row);
  }
  const entities = [...parsed.entities];
  const passages = entities.flatMap(({ startLine, endLine, signature }, entity) => {
    const parts = split(ownRows[entity]!, MAX_ENTITY_PART_LENGTH);
    // An entity that shares its only line with another has no text of its own.
    if (parts.length === 0) parts.push({ startLine, endLine, text: signature });
    return parts.map((part) => ({ entity, ...part }));
  });
  for (const part of chunks.flat()) {
    passages.push({ entity: entities.length, ...part });
    entities.push(chunkEntity(path, language, part));
  }
  return { entities, passages };
}

/** Returns, for each line, the innermost entity that covers it. */
function lineOwners(entities: Entity[], lineCount: number): Int32Array {
  const owners = new Int32Array(lineCount).fill(NO_OWNER);
  entities.forEach((entity, position) => {
    owners.fill(position, entity.leadLine - 1, entity.endLine);
  });
  return owners;
}

/** Returns the runs of non-blank rows (lines counted from 0) that have one owner. */
function ownerRuns(owners: Int32Array, lines: string[]): { owner: number; rows: number[] }[] {
  const found: { owner: number; rows: number[] }[] = [];
  owners.forEach((owner, row) => {
    if (lines[row]!.trim() === "") return;
    const last = found.at(-1);
    if (last?.owner === owner) last.rows.push(row);
    else found.push({ owner, rows: [row] });
  });
  return found;
}

function isTooShortForChunk(rows: number[], lines: string[]): boolean {
  let words = 0;
  return rows.every((row) => {
    words += wordsOf(lines[row]!).length;
    return words < MIN_CHUNK_WORDS;
  });
}

function neighbourOf(rows: number[], owners: Int32Array): number {
  const isOwned = (owner: number): boolean => owner !== NO_OWNER;
  return owners.subarray(rows.at(-1)).find(isOwned) ?? owners.subarray(0, rows[0]).findLast(isOwned) ?? NO_OWNER;
}

/** Cuts rows into parts of about `length` characters, at a blank line if one is near. */
function splitCode(rows: number[], lines: string[], length: number): Part[] {
  const parts: number[][] = [];
  let filled = Number.POSITIVE_INFINITY;
  for (const row of rows) {
    const followsBlankLine = parts.at(-1)?.at(-1) !== row - 1;
    if (filled + lines[row]!.length > length * (followsBlankLine ? 0.75 : 1)) {
      parts.push([]);
      filled = 0;
    }
    parts.at(-1)!.push(row);
    filled += lines[row]!.length;
  }
  return parts.map((part) => ({
    startLine: part[0]! + 1,
    endLine: part.at(-1)! + 1,
    text: part.map((row) => lines[row]).join("\n"),
  }));
}

/** Cuts rows as a document is cut: between blocks, into parts of at most `length` characters. */
function splitProse(rows: number[], lines: string[], length: number, language: string): Part[] {
  // Rows that are not among these count as blank, so that each line keeps its number.
  const text = rows.map((row, at) => "\n".repeat(row - (rows[at - 1] ?? row)) + lines[row]).join("");
  if (text.length <= length) return text ? [{ startLine: rows[0]! + 1, endLine: rows.at(-1)! + 1, text }] : [];
  const [whole, lineAt] = [{ start: 0, end: text.length }, lineFinder(text)];
  const chunks = chunkBlocks(text, whole, scanBlocks(text, whole, language), characterBudget(length));
  return Array.from(chunks, (chunk) => ({
    startLine: rows[0]! + lineAt(chunk.start),
    endLine: rows[0]! + lineAt(chunk.end - 1),
    text: textOfChunk(text, chunk),
  }));
}

function chunkEntity(path: string, language: string, { startLine, endLine, text }: Part): Entity {
  const name = posix.basename(path);
  const lines = text.split("\n");
  const signature = oneLine(lines.find((line) => /\p{L}/u.test(line)) ?? lines[0]!, 120);
  return plainEntity({ kind: "chunk", name, signature, language, startLine, endLine, exported: false });
}
