/** Resolves Rust's modules by the layout of their files, and crates by their `Cargo.toml`. */

import { posix } from "node:path";
import { Column, LookupKey, NONE } from "../../../index/facts.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";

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
  const unit =
    name === "self"
      ? from
      : /^\$?crate$/.test(name)
        ? crateRoot(project, from)
        : (resolveRustChild(project, from, name) ?? externalCrate(project, from, name));
  return unit && { kind: "module", unit };
}

export function resolveRustChild(project: ProjectFiles, parent: SourceUnit, name: string): SourceUnit | undefined {
  if (name === "super") return parentModule(project, parent);
  const ownsFolder = /(?:^|\/)mod\.rs$/.test(parent.path) || !parentModule(project, parent);
  const path = posix.join(ownsFolder ? parentOf(parent.path) : parent.path.slice(0, -".rs".length), name);
  const paths = [`${path}.rs`, `${path}/mod.rs`];
  // A name with a capital is a type's: `Parser` must not be taken for `parser.rs`.
  const child = name === name.toLowerCase() ? project.openAnySpelling(paths) : project.openFirst(paths);
  return child === parent ? undefined : child;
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

/** Returns the library that `from` means by a crate's name: a renamed package's, or else the one of that name. */
function externalCrate(project: ProjectFiles, from: SourceUnit, name: string): SourceUnit | undefined {
  const renamed = renamedPackage(project, from, name);
  const libraries = project.filesWith(LookupKey.Manifest, renamed ?? name).flatMap((file) => {
    if (!file.path.endsWith(CARGO)) return [];
    const crate = project.open(file);
    const { name: packageName, libraryName = packageName } = crate.facts.manifest!;
    const isMatch = renamed ? packageName === renamed : libraryName === name;
    return (isMatch && project.fileAt(libraryPathOf(crate))) || [];
  });
  return project.openFirst(nearest(libraries, from.path).map(({ path }) => path));
}

/** Returns the package that the crate of `from` imports as `name`, or undefined when `name` is not an alias. */
function renamedPackage(project: ProjectFiles, from: SourceUnit, name: string): string | undefined {
  const crate = crateAt(project, parentOf(from.path));
  const { renames, inherited, workspaceRoot = "." } = crate?.facts.manifest ?? {};
  if (!inherited?.includes(name)) return new Map(renames).get(name);
  let root = crateAt(project, parentOf(posix.join(parentOf(crate!.path), workspaceRoot, CARGO)));
  while (root && !root.facts.manifest!.workspaceRenames && root.path !== CARGO) {
    root = crateAt(project, parentOf(parentOf(root.path)));
  }
  return new Map(root?.facts.manifest?.workspaceRenames).get(name);
}

function crateAt(project: ProjectFiles, folder: string): SourceUnit | undefined {
  return project.memoise(`${CARGO}\0${folder}`, () => project.openNearest(folder, [CARGO]));
}

function libraryPathOf({ path, facts }: SourceUnit): string {
  return posix.join(parentOf(path), facts.manifest!.libraryPath ?? "src/lib.rs");
}
