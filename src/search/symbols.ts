/** Finds what a user means by a name, a qualified name, a citation or a file's path. */

import { posix } from "node:path";
import { entitiesNamed, entitiesOfFile, type IndexedEntity } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { isCallable } from "../parse/entity.ts";
import { isTypeKind } from "../parse/nesting.ts";
import { siteAtLine, withSettingsAndTables } from "./data/lookup.ts";
import { pathWords } from "./path-words.ts";
import { segmentsOf, storedNames, symbolKey } from "./question.ts";
import { findRoutes } from "./routes.ts";
import { workspacePath } from "./scope.ts";

/** Holds the entities or the files that match. When there are several, they are candidates, the likeliest first. */
export type SymbolMatches = { entities: IndexedEntity[]; files?: never } | { files: IndexedFile[]; entities?: never };

/** A source's line as an answer prints it, or any end of that from the `#` on. */
export const CITATION = /^(?:`([^`]*)` +)?#?(.+?):(\d+)(?:[-:]\d+)?(?: +\([\d.]+\))?$/;

export function findSymbol(view: IndexView, written: string): SymbolMatches {
  const text = written.trim();
  const [, name, citedPath, line] = CITATION.exec(text) ?? CITATION.exec(stripBackticks(text)) ?? [];
  if (citedPath !== undefined) {
    const files = filesAt(view, citedPath);
    for (const { path } of files) view.cite(path);
    return { entities: files.flatMap((file) => entityAtLine(view, file, Number(line), name)) };
  }
  const bare = stripBackticks(text).replace(/\(\)$/, "");
  const members = findPunctuatedMember(view, bare);
  if (members.length > 0) return { entities: members };
  const files = filesAt(view, bare.replace(/^#/, ""));
  const routes = files.length === 0 && /^(?:[A-Za-z]+ )?\S*\/\S*$/.test(bare) ? findRoutes(view, bare) : [];
  if (routes.length > 0) return { entities: routes };
  const entities =
    files.length > 0 && /[./\\]/.test(bare) ? [] : withSettingsAndTables(view, bare, findByName(view, bare));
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
function filesAt({ snapshot, root }: IndexView, written: string): IndexedFile[] {
  const path = workspacePath(written, root);
  const exact = snapshot.fileAt(path);
  if (exact) return [exact];
  const ending = `/${path.toLowerCase()}`;
  return [...snapshot.files.values()]
    .filter((file) => `/${file.path.normalize("NFC").toLowerCase()}`.endsWith(ending))
    .sort((left, right) => (left.path < right.path ? -1 : 1));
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
