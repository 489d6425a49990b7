/** Gives the key of a line of a catalogue, as code spells it. */

import { posix } from "node:path";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { countWhile } from "../../parse/lines.ts";
import { getOrCreate } from "../../util/collections.ts";
import type { Catalogue } from "./catalogues.ts";
import { type CatalogueEntry, readEntries } from "./entries.ts";

export interface TranslationKey {
  /** The whole key, with dots between its parts. In gettext it is the text in the source language. */
  name: string;
  line: number;
  /** The name of the catalogue, which code may put before the key, as Laravel and i18next do. */
  namespace: string;
  source?: string;
}

/** Code leaves out a plural's form, and the field that holds the text in an entry that is an object. */
const LEAF = /^(?:zero|one|two|few|many|other|defaultMessage)$/;
const PLURAL_SUFFIX = /_(?:zero|one|two|few|many|other|plural)$/;
const EXTENSION_MESSAGES = /(?:^|\/)_locales\//;

const keysByView = new WeakMap<IndexView, WeakMap<IndexedFile, TranslationKey[]>>();

export function keysOf(view: IndexView, catalogue: Catalogue): TranslationKey[] {
  const { file, format } = catalogue;
  const keysByFile = getOrCreate(keysByView, view, () => new WeakMap());
  return getOrCreate(keysByFile, file, () =>
    readEntries(view.lines(file.path).join("\n"), format).map((entry) => toKey(entry, catalogue)),
  );
}

/** Returns the key whose text is on a line, or undefined if the line comes before any. */
export function keyAt(view: IndexView, catalogue: Catalogue, line: number): TranslationKey | undefined {
  const keys = keysOf(view, catalogue);
  const key = keys[countWhile(keys, (each) => each.line <= line) - 1];
  return key?.name ? key : undefined;
}

function toKey({ path, line, source }: CatalogueEntry, { locale, family, format }: Catalogue): TranslationKey {
  const isLocale = (key: string): boolean => key.replace("_", "-") === locale.replace("_", "-");
  const parts = path.filter((key, at) => !(at === 0 && isLocale(key)) && key !== "translation");
  if (parts.length > 1 && (LEAF.test(parts.at(-1)!) || EXTENSION_MESSAGES.test(family))) parts.pop();
  const name = format === "object" ? parts.join(".").replace(PLURAL_SUFFIX, "") : parts.join(".");
  return { name, line, source, namespace: posix.basename(family).split(".")[0]! };
}
