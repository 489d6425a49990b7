/** Writes the sections on how a project is made: Technical Stack, Primary Conventions and Development & Testing. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { type Entity, isCallable } from "../../parse/entity.ts";
import { categoryOf } from "../../parse/languages.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import { pluralise } from "../../util/format.ts";
import { parentOf } from "../../util/paths.ts";
import { isPackageOf } from "../application/stack.ts";
import { DATA_ACCESS, DATABASES, FRAMEWORKS, FRONT_ENDS } from "../application/technologies.ts";
import { commandLines, stackLines } from "../application/text.ts";
import type { BriefFacts, SectionLines } from "../facts.ts";
import { bullet, code, formatList } from "../markdown.ts";
import type { Package } from "../packages.ts";
import { groupFiles, sumLines } from "../project.ts";

const TEST_TOOLS =
  wordSet(`vitest jest mocha ava jasmine playwright @playwright/test cypress supertest fast-check pytest
  hypothesis tox nox stretchr/testify proptest loom criterion junit junit-jupiter junit-jupiter-api truth mockito-core
  xunit nunit rspec rspec-rails minitest phpunit/phpunit pestphp/pest flutter_test`);
const STYLE_TOOLS = wordSet(`eslint prettier @biomejs/biome oxlint stylelint ruff black flake8 isort pylint mypy pyright
  rubocop standard phpstan/phpstan friendsofphp/php-cs-fixer credo dialyxir`);
const STYLE_FILE =
  /^\.?(?:editorconfig|eslint(?:rc|\.config)|prettier(?:rc|\.config)|biome|ruff|flake8|pre-commit-config|golangci|rustfmt|clippy|clang-(?:format|tidy)|rubocop|scalafmt|swiftlint|swift-?format|stylua|formatter|php-cs-fixer)(?:\.[\w.]+)?$/;
const GUIDANCE_FILE =
  /^(?:(?:\.github\/|docs\/)?(?:contributing|style(?:[_-]?guide)?|conventions|copilot-instructions)\.\w+|AGENTS\.md|CLAUDE\.md|\.cursorrules)$/i;
const CI_FILE =
  /^(?:\.github\/workflows\/|\.circleci\/|\.ci\/|(?:\.(?:gitlab-ci|cirrus|travis)|azure-pipelines)\.yml$|Jenkinsfile$)/;
const DEPLOYMENT_FILE =
  /^(?:[^./][^/]*\/)?(?:Dockerfile|(?:docker-)?compose\.ya?ml|main\.tf|Chart\.yaml|Procfile|serverless\.yml)$/;

const NAMING_STYLES: [string, RegExp][] = [
  ["snake_case", /^[a-z][a-z\d]*(?:_[a-z\d]+)+$/],
  ["camelCase", /^[a-z][a-z\d]*[A-Z][A-Za-z\d]*$/],
  ["PascalCase", /^[A-Z][A-Z\d]*[a-z][A-Za-z\d]*$/],
  ["kebab-case", /^[a-z][a-z\d]*(?:-[a-z\d]+)+$/],
];
/** Fewer examples than this make no convention. */
const MIN_EXAMPLES = 5;
const MAX_SAMPLED_FILES = 100;

export function technicalStack({ project, packages, main, application }: BriefFacts): SectionLines {
  const total = Math.max(1, sumLines(project.code));
  const languages = groupFiles(project.code, ({ language }) => language)
    .map(([language, files]) => ({ language, share: Math.round((100 * sumLines(files)) / total) }))
    .flatMap(({ language, share }) => (share >= 2 ? `${language} ${share}%` : []));
  const primary = primaryPackages(packages, main);
  const ownNames = new Set(packages.map(({ name }) => name));
  // Beside a back end in another language, npm's packages are the front end's, and come last.
  const isLast = ({ path }: Package): boolean => application !== undefined && path.endsWith("package.json");
  const dependencies = sortByWeight(primary, (each) => -isLast(each))
    .flatMap((each) => each.dependencies ?? [])
    .filter((name) => !ownNames.has(name) && !TEST_TOOLS.has(name.toLowerCase()));
  const runtimes = primary.flatMap(({ runtime }) => runtime ?? []);
  return [
    bullet("Languages", languages, 5),
    ...(application ? stackLines(application) : []),
    bullet("Requires", runtimes, 3),
    application
      ? bullet("Other dependencies", otherDependencies(dependencies), 8)
      : bullet("Dependencies", dependencies, 14),
    bullet("Deployment", project.pathsMatching(DEPLOYMENT_FILE).map(code), 3),
  ];
}

export function primaryConventions({ project, packages }: BriefFacts): SectionLines {
  const files = groupFiles(project.code, (file) => file.language)[0]?.[1] ?? [];
  const sample = files.filter((_, at) => at % Math.ceil(files.length / MAX_SAMPLED_FILES) === 0);
  const entities = sample.flatMap((file) => project.entitiesOf(file));
  const functions = entities.filter(({ kind }) => isCallable(kind));
  const fileNames = files.map(({ path }) => /([^/.]*)[^/]*$/.exec(path)![1]!);
  const functionNames = functions.map(({ name }) => name);
  const naming = [namingOf("functions", functionNames), namingOf("files", fileNames)].flatMap((style) => style ?? []);
  const tools = toolsOf(packages, STYLE_TOOLS);
  return [
    bullet("Naming", naming, 2),
    documentedShare(functions),
    bullet("Style is checked by", [...tools, ...project.pathsMatching(STYLE_FILE).map(code)], 6),
    bullet("Written guidance", project.pathsMatching(GUIDANCE_FILE).map(code), 4),
  ];
}

export function developmentAndTesting({ project, packages, main, application }: BriefFacts): SectionLines {
  const atRoot = packages.filter(({ folder }) => folder === "").flatMap(({ commands }) => commands ?? []);
  const nested = primaryPackages(packages, main).find(({ commands }) => commands?.length);
  const tests = project.files.filter(({ role, language }) => role === "test" && categoryOf(language) === "code");
  const tools = toolsOf(packages, TEST_TOOLS);
  const locations = groupFiles(tests, testLocationOf).map(([location]) => location);
  const ciPaths = project.pathsMatching(CI_FILE).map((path) => code(path.includes("/") ? `${parentOf(path)}/` : path));
  const named = application ? commandLines(project, packages, application).filter((line) => line !== undefined) : [];
  const label = named.length > 0 ? "Other commands" : "Commands";
  const others = atRoot.map(code).filter((command) => !named.some((line) => line.includes(command)));
  return [
    ...named,
    atRoot.length > 0 || nested === undefined || named.length > 0
      ? bullet(label, others, named.length > 0 ? 5 : 8)
      : bullet(`Commands in ${code(`${nested.folder}/`)}`, nested.commands!.map(code), 8),
    tests.length > 0
      ? `- Tests: ${pluralise(tests.length, "file")}, in ${formatList(locations, 3)}`
      : !project.isPartial && "- No tests were found.",
    bullet("Test tools", tools, 4),
    bullet("Continuous integration", ciPaths, 3),
  ];
}

/** Leaves out the technologies that an application's brief has named, and gives an npm scope's packages as one. */
function otherDependencies(names: string[]): string[] {
  const named = [...FRAMEWORKS, ...DATABASES, ...DATA_ACCESS, ...FRONT_ENDS];
  const others = [...new Set(names)].filter((name) => !named.some((technology) => isPackageOf(technology, name)));
  const scopes = groupBy(others, (name) => /^@[^/]+/.exec(name)?.[0] ?? name);
  // Scopes sort first in a manifest, and would fill the list.
  return sortByWeight([...scopes], ([scope]) => Number(!scope.startsWith("@"))).map(([scope, members]) =>
    members.length > 1 ? `${scope}/*` : members[0]!,
  );
}

/** Returns the packages at the root, the main one, and any other that is not far smaller than the largest. */
function primaryPackages(packages: Package[], main: Package | undefined): Package[] {
  const maxLines = packages.reduce((sum, { lines }) => Math.max(sum, lines), 0);
  const isLarge = ({ lines }: Package): boolean => lines >= maxLines / 3;
  return packages.filter((each) => each.folder === "" || each.folder === main?.folder || isLarge(each)).slice(0, 6);
}

function toolsOf(packages: Package[], known: Set<string>): string[] {
  return packages
    .flatMap(({ dependencies = [], developmentDependencies = [] }) => [...developmentDependencies, ...dependencies])
    .filter((name) => known.has(name.toLowerCase()));
}

/** A one-word name fits several styles, and so counts for none. */
function namingOf(what: string, names: string[]): string | undefined {
  const counts = NAMING_STYLES.map(([style, pattern]) => ({
    style,
    count: names.filter((name) => pattern.test(name.replace(/^[_$]+/, ""))).length,
  }));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const usual = counts.filter(({ count }) => count >= MIN_EXAMPLES && count >= total / 5).map(({ style }) => style);
  return usual.length > 0 ? `${usual.join(" and ")} ${what}` : undefined;
}

function documentedShare(functions: Entity[]): string | undefined {
  const publicFunctions = functions.filter(({ exported }) => exported);
  if (publicFunctions.length < MIN_EXAMPLES) return undefined;
  const share = 10 * Math.round((10 * publicFunctions.filter(({ doc }) => doc !== "").length) / publicFunctions.length);
  return `- Doc comments: on about ${share}% of the public functions`;
}

function testLocationOf({ path }: IndexedFile): string {
  const folder = /^(?:[^/]+\/)*?[^/]*(?:tests?|specs?|e2e)_*\//i.exec(path)?.[0];
  return folder === undefined ? "the source folders" : code(folder);
}

function wordSet(words: string): Set<string> {
  return new Set(words.split(/\s+/));
}
