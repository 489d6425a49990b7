/** A workspace as the brief sees it: the indexed files, and nothing else. */

import { entitiesOfFile } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import type { Entity } from "../parse/entity.ts";
import { categoryOf } from "../parse/languages.ts";
import { sql } from "../store/sqlite.ts";
import { groupBy } from "../util/collections.ts";
import { readSource } from "../workspace/read.ts";

export class Project {
  readonly name: string;
  /** The shallowest come first. */
  readonly files: IndexedFile[];
  /** The project's own code; where it has none, its examples, its tests or its other files. */
  readonly code: IndexedFile[];
  readonly view: IndexView;
  private readonly maxFileBytes: number;
  private readonly paths: Set<string>;
  private readonly entities = new Map<number, Entity[]>();

  constructor(view: IndexView, name: string, maxFileBytes: number) {
    this.name = name;
    this.view = view;
    this.maxFileBytes = maxFileBytes;
    this.files = sql<IndexedFile>(
      view.database,
      `SELECT id, path, hash, language, role, lines FROM files
       ORDER BY length(path) - length(replace(path, '/', '')), path`,
    ).all();
    this.paths = new Set(this.files.map(({ path }) => path));
    const programs = this.files.filter(({ language }) => categoryOf(language) === "code");
    const bestFirst = [programs.filter(isSource), this.files.filter(isSource), programs, this.files];
    this.code = bestFirst.find((files) => files.length > 0) ?? [];
  }

  /** Whether the index has this file, or this folder where the path ends in a slash. */
  has(path: string): boolean {
    return path.endsWith("/") ? this.files.some((file) => file.path.startsWith(path)) : this.paths.has(path);
  }

  pathsMatching(pattern: RegExp): string[] {
    return this.files.filter(({ path }) => pattern.test(path)).map(({ path }) => path);
  }

  /** With secrets masked. A file that is not indexed reads as empty. */
  read(path: string): string {
    const source = this.has(path) ? readSource(this.view.root, path, this.maxFileBytes) : undefined;
    return source !== undefined && "text" in source ? source.text : "";
  }

  entitiesOf({ id }: IndexedFile): Entity[] {
    if (!this.entities.has(id)) this.entities.set(id, entitiesOfFile(this.view.database, id));
    return this.entities.get(id)!;
  }
}

export function linesOf(files: IndexedFile[]): number {
  return files.reduce((sum, { lines }) => sum + lines, 0);
}

/** The files of each key, the group with the most lines first. */
export function groupFiles(files: IndexedFile[], keyOf: (file: IndexedFile) => string): [string, IndexedFile[]][] {
  return [...groupBy(files, keyOf)]
    .map((group) => ({ group, lines: linesOf(group[1]) }))
    .sort((left, right) => right.lines - left.lines)
    .map(({ group }) => group);
}

function isSource({ role }: IndexedFile): boolean {
  return role === "source";
}
