/** Resolves Rust's modules by the layout of their files, and crates by their `Cargo.toml`. */

import { posix } from "node:path";
import { Column, LookupKey, NONE } from "../../../index/facts.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";
import { joinPaths } from "./search.ts";

const CARGO = "Cargo.toml";

/** Resolves the first segment of a path, as seen from the inline module `within`. */
export function resolveRustRoot(
  project: ProjectFiles,
  from: SourceUnit,
  within: number,
  name: string,
): Value | undefined {
  if (within !== NONE && (name === "self" || name === "super")) {
    const at = name === "self" ? within : from.column(within, Column.Parent);
    return at === NONE ? { kind: "module", unit: from } : { kind: "definition", symbols: [{ unit: from, index: at }] };
  }
  const unit = name === "self" ? from : findRootFile(project, from, within, name);
  return unit && { kind: "module", unit };
}

/** Returns the path of a module that is declared in the inline module `within`, as seen from the file's own module. */
function nestedName(from: SourceUnit, within: number, name: string): string {
  return within === NONE ? name : nestedName(from, from.column(within, Column.Parent), `${from.name(within)}/${name}`);
}

function findRootFile(project: ProjectFiles, from: SourceUnit, within: number, name: string): SourceUnit | undefined {
  if (/^\$?crate$/.test(name)) return crateRoot(project, from);
  // The file of a `#[path]` attribute is relative to the declaring file's folder, unless that is in an inline module.
  if (name.endsWith(".rs")) {
    const nested = within !== NONE && rustChildPath(project, from, nestedName(from, within, name));
    return project.openFirst([nested || joinPaths(parentOf(from.path), name)]);
  }
  const isNested = from.kind(within) === "module";
  return (
    (isNested ? resolveRustChild(project, from, nestedName(from, within, name)) : undefined) ??
    resolveRustChild(project, from, name) ??
    externalCrate(project, from, name)
  );
}

export function resolveRustChild(project: ProjectFiles, parent: SourceUnit, name: string): SourceUnit | undefined {
  if (name === "super") return parentModule(project, parent);
  const path = rustChildPath(project, parent, name);
  const paths = [`${path}.rs`, `${path}/mod.rs`];
  // A name with a capital is a type's: `Parser` must not be taken for `parser.rs`.
  const child = name === name.toLowerCase() ? project.openAnySpelling(paths) : project.openFirst(paths);
  return child === parent ? undefined : child;
}

/** Returns where a child module is, without `.rs` or `/mod.rs`. */
export function rustChildPath(project: ProjectFiles, parent: SourceUnit, name: string): string {
  const ownsFolder = /(?:^|\/)mod\.rs$/.test(parent.path) || !parentModule(project, parent);
  return posix.join(ownsFolder ? parentOf(parent.path) : parent.path.slice(0, -".rs".length), name);
}

function parentModule(project: ProjectFiles, { path }: SourceUnit): SourceUnit | undefined {
  if (/(?:^|\/)(?:lib|main)\.rs$/.test(path)) return undefined;
  const crate = crateAt(project, parentOf(path));
  const library = crate && libraryPathOf(crate);
  if (path === library) return undefined;
  const isFolder = path.endsWith("/mod.rs");
  const folder = parentOf(isFolder ? parentOf(path) : path);
  const libraryFile = library && parentOf(library) === folder ? baseName(library) : "lib.rs";
  const inside = ["mod.rs", libraryFile, "main.rs"].map((name) => posix.join(folder, name));
  return project.openFirst([...inside, `${folder}.rs`].filter((each) => each !== path));
}

function crateRoot(project: ProjectFiles, unit: SourceUnit): SourceUnit {
  const parent = parentModule(project, unit);
  return parent ? crateRoot(project, parent) : unit;
}

/**
 * Returns the library that `from` means by a crate's name: a renamed package's, or else one of that name. Of several,
 * the one at a dependency's `path` wins, and then the nearest.
 */
function externalCrate(project: ProjectFiles, from: SourceUnit, name: string): SourceUnit | undefined {
  const own = crateAt(project, parentOf(from.path));
  const { renames, inherited, localDependencies } = own?.facts.manifest ?? {};
  const root = own && project.memoise(`workspace\0${own.path}`, () => workspaceOf(project, own));
  const { workspaceRenames, workspaceLocalDependencies } = root?.facts.manifest ?? {};
  const renamed = new Map(inherited?.includes(name) ? workspaceRenames : renames).get(name);
  const libraries = project.filesWith(LookupKey.Manifest, renamed ?? name).flatMap((file) => {
    if (!file.path.endsWith(CARGO)) return [];
    const crate = project.open(file);
    const { name: packageName, libraryName = packageName } = crate.facts.manifest!;
    const isMatch = renamed ? packageName === renamed : libraryName === name;
    if (!isMatch || !project.fileAt(libraryPathOf(crate))) return [];
    const isAtPath = (owner: SourceUnit | undefined, folders: [string, string][] = []): boolean =>
      folders.some(
        ([key, folder]) =>
          key === (renamed ? name : packageName) && joinPaths(parentOf(owner!.path), folder, CARGO) === file.path,
      );
    const rank = isAtPath(own, localDependencies) ? 2 : Number(isAtPath(root, workspaceLocalDependencies));
    return [{ path: libraryPathOf(crate), rank }];
  });
  const best = libraries.filter(({ rank }) => libraries.every((other) => other.rank <= rank));
  return project.openFirst(nearest(best, from.path).map(({ path }) => path));
}

function workspaceOf(project: ProjectFiles, crate: SourceUnit): SourceUnit | undefined {
  const { workspaceRoot = "." } = crate.facts.manifest!;
  let root = crateAt(project, parentOf(posix.join(parentOf(crate.path), workspaceRoot, CARGO)));
  while (root && !root.facts.manifest!.workspaceRenames && root.path !== CARGO) {
    root = crateAt(project, parentOf(parentOf(root.path)));
  }
  return root;
}

function crateAt(project: ProjectFiles, folder: string): SourceUnit | undefined {
  return project.memoise(`${CARGO}\0${folder}`, () => project.openNearest(folder, [CARGO]));
}

function libraryPathOf({ path, facts }: SourceUnit): string {
  return posix.join(parentOf(path), facts.manifest!.libraryPath ?? "src/lib.rs");
}
