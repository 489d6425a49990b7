/** `get_symbol` returns the source code of a name or a citation, or a file's outline. */

import * as z from "zod";
import { entitiesOfFile, fileIdOf, type IndexedEntity } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { noteLines, notesForCode } from "../notes/for-code.ts";
import type { NoteReport } from "../notes/report.ts";
import { hasSymbols } from "../parse/languages.ts";
import { declaredIn } from "../search/data/lookup.ts";
import { findSymbol } from "../search/symbols.ts";
import { countTokens, firstLinesWithin } from "../tokens/count.ts";
import { codeBlock, formatCitation, oneLine, pluralise } from "../util/format.ts";
import { defineOperation } from "./core/operation.ts";
import { anchorsOf, type DataReport, describeData, reportData } from "./reports/data.ts";
import { type EntityReport, reportEntity } from "./reports/entity.ts";
import {
  describeCandidateFiles,
  describeCandidates,
  MAX_LISTED_CANDIDATES,
  undefinedNameError,
  unknownSymbolError,
} from "./reports/symbol-messages.ts";

interface SymbolResult extends DataReport {
  symbol: string;
  /** `source` starts at `firstLine`, where the doc comment starts, and may be truncated to the budget. */
  definition?: EntityReport & { source: string; firstLine: number; linesLeftOut: number };
  file?: Pick<IndexedFile, "path" | "language" | "lines">;
  /** A file's entities, or the members that a truncated source leaves out. */
  outline?: EntityReport[];
  /** The matching definitions, when the symbol is ambiguous. */
  candidates?: EntityReport[];
  candidateFiles?: string[];
  /** The number of outline entries or candidates, including those not listed. */
  total?: number;
  /** The notes on the definition or the file. */
  notes: NoteReport[];
  notices: string[];
}

type SymbolLookup = Omit<SymbolResult, "symbol" | "notes" | "notices">;

const DEFAULT_TOKENS = 4000;
/** The share of the budget that the lists of a setting's or a table's sites may take. */
const MAX_DATA_SHARE = 0.3;

export const getSymbol = defineOperation({
  tool: {
    name: "get_symbol",
    description: "Source of one function or class, or a file's outline. Use instead of reading the file.",
    effect: "read",
  },
  command: { name: "symbol", summary: "Print a symbol's source, or a file's outline", arguments: { symbol: "symbol" } },
  input: {
    symbol: z.string().trim().min(1).max(2000).describe("Name, Class.method, #path:line, file or stack frame"),
    max_tokens: z.int().min(100).max(100_000).optional().describe(`Default ${DEFAULT_TOKENS}`),
  },

  async run({ symbol, max_tokens = DEFAULT_TOKENS }, call): Promise<SymbolResult> {
    const { index, workspaceId } = await call.openSynced();
    const lookup = await index.readVerified(call, (view) => lookUpSymbol(view, symbol, max_tokens));
    const caveat = index.caveat();
    const code = lookup?.definition ?? lookup?.file;
    const notes = code
      ? await notesForCode({ memory: call.memory, workspaceId }, index, [code, ...anchorsOf(lookup!)])
      : [];
    if (lookup) return { symbol, ...lookup, notes, notices: caveat ? [caveat] : [] };
    const error = await index.readVerified(
      call,
      (view) => undefinedNameError(view, symbol) ?? unknownSymbolError(view, symbol, call.settings),
    );
    if (caveat) error.message += `\n${caveat}`;
    throw error;
  },

  text: (result) =>
    [...describeSymbol(result), ...describeData(result), ...noteLines(result.notes), ...result.notices].join("\n"),
});

function lookUpSymbol(view: IndexView, symbol: string, budget: number): SymbolLookup | undefined {
  const { entities = [], files = [] } = findSymbol(view, symbol);
  if (entities.length === 1) {
    const data = reportData(view, entities[0]!, budget * MAX_DATA_SHARE);
    return { ...readDefinition(view, entities[0]!, budget - countTokens(describeData(data).join("\n"))), ...data };
  }
  if (entities.length > 1) {
    const candidates = entities.slice(0, MAX_LISTED_CANDIDATES).map((entity) => reportEntity(view, entity));
    return { candidates, total: entities.length };
  }
  if (files.length > 1)
    return { candidateFiles: files.slice(0, MAX_LISTED_CANDIDATES).map(({ path }) => path), total: files.length };
  if (files.length === 0) return undefined;
  const { id, path, language, lines } = files[0]!;
  view.cite(path);
  const all = entitiesOfFile(view.database, id);
  const definitions = all.filter(({ kind }) => kind !== "chunk");
  const named = definitions.length > 0 ? definitions : declaredIn(view, files[0]!);
  return { file: { path, language, lines }, ...buildOutline(view, named.length > 0 ? named : all, budget) };
}

function readDefinition(view: IndexView, entity: IndexedEntity, budget: number): SymbolLookup {
  const lines = view.lines(entity.path, entity.leadLine, entity.endLine);
  const members = entitiesOfFile(view.database, fileIdOf(entity.key)).filter(
    ({ startLine, endLine, kind }) => startLine > entity.startLine && endLine <= entity.endLine && kind !== "chunk",
  );
  const fullSource = lines.join("\n");
  let source = firstLinesWithin(fullSource, budget);
  // Half of a long class's budget goes to an outline of the rest.
  if (source !== fullSource && members.length > 0) source = firstLinesWithin(fullSource, budget / 2);
  const shown = source.split("\n").length;
  const firstLine = entity.leadLine;
  const definition = { ...reportEntity(view, entity), source, firstLine, linesLeftOut: lines.length - shown };
  const rest = members.filter(({ startLine }) => startLine >= firstLine + shown);
  return rest.length > 0 ? { definition, ...buildOutline(view, rest, budget / 2) } : { definition };
}

function buildOutline(view: IndexView, entities: IndexedEntity[], budget: number): SymbolLookup {
  const outline: EntityReport[] = [];
  let tokensLeft = budget;
  for (const entity of entities) {
    const report = reportEntity(view, entity);
    tokensLeft -= countTokens(outlineLine(report)) + 1;
    if (tokensLeft < 0) break;
    outline.push(report);
  }
  return { outline, total: entities.length };
}

function outlineLine({ name, path, line, signature }: EntityReport): string {
  return `${formatCitation(name, path, line)} ${oneLine(signature, 120)}`.trimEnd();
}

function describeSymbol(result: SymbolResult): string[] {
  const { symbol, definition, file, outline = [], candidates, candidateFiles, total = 0 } = result;
  if (candidates) return [describeCandidates(symbol, candidates, total)];
  if (candidateFiles) return [describeCandidateFiles(symbol, candidateFiles, total)];
  const entries = outline.map(outlineLine);
  if (total > outline.length)
    entries.push(`…and ${pluralise(total - outline.length, "more entry", "more entries")}. Raise max_tokens for them.`);
  if (file) {
    const remark = hasSymbols(file.language) ? "" : "; this language has no symbols, so these are passages";
    return [`${file.path} (${file.language}, ${pluralise(file.lines, "line")}${remark})`, ...entries];
  }
  const { name, path, line, source, language, linesLeftOut } = definition!;
  const cutNotice = `${pluralise(linesLeftOut, "more line")} left out; raise max_tokens for them${entries.length > 0 ? ", or get one of these:" : "."}`;
  return [
    formatCitation(name, path, line),
    codeBlock(source, language),
    ...(linesLeftOut > 0 ? [cutNotice] : []),
    ...entries,
  ];
}
