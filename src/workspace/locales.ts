/** Reads from a file's path whether it may hold translated text, and for which locale. */

import { extensionOf } from "../util/paths.ts";

export type CatalogueFormat = "object" | "yaml" | "assignments" | "gettext" | "xml";

export interface LocalePath {
  format: CatalogueFormat;
  /** The locale as the path spells it, or "" for a file that names none, such as `messages.properties`. */
  locale: string;
  /** The path without the locale, which a catalogue shares with its translations. */
  family: string;
  /** Whether the path alone shows a catalogue. If not, only its translations beside it can. */
  isCertain: boolean;
}

const FORMATS = new Map(
  Object.entries({
    object: "json json5 jsonc arb php js mjs cjs ts",
    yaml: "yml yaml",
    assignments: "properties strings ini toml ftl",
    gettext: "po pot",
    xml: "xml resx resw xlf xliff",
  }).flatMap(([format, extensions]) => extensions.split(" ").map((each) => [each, format as CatalogueFormat] as const)),
);

const ALWAYS_CATALOGUE =
  /\.(?:pot?|arb|strings|res[xw]|xlf|xliff)$|(?:^|\/)values[^/]*\/(?:strings|plurals)[^/]*\.xml$|messages[^/]*\.properties$/i;
/** The default locale's file has no locale in its name in these formats. */
const MAY_OMIT_LOCALE = /\.(?:properties|xml)$/i;
const CATALOGUE_FOLDER =
  /(?:^|\/)_?(?:locales?|langs?|languages?|i18n|l10n|intl|translations?|messages|locali[sz]ations?|dictionaries)(?=[/._-])/i;
/** Matches `de`, `pt_BR`, `zh-Hans-CN`, `es-419`, `sr@latin` and Android's `pt-rBR` at the end of a name or before an extension. */
const LOCALE =
  /(?<=^|[/._-])([a-z]{2,3}|Base(?=\.lproj))(?:[_-][A-Z][a-z]{3})?(?:[_-](?:r?[A-Z]{2}|\d{3}|(?<=(?:^|\/)[a-z]{2}.)[a-z]{2}))?(?:(?:@|(?<=[A-Z]\w{1,3})[_-])[a-z]{5,8})?(?=[/.])/g;

let languageNames: Intl.DisplayNames | undefined;

/** Returns undefined for a path that cannot be a catalogue's. */
export function readLocalePath(path: string): LocalePath | undefined {
  const format = FORMATS.get(extensionOf(path));
  if (format === undefined) return undefined;
  const isAlways = ALWAYS_CATALOGUE.test(path);
  const folder = CATALOGUE_FOLDER.exec(path);
  const codes = [...path.matchAll(LOCALE)].filter(({ 1: language }) => isLanguage(language!));
  const inFolder = folder ? codes.filter(({ index }) => index > folder.index) : [];
  // Without a telling folder, only the file's name and its parent's count.
  const parentStart = path.lastIndexOf("/", path.lastIndexOf("/") - 1);
  const near = codes.filter(({ index }) => index > parentStart);
  const code =
    [...inFolder, ...near].find(([locale]) => isEnglish(locale)) ??
    inFolder.find(({ 1: language }) => language!.length === 2) ??
    inFolder[0] ??
    near.at(-1);
  if (code === undefined)
    return isAlways || MAY_OMIT_LOCALE.test(path)
      ? { format, locale: "", family: path, isCertain: isAlways }
      : undefined;
  const family = path.slice(0, code.index).replace(/[._-]$/, "") + path.slice(code.index + code[0].length);
  return { format, locale: code[0], family, isCertain: isAlways || inFolder.length > 0 };
}

export function isEnglish(locale: string): boolean {
  return /^(?:en|Base)(?![a-z])/.test(locale);
}

function isLanguage(code: string): boolean {
  if (isEnglish(code)) return true;
  languageNames ??= new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  return languageNames.of(code) !== undefined;
}
