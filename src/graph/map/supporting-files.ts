/** Tells the files that support a product from those that are its code. The map and the brief set the former aside. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { categoryOf } from "../../parse/languages.ts";
import { sizeOf } from "./folders.ts";

/** A build tool writes these, so they are never the product. */
const BUILD_WRAPPER = /(^|\/)(gradlew|mvnw|millw|sbtx)(\.(bat|cmd))?$/;
const TOOLING =
  /(^|\/)(\.[^/]+(\/|$)|(Makefile|(\w+\.)?Dockerfile(\.\w+)?|CMakeLists\.txt|Rakefile|Gemfile|noxfile\.py)$)|\.(config\.[cm]?[jt]s|gradle(\.kts)?|cmake)$|^(setup\.py$|scripts?\/)/;
/** A migration's name starts with a number, a date or a hash. That leaves out the code that runs migrations. */
const MIGRATION = /^((?:.*\/)?(?:\w*migrat(?:e|ions?)|alembic\/versions)\/)(?:[^/]+\/)?(?:[vm]?_?\d|[\da-f]{12}_)/i;
const SEED_DATA = /(^|\/)(data|seeds?|dump|import)([._-]\w+)?\.sql$/i;
/** Captures the folder and the language of `locales/de.ts` and of `lang/pt_BR/auth.php`. */
const LOCALE =
  /^((?:.*\/)?(?:locales?|i18n|l10n|langs?|languages|translations?|messages)\/)([a-z]{2})(?:[-_]\w{2,4})?[./]/i;

/** Returns the source files that are build wrappers, tooling, stylesheets, locales or migrations. */
export function supportingFiles<File extends IndexedFile>(files: File[]): Set<File> {
  const isWrapper = ({ path }: File): boolean => BUILD_WRAPPER.test(path);
  const production = files.filter(({ role }) => role === "source" || role === "generated");
  const total = (members: File[]): number =>
    members.reduce((sum, file) => sum + (isWrapper(file) ? 0 : sizeOf(file)), 0);
  // Without English among them, `lang/go` and `lang/js` are programming languages.
  const localeFolders = new Set(
    files.map(({ path }) => LOCALE.exec(path)).flatMap((match) => (match?.[2] === "en" ? match[1]! : [])),
  );
  const kinds = [
    production.filter(({ path }) => TOOLING.test(path)),
    production.filter(({ language }) => categoryOf(language) === "style"),
    production.filter(({ path }) => localeFolders.has(LOCALE.exec(path)?.[1] ?? "")),
    production.filter(({ path }) => migrationFolderOf(path) !== undefined || SEED_DATA.test(path)),
  ];
  // In a collection of scripts, a theme or a set of translations, these are the product.
  const half = total(production) / 2;
  return new Set([...production.filter(isWrapper), ...kinds.filter((members) => total(members) < half).flat()]);
}

/** Returns the folder of migrations that the file is one of, with its slash, or undefined. */
export function migrationFolderOf(path: string): string | undefined {
  return MIGRATION.exec(path)?.[1];
}
