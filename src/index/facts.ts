/** The stored form of what one file declares and refers to: tables of numbers, which the graph reads as they are. */

import type { Manifest } from "../manifests/manifest.ts";
import { extensionOf, nameOf, parentOf } from "../workspace/paths.ts";

/** Each table is flat, with the columns given. A name is a place in `names`, an expression a row of `expressions`. */
export interface Facts {
  language: string;
  package: string;
  names: string[];
  /** Operation, and two operands. */
  expressions: number[];
  /** One row for each entity: the columns of `Column`. */
  definitions: number[];
  /** Holder, name, expression. */
  members: number[];
  /** The bases that this file gives to types, which it need not define: the type's expression, and the base's. */
  extensions: number[];
  /** The line of each entity. */
  lines: number[];
  /** Kind, entity, expression, line since the row before, and a call's argument count or a base's subject. */
  references: number[];
  manifest?: Manifest;
}

/** A row of the `facts` table. */
export interface PackedFacts {
  /** Null for a manifest. */
  definitions: number | null;
  signature: string;
  keys: Uint32Array;
  body: Uint8Array;
}

export enum Column {
  Name,
  Kind,
  Parent,
  Holder,
  Owner,
  Value,
  Parameters,
  Exported,
  Count,
}

export enum Operation {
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
  outside,
  unknown,
}

/** No entity, no name, or an expression about which nothing is known. */
export const NONE = -1;
/** Holders other than entities. Those of object literals are numbered on from the last entity. */
export const FILE = -2;
export const EXPORTS = -3;

/** The ways in which a file can be found. */
export enum Key {
  /** By its path, which stands for all that its signature covers. */
  Path,
  Stem,
  /** A manifest, by the name of its package. */
  Manifest,
  /** By a package and a name at its top level. */
  InPackage,
  /** By the name of a type, and a member that the file adds to it. */
  Extension,
  /** By the name of any definition that a guess might mean. */
  Guess,
  InterfaceMethod,
}

/** FNV-1a. Two keys may collide, so whoever looks one up checks the files that it finds. */
export function keyOf(kind: Key, first: string, second = ""): number {
  let hash = Math.imul(0x811c9dc5 ^ kind, 0x01000193);
  for (let at = 0; at < first.length; at++) hash = Math.imul(hash ^ first.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash, 0x01000193);
  for (let at = 0; at < second.length; at++) hash = Math.imul(hash ^ second.charCodeAt(at), 0x01000193);
  // 30 bits stay a small integer in every build of V8.
  return (hash ^ (hash >>> 30)) & 0x3fffffff;
}

/** The last word of the imports that can mean this file: `a/b.ts` and `a/b/index.ts` both give `b`. */
export function stemOf(path: string): string {
  const name = nameOf(path).split(".", 1)[0]!;
  const standsForFolder = extensionOf(nameOf(path)) !== "" && /^(?:index|__init__|mod|init)$/.test(name);
  return standsForFolder ? nameOf(parentOf(path)).split(".", 1)[0]! : name;
}
