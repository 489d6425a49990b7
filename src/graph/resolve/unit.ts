/** Decodes one file's facts, and gives access to its definitions and expressions. */

import { inflateRawSync } from "node:zlib";
import { IndexDamage } from "../../index/database.ts";
import { Column, type Facts, Key, keyOf, NONE, type Operation } from "../../index/facts.ts";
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
}

/** The entities of one name, and the offsets of its rows in `facts.members`. */
type NameEntry = { definitions: number[]; members: number[] };

const NOTHING: number[] = [];

export class Unit {
  readonly facts: Facts;
  readonly path: string;
  /** The dependency key that is recorded for any file that reads this one. */
  readonly key: number;
  /** The rules of the file's language. A manifest has none, so this is undefined for one despite its type. */
  readonly rules: ReferenceRules;
  readonly count: number;
  private byName?: Map<string, NameEntry>;

  constructor(
    readonly file: SourceFile,
    body: Uint8Array,
  ) {
    try {
      this.facts = JSON.parse(inflateRawSync(body).toString()) as Facts;
    } catch (cause) {
      throw new IndexDamage(`The references of ${file.path} cannot be read.`, { cause });
    }
    this.path = file.path;
    this.key = keyOf(Key.Path, file.path);
    this.rules = descriptors().get(this.facts.language)?.references as ReferenceRules;
    this.count = this.facts.definitions.length / Column.Count;
  }

  column(at: number, column: Column): number {
    return this.facts.definitions[at * Column.Count + column] ?? NONE;
  }

  name(at: number): string {
    return this.facts.names[this.column(at, Column.Name)] ?? "";
  }

  /** Returns the entity's kind, or undefined for a container that is not an entity. */
  kind(at: number): EntityKind | undefined {
    return ENTITY_KINDS[this.column(at, Column.Kind)];
  }

  operation(row: number): Operation | undefined {
    return row === NONE ? undefined : this.facts.expressions[row * 3];
  }

  first(row: number): number {
    return this.facts.expressions[row * 3 + 1]!;
  }

  second(row: number): number {
    return this.facts.expressions[row * 3 + 2]!;
  }

  /** Returns an expression's second operand as a name. The expression must be one that has a name. */
  word(row: number): string {
    return this.facts.names[this.second(row)]!;
  }

  /** Returns whether any container in the file has a member of this name. */
  has(name: string): boolean {
    return this.named(name) !== undefined;
  }

  definitionsNamed(name: string): number[] {
    return this.named(name)?.definitions ?? NOTHING;
  }

  /** Returns the expression rows of a container's members of this name that are not entities, such as imports. */
  membersNamed(holder: number, name: string): number[] {
    const rows = this.named(name)?.members;
    if (!rows?.length) return NOTHING;
    const { members } = this.facts;
    return rows.filter((offset) => members[offset] === holder).map((offset) => members[offset + 2]!);
  }

  private named(name: string): NameEntry | undefined {
    if (!this.byName) {
      const { names, members } = this.facts;
      const byName = new Map<string, NameEntry>();
      const entryOf = (name: string): NameEntry => getOrCreate(byName, name, () => ({ definitions: [], members: [] }));
      for (let at = 0; at < this.count; at++) entryOf(this.name(at)).definitions.push(at);
      for (let i = 0; i < members.length; i += 3) entryOf(names[members[i + 1]!]!).members.push(i);
      this.byName = byName;
    }
    return this.byName.get(name);
  }
}
