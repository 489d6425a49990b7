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
  /** The commands that the package installs, each with what it runs. */
  programs?: [name: string, target: string][];
  /** Whether the package is marked as not for publishing. */
  isPrivate?: boolean;
}

/** Holds only what module resolution uses: the index stores it, and any change makes the graph resolve again. */
export interface ModuleConfig {
  /** The name of the package or the Go module. */
  name?: string;
  /** The paths that may hold each pattern of imports. A package's own entries start with a dot. */
  paths?: Record<string, string[]>;
  baseUrl?: string;
  extends?: string[];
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

/** Tells whether the project has a file, such as a wrapper script. */
export type ProjectPaths = { has(path: string): boolean };

/** Parses one kind of manifest, and extracts what it declares. `parse` throws when the text is malformed. */
export interface ManifestReader<Data = unknown> {
  parse(text: string): Data;
  packageInfo?(data: Data, project: ProjectPaths): PackageInfo;
  moduleConfig?(data: Data): ModuleConfig;
}

export function labelled(label: string, version: string | undefined): string | undefined {
  return version ? `${label} ${version}` : undefined;
}

/** Returns the task names that a newcomer needs, in the order in which they are needed. */
export function commonTasks(names: string[]): string[] {
  const common = ["dev", "start", "serve", "run", "build", "test", "check", "lint", "typecheck", "format", "fmt"];
  return common.filter((name) => names.includes(name));
}

/** Returns the package that each Python requirement starts with. Options, paths and URLs are skipped. */
export function requirementNames(requirements: string[]): string[] {
  return requirements.flatMap((line) => /^[a-z\d][\w.-]*(?=$|[\s[<>=!~;@(])/i.exec(line.trim())?.[0] ?? []);
}
