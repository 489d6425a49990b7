/** Finds a workspace's catalogues of translated text, and groups each with its translations. */

import type { IndexedFile, Snapshot } from "../../index/snapshot.ts";
import { getOrCreate, groupBy } from "../../util/collections.ts";
import { isEnglish, type LocalePath, readLocalePath } from "../../workspace/locales.ts";

export interface Catalogue extends LocalePath {
  file: IndexedFile;
  /** The catalogue in every locale, this one included. The one that the code is written against comes first. */
  locales: Catalogue[];
}

const localePaths = new WeakMap<IndexedFile, { path?: LocalePath }>();
const cataloguesBySnapshot = new WeakMap<Snapshot, Map<string, Catalogue>>();

/** Returns the catalogue at a path, or undefined if the file is none. */
export function catalogueAt(snapshot: Snapshot, path: string): Catalogue | undefined {
  return getOrCreate(cataloguesBySnapshot, snapshot, () => findCatalogues(snapshot)).get(path);
}

/** Tells whether a file is a catalogue in another locale than the default one. */
export function isTranslation(snapshot: Snapshot, path: string): boolean {
  const catalogue = catalogueAt(snapshot, path);
  return catalogue !== undefined && catalogue.locales[0] !== catalogue;
}

function findCatalogues(snapshot: Snapshot): Map<string, Catalogue> {
  const candidates = [...snapshot.files.values()].flatMap((file): Catalogue[] => {
    const { path } = getOrCreate(localePaths, file, () => ({ path: readLocalePath(file.path) }));
    return path ? [{ ...path, file, locales: [] }] : [];
  });
  const catalogues = new Map<string, Catalogue>();
  for (const locales of groupBy(candidates, ({ family }) => family).values()) {
    locales.sort((left, right) => precedence(left) - precedence(right) || (left.locale < right.locale ? -1 : 1));
    const hasDefault = locales[0]!.locale === "" || isEnglish(locales[0]!.locale);
    if (!locales.some(({ isCertain }) => isCertain) && !(hasDefault && locales.length > 1)) continue;
    for (const catalogue of locales) catalogues.set(catalogue.file.path, Object.assign(catalogue, { locales }));
  }
  return catalogues;
}

function precedence({ locale }: Catalogue): number {
  if (locale === "") return 0;
  if (/^(?:Base|en|en[_-]r?us)$/i.test(locale)) return 1;
  return isEnglish(locale) ? 2 : 3;
}
