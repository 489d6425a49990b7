/** Defines what a manifest declares, and holds the helpers that its readers share. */

/** Holds what the brief tells about a package. */
export interface PackageInfo {
  name?: string;
  version?: string;
  description?: string;
  /** The required runtime, such as "Node >=20". */
  runtime?: string;
  dependencies?: string[];
  developmentDependencies?: string[];
  /** The commands that build, test and run the package. */
  commands?: string[];
  /** All the tasks that the manifest defines, and the command that runs one when its name is added. */
  tasks?: { runner: string; names: string[] };
  /** The commands that the package installs, each with what it runs. */
  programs?: [name: string, target: string][];
  /** Whether the package is marked as not for publishing. */
  isPrivate?: boolean;
  /** Whether it declares that it is for other code to import. */
  isLibrary?: boolean;
}

/** Holds only what module resolution uses: the index stores it, and any change makes the graph resolve again. */
export interface ModuleConfig {
  /** The name of the package or the Go module. */
  name?: string;
  /** The paths that may hold each pattern of imports. A package's own entries start with a dot. */
  paths?: Record<string, string[]>;
  baseUrl?: string;
  extends?: string[];
  /** These have the meanings that they have in a `tsconfig.json`. */
  references?: string[];
  include?: string[];
  exclude?: string[];
  files?: string[];
  rootDirs?: string[];
  /** The packages that an npm package depends on, or the modules below its own name that a Go module does. */
  dependencies?: string[];
  /** The dependencies that are taken from a folder: by `file:`, Cargo's `path` or Go's `replace`. */
  localDependencies?: [name: string, folder: string][];
  /** The same for a Cargo workspace's `[workspace.dependencies]`. */
  workspaceLocalDependencies?: [name: string, folder: string][];
  /** The folders of the modules that a `go.work` uses. */
  members?: string[];
  /** The name and the root file of a crate's library, when they are not the defaults. */
  libraryName?: string;
  libraryPath?: string;
  /** The dependencies that a crate imports under another name. */
  renames?: [alias: string, packageName: string][];
  /** The dependencies that a crate takes from its workspace, which may rename them. */
  inherited?: string[];
  /** The folder of a crate's workspace, when that is not the nearest one above it. */
  workspaceRoot?: string;
  /** The renames of `[workspace.dependencies]`. Every workspace root has this list, and no other crate does. */
  workspaceRenames?: [alias: string, packageName: string][];
}

/** In a path, this stands for the folder of the configuration, as it does in a `tsconfig.json`. */
export const CONFIG_DIR = `\${configDir}`;
/** This stands for the folder in which the tool runs. */
export const PROJECT_DIR = `\${projectDir}`;

export interface Alias {
  /** A specifier, in which one star may stand for any text. */
  pattern: string;
  /** A path from one of the two folders above, or another specifier. It is undefined when it could not be read. */
  target?: string;
}

export interface ComponentFolder {
  path: string;
  /** Whether a component's name starts with those of its subfolders. */
  hasPathPrefix: boolean;
  prefix?: string;
}

/** Holds what the configuration script of a bundler or a framework says about modules. */
export interface BundlerConfig {
  aliases: Alias[];
  /** Whether it applies to the whole package around it, and not only to its own folder. */
  servesPackage?: boolean;
  isForTests?: boolean;
  /** The folders in which any bare specifier is looked for, such as webpack's `resolve.modules`. */
  roots?: string[];
  /** The folder that a specifier's leading slash stands for. */
  publicRoot?: string;
  /** The folders, files and globs whose exports need no import. */
  autoImports?: string[];
  /** The folders whose components need no import. */
  components?: ComponentFolder[];
  /** Under Nuxt, the paths of auto-imports and components may also start with an alias, or from `srcDir`. */
  nuxt?: { srcDir?: string; serverDir?: string; sharedDir?: string; layers: string[]; serverImports: string[] };
}

/** Returns undefined for an empty list, which keeps it out of the index. */
export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Tells whether a file, such as a wrapper script or a lock file, lies beside the manifest or above it. */
export type ProjectPaths = { has(path: string): boolean };

/** Parses one kind of manifest, and extracts what it declares. `parse` throws when the text is malformed. */
export interface ManifestReader<Data = unknown> {
  parse(text: string): Data;
  packageInfo?(data: Data, project: ProjectPaths): PackageInfo;
  moduleConfig?(data: Data): ModuleConfig;
}

/** Matches the classifiers by which a Python package says that it is a library. */
export const PYTHON_LIBRARY = /Software Development :: Libraries|Intended Audience :: Developers/;

export function labelled(label: string, version: string | undefined): string | undefined {
  return version ? `${label} ${version}` : undefined;
}

/** Returns the tasks, with the commands for those that a newcomer needs, in the order in which they are needed. */
export function withTasks(runner: string, names: string[]): Pick<PackageInfo, "commands" | "tasks"> {
  const common = ["dev", "start", "serve", "run", "build", "test", "check", "lint", "typecheck", "format", "fmt"];
  const commands = common.filter((name) => names.includes(name)).map((name) => `${runner} ${name}`);
  return { commands, tasks: { runner, names } };
}

/** Returns the package that each Python requirement starts with. Options, paths and URLs are skipped. */
export function requirementNames(requirements: string[]): string[] {
  return requirements.flatMap((line) => /^[a-z\d][\w.-]*(?=$|[\s[<>=!~;@(])/i.exec(line.trim())?.[0] ?? []);
}
