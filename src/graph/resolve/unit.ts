/** Decodes one file's facts, and gives access to its definitions and expressions. */

import { inflateRawSync } from "node:zlib";
import { IndexCorruption } from "../../index/database.ts";
import { Column, ExpressionOp, type Facts, LookupKey, lookupKey, NONE } from "../../index/facts.ts";
import { descriptors, type ReferenceRules } from "../../parse/descriptor.ts";
import { ENTITY_KINDS, type EntityKind } from "../../parse/entity.ts";
import { getOrCreate } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";

/** Holds what is known of a file without decoding its facts. */
export interface SourceFile {
  id: number;
  path: string;
  role: FileRole;
  signature: string;
  keys: Uint32Array;
  /** The packed facts of a version of the file that the index does not hold. */
  body?: Uint8Array;
}

/** The entities of one name, and the offsets of its rows in `facts.members`. */
type NameEntry = { definitions: number[]; members: number[] };

const EMPTY: number[] = [];

export class SourceUnit {
  readonly facts: Facts;
  readonly path: string;
  /** The dependency key that is recorded for any file that reads this one. */
  readonly dependencyKey: number;
  /** The rules of the file's language. A manifest has none, so this is undefined for one despite its type. */
  readonly rules: ReferenceRules;
  readonly definitionCount: number;
  private byName?: Map<string, NameEntry>;

  constructor(
    readonly file: SourceFile,
    body: Uint8Array,
  ) {
    try {
      this.facts = JSON.parse(inflateRawSync(body).toString()) as Facts;
    } catch (cause) {
      throw new IndexCorruption(`The references of ${file.path} cannot be read.`, { cause });
    }
    this.path = file.path;
    this.dependencyKey = lookupKey(LookupKey.Path, file.path);
    this.rules = descriptors().get(this.facts.language)?.references as ReferenceRules;
    this.definitionCount = this.facts.definitions.length / Column.Count;
  }

  column(index: number, column: Column): number {
    return this.facts.definitions[index * Column.Count + column] ?? NONE;
  }

  name(index: number): string {
    return this.facts.names[this.column(index, Column.Name)] ?? "";
  }

  /** Returns the entity's kind, or undefined for a container that is not an entity. */
  kind(index: number): EntityKind | undefined {
    return ENTITY_KINDS[this.column(index, Column.Kind)];
  }

  op(row: number): ExpressionOp | undefined {
    return row === NONE ? undefined : this.facts.expressions[row * 3];
  }

  operand1(row: number): number {
    return this.facts.expressions[row * 3 + 1]!;
  }

  operand2(row: number): number {
    return this.facts.expressions[row * 3 + 2]!;
  }

  /** Returns an expression's second operand as a name. The expression must be one that has a name. */
  nameOperand(row: number): string {
    return this.facts.names[this.operand2(row)]!;
  }

  /** Returns the expression rows of a tuple's items. */
  tupleItems(tuple: number): number[] {
    const items: number[] = [];
    for (let row = tuple; this.op(row) === ExpressionOp.tuple && this.operand2(row) !== NONE; row = this.operand2(row))
      items.push(this.operand1(row));
    return items;
  }

  /** Returns whether any container in the file has a member of this name. */
  hasName(name: string): boolean {
    return this.entryFor(name) !== undefined;
  }

  definitionsNamed(name: string): number[] {
    return this.entryFor(name)?.definitions ?? EMPTY;
  }

  /** Returns the expression rows of a container's members of this name that are not entities, such as imports. */
  membersNamed(container: number, name: string): number[] {
    const rows = this.entryFor(name)?.members;
    if (!rows?.length) return EMPTY;
    const { members } = this.facts;
    return rows.filter((offset) => members[offset] === container).map((offset) => members[offset + 2]!);
  }

  /** Returns the names of a container's members that are not entities. */
  memberNames(container: number): string[] {
    const { members, names } = this.facts;
    const found: string[] = [];
    for (let i = 0; i < members.length; i += 3) if (members[i] === container) found.push(names[members[i + 1]!]!);
    return found;
  }

  private entryFor(name: string): NameEntry | undefined {
    if (!this.byName) {
      const { names, members } = this.facts;
      const byName = new Map<string, NameEntry>();
      const entryOf = (name: string): NameEntry => getOrCreate(byName, name, () => ({ definitions: [], members: [] }));
      for (let index = 0; index < this.definitionCount; index++) entryOf(this.name(index)).definitions.push(index);
      for (let i = 0; i < members.length; i += 3) entryOf(names[members[i + 1]!]!).members.push(i);
      this.byName = byName;
    }
    return this.byName.get(name);
  }
}
