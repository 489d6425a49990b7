/** Reads and writes notes as CSV: one per row, without their history or their copies of code. */

import { errorMessage } from "../../util/errors.ts";
import { type ImportEntry, importError, type NoteRecord, parseRecord, toSnakeCase } from "./record.ts";

const COLUMNS = [
  "id",
  "content",
  "category",
  "tags",
  "importance",
  "source_id",
  "symbols",
  "links",
  "created_at",
  "updated_at",
  "archived_at",
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

/** A spreadsheet would run such a cell as a formula. A leading apostrophe makes it text, and importing removes that. */
const FORMULA = /^'*[=+\-@\t\r]/;
const DELIMITERS = [",", ";", "\t", "|"];
/** A title and a few remarks may stand above the header. */
const MAX_HEADER_LINE = 20;

/** Returns the notes as CSV, with a byte-order mark that tells Excel that the file is UTF-8. */
export function writeCsv(records: NoteRecord[]): string {
  const cell = (text = ""): string => {
    const escaped = FORMULA.test(text) ? `'${text}` : text;
    return /[",;\r\n\t]|^\s|\s$/.test(escaped) ? `"${escaped.replaceAll('"', '""')}"` : escaped;
  };
  const rows = records.map(rowOf).map((row) => COLUMNS.map((column) => cell(row[column])));
  return `\ufeff${[COLUMNS, ...rows].map((cells) => `${cells.join(",")}\r\n`).join("")}`;
}

/** Parses notes from CSV. Only the `content` column is required, and unknown columns are ignored. */
export async function readCsv(text: string): Promise<ImportEntry[]> {
  const { parse } = await import("csv-parse/sync");
  const { line: headerLine, delimiter, columns } = findHeader(text);
  const entries: ImportEntry[] = [];
  let lastLine = headerLine;
  const onRecord = (cells: string[], { lines }: { lines: number }): undefined => {
    const where = `line ${lastLine + 1}`;
    lastLine = headerLine + lines;
    if (cells.every((cell) => cell.trim() === "") || cells.map(columnName).join() === columns.join()) return;
    if (cells.slice(columns.length).some((cell) => cell.trim() !== "")) {
      throw importError(where, `it has more cells than the header. Put quotes around a cell that holds "${delimiter}"`);
    }
    const filled = cells.flatMap((cell, at) =>
      cell.trim() === "" ? [] : [[columns[at], cellText(cell, columns[at])]],
    );
    entries.push(parseRecord(recordOf(Object.fromEntries(filled)), () => where));
  };
  try {
    const rows = text.split("\n").slice(headerLine).join("\n");
    parse(rows, { delimiter, relax_column_count: true, relax_quotes: true, ltrim: true, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    throw importError(`line ${lastLine + 1}`, `it is not valid CSV (${errorMessage(error).split(":", 1)[0]})`);
  }
  return entries;
}

function rowOf({ tags, tags_inferred, importance, anchors = [], links = [], ...record }: NoteRecord): Row {
  const given = anchors.filter(({ explicit }) => explicit);
  return {
    ...(record as Row),
    tags: tags?.join(", "),
    importance: String(importance),
    symbols: given.map(({ written, path, symbol }) => (symbol ? `${path}#${symbol}` : (path ?? written))).join("; "),
    links: links.map(({ relation, to }) => `${relation} ${to}`).join("; "),
  };
}

function recordOf({ tags, importance, symbols, links, ...row }: Row): unknown {
  const items = (cell?: string): string[] | undefined => cell?.split(/\s*[;\n]\s*/).filter(Boolean);
  const number = Number(importance?.replace(/^(\d+),(\d{1,2})$/, "$1.$2"));
  return {
    ...Object.fromEntries(COLUMNS.map((column) => [column, (row as Row)[column]])),
    content: row.content ?? "",
    tags: items(tags),
    importance: Number.isNaN(number) ? importance : number,
    symbols: items(symbols),
    links: items(links)?.map((link) => ({
      relation: link.split(/\s/, 1)[0]!.toLowerCase(),
      to: link.replace(/^\S+\s+/, ""),
    })),
  };
}

function cellText(cell: string, column?: string): string {
  const text = cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  return column === "content" ? text : text.trim();
}

function findHeader(text: string): { line: number; delimiter: string; columns: string[] } {
  for (const [at, line] of text.split("\n", MAX_HEADER_LINE).entries()) {
    for (const delimiter of DELIMITERS) {
      const columns = line.split(delimiter).map(columnName);
      if (!columns.includes("content")) continue;
      const duplicate = COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
      if (duplicate) throw importError(`line ${at + 1}`, `two columns are called "${duplicate}". Rename one`);
      return { line: at + 1, delimiter, columns };
    }
  }
  throw importError("line 1", 'the file is neither JSON nor CSV with a "content" column. Import what `export` wrote');
}

function columnName(cell: string): string {
  return toSnakeCase(cell.replaceAll('"', ""));
}
