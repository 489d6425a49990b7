/** Lists the ecosystems with their manifests, and reads a manifest by its file name. */

import { goMod } from "./go-mod.ts";
import type { Manifest, ManifestReader, PackageInfo, ProjectFiles } from "./manifest.ts";
import * as scripted from "./scripted.ts";
import * as structured from "./structured.ts";

/** A pattern must match a file's whole name. Folders are relative to the folder that holds the manifest. */
interface Ecosystem {
  /** The manifests that have a parser. */
  parsed?: [RegExp, ManifestReader][];
  /** The manifests that are only searched with patterns. */
  searched?: [RegExp, (text: string, project: ProjectFiles) => PackageInfo][];
  /** The other files that mark a project. They are not read. */
  markers?: RegExp;
  /** Whether the files only configure a tool, and so do not mark a project. */
  isToolConfig?: boolean;
  dependencies?: string[];
  output?: string[];
  /** People also keep source under these names, and under those of `likelyOutput`. */
  likelyDependencies?: string[];
  likelyOutput?: string[];
}

const ECOSYSTEMS: Ecosystem[] = [
  {
    parsed: [[/package\.json/, structured.npm]],
    markers: /deno\.jsonc?/,
    output: ["dist"],
    likelyOutput: ["build", "out", "coverage"],
  },
  { parsed: [[/[tj]sconfig.*\.json/, structured.tsconfig]], isToolConfig: true },
  {
    parsed: [[/composer\.json/, structured.composer]],
    dependencies: ["vendor"],
    output: ["var/cache", "bootstrap/cache", "storage/framework", "public/build"],
  },
  {
    parsed: [
      [/pyproject\.toml/, structured.pyproject],
      [/Pipfile/, structured.pipfile],
      [/requirements\.txt/, structured.requirements],
    ],
    searched: [[/setup\.py/, scripted.readSetupScript]],
    markers: /setup\.cfg|manage\.py/,
    output: ["docs/_build"],
    likelyDependencies: ["venv"],
    likelyOutput: ["build", "dist"],
  },
  { parsed: [[/Cargo\.toml/, structured.cargo]], output: ["target"] },
  { parsed: [[/go\.mod/, goMod]], markers: /go\.work/, dependencies: ["vendor"] },
  {
    searched: [[/pom\.xml/, scripted.readMaven]],
    markers: /project\.clj|deps\.edn/,
    output: ["target", "project/target"],
  },
  {
    searched: [[/build\.gradle(?:\.kts)?/, scripted.readGradle]],
    markers: /settings\.gradle(?:\.kts)?/,
    likelyOutput: ["build", "out"],
  },
  { searched: [[/build\.sbt/, scripted.readSbt]], output: ["target", "project/target"] },
  { searched: [[/.+\.(?:cs|fs|vb)proj/, scripted.readDotnet]], output: ["obj"], likelyOutput: ["bin"] },
  { markers: /.+\.slnx?/, output: ["TestResults"] },
  {
    searched: [
      [/.+\.gemspec/, scripted.readGemspec],
      [/Gemfile/, scripted.readGemfile],
    ],
    dependencies: ["vendor/bundle", "vendor/cache", "vendor/ruby"],
    output: ["tmp", "_site", "public/assets", "public/packs"],
    likelyOutput: ["coverage"],
  },
  {
    searched: [[/Package\.swift/, scripted.readSwift]],
    markers: /Podfile|Cartfile|.+\.xcodeproj/,
    dependencies: ["Pods", "Carthage"],
    output: [".build"],
    likelyOutput: ["build"],
  },
  { searched: [[/mix\.exs/, scripted.readMix]], markers: /rebar\.config/, dependencies: ["deps"], output: ["_build"] },
  { searched: [[/pubspec\.yaml/, scripted.readPubspec]], likelyOutput: ["build"] },
  { searched: [[/.+\.cabal/, scripted.readCabal]], markers: /stack\.yaml/ },
  { searched: [[/build\.zig/, scripted.readZigBuild]] },
  { searched: [[/CMakeLists\.txt/, scripted.readCmake]], markers: /meson\.build/, likelyOutput: ["build"] },
  { searched: [[/(?:GNUm|M|m)akefile/, (text) => scripted.readTasks("make", text)]] },
  { searched: [[/[Jj]ustfile/, (text) => scripted.readTasks("just", text)]], isToolConfig: true },
  { markers: /.+\.rockspec/ },
];

/** Bounds the work of the patterns. What a brief needs is near a manifest's start. */
const MAX_SEARCHED_LENGTH = 50_000;

/** Parsed manifests come first, so that they take precedence among those of one folder. */
const READERS = [
  ...ECOSYSTEMS.flatMap(({ parsed = [] }) => parsed),
  ...ECOSYSTEMS.flatMap(({ searched = [] }) => searched).map(([name, packageInfo]): [RegExp, ManifestReader] => [
    name,
    { parse: (text) => text.slice(0, MAX_SEARCHED_LENGTH), packageInfo },
  ]),
].map(([name, reader]) => ({ fileName: wholeName([name]), ...reader }));

/** Holds the ecosystems that mark a project, each with one pattern for the names of all its files. */
export const PROJECT_TYPES = ECOSYSTEMS.filter(({ isToolConfig }) => !isToolConfig).map(
  ({ parsed = [], searched = [], markers = [], ...folders }) => ({
    fileName: wholeName([...parsed, ...searched].map(([name]) => name).concat(markers)),
    ...folders,
  }),
);

/** Returns a manifest's precedence within its folder, from 0, or -1 when the file does not describe a package. */
export function packagePrecedence(name: string): number {
  return READERS.findIndex(({ fileName, packageInfo }) => packageInfo && fileName.test(name));
}

/** Returns what the file says about its package, which is empty when the file is malformed or is not a manifest. */
export function readPackageInfo(name: string, text: string, project: ProjectFiles): PackageInfo {
  const reader = READERS[packagePrecedence(name)];
  return reader ? emptyIfMalformed(() => reader.packageInfo!(reader.parse(text), project)) : {};
}

/** Returns what the file says about modules, which is empty when it is malformed, or undefined if its kind never does. */
export function readModuleConfig(name: string, text: string): Manifest | undefined {
  const reader = READERS.find(({ fileName, moduleConfig }) => moduleConfig && fileName.test(name));
  return reader && emptyIfMalformed(() => reader.moduleConfig!(reader.parse(text)));
}

/** A manifest may be malformed only while it is being edited, so this is not reported. */
function emptyIfMalformed<Result>(read: () => Result): Partial<Result> {
  try {
    return read();
  } catch {
    return {};
  }
}

function wholeName(patterns: RegExp[]): RegExp {
  return new RegExp(`^(?:${patterns.map(({ source }) => source).join("|")})$`);
}
