/** Lists the ecosystems with their manifests, and reads a manifest by its file name. */

import { tryOrUndefined } from "../util/errors.ts";
import { goMod, goWork } from "./go-mod.ts";
import type { ManifestReader, ModuleConfig, PackageInfo, ProjectPaths } from "./manifest.ts";
import * as scripted from "./scripted.ts";
import { cargo, composer, npm, pipfile, pyproject, requirements, tsconfig } from "./structured.ts";

/** File names may have `*` and `{a,b}`, as in a glob. Folders are relative to the folder that holds the manifest. */
interface Ecosystem {
  /** The manifests that have a parser. */
  parsed?: Record<string, ManifestReader>;
  /** The manifests that are only searched with patterns. */
  searched?: Record<string, (text: string, project: ProjectPaths) => PackageInfo>;
  /** The other files that mark a project. They are not read. */
  markers?: string[];
  /** Whether the files only configure a tool, and so do not mark a project. */
  isToolConfig?: boolean;
  dependencies?: string[];
  output?: string[];
  /** People also keep source under these names, and under those of `likelyOutput`. */
  likelyDependencies?: string[];
  likelyOutput?: string[];
}

const JVM_OUTPUT = ["target", "project/target"];

/** Bounds the work of the patterns. What a brief needs is near a manifest's start. */
const MAX_SEARCHED_LENGTH = 50_000;
const truncate = (text: string): string => text.slice(0, MAX_SEARCHED_LENGTH);

const pubspec: ManifestReader<string> = {
  parse: truncate,
  packageInfo: scripted.readPubspec,
  moduleConfig: (text) => ({ name: scripted.readPubspec(text).name }),
};

const ECOSYSTEMS: Ecosystem[] = [
  {
    parsed: { "package.json": npm },
    markers: ["deno.{json,jsonc}"],
    output: ["dist"],
    likelyOutput: ["build", "out", "coverage"],
  },
  { parsed: { "{ts,js}config*.json": tsconfig }, isToolConfig: true },
  {
    parsed: { "composer.json": composer },
    dependencies: ["vendor"],
    output: ["var/cache", "bootstrap/cache", "storage/framework", "public/build"],
  },
  {
    parsed: { "pyproject.toml": pyproject, Pipfile: pipfile, "requirements.txt": requirements },
    searched: { "setup.py": scripted.readSetupScript },
    markers: ["setup.cfg", "manage.py"],
    output: ["docs/_build"],
    likelyDependencies: ["venv"],
    likelyOutput: ["build", "dist"],
  },
  { parsed: { "Cargo.toml": cargo }, output: ["target"] },
  { parsed: { "go.mod": goMod, "go.work": goWork }, dependencies: ["vendor"] },
  { searched: { "pom.xml": scripted.readMaven }, markers: ["project.clj", "deps.edn"], output: JVM_OUTPUT },
  {
    searched: { "build.gradle{,.kts}": scripted.readGradle },
    markers: ["settings.gradle{,.kts}"],
    likelyOutput: ["build", "out"],
  },
  { searched: { "build.sbt": () => ({ commands: ["sbt compile", "sbt test"] }) }, output: JVM_OUTPUT },
  { searched: { "*.{cs,fs,vb}proj": scripted.readDotnet }, output: ["obj"], likelyOutput: ["bin"] },
  { markers: ["*.{sln,slnx}"], output: ["TestResults"] },
  {
    searched: { "*.gemspec": scripted.readGemspec, Gemfile: scripted.readGemfile },
    dependencies: ["vendor/bundle", "vendor/cache", "vendor/ruby"],
    output: ["tmp", "_site", "public/assets", "public/packs"],
    likelyOutput: ["coverage"],
  },
  {
    searched: { "Package.swift": scripted.readSwift },
    markers: ["Podfile", "Cartfile", "*.xcodeproj"],
    dependencies: ["Pods", "Carthage"],
    output: [".build"],
    likelyOutput: ["build"],
  },
  { searched: { "mix.exs": scripted.readMix }, markers: ["rebar.config"], dependencies: ["deps"], output: ["_build"] },
  { parsed: { "pubspec.yaml": pubspec }, likelyOutput: ["build"] },
  { searched: { "*.cabal": scripted.readCabal }, markers: ["stack.yaml"] },
  { searched: { "build.zig": scripted.readZigBuild } },
  { searched: { "CMakeLists.txt": scripted.readCmake }, markers: ["meson.build"], likelyOutput: ["build"] },
  { searched: { "{GNUm,M,m}akefile": (text) => scripted.readTasks("make", text) } },
  { searched: { "{J,j}ustfile": (text) => scripted.readTasks("just", text) }, isToolConfig: true },
  { searched: { "{T,t}askfile.{yml,yaml}": scripted.readTaskfile }, isToolConfig: true },
  { markers: ["*.rockspec"] },
];

/** Parsed manifests come first, so that they take precedence among those of one folder. */
const READERS: (ManifestReader & { fileName: RegExp })[] = [
  ...ECOSYSTEMS.flatMap(({ parsed = {} }) => Object.entries(parsed)),
  ...ECOSYSTEMS.flatMap(({ searched = {} }) => Object.entries(searched)).map(
    ([name, packageInfo]) => [name, { parse: truncate, packageInfo }] as const,
  ),
].map(([name, reader]) => ({ fileName: namePattern([name]), ...reader }));

/** Holds the ecosystems that mark a project, each with one pattern for the names of all its files. */
export const PROJECT_TYPES = ECOSYSTEMS.filter(({ isToolConfig }) => !isToolConfig).map((ecosystem) => ({
  ...ecosystem,
  fileName: namePattern([...Object.keys({ ...ecosystem.parsed, ...ecosystem.searched }), ...(ecosystem.markers ?? [])]),
}));

/** Returns a manifest's precedence within its folder, from 0, or -1 when the file does not describe a package. */
export function packagePrecedence(name: string): number {
  return READERS.findIndex(({ fileName, packageInfo }) => packageInfo && fileName.test(name));
}

/** Returns what the file says about its package, which is empty when the file is malformed or is not a manifest. */
export function readPackageInfo(name: string, text: string, project: ProjectPaths): PackageInfo {
  const reader = READERS[packagePrecedence(name)];
  return reader ? emptyIfMalformed(() => reader.packageInfo!(reader.parse(text), project)) : {};
}

/** Returns what the file says about modules (empty when it is malformed), or undefined if its kind never does. */
export function readModuleConfig(name: string, text: string): ModuleConfig | undefined {
  // A `tsconfig.json` may extend or refer to a file of any name.
  const isCompilerConfig = name.endsWith(".json") && text.includes('"compilerOptions"');
  const named = READERS.find(({ fileName, moduleConfig }) => moduleConfig && fileName.test(name));
  const reader = named ?? (isCompilerConfig ? tsconfig : undefined);
  return reader && emptyIfMalformed(() => reader.moduleConfig!(reader.parse(text)));
}

/** A manifest may be malformed only while it is being edited, so this is not reported. */
function emptyIfMalformed<Result>(read: () => Result): Partial<Result> {
  return tryOrUndefined(read) ?? {};
}

/** A glob library would cost every process more start-up time than these few wildcards are worth. */
function namePattern(globs: string[]): RegExp {
  const syntax: Record<string, string> = { ".": "\\.", "*": ".*", "{": "(?:", ",": "|", "}": ")" };
  return new RegExp(`^(?:${globs.join("|").replace(/[.*{,}]/g, (character) => syntax[character]!)})$`);
}
