/** Resolves Rust's modules by the layout of their files, and crates by their `Cargo.toml`. */

import { posix } from "node:path";
import { Column, Key, NONE } from "../../../index/facts.ts";
import { nameOf, parentOf } from "../../../workspace/paths.ts";
import { nearest, type Project } from "../project.ts";
import type { Unit } from "../unit.ts";
import type { Value } from "../value.ts";
import { nearestManifest } from "./nearest-manifest.ts";

const CARGO = "Cargo.toml";

/** Resolves the first segment of a path, as seen from the inline module `within`. */
export function rustRoot(project: Project, from: Unit, within: number, name: string): Value | undefined {
  if (within !== NONE && (name === "self" || name === "super")) {
    const at = name === "self" ? within : from.column(within, Column.Parent);
    return at === NONE ? { is: "module", unit: from } : { is: "definition", places: [{ unit: from, at }] };
  }
  const unit =
    name === "self"
      ? from
      : /^\$?crate$/.test(name)
        ? crateRoot(project, from)
        : (rustChild(project, from, name) ?? externalCrate(project, from, name));
  return unit && { is: "module", unit };
}

export function rustChild(project: Project, parent: Unit, name: string): Unit | undefined {
  if (name === "super") return parentModule(project, parent);
  const ownsFolder = /(?:^|\/)mod\.rs$/.test(parent.path) || !parentModule(project, parent);
  const path = posix.join(ownsFolder ? parentOf(parent.path) : parent.path.slice(0, -".rs".length), name);
  const child = project.openFirst([`${path}.rs`, `${path}/mod.rs`]);
  return child === parent ? undefined : child;
}

function parentModule(project: Project, { path }: Unit): Unit | undefined {
  if (/(?:^|\/)(?:lib|main)\.rs$/.test(path)) return undefined;
  const crate = crateAt(project, parentOf(path));
  const library = crate && libraryPathOf(crate);
  if (path === library) return undefined;
  const isFolder = path.endsWith("/mod.rs");
  const folder = parentOf(isFolder ? parentOf(path) : path);
  const libraryFile = library && parentOf(library) === folder ? nameOf(library) : "lib.rs";
  const inside = ["mod.rs", libraryFile, "main.rs"].map((name) => posix.join(folder, name));
  return project.openFirst([...inside, `${folder}.rs`].filter((each) => each !== path));
}

function crateRoot(project: Project, unit: Unit): Unit {
  const parent = parentModule(project, unit);
  return parent ? crateRoot(project, parent) : unit;
}

/** Returns the library that `from` means by a crate's name: a renamed package's, or else the one of that name. */
function externalCrate(project: Project, from: Unit, name: string): Unit | undefined {
  const renamed = renamedPackage(project, from, name);
  const libraries = project.filesWith(Key.Manifest, renamed ?? name).flatMap((file) => {
    if (!file.path.endsWith(CARGO)) return [];
    const crate = project.open(file);
    const { name: packageName, libraryName = packageName } = crate.facts.manifest!;
    const isMatch = renamed ? packageName === renamed : libraryName === name;
    return (isMatch && project.fileAt(libraryPathOf(crate))) || [];
  });
  return project.openFirst(nearest(libraries, from.path).map(({ path }) => path));
}

/** Returns the package that the crate of `from` imports as `name`, or undefined when `name` is not an alias. */
function renamedPackage(project: Project, from: Unit, name: string): string | undefined {
  const crate = crateAt(project, parentOf(from.path));
  const { renames, inherited, workspaceRoot = "." } = crate?.facts.manifest ?? {};
  if (!inherited?.includes(name)) return new Map(renames).get(name);
  let root = crateAt(project, parentOf(posix.join(parentOf(crate!.path), workspaceRoot, CARGO)));
  while (root && !root.facts.manifest!.workspaceRenames && root.path !== CARGO) {
    root = crateAt(project, parentOf(parentOf(root.path)));
  }
  return new Map(root?.facts.manifest?.workspaceRenames).get(name);
}

function crateAt(project: Project, folder: string): Unit | undefined {
  return project.remember(`${CARGO}\0${folder}`, () => nearestManifest(project, folder, [CARGO]));
}

function libraryPathOf({ path, facts }: Unit): string {
  return posix.join(parentOf(path), facts.manifest!.libraryPath ?? "src/lib.rs");
}
