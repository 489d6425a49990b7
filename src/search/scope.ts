/** Decides which passages a search may return. */

import { createRequire } from "node:module";
import { isAbsolute, relative } from "node:path";
import type Picomatch from "picomatch";
import { DELETED } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { ENTITY_KINDS, type EntityKind } from "../parse/entity.ts";
import { languageNamed, languageNames } from "../parse/languages.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";

export interface Filters {
  /** A file, a folder or a glob. */
  path?: string;
  language?: string;
  kind?: EntityKind;
}

export interface SearchScope {
  isFiltered: boolean;
  hasPassage(passage: number): boolean;
}

export function searchScope(view: IndexView, filters: Filters): SearchScope {
  const { fileRanges, fileOfPassage } = view.snapshot;
  if (!hasFilters(filters) && view.volatileFiles.size === 0) {
    return { isFiltered: false, hasPassage: (passage) => fileOfPassage[passage] !== DELETED };
  }
  const matchesPath = pathMatcher(filters.path ?? "", view.root);
  const files = fileRanges.map(({ file }) => matchesPath(file.path) && !view.volatileFiles.has(file.path));
  const language = filters.language ? knownLanguage(filters.language) : undefined;
  const languageCode = language && languageNames().indexOf(language);
  const kindCode = filters.kind && ENTITY_KINDS.indexOf(filters.kind);
  return {
    isFiltered: true,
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

export function hasFilters({ path, language, kind }: Filters): boolean {
  return Boolean(path || language || kind);
}

/** Returns a path from the workspace's root, however the user wrote it. */
export function workspacePath(written: string, root: string): string {
  const path = isAbsolute(written) && !relative(root, written).startsWith("..") ? relative(root, written) : written;
  return path
    .replaceAll("\\", "/")
    .replace(/^(\.?\/)+|^\.$|\/$/g, "")
    .normalize("NFC");
}

function pathMatcher(written: string, root: string): (path: string) => boolean {
  const wanted = workspacePath(written.trim(), root);
  if (wanted === "") return () => true;
  const matchesGlob = /[*?{]/.test(wanted) ? globMatcher(wanted) : undefined;
  return (stored) => {
    const path = stored.normalize("NFC");
    return `${path}/`.startsWith(`${wanted}/`) || path.endsWith(`/${wanted}`) || matchesGlob?.(path) === true;
  };
}

function globMatcher(glob: string): (path: string) => boolean {
  const picomatch = createRequire(import.meta.url)("picomatch") as typeof Picomatch;
  return picomatch([glob, `${glob}/**`, ...(glob.includes("/") ? [] : [`**/${glob}`])], { dot: true });
}

function knownLanguage(written: string): string {
  const language = languageNamed(written);
  if (language !== undefined) return language;
  throw new UserError(`"${oneLine(written, 60)}" is not a known language. Use one of: ${languageNames().join(", ")}.`);
}
