/** Recognises code that is kept only for compatibility. Its path must suggest that, and the index must confirm it. */

import { entitiesOfFile, fileIdOf, type IndexedEntity, keysNamed } from "../index/entity-table.ts";
import type { IndexedFile, Snapshot } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { isCallable } from "../parse/entity.ts";
import { isTypeKind } from "../parse/nesting.ts";
import { getOrCreate } from "../util/collections.ts";
import type { Question } from "./question.ts";

const DEPRECATED = /(?:^|\/)_*(deprecat(?=ed|ions)|obsolete)[a-z]*(?:\/|\.\w+$)/i;
const LEGACY = /(?<=^|[/_.-])(legacy|compat(?=ibility|[/_.-])|deprecat|obsolete)[a-z]*(?=[/_.-])/i;
const VERSIONED = /^((?:[^/]*\/)*?)v(\d+)\/(.*)$/i;
const DEPRECATION = /\b(?:deprecated|obsolete)\b/i;
/** One or two names, such as `Request`, may be shared by chance. */
const MIN_SHARED_TYPES = 3;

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

/** A later version must have the same file or most of its types, or the folder above must have the same module. */
function hasNewerVersion(view: IndexView, file: IndexedFile): boolean {
  const { database, snapshot } = view;
  const [, parent = "", version, rest] = VERSIONED.exec(file.path) ?? [];
  if (version === undefined) return false;
  const names = getOrCreate(versionFolders, snapshot, () => versionFoldersIn(snapshot)).get(parent)!;
  const newer = [...names].filter((name) => Number(name.slice(1)) > Number(version)).map((name) => `${parent}${name}/`);
  if (newer.some((folder) => snapshot.fileAt(folder + rest))) return true;

  const definitions = definitionsOf(view, file);
  // `api/v1/users.py` may as well be the routes over `api/users.py`, so the two must have a definition in common.
  const unversioned = snapshot.fileAt(parent + rest);
  const unversionedNames = new Set(unversioned && definitionsOf(view, unversioned).map(({ name }) => name));
  if (definitions.some(({ name }) => unversionedNames.has(name))) return true;

  const isNewer = (key: number): boolean =>
    newer.some((folder) => snapshot.files.get(fileIdOf(key))!.path.startsWith(folder));
  const types = newer.length > 0 ? definitions.filter(({ kind }) => isTypeKind(kind)) : [];
  const shared = types.filter(({ name }) => keysNamed(database, name).some(isNewer));
  return shared.length >= Math.max(MIN_SHARED_TYPES, types.length / 2);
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
