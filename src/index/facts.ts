/** Defines the stored form of what one file declares and refers to: tables of numbers that the graph reads directly. */

import type { BundlerConfig, ModuleConfig } from "../manifests/manifest.ts";
import type { Routing } from "../parse/frameworks/routes/routing.ts";
import { isIndexStem } from "../parse/languages.ts";
import { baseName, extensionOf, foldPath, parentOf } from "../util/paths.ts";

/** Holds one file's flat tables. In them, a name is an index into `names`, and an expression a row of `expressions`. */
export interface Facts {
  language: string;
  package: string;
  needsCustomTag?: boolean;
  routing?: Routing<number, number>;
  /** The values of the constants that hold a URL's path, by their positions. */
  pathConstants?: Record<number, string>;
  names: string[];
  /** The columns are an `ExpressionOp` and two operands. */
  expressions: number[];
  /** There is one row for each entity, with the columns of `Column`. */
  definitions: number[];
  /** The columns are the container, the name and the expression. */
  members: number[];
  /** The bases that this file gives to types, which it need not define: the type's expression, and the base's. */
  extensions: number[];
  /** The line of each entity. */
  lines: number[];
  /** The columns are kind, entity, expression, line delta, and a call's arguments or a base's subject. */
  references: number[];
  manifest?: ModuleConfig;
  /** What the file configures, if it is a bundler's configuration as well as code. */
  bundler?: BundlerConfig;
}

/** Holds a row of the `facts` table. */
export interface PackedFacts {
  /** The number of definitions, or null for a manifest. */
  definitions: number | null;
  signature: string;
  keys: Uint32Array;
  body: Uint8Array;
}

export enum Column {
  Name,
  Kind,
  Parent,
  Container,
  Owner,
  Value,
  Parameters,
  ParameterTypes,
  Decorated,
  Exported,
  Standing,
  Optional,
  Count,
}

/** Says whether another definition of the same name may be the one that a build uses. */
export enum Standing {
  Definite,
  Prototype,
  /** It is in the file's first branch of an `#if`. The numbers after it stand for the further ones. */
  Conditional,
}

export enum ExpressionOp {
  name,
  module,
  definition,
  member,
  result,
  instance,
  element,
  list,
  super,
  generic,
  object,
  receiver,
  external,
  unknown,
  function,
  wrapper,
  arithmetic,
  /** The operands are the first item and the tuple of the rest. The empty tuple has neither. */
  tuple,
  labelled,
  parameter,
  typeOf,
  /** The first operand is their number. */
  typeArguments,
  optional,
  rest,
  lookup,
  either,
}

/** Stands for no entity, no name, or an expression about which nothing is known. */
export const NONE = -1;
/** These denote the containers that are not entities. Object literals are numbered on from the last entity. */
export const FILE = -2;
export const EXPORTS = -3;
/** Holds what the file registers for templates to find. A name is a lookup's, a line break, and a detail. */
export const REGISTRY = -4;

/** Lists the ways in which a file can be looked up. */
export enum LookupKey {
  /** By its path, which stands for all that its signature covers. */
  Path,
  /** By its `moduleStem`, in any letter case. */
  Stem,
  /** By the name of the package that a manifest declares. */
  Manifest,
  /** As a bundler's configuration. The name is empty. */
  Bundler,
  /** By the folder that holds it. No file stores this key or the next: linking derives them from the paths. */
  Folder,
  /** By any folder above it. */
  Below,
  /** By a package and a name at its top level, or by the package alone. */
  InPackage,
  /** By the name of a type, and a member that the file adds to it. */
  Extension,
  /** By the name of any definition that a guess might mean. */
  Guess,
  InterfaceMethod,
  /** By the name of a lookup that the file's `REGISTRY` answers. */
  Registry,
  /** As a file with routes or routers. The name is empty. */
  Routing,
}

/** Hashes a key with FNV-1a. Two keys may collide, so whoever looks one up checks the files that it finds. */
export function lookupKey(kind: LookupKey, name: string, second = ""): number {
  const first = kind === LookupKey.Stem ? foldPath(name) : name;
  let hash = Math.imul(0x811c9dc5 ^ kind, 0x01000193);
  for (let at = 0; at < first.length; at++) hash = Math.imul(hash ^ first.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash, 0x01000193);
  for (let at = 0; at < second.length; at++) hash = Math.imul(hash ^ second.charCodeAt(at), 0x01000193);
  // 30 bits stay a small integer in every build of V8.
  return (hash ^ (hash >>> 30)) & 0x3fffffff;
}

/** Returns the last word of the imports that can mean this file: `a/b.ts` and `a/b/index.ts` both give `b`. */
export function moduleStem(path: string): string {
  const name = baseName(path).split(".", 1)[0]!;
  const standsForFolder = extensionOf(baseName(path)) !== "" && isIndexStem(name);
  return standsForFolder ? baseName(parentOf(path)).split(".", 1)[0]! : name;
}
