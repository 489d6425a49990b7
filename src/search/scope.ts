/** Decides which passages a search may return. */

import { createRequire } from "node:module";
import { isAbsolute, relative } from "node:path";
import type Picomatch from "picomatch";
import { DEAD } from "../index/snapshot.ts";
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

export interface Scope {
  isNarrowed: boolean;
  hasPassage(passage: number): boolean;
}

export function scopeOf(view: IndexView, filters: Filters): Scope {
  const { placed, placeOfPassage } = view.snapshot;
  if (!hasFilters(filters) && view.unsettled.size === 0) {
    return { isNarrowed: false, hasPassage: (passage) => placeOfPassage[passage] !== DEAD };
  }
  const matchesPath = pathMatcher(filters.path ?? "", view.root);
  const files = placed.map(({ file }) => matchesPath(file.path) && !view.unsettled.has(file.path));
  const language = filters.language ? knownLanguage(filters.language) : undefined;
  const languageCode = language && languageNames().indexOf(language);
  const kindCode = filters.kind && ENTITY_KINDS.indexOf(filters.kind);
  return {
    isNarrowed: true,
    hasPassage(passage) {
      const place = placeOfPassage[passage]!;
      if (place === DEAD || !files[place]) return false;
      const { file, segment, firstPassage, firstRow } = placed[place]!;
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
