/** Tells what the graph's nodes are: their files, kinds and owners, and whether they are tests. */

import { entitiesOfFile, entityAt, entityKey, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { type Descriptor, descriptors, matchesPattern } from "../../parse/descriptor.ts";
import { ENTITY_KINDS, type Entity, type EntityKind } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { getOrCreate } from "../../util/collections.ts";
import { isFileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";

const inlineTests = new WeakMap<IndexedFile, Set<number>>();
const kindsByFile = new WeakMap<IndexedFile, Uint8Array>();

export function fileOf(view: IndexView, key: number): IndexedFile {
  return view.snapshot.files.get(fileIdOf(key))!;
}

/** Returns a language's descriptor or, for a component's file, that of its script. */
export function descriptorOf(language: string): Partial<Descriptor> {
  const own = descriptors().get(language);
  return (own?.embeds?.script ? descriptors().get(own.embeds.script) : own) ?? {};
}

/** Returns a node's kind without asking the database, which a wide search cannot afford. */
export function kindOf(view: IndexView, key: number): EntityKind | "file" {
  if (isFileNodeKey(key)) return "file";
  const file = fileOf(view, key);
  const kinds = getOrCreate(kindsByFile, file, () => {
    const { segment, firstRow, count } = view.snapshot.fileRanges[view.snapshot.ordinalOf(file.id)!]!;
    const found = new Uint8Array(count);
    for (let row = firstRow; row < firstRow + count; row++) found[segment.entities[row]!] = segment.kinds[row]!;
    return found;
  });
  return ENTITY_KINDS[kinds[key - entityKey(file.id, 0)]!]!;
}

/** Returns whether a node is in a file of tests, or is part of a test that is written in a source file. */
export function isTest(view: IndexView, key: number): boolean {
  const file = fileOf(view, key);
  if (file.role === "test") return true;
  const inline = descriptorOf(file.language).tests?.inline;
  if (inline === undefined) return false;
  return getOrCreate(inlineTests, file, () => {
    const found = new Set<number>();
    for (const { key, parent, decorators, signature } of entitiesOfFile(view.database, file.id)) {
      const isInTest = parent !== undefined && found.has(entityKey(file.id, parent));
      if (isInTest || [...decorators, signature].some((text) => matchesPattern(inline, text))) found.add(key);
    }
    return found;
  }).has(key);
}

/** Returns the definitions around a node, innermost first. A method's type counts even if it is in another file. */
export function ownersOf(view: IndexView, key: number): IndexedEntity[] {
  const owners: IndexedEntity[] = [];
  for (let owner = ownerOf(view, key); owner && !owners.some(({ key }) => key === owner!.key); ) {
    owners.push(owner);
    owner = ownerOf(view, owner.key);
  }
  return owners;
}

/** Returns whether any code outside a type names it. */
export function isTypeUsed(view: IndexView, type: number): boolean {
  return codeGraph(view)
    .incoming(type)
    .some(({ kind, from }) => kind !== "contains" && from !== type && ownerOf(view, from)?.key !== type);
}

/** Returns whether a definition is the constructor of the type that has it. */
export function isConstructor({ name, qualifiedName, language, kind }: Entity): boolean {
  const constructorName = descriptorOf(language).references?.constructorName ?? qualifiedName.split(".").at(-2);
  return name === constructorName && !isTypeKind(kind);
}

function ownerOf(view: IndexView, key: number): IndexedEntity | undefined {
  if (isFileNodeKey(key)) return undefined;
  const container = codeGraph(view)
    .incoming(key)
    .find(({ kind }) => kind === "contains")?.from;
  return container === undefined || isFileNodeKey(container) ? undefined : entityAt(view.database, container);
}
