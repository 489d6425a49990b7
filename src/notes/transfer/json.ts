/** Reads our JSON export, or a bare list of notes. */

import { lineFinder } from "../../parse/lines.ts";
import { errorMessage } from "../../util/errors.ts";
import { EXPORT_HEADER, type ImportEntry, importError, parseRecord } from "./record.ts";

export async function readJsonNotes(text: string): Promise<ImportEntry[]> {
  // This parser tracks offsets, but is far slower than JSON.parse, so it is used only to locate errors.
  const { visit, printParseErrorCode } = await import("jsonc-parser");
  const lineOf = (path: PropertyKey[]): string => {
    let [depth, found] = [-1, 0];
    const onValue = (offset: number, at: PropertyKey[]): void => {
      if (at.length > depth && at.every((step, level) => step === path[level])) [depth, found] = [at.length, offset];
    };
    visit(text, {
      onObjectBegin: (offset, _length, _line, _column, pathOf) => onValue(offset, pathOf()),
      onArrayBegin: (offset, _length, _line, _column, pathOf) => onValue(offset, pathOf()),
      onLiteralValue: (_value, offset, _length, _line, _column, pathOf) => onValue(offset, pathOf()),
    });
    return `line ${lineFinder(text)(found)}`;
  };

  let parsed: { version?: unknown; notes?: unknown };
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const fail = (code: number, _offset: number, _length: number, line: number): never => {
      throw importError(`line ${line + 1}`, `it is not valid JSON (${printParseErrorCode(code)})`);
    };
    visit(text, { onError: fail }, { disallowComments: true });
    throw importError("its syntax", errorMessage(error));
  }
  const [notes, root] = Array.isArray(parsed) ? [parsed, []] : [parsed.notes, ["notes"]];
  if (!Array.isArray(notes)) throw importError("line 1", 'the file has no list of "notes". Import what `export` wrote');
  if (Number(parsed.version) > EXPORT_HEADER.version) {
    throw importError(lineOf(["version"]), "a newer code-memory wrote the file. Upgrade code-memory");
  }
  return notes.map((note, at) => parseRecord(note, (path) => lineOf([...root, at, ...path])));
}
