/** Lists the imports that look local and cannot be resolved. The graph lacks whatever edges they should give. */

import { posix } from "node:path";
import { generationOf, knownPaths } from "../index/file-table.ts";
import type { IndexView } from "../index/view.ts";
import { categoryOf, detectLanguage } from "../parse/languages.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { memoise } from "../util/collections.ts";
import { oneLine } from "../util/format.ts";
import { baseName, foldersUpFrom, parentOf } from "../util/paths.ts";
import { ignoreTest } from "../workspace/ignore-rules.ts";
import { reasonByFolderName } from "../workspace/names.ts";
import type { UnresolvedImport } from "./edge.ts";
import { isGraphInSync, loadMissedImports } from "./linking.ts";

/** Code in these folders is written by a build, so a fresh checkout lacks it. */
const GENERATED_FOLDER = /^(?:dist|_*generated_*|\.generated)$/;

const SCRIPT_EXTENSION = /^\.(?:[cm]?[jt]sx?|vue|svelte|astro|html)$/;
const MAX_SPECIFIER_LENGTH = 100;

const cache = new WeakMap<Database, { generation: number; imports: UnresolvedImport[] }>();

/** Returns the unresolved imports as they were last stored, in path order. It never waits for the graph. */
export function listUnresolvedImports(view: IndexView): UnresolvedImport[] {
  return withoutExplained(view, missedImports(view, false));
}

/** Returns the current unresolved imports that `isWanted` accepts. Only those cost a look at the ignore files. */
export function findUnresolvedImports(
  view: IndexView,
  isWanted: (found: UnresolvedImport) => boolean,
): UnresolvedImport[] {
  return withoutExplained(view, missedImports(view, true).filter(isWanted));
}

/** Drops an import whose target has no code, or is skipped, ignored or generated. Linking sees only code. */
function withoutExplained(view: IndexView, imports: UnresolvedImport[]): UnresolvedImport[] {
  const isIgnored = ignoreTest(view.root);
  const isExplained = memoise((key: string): boolean => {
    const [expected = "", extension = ""] = key.split("\0");
    const path = expected.replace(/\/$/, "");
    if (/^\.\.(?:\/|$)/.test(path) || path.split("/").some(isBuiltFolder)) return true;
    if (isPresent(view.database, expected)) return true;
    const extensions = SCRIPT_EXTENSION.test(extension) ? [".ts", ".js", ".d.ts"] : [extension];
    const files = extensions.flatMap((each) => [
      `${path}/index${each}`,
      ...(expected === path ? [path, stemOf(path) + each] : []),
    ]);
    return path !== "" && files.some(isIgnored);
  });
  return imports.filter(
    ({ path, expected }) => !expected.some((each) => isExplained(`${each}\0${posix.extname(path)}`)),
  );
}

export function describeImport({
  specifier,
  path,
  line,
}: Pick<UnresolvedImport, "specifier" | "path" | "line">): string {
  return `"${oneLine(specifier, MAX_SPECIFIER_LENGTH)}" at #${path}:${line}`;
}

function missedImports(view: IndexView, resolvesStale: boolean): UnresolvedImport[] {
  const { database } = view;
  const generation = generationOf(database);
  const cached = cache.get(database);
  if (cached?.generation === generation) return cached.imports;
  const imports = loadMissedImports(view, resolvesStale);
  if (isGraphInSync(database)) cache.set(database, { generation, imports });
  return imports;
}

function isBuiltFolder(name: string): boolean {
  return GENERATED_FOLDER.test(name) || reasonByFolderName(name) !== undefined;
}

/** Tells whether the scan saw what the path stands for, or skipped a folder or a link on the way to it. */
function isPresent(database: Database, expected: string): boolean {
  const path = expected.replace(/\/$/, "");
  const findSkip = sql(database, "SELECT 1 FROM skips WHERE path IN (@folder, @folder || '/')");
  if (foldersUpFrom(path).some((folder) => findSkip.get({ folder }))) return true;
  if (expected !== path)
    return [...knownPaths(database, [path]).values()].some((each) => each.reason && parentOf(each.path) === path);
  // "/" is the character after ".".
  const findNamed = sql<string>(
    database,
    `SELECT path FROM (SELECT path FROM files UNION ALL SELECT path FROM skips)
     WHERE path >= @stem AND path < @stem || '/'`,
  ).pluck();
  // A stylesheet or a test of the same name is not what was meant.
  const isMeant = (start: string, found: string): boolean =>
    /^\.\w+$/.test(found.slice(start.length)) && (found.endsWith(".json") || canBeImported(found));
  return [stemOf(path), `${path}/index`].some((start) =>
    findNamed.all({ stem: start }).some((found) => found === path || isMeant(start, found)),
  );
}

/** A script may be imported by the name of its output. */
function stemOf(path: string): string {
  return path.replace(/\.[cm]?jsx?$/, "");
}

/** A file in no known language, such as Cython or CoffeeScript, may be what an import means. */
function canBeImported(path: string): boolean {
  const language = detectLanguage(baseName(path), "");
  return language === "text" || categoryOf(language) === "code";
}
