/** Finds an anchor's code in the index: at first by the name that was written, and later through moves and renames. */

import { posix } from "node:path";
import { entitiesNamed, entitiesOfFile, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { textSimilarity } from "../../parse/similarity.ts";
import { sitesNamed, withSettingsAndTables } from "../../search/data/lookup.ts";
import { segmentsOf } from "../../search/question.ts";
import { findSymbol } from "../../search/symbols.ts";
import type { Anchor } from "./table.ts";

export interface AnchorTarget {
  path: string;
  symbol?: string;
}

export interface LocatedCode extends AnchorTarget {
  line: number;
  language: string;
  code: string;
}

/** Other code counts as the anchor's code only if it is this similar: under the same name, and under another name. */
const MIN_MOVE_SIMILARITY = 0.6;
const MIN_RENAME_SIMILARITY = 0.8;
const MAX_CANDIDATES = 100;
const MAX_RECENT_FILES = 20;

/**
 * Returns every target that an anchor's text could mean. The text is a name, a citation, a path, or `path#name`.
 * `nearby` lists the files that its note is about, which break a tie.
 */
export function findTargets(view: IndexView, { written, explicit }: Anchor, nearby: string[]): AnchorTarget[] {
  const [, path, symbol] = /^(.+\.\w+)#(.+)$/.exec(written) ?? [];
  const inFiles = path === undefined ? [] : (findSymbol(view, path).files ?? []);
  const named = inFiles.map((file) => ({ path: file.path, symbol })).filter((target) => codeAt(view, target));
  if (named.length > 0) return named;
  const { entities = [], files = [] } = findSymbol(view, written);
  // Backticks also hold values, commands and other projects' names, so a mention must match exactly.
  const matches =
    explicit || /:\d+$/.test(written) ? entities : entities.filter((entity) => isMentioned(entity, written));
  const targets = distinct([...files.map(({ path }) => ({ path })), ...matches.map(targetOf)]);
  const tieBreaks = [
    targets.filter(({ path }) => nearby.includes(path)),
    targets.filter(({ path }) => view.snapshot.fileAt(path)?.role === "source"),
  ];
  // A class shares its name with its constructor.
  const outermost = targets.filter(
    ({ path, symbol }) => !targets.some((other) => other.path === path && symbol?.startsWith(`${other.symbol}.`)),
  );
  return [...tieBreaks, outermost].find((subset) => subset.length === 1) ?? targets;
}

/** Returns the target's current code, or undefined when its file or symbol is not in the index. */
export function codeAt(view: IndexView, { path, symbol }: AnchorTarget): LocatedCode | undefined {
  const file = view.snapshot.fileAt(path);
  if (file === undefined) return undefined;
  view.cite(path);
  if (symbol === undefined) return { path, line: 1, language: file.language, code: view.lines(path).join("\n") };
  const named = entitiesOfFile(view.database, file.id).filter(({ qualifiedName }) => qualifiedName === symbol);
  const overloads = named.length > 0 ? named : sitesNamed(view, file, symbol);
  return overloads.length > 0 ? joinOverloads(view, overloads) : undefined;
}

/** Returns the code's most likely location after a move or rename, or undefined when there is no clear match. */
export function findMovedCode(view: IndexView, { path, symbol }: AnchorTarget, code: string): LocatedCode | undefined {
  if (symbol === undefined)
    return bestMatch(fileCandidates(view, path, code.split("\n").length), MIN_MOVE_SIMILARITY, () => code);
  // A setting or a table is the same one wherever it is declared next.
  const [data] = withSettingsAndTables(view, symbol, []).filter((entity) => entity.name === symbol);
  const isData =
    data &&
    code.includes(symbol) &&
    !entitiesNamed(view.database, symbol).some(({ kind }) => isCallable(kind) || isTypeKind(kind));
  if (isData) return codeAt(view, targetOf(data));
  const name = simpleName(symbol);
  const nameMatches = distinct(entitiesNamed(view.database, name).map(targetOf))
    .sort((left, right) => Number(right.symbol === symbol) - Number(left.symbol === symbol))
    .slice(0, MAX_CANDIDATES);
  const candidates = nameMatches.flatMap((target) => codeAt(view, target) ?? []);
  const moved = bestMatch(candidates, MIN_MOVE_SIMILARITY, () => code);
  const file = view.snapshot.fileAt(path);
  if (moved || !file) return moved;
  const siblings = entitiesOfFile(view.database, file.id)
    .filter(({ kind }) => kind !== "chunk")
    .map((entity) => joinOverloads(view, [entity]));
  return bestMatch(siblings, MIN_RENAME_SIMILARITY, (sibling) => renameInCode(code, symbol, sibling.symbol));
}

/** Returns a symbol's code as it would read after the symbol is renamed. */
export function renameInCode(code: string, symbol: string | undefined, renamed: string | undefined): string {
  if (symbol === undefined || renamed === undefined) return code;
  return code.replace(/[\p{L}\p{N}_$]+/gu, (word) => (word === simpleName(symbol) ? simpleName(renamed) : word));
}

function simpleName(symbol: string): string {
  return (symbol.includes(" > ") ? symbol.split(" > ") : symbol.split(".")).at(-1)!;
}

function isMentioned({ name, kind }: IndexedEntity, written: string): boolean {
  return (
    !["section", "key", "element"].includes(kind) &&
    (name === written || name === segmentsOf(written.replace(/\(\)$/, "")).at(-1))
  );
}

/** Text outside any definition has no name to track, so its file is the target. */
function targetOf({ path, kind, qualifiedName }: IndexedEntity): AnchorTarget {
  return kind === "chunk" ? { path } : { path, symbol: qualifiedName };
}

function distinct(targets: AnchorTarget[]): AnchorTarget[] {
  return [...new Map(targets.map((target) => [`${target.path}\0${target.symbol}`, target])).values()];
}

function joinOverloads(view: IndexView, overloads: IndexedEntity[]): LocatedCode {
  const { path, qualifiedName, startLine, language } = overloads[0]!;
  const code = overloads.flatMap(({ leadLine, endLine }) => view.lines(path, leadLine, endLine)).join("\n");
  return { path, symbol: qualifiedName, line: startLine, language, code };
}

/** A renamed file keeps its name, or its folder, or else is among the latest to have been indexed. */
function fileCandidates(view: IndexView, path: string, lines: number): LocatedCode[] {
  const { dir, name } = posix.parse(path);
  const newestFirst = [...view.snapshot.files.values()]
    .filter((file) => file.lines <= 2 * lines && lines <= 2 * file.lines + 2)
    .sort((left, right) => right.id - left.id);
  const likely = [
    ...newestFirst.filter((file) => posix.parse(file.path).name === name),
    ...newestFirst.slice(0, MAX_RECENT_FILES),
    ...newestFirst.filter((file) => posix.parse(file.path).dir === dir),
  ];
  return [...new Set(likely)].slice(0, MAX_CANDIDATES).map((file) => codeAt(view, { path: file.path })!);
}

/** Returns undefined when the best two tie, since a guess could hide that the code is gone. */
function bestMatch(
  candidates: LocatedCode[],
  minScore: number,
  expected: (at: LocatedCode) => string,
): LocatedCode | undefined {
  const [best, second] = candidates
    .map((candidate) => ({ candidate, score: textSimilarity(expected(candidate), candidate.code, candidate.language) }))
    .sort((left, right) => right.score - left.score);
  return best && best.score >= minScore && best.score !== second?.score ? best.candidate : undefined;
}
