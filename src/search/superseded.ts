/** Recognises code that is kept only for compatibility. Its path must suggest that, and the index must confirm it. */

import { entitiesOfFile, fileIdOf, type IndexedEntity, keysNamed } from "../index/entity-table.ts";
import type { IndexedFile, Snapshot } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { isCallable } from "../parse/entity.ts";
import { isIndexStem } from "../parse/languages.ts";
import { isTypeKind } from "../parse/nesting.ts";
import { getOrCreate } from "../util/collections.ts";
import { baseName } from "../util/paths.ts";
import type { Question } from "./question.ts";

const DEPRECATED = /(?:^|\/)_*(deprecat(?=ed|ions)|obsolete)[a-z]*(?:\/|\.\w+$)/i;
const LEGACY = /(?<=^|[/_.-])(legacy|compat(?=ibility|[/_.-])|deprecat|obsolete)[a-z]*(?=[/_.-])/i;
const VERSIONED = /^((?:[^/]*\/)*?)v(\d+)\/(.*)$/i;
const DEPRECATION = /\b(?:deprecated|obsolete)\b/i;
/** One or two names, such as `Request`, may be shared by chance. */
const MIN_SHARED_NAMES = 3;

const verdicts = new WeakMap<Snapshot, Map<IndexedFile, boolean>>();
const versionFolders = new WeakMap<Snapshot, Map<string, Set<string>>>();

/** Tells whether a file is deprecated or has a newer counterpart, unless the question asks for the old code. */
export function isSuperseded(view: IndexView, file: IndexedFile, { text }: Question): boolean {
  const version = VERSIONED.exec(file.path)?.[2];
  const word = LEGACY.exec(file.path)?.[1] ?? (version && `v${version}`);
  if (word === undefined || new RegExp(`\\b${word}`, "i").test(text)) return false;
  const known = getOrCreate(verdicts, view.snapshot, () => new Map<IndexedFile, boolean>());
  return getOrCreate(
    known,
    file,
    () => isDeprecated(view, file) || hasPlainCounterpart(view.snapshot, file.path) || hasNewerVersion(view, file),
  );
}

/** A file or a folder may be called `deprecated`, or most of a file's definitions may say that they are. */
function isDeprecated(view: IndexView, file: IndexedFile): boolean {
  if (DEPRECATED.test(file.path)) return true;
  const definitions = definitionsOf(view, file);
  const deprecated = definitions.filter(({ doc, decorators }) => DEPRECATION.test([doc, ...decorators].join(" ")));
  return deprecated.length > definitions.length / 2;
}

/** `legacy/cart.py` and `cart_legacy.py` both give way to `cart.py`. */
function hasPlainCounterpart(snapshot: Snapshot, path: string): boolean {
  const found = LEGACY.exec(path);
  if (!found) return false;
  const [before, after] = [path.slice(0, found.index), path.slice(found.index + found[0].length)];
  const plain = /[^/][_.-]$/.test(before) ? before.slice(0, -1) + after : before.replace(/_$/, "") + after.slice(1);
  return snapshot.fileAt(plain) !== undefined;
}

/** A later version must have the same file or several of its types, or the folder above must have the same module. */
function hasNewerVersion(view: IndexView, file: IndexedFile): boolean {
  const { database, snapshot } = view;
  const [, parent = "", version, rest] = VERSIONED.exec(file.path) ?? [];
  if (version === undefined) return false;
  const names = getOrCreate(versionFolders, snapshot, () => versionFoldersIn(snapshot)).get(parent)!;
  const newer = [...names].filter((name) => Number(name.slice(1)) > Number(version)).map((name) => `${parent}${name}/`);
  if (newer.some((folder) => snapshot.fileAt(folder + rest))) return true;

  const definitions = definitionsOf(view, file);
  const countDefinedIn = (isThere: (path: string) => boolean, among = definitions): number =>
    among.filter(({ name }) =>
      keysNamed(database, name).some((key) => isThere(snapshot.files.get(fileIdOf(key))!.path)),
    ).length;
  // `api/v1/users.py` may as well be the routes over `api/users.py`, so a name alone is not enough there.
  const unversioned = snapshot.fileAt(parent + rest);
  if (unversioned) {
    if (definitionsOf(view, unversioned).length === 0) return isLeftBehind(view, unversioned, version);
    const isUnversioned = (path: string): boolean =>
      path.startsWith(parent) && !VERSIONED.test(path.slice(parent.length));
    if (countDefinedIn((path) => path === parent + rest) > 0 || countDefinedIn(isUnversioned) >= MIN_SHARED_NAMES)
      return true;
  }
  // Handlers of different resources share names such as `index` and `create`, so only types count here.
  const types = newer.length > 0 ? definitions.filter(({ kind }) => isTypeKind(kind)) : [];
  return countDefinedIn((path) => newer.some((folder) => path.startsWith(folder)), types) >= MIN_SHARED_NAMES;
}

/** A module without definitions is what remains of one that has moved, unless it stands for a folder or re-exports. */
function isLeftBehind(view: IndexView, { path }: IndexedFile, version: string): boolean {
  if (isIndexStem(baseName(path).split(".", 1)[0]!)) return false;
  return !new RegExp(`[./]v${version}\\b`).test(view.unmaskedText(path) ?? "");
}

/** Returns the file's types and functions, without their members. */
function definitionsOf({ database }: IndexView, { id }: IndexedFile): IndexedEntity[] {
  const entities = entitiesOfFile(database, id);
  return entities.filter(
    ({ parent, kind }) =>
      (parent === undefined || entities[parent]!.kind === "module") &&
      kind !== "module" &&
      (isTypeKind(kind) || isCallable(kind)),
  );
}

/** Maps each folder that holds versions to their names. */
function versionFoldersIn(snapshot: Snapshot): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const { path } of snapshot.files.values()) {
    const [, parent = "", version] = VERSIONED.exec(path) ?? [];
    if (version !== undefined)
      getOrCreate(found, parent, () => new Set()).add(path.slice(parent.length).split("/")[0]!);
  }
  return found;
}
