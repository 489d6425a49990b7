/** Decides which passages a search may return. */

import { isAbsolute, sep } from "node:path";
import type { IndexedEntity } from "../index/entity-table.ts";
import { DELETED } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { ENTITY_KINDS, type EntityKind } from "../parse/entity.ts";
import { languageNamed, languageNames } from "../parse/languages.ts";
import { UserError } from "../util/errors.ts";
import { isSameFile } from "../util/file-system.ts";
import { oneLine } from "../util/format.ts";
import { matchGlobs } from "../util/glob.ts";
import { foldPath } from "../util/paths.ts";
import { localPath, resolveLinks } from "../workspace/identity.ts";
import { ignoresCaseIn } from "../workspace/letter-case.ts";

export interface Filters {
  /** A file, a folder or a glob. */
  path?: string;
  language?: string;
  kind?: EntityKind;
}

export interface SearchScope {
  isFiltered: boolean;
  hasPassage(passage: number): boolean;
  hasFile(path: string): boolean;
  hasEntity(entity: IndexedEntity): boolean;
}

export function searchScope(view: IndexView, filters: Filters): SearchScope {
  const { fileRanges, fileOfPassage } = view.snapshot;
  if (!hasFilters(filters) && view.volatileFiles.size === 0) {
    return {
      isFiltered: false,
      hasPassage: (passage) => fileOfPassage[passage] !== DELETED,
      hasFile: () => true,
      hasEntity: () => true,
    };
  }
  const matchesPath = pathMatcher(filters.path ?? "", view.root);
  const hasFile = (path: string): boolean => matchesPath(path) && !view.volatileFiles.has(path);
  const files = fileRanges.map(({ file }) => hasFile(file.path));
  const language = filters.language ? knownLanguage(filters.language) : undefined;
  const languageCode = language && languageNames().indexOf(language);
  const kindCode = filters.kind && ENTITY_KINDS.indexOf(filters.kind);
  return {
    isFiltered: true,
    hasFile,
    hasEntity: ({ path, kind, language: own }) =>
      hasFile(path) &&
      (!language || own === language || view.snapshot.fileAt(path)?.language === language) &&
      (!filters.kind || kind === filters.kind),
    hasPassage(passage) {
      const ordinal = fileOfPassage[passage]!;
      if (ordinal === DELETED || !files[ordinal]) return false;
      const { file, segment, firstPassage, firstRow } = fileRanges[ordinal]!;
      const row = firstRow + passage - firstPassage;
      const isLanguage = !language || file.language === language || segment.languages[row] === languageCode;
      return isLanguage && (kindCode === undefined || segment.kinds[row] === kindCode);
    },
  };
}

/** Tells whether a `path` filter lets any indexed file through. */
export function matchesAnyFile({ snapshot, root }: IndexView, path: string): boolean {
  const matchesPath = pathMatcher(path, root);
  return [...snapshot.files.values()].some((file) => matchesPath(file.path));
}

export function hasFilters({ path, language, kind }: Filters): boolean {
  return Boolean(path || language || kind);
}

/** Returns a path from the workspace's root, however the user wrote it. */
export function workspacePath(written: string, root: string): string {
  const isFull = isAbsolute(written) || /^(?:file:\/|~[\\/])/i.test(written);
  return ((isFull ? pathBelow(root, localPath(written)) : undefined) ?? written)
    .replaceAll("\\", "/")
    .replace(/^(\.?\/)+|^\.$|\/$/g, "")
    .normalize("NFC");
}

/** Returns a function that gives one spelling to the paths that the workspace's file system takes for the same. */
export function pathSpelling(root: string): (path: string) => string {
  return ignoresCaseIn(root) ? foldPath : (path) => path.normalize("NFC");
}

function pathBelow(root: string, absolute: string): string | undefined {
  const depth = root.split(sep).length;
  for (const path of [absolute, resolveLinks(absolute)]) {
    const names = path.split(sep);
    const top = names.slice(0, depth).join(sep);
    if (top === root || (foldPath(top) === foldPath(root) && isSameFile(top, root)))
      return names.slice(depth).join("/");
  }
  return undefined;
}

function pathMatcher(written: string, root: string): (path: string) => boolean {
  const given = workspacePath(written.trim(), root);
  if (given === "") return () => true;
  const spell = pathSpelling(root);
  const wanted = spell(given);
  const matchesGlob = /[*?{]/.test(wanted) ? globMatcher(wanted) : undefined;
  return (stored) => {
    const path = spell(stored);
    return `${path}/`.startsWith(`${wanted}/`) || path.endsWith(`/${wanted}`) || matchesGlob?.(path) === true;
  };
}

function globMatcher(glob: string): (path: string) => boolean {
  return matchGlobs([glob, `${glob}/**`, ...(glob.includes("/") ? [] : [`**/${glob}`])]);
}

function knownLanguage(written: string): string {
  const language = languageNamed(written);
  if (language !== undefined) return language;
  throw new UserError(`"${oneLine(written, 60)}" is not a known language. Use one of: ${languageNames().join(", ")}.`);
}
