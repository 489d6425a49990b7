/** Finds what a user means by a name, a qualified name, a citation or a file's path. */

import { posix } from "node:path";
import { entitiesNamed, entitiesOfFile, type IndexedEntity } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { type EntityKind, isCallable } from "../parse/entity.ts";
import { isTypeKind } from "../parse/nesting.ts";
import { foldPath, parentOf } from "../util/paths.ts";
import { componentFiles } from "./components.ts";
import { siteAtLine, withSettingsAndTables } from "./data/lookup.ts";
import type { ExactMatch } from "./exact/finder.ts";
import { filesForForeignPath } from "./foreign-paths.ts";
import { findNativeName } from "./native-names.ts";
import { pathWords } from "./path-words.ts";
import { segmentsOf, storedNames, symbolKey } from "./question.ts";
import { findRoutes } from "./routes.ts";
import { workspacePath } from "./scope.ts";
import { parseStackFrames, type StackFrame } from "./stack-frames.ts";

/** Holds the entities or the files that match. When there are several, they are candidates, the likeliest first. */
export type SymbolMatches = { entities: IndexedEntity[]; files?: never } | { files: IndexedFile[]; entities?: never };

/** A source's line as an answer prints it, or any end of that from the `#` on. */
export const CITATION = /^(?:`([^`]*)` +)?#?(.+?):(\d+)(?:[-:]\d+)?(?: +\([\d.]+\))?$/;

/** These kinds of entity have a name, but define nothing that code could call or read. */
export const NOT_CODE: ReadonlySet<EntityKind> = new Set(["section", "key", "element", "rule", "chunk"]);

export function findSymbol(view: IndexView, written: string): SymbolMatches {
  const text = written.trim();
  const [, name, path, line] = CITATION.exec(text) ?? CITATION.exec(stripBackticks(text)) ?? [];
  const cited = path === undefined ? [] : entitiesAtFrame(view, { path, line: Number(line) }, name);
  if (cited.length > 0) return { entities: cited.map(({ entity }) => entity) };
  const frames = parseStackFrames(stripBackticks(text));
  if (path === undefined) {
    const named = findByNameOrPath(view, stripBackticks(text).replace(/\(\)$/, ""));
    // A frame's path may also fit a route with parameters.
    const isRoute = frames.length > 0 && named.entities?.[0]?.kind === "route";
    if (!isRoute && (named.entities ?? named.files).length > 0) return named;
  }
  for (const frame of frames) {
    const matches = entitiesAtFrame(view, frame);
    if (matches.length > 0) return { entities: matches.map(({ entity }) => entity) };
  }
  return { entities: [] };
}

/** Returns the entities that a frame may mean, each with the frame's line if that is a line of its file. */
export function entitiesAtFrame(view: IndexView, frame: StackFrame, citedName?: string): ExactMatch[] {
  const { path, line, name = "" } = frame;
  const files = path === undefined ? [] : filesAtFrame(view, path, name);
  for (const file of files) view.cite(file.path);
  if (files.length > 0 && line !== undefined)
    return files.flatMap((file) => entityAtLine(view, file, line, citedName).map((entity) => ({ entity, line })));
  // A compiled file's lines are not its source's, but its name and its functions' names are.
  const segments = segmentsOf(name.replace(/[$+]/g, "."));
  if (segments.length === 0 || /node_modules/.test(path ?? "")) return [];
  const stemOf = (each: string): string | undefined => each.split(/[\\/]/).at(-1)?.split(".")[0];
  const isInFile = (entity: IndexedEntity): boolean =>
    path === undefined ||
    (files.length > 0
      ? files.some((file) => file.path === entity.path)
      : /\.[cm]?js$/.test(path) && stemOf(entity.path) === stemOf(path));
  const written = segments.slice(path === undefined ? -2 : -1).join(".");
  return findByName(view, written)
    .filter(isInFile)
    .map((entity) => ({ entity }));
}

/** A JVM frame gives a file's name, and its package tells it from its namesakes in the project and in libraries. */
function filesAtFrame(view: IndexView, path: string, name: string): IndexedFile[] {
  const files = filesAt(view, path);
  const packageName = /[\\/]/.test(path) ? undefined : /^((?:[a-z_]\w*\.)+)[A-Z]/.exec(name)?.[1]?.slice(0, -1);
  if (packageName === undefined) return files;
  const declares = (line: string): boolean => /^\s*package\s+([\w.]+)/.exec(line)?.[1] === packageName;
  return files.filter(
    (file) =>
      `/${parentOf(file.path)}`.endsWith(`/${packageName.replaceAll(".", "/")}`) ||
      view.lines(file.path).some(declares),
  );
}

function findByNameOrPath(view: IndexView, written: string): SymbolMatches {
  const members = findPunctuatedMember(view, written);
  if (members.length > 0) return { entities: members };
  const files = filesAt(view, written.replace(/^#/, ""));
  const routes = files.length === 0 && /^(?:[A-Za-z]+ )?\S*\/\S*$/.test(written) ? findRoutes(view, written) : [];
  if (routes.length > 0) return { entities: routes };
  const entities =
    files.length > 0 && /[./\\]/.test(written)
      ? []
      : withSettingsAndTables(
          view,
          written,
          findNativeName(view, written, (name) => findByName(view, name)),
        );
  const tag = /^<([\w-]+) ?\/?>$/.exec(written)?.[1];
  if (tag !== undefined && entities.length === 0) return findByNameOrPath(view, tag);
  // A component's own definition says more than its file, and its file more than a variable or a style of that name.
  const isDefined = entities.some(
    ({ name, kind }) => (name === written || /^\p{Lu}/u.test(name)) && !NOT_CODE.has(kind),
  );
  const components = isDefined ? [] : componentFiles(view.snapshot, written);
  if (components.length > 0) {
    const own = entities.filter(({ path, kind }) => isCallable(kind) && components.some((file) => file.path === path));
    return own.length > 0 ? { entities: own } : { files: components };
  }
  return entities.length > 0 || files.length === 0 ? { entities } : { files };
}

/** Finds a member whose own name has a separator in it, as `Seq.#step` and the operator `Post./` do. */
function findPunctuatedMember(view: IndexView, written: string): IndexedEntity[] {
  const [, owner, name] = /^(.*?\w)(?:\.|::|#)(#[\w$]+|[^\w\s.]+)$/.exec(written) ?? [];
  if (!owner || !name) return [];
  const ending = `.${segmentsOf(owner).join(".")}.${name}`;
  return entitiesNamed(view.database, name).filter(
    ({ qualifiedName, path }) =>
      !view.volatileFiles.has(path) && modulesOf(path).some((module) => `.${module}.${qualifiedName}`.endsWith(ending)),
  );
}

function stripBackticks(text: string): string {
  return text.replace(/^`(.*)`$/, "$1");
}

/** Only indexed files can match, so no path reaches outside the workspace or into what is excluded. */
function filesAt(view: IndexView, written: string): IndexedFile[] {
  const { snapshot, root } = view;
  const path = workspacePath(written, root);
  const exact = snapshot.fileAt(path);
  if (exact) return [exact];
  const ending = `/${path.toLowerCase()}`;
  const files = [...snapshot.files.values()].filter((file) => `/${foldPath(file.path)}`.endsWith(ending));
  return (files.length > 0 || !/[\\/].*\.\w/.test(written) ? files : filesForForeignPath(view, written)).sort(
    (left, right) => (left.path < right.path ? -1 : 1),
  );
}

/** Returns the entity that starts on the line, or else the innermost one around it. */
function entityAtLine(view: IndexView, file: IndexedFile, line: number, name?: string): IndexedEntity[] {
  const around = entitiesOfFile(view.database, file.id).filter(
    ({ leadLine, endLine }) => leadLine <= line && line <= endLine,
  );
  const starting = around.filter(({ startLine }) => startLine === line);
  const named = starting.find(({ qualifiedName }) => qualifiedName === name);
  const isDefinition = starting.some(({ kind }) => kind !== "chunk");
  const site = named || (isDefinition && name === undefined) ? undefined : siteAtLine(view, file, line, name);
  const entity = named ?? site ?? starting[0] ?? around.at(-1);
  return entity ? [entity] : [];
}

/** The strictest matcher that finds anything decides. */
function findByName(view: IndexView, written: string): IndexedEntity[] {
  const segments = segmentsOf(written);
  const found = new Map(
    storedNames(written)
      .flatMap((name) => entitiesNamed(view.database, name))
      .map((entity) => [entity.key, entity]),
  );
  const definitions = [...found.values()].filter(({ kind, path }) => kind !== "chunk" && !view.volatileFiles.has(path));
  const code = definitions.filter(({ kind }) => kind !== "section" && kind !== "key");

  const dotted = `.${segments.join(".")}`;
  const key = `.${symbolKey(written)}`;
  const matchers: ((entity: IndexedEntity) => boolean)[] = [
    ({ qualifiedName }) => `.${qualifiedName}`.endsWith(dotted) || ` > ${qualifiedName}`.endsWith(` > ${written}`),
    ({ qualifiedName, path }) => modulesOf(path).some((module) => `.${module}.${qualifiedName}`.endsWith(dotted)),
    ({ qualifiedName }) => `.${symbolKey(qualifiedName)}`.endsWith(key),
    ({ qualifiedName, path }) =>
      modulesOf(path).some((module) => `.${symbolKey(`${module}.${qualifiedName}`)}`.endsWith(key)),
  ];
  const matches = matchers
    .flatMap((matcher) => [code.filter(matcher), definitions.filter(matcher)])
    .find((some) => some.length > 0);
  const isNotSource = ({ path }: IndexedEntity): number => Number(view.snapshot.fileAt(path)?.role !== "source");
  return withoutConstructors(matches ?? []).sort((left, right) => isNotSource(left) - isNotSource(right));
}

/** A type stands for all that is in it, including the constructors that have its name. */
function withoutConstructors(matches: IndexedEntity[]): IndexedEntity[] {
  const types = matches.filter(({ kind }) => isTypeKind(kind));
  const constructors = new Set(types.map(({ qualifiedName, name }) => `${qualifiedName}.${name}`));
  return matches.filter(({ kind, qualifiedName }) => !isCallable(kind) || !constructors.has(qualifiedName));
}

/** Returns the names that code elsewhere may qualify a file's definitions with: its module's and its package's. */
export function modulesOf(path: string): string[] {
  const { folders, name } = pathWords(path);
  return [posix.join(folders, name), posix.dirname(path)].map((module) => module.replaceAll("/", "."));
}
