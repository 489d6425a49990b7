/** Finds an anchor's code in the index: at first by the name that was written, and later through moves and renames. */

import { posix } from "node:path";
import { entitiesNamed, entitiesOfFile, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { segmentsOf } from "../../search/question.ts";
import { findSymbol } from "../../search/symbols.ts";
import { likeness } from "../similarity.ts";
import type { Anchor } from "./table.ts";

export interface Place {
  path: string;
  symbol?: string;
}

export interface Located extends Place {
  line: number;
  language: string;
  code: string;
}

/** Other code counts as the anchor's code only if it is this similar: under the same name, and under another name. */
const MOVED_LIKENESS = 0.6;
const RENAMED_LIKENESS = 0.8;
const MOST_CANDIDATES = 100;
const RECENT_FILES = 20;

/**
 * Returns every target that an anchor's text could mean. The text is a name, a citation, a path, or `path#name`.
 * `nearby` lists the files that its note is about, which break a tie.
 */
export function placesCalled(view: IndexView, { written, explicit }: Anchor, nearby: string[]): Place[] {
  const [, path, symbol] = /^(.+\.\w+)#(.+)$/.exec(written) ?? [];
  if (path !== undefined && codeAt(view, { path, symbol })) return [{ path, symbol }];
  const { entities = [], files = [] } = findSymbol(view, written);
  // Backticks also hold values, commands and other projects' names, so a mention must match exactly.
  const meant =
    explicit || /:\d+$/.test(written) ? entities : entities.filter((entity) => isMentioned(entity, written));
  const places = distinct([...files.map(({ path }) => ({ path })), ...meant.map(placeOf)]);
  const narrowings = [
    places.filter(({ path }) => nearby.includes(path)),
    places.filter(({ path }) => view.snapshot.fileAt(path)?.role === "source"),
  ];
  // A class shares its name with its constructor.
  const outermost = places.filter(
    ({ path, symbol }) => !places.some((other) => other.path === path && symbol?.startsWith(`${other.symbol}.`)),
  );
  return [...narrowings, outermost].find((some) => some.length === 1) ?? places;
}

/** Returns the target's current code, or undefined when its file or symbol is not in the index. */
export function codeAt(view: IndexView, { path, symbol }: Place): Located | undefined {
  const file = view.snapshot.fileAt(path);
  if (file === undefined) return undefined;
  view.cite(path);
  if (symbol === undefined) return { path, line: 1, language: file.language, code: view.lines(path).join("\n") };
  const overloads = entitiesOfFile(view.database, file.id).filter(({ qualifiedName }) => qualifiedName === symbol);
  return overloads.length > 0 ? joined(view, overloads) : undefined;
}

/** Returns the code's most likely location after a move or rename, or undefined when there is no clear match. */
export function followCode(view: IndexView, { path, symbol }: Place, code: string): Located | undefined {
  if (symbol === undefined)
    return likeliest(fileCandidates(view, path, code.split("\n").length), MOVED_LIKENESS, () => code);
  const name = ownName(symbol);
  const namesakes = distinct(entitiesNamed(view.database, name).map(placeOf))
    .sort((left, right) => Number(right.symbol === symbol) - Number(left.symbol === symbol))
    .slice(0, MOST_CANDIDATES);
  const sameNamed = namesakes.flatMap((place) => codeAt(view, place) ?? []);
  const moved = likeliest(sameNamed, MOVED_LIKENESS, () => code);
  const file = view.snapshot.fileAt(path);
  if (moved || !file) return moved;
  const siblings = entitiesOfFile(view.database, file.id)
    .filter(({ kind }) => kind !== "chunk")
    .map((entity) => joined(view, [entity]));
  return likeliest(siblings, RENAMED_LIKENESS, (sibling) => underName(code, symbol, sibling.symbol));
}

/** Returns a symbol's code as it would read after the symbol is renamed. */
export function underName(code: string, symbol: string | undefined, renamed: string | undefined): string {
  if (symbol === undefined || renamed === undefined) return code;
  return code.replace(/[\p{L}\p{N}_$]+/gu, (word) => (word === ownName(symbol) ? ownName(renamed) : word));
}

function ownName(symbol: string): string {
  return (symbol.includes(" > ") ? symbol.split(" > ") : symbol.split(".")).at(-1)!;
}

function isMentioned({ name, kind }: IndexedEntity, written: string): boolean {
  return !["section", "key", "element"].includes(kind) && name === segmentsOf(written.replace(/\(\)$/, "")).at(-1);
}

/** Text outside any definition has no name to track, so its file is the target. */
function placeOf({ path, kind, qualifiedName }: IndexedEntity): Place {
  return kind === "chunk" ? { path } : { path, symbol: qualifiedName };
}

function distinct(places: Place[]): Place[] {
  return [...new Map(places.map((place) => [`${place.path}\0${place.symbol}`, place])).values()];
}

function joined(view: IndexView, overloads: IndexedEntity[]): Located {
  const { path, qualifiedName, startLine, language } = overloads[0]!;
  const code = overloads.flatMap(({ leadLine, endLine }) => view.lines(path, leadLine, endLine)).join("\n");
  return { path, symbol: qualifiedName, line: startLine, language, code };
}

/** A renamed file keeps its name, or its folder, or else is among the latest to have been indexed. */
function fileCandidates(view: IndexView, path: string, lines: number): Located[] {
  const { dir, name } = posix.parse(path);
  const newestFirst = [...view.snapshot.files.values()]
    .filter((file) => file.lines <= 2 * lines && lines <= 2 * file.lines + 2)
    .sort((left, right) => right.id - left.id);
  const likely = [
    ...newestFirst.filter((file) => posix.parse(file.path).name === name),
    ...newestFirst.slice(0, RECENT_FILES),
    ...newestFirst.filter((file) => posix.parse(file.path).dir === dir),
  ];
  return [...new Set(likely)].slice(0, MOST_CANDIDATES).map((file) => codeAt(view, { path: file.path })!);
}

/** Returns undefined when the best two tie, since a guess could hide that the code is gone. */
function likeliest(candidates: Located[], least: number, expected: (at: Located) => string): Located | undefined {
  const [best, second] = candidates
    .map((candidate) => ({ candidate, score: likeness(expected(candidate), candidate.code, candidate.language) }))
    .sort((left, right) => right.score - left.score);
  return best && best.score >= least && best.score !== second?.score ? best.candidate : undefined;
}
