/** Lists the names that suggest a role, and the folders in which build tools and frameworks look for product code. */

import type { FileRole } from "../file-role.ts";

/**
 * Says how far a name can be trusted. Tools reserve some names. A usual one holds unless something speaks against it,
 * and an ambiguous one, which is also an everyday word, holds only if something speaks for it.
 */
type NameStrength = "reserved" | "usual" | "ambiguous";

export interface SuggestedRole {
  role: FileRole;
  strength: NameStrength;
}

const TEST_KINDS = "unit|integration|e2e|functional|acceptance|smoke|system|regression|ui|api|load|perf";
const TEST_AIDS = "utils?|utilities|helpers?|support|setup|common|fixtures?|mocks?|cases?|suites?|base|data";

/** The first pattern that matches the end of a folder's path applies. */
const FOLDER_NAMES = namePatterns([
  ["vendored", "reserved", /_vendor(?:ed)?|vendored|(?:third|3rd)[_-]?party/i],
  ["vendored", "usual", /vendor/i],
  ["test", "reserved", /_+(?:tests?|fixtures|mocks|snapshots)_*|test[_-]?data/i],
  ["test", "reserved", /src\/(?:test|testFixtures|[a-z]\w*Test)\/(?:java|kotlin|scala[^/]*|groovy|resources)/],
  ["test", "usual", /tests?|e2e|[^/]+\.tests?/i],
  [
    "test",
    "usual",
    new RegExp(`(?:[^/]+[._-])?(?:${TEST_KINDS})[_-]?tests?|tests?-(?:${TEST_KINDS}|${TEST_AIDS})`, "i"),
  ],
  ["test", "usual", /test_?suite|(?<=(?:^|\/)src\/)[a-z]\w*Test/],
  ["test", "ambiguous", /specs?|fixtures|mocks|snapshots|[^/]+[_-]tests|tests?-[^/]+/i],
  ["test", "ambiguous", /[^/]*[a-z0-9](?:Tests?|Suite)/],
  ["example", "reserved", /_examples?/i],
  ["example", "usual", /examples?|demos?|bench(?:es|marks?)?/i],
  ["example", "ambiguous", /samples?|playground/i],
  ["docs", "usual", /(?<=^|^packages\/|^apps\/)(?:docs?|documentation)(?:[_-](?:src|site|website|v\d+))?/i],
  ["docs", "ambiguous", /(?<=^|^packages\/|^apps\/)(?:docs?|documentation|website|www)(?:[_-][^/]*)?/i],
  ["generated", "reserved", /_+generated_*/i],
  ["generated", "usual", /generated/i],
]);

/** These apply to files of code. */
const FILE_NAMES = namePatterns([
  ["test", "reserved", /conftest\.py|[^/]*(?:_test\.go|\.bats|\.test-d\.\w+)/],
  ["test", "usual", new RegExp(`(?:[^/]*\\.(?:tests?|spec|e2e-spec)|test[_-](?:${TEST_AIDS}))\\.\\w+`, "i")],
  ["test", "ambiguous", /test[_-][^/]*|(?:tests|[^/]*[._-](?:tests?|spec|unittest))\.\w+/i],
  ["test", "ambiguous", /[^/]*[a-z0-9](?:Tests?|Suite)\.\w+/],
  ["example", "reserved", /[^/]*\.stories\.\w+/i],
]);

/** Every name above that an import can overrule holds one of these words. */
export const ROLE_WORD =
  /test|spec|e2e|suite|fixture|mock|snapshot|example|demo|bench|sample|playground|doc|website|www/i;

/** Without a test of their own, such folders still serve tests if tests import them. */
export const TEST_AID_FOLDER = /^(?:tests?|fixtures|mocks|test-.+)$/i;
/** People also give these names to the only application that a repository has. */
export const APPLICATION_NAME = /^(?:example|demo|sample|playground)$/i;
export const CHANGELOG =
  /(^|\/)(change[_-]?logs?|changes|history|news|releases?|release[_-]?notes|\.changeset)([./_-]|$)/i;
/** Matches the configuration of a generator of documentation, by its path from the site's folder. */
export const DOCS_SITE =
  /^(?:(?:docs?|source)\/)?(?:(?:docusaurus|source|theme)\.config\.\w+|mkdocs\.ya?ml|conf\.py|book\.toml|antora\.yml|_config\.yml|hugo\.\w+|docfx\.json|\.v(?:ite|ue)press\/.*)$/;
/** Matches code that builds, checks or sets up a project. What it imports need not be product code. */
export const TOOLING =
  /(?:^|\/)(?:\.[^/]+(?:\/|$)|(?:scripts?|tools?|dev|hack|seeds?|seeders|cypress|testing)\/|(?:setup|manage|noxfile)\.py$|(?:seeds?|Rakefile|gulpfile|(?:jest|vitest)[.-][^/]*|setupTests)(?:\.\w+)?$)|^(?!(?:.*\/)?src\/).*\.(?:config|conf|setup)\.\w+$|\.(?:gradle(?:\.kts)?|cy\.\w+)$/;

/** The source roots that need no manifest: Maven's and Gradle's source sets, and Swift's targets. */
export const SOURCE_SET = /(?:^|\/)(?:src\/(?:main|[a-z]\w*Main)|Sources)$/;
/** Frameworks load what is in these by its path, so that nothing imports it. */
export const LOADED_BY_PATH = /(?:^|\/)(?:controllers|routes|pages|views|templates|models)$/i;
export const ASSET_FOLDER = /(?:^|\/)(?:assets|static|public|wwwroot|resources|javascripts?|js|css|lib)\//i;

/** The folders whose code is all built or loaded, by the manifest that they lie beside. "" is the manifest's own. */
export const SOURCE_ROOTS: [manifest: RegExp, folders: string[]][] = [
  [/^package\.json$/, ["app", "src/app", "server/api"]],
  [/^nuxt\.config\.\w+$/, ["components", "composables", "layouts", "middleware", "server"]],
  [/^Gemfile$|\.gemspec$/, ["app", "lib"]],
  [/^composer\.json$/, ["app", "src"]],
  [/^Cargo\.toml$/, ["src"]],
  [/^(?:mix\.exs|pubspec\.yaml)$/, ["lib"]],
  [/\.(?:cs|fs|vb)proj$/, [""]],
];

export function suggestedByFolder(path: string): SuggestedRole | undefined {
  return FOLDER_NAMES.find(({ pattern }) => pattern.test(path));
}

export function suggestedByFileName(name: string): SuggestedRole | undefined {
  return FILE_NAMES.find(({ pattern }) => pattern.test(name));
}

/** Returns what a test's name and its subject's have in common: `cart` for `test_cart.py` and `cart.spec.ts`. */
export function subjectOf(name: string): string {
  return name.replace(/^test[_-]|(?:[._-]?(?:tests?|spec))?\.\w+$/gi, "");
}

function namePatterns(rows: [FileRole, NameStrength, RegExp][]): (SuggestedRole & { pattern: RegExp })[] {
  return rows.map(([role, strength, { source, flags }]) => ({
    role,
    strength,
    pattern: new RegExp(`(?:^|/)(?:${source})$`, flags),
  }));
}
