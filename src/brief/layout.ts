/** Finds the code's parts and key files: from the map, or from folders and sizes when a map would take too long. */

import { type Community, codeMap, flatten, type MapFile } from "../graph/map/map.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { Entity } from "../parse/entity.ts";
import { categoryOf } from "../parse/languages.ts";
import { sortByWeight } from "../util/collections.ts";
import { groupFiles, type IndexedProject, sumLines } from "./project.ts";

export interface CodeLayout {
  /** Whether this comes from the code graph, which is then cheap to ask for more. */
  isMapped: boolean;
  /** The parts of the code. This list and the two below have the most important first. */
  parts: Part[];
  dependencies: Dependency[];
  keyFiles: KeyFile[];
}

interface Part {
  name: string;
  fileCount: number;
  /** The folder that holds most of it, unless the name says so. */
  folder?: string;
  /** Its key symbols, or a folder's largest entries. */
  contents: string[];
}

interface Dependency {
  from: string;
  to: string;
  references: number;
}

interface KeyFile {
  file: IndexedFile;
  /** The file's key symbols, most important first. */
  symbols: Entity[];
}

/** This includes tests. Extraction blocks its process, so it must stay short. */
const MAX_MAPPED_LINES = 300_000;
const MAX_KEY_FILES = 15;
/** Each further file of one part counts for less, so that the key files span the parts. */
const SAME_PART_DECAY = 0.6;
/** A folder with more of the code than this is shown as its subfolders. */
const MAX_FOLDER_SHARE = 0.2;
const DEFINITIONS = new Set(["class", "interface", "struct", "function", "module"]);

export function layoutOf(project: IndexedProject): CodeLayout {
  const communities = isMappable(project) ? codeMap(project.view).filter(({ role }) => role === "source") : [];
  return communities.length > 0 ? fromMap(project, communities) : fromFolders(project);
}

export function isMappable({ isPartial, files }: IndexedProject): boolean {
  const lines = sumLines(files.filter(({ language }) => categoryOf(language) === "code"));
  return lines <= MAX_MAPPED_LINES && !isPartial;
}

function fromMap(project: IndexedProject, communities: Community[]): CodeLayout {
  const shown = communities.length === 1 && communities[0]!.parts.length > 0 ? communities[0]!.parts : communities;
  const byPath = new Map(project.code.map((file) => [file.path, file]));
  const filesOf = (community: Community): MapFile[] =>
    flatten([community]).flatMap(({ files }) => files.filter(({ path }) => byPath.has(path)));
  const parts = shown
    .toSorted((left, right) => right.rank * right.lines - left.rank * left.lines)
    .map((community) => {
      const files = filesOf(community).map(({ path }) => byPath.get(path)!);
      const symbols = community.keySymbols.map(({ name }) => name).filter(isDescriptive);
      return { name: community.name, fileCount: community.fileCount, folder: mainFolderOf(files), contents: symbols };
    });
  const keyFiles = shown
    .flatMap((community) =>
      filesOf(community)
        .map((file) => ({ ...file, weight: file.rank * Math.log(2 + file.lines) }))
        .sort((left, right) => right.weight - left.weight)
        .map((file, position) => ({ ...file, weight: file.weight * SAME_PART_DECAY ** position })),
    )
    .sort((left, right) => right.weight - left.weight)
    .slice(0, MAX_KEY_FILES)
    .map(({ path, keySymbols }) => {
      const file = byPath.get(path)!;
      const entities = project.entitiesOf(file);
      const symbols = keySymbols.flatMap(
        ({ name, line }) => entities.find((each) => each.startLine === line && each.qualifiedName === name) ?? [],
      );
      // When a file is one module, that module's doc says what the file is for.
      const modules = entities.filter(({ kind, parent, doc }) => kind === "module" && parent === undefined && doc);
      const whole = modules.filter(({ startLine, endLine }) => endLine - startLine > file.lines / 2);
      return { file, symbols: [...new Set([...whole, ...symbols.filter(({ name }) => isDescriptive(name))])] };
    });
  return { isMapped: true, parts, dependencies: dependenciesOf(shown), keyFiles };
}

/** Of two parts that refer to each other, only the one that does so more counts as the dependent. */
function dependenciesOf(communities: Community[]): Dependency[] {
  const count = (from: Community, to: Community): number =>
    from.dependsOn.find(({ id }) => id === to.id)?.references ?? 0;
  return communities
    .flatMap((from) =>
      communities
        .filter((to) => count(from, to) > count(to, from))
        .map((to) => ({ from: from.name, to: to.name, references: count(from, to) })),
    )
    .sort((left, right) => right.references - left.references);
}

/** A name such as `t` or `_cache` tells a newcomer nothing. */
function isDescriptive(name: string): boolean {
  return !/(?:^|\.)(?:_[^.]*|[^.])$/.test(name);
}

function fromFolders(project: IndexedProject): CodeLayout {
  const maxLines = sumLines(project.code) * MAX_FOLDER_SHARE;
  const divide = (folder: string, within: IndexedFile[]): [string, IndexedFile[]][] =>
    bySubfolder(folder, within).flatMap(([subfolder, members]) =>
      subfolder !== folder && sumLines(members) > maxLines ? divide(subfolder, members) : [[subfolder, members]],
    );
  const folders = sortByWeight(divide("", project.code), ([, files]) => sumLines(files));
  const parts = folders.map(([folder, files]) => {
    const inside = groupFiles(files, ({ path }) => /^[^/]*\/?/.exec(path.slice(folder.length))![0]);
    return { name: folder || "./", fileCount: files.length, contents: inside.map(([name]) => name) };
  });
  const keyFiles = folders.slice(0, MAX_KEY_FILES).map(([, files]) => {
    const file = files.reduce((longest, each) => (each.lines > longest.lines ? each : longest));
    const outer = project.entitiesOf(file).filter(({ kind, parent }) => parent === undefined && DEFINITIONS.has(kind));
    const length = ({ startLine, endLine }: Entity): number => endLine - startLine;
    return { file, symbols: outer.sort((left, right) => length(right) - length(left)) };
  });
  return { isMapped: false, parts, dependencies: [], keyFiles };
}

/** Returns the deepest folder that holds most of these files' lines, or undefined when that is the root. */
function mainFolderOf(files: IndexedFile[], folder = "", half = sumLines(files) / 2): string | undefined {
  const [subfolder, members] = bySubfolder(folder, files)[0] ?? [folder, []];
  return subfolder !== folder && sumLines(members) > half
    ? mainFolderOf(members, subfolder, half)
    : folder || undefined;
}

/** The files that lie directly in `folder` stay under its name. Folders end in a slash. */
function bySubfolder(folder: string, files: IndexedFile[]): [string, IndexedFile[]][] {
  return groupFiles(files, ({ path }) => path.slice(0, path.indexOf("/", folder.length) + 1) || folder);
}
