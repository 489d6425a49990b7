/** Presents a workspace to the brief: the text of the indexed files, and of no others. */

import { supportingFiles } from "../graph/map/supporting-files.ts";
import { entitiesOfFile } from "../index/entity-table.ts";
import { pathsNamed } from "../index/file-table.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { ENTITY_KINDS, type Entity, type EntityKind } from "../parse/entity.ts";
import { categoryOf } from "../parse/languages.ts";
import { sql } from "../store/sqlite.ts";
import { getOrCreate, groupBy, memoise, sortByWeight } from "../util/collections.ts";
import { isWithin, parentOf } from "../util/paths.ts";
import { readSource } from "../workspace/read.ts";

const OWN_ROLES = new Set(["source", "generated", "data"]);

export class IndexedProject {
  /** The indexed files, shallowest first. */
  readonly files: IndexedFile[];
  /** Those that are no tests, examples, docs or vendored code. */
  readonly ownFiles: IndexedFile[];
  /** The project's own code or, if it has none, its examples, its tests or its other files. */
  readonly allCode: IndexedFile[];
  /** The same without build wrappers, tooling, locales and migrations. */
  readonly code: IndexedFile[];
  /** Whether a scan is under way, so that what is missing may yet be found. */
  readonly isPartial: boolean;
  private readonly paths: Set<string>;
  private readonly pathsNamed = memoise((name: string) => pathsNamed(this.view.database, name));
  private readonly entities = new Map<number, Entity[]>();

  constructor(
    readonly view: IndexView,
    readonly name: string,
    private readonly maxFileBytes: number,
  ) {
    this.files = sql<IndexedFile>(
      view.database,
      `SELECT id, path, hash, language, role, lines FROM files
       ORDER BY length(path) - length(replace(path, '/', '')), path`,
    ).all();
    this.paths = new Set(this.files.map(({ path }) => path));
    // A file of an unknown type, such as `database.yml.sample`, has the role of docs wherever it lies.
    this.ownFiles = this.files.filter(
      ({ role, language }) => OWN_ROLES.has(role) || (role === "docs" && language === "text"),
    );
    const programs = this.files.filter(({ language }) => categoryOf(language) === "code");
    const bestFirst = [programs.filter(isSource), this.files.filter(isSource), programs, this.files];
    this.allCode = bestFirst.find((files) => files.length > 0) ?? [];
    const supporting = supportingFiles(this.files);
    const product = bestFirst.map((files) => files.filter((file) => !supporting.has(file)));
    this.code = product.find((files) => files.length > 0) ?? this.allCode;
    this.isPartial = !isComplete(scanState(view.database));
  }

  /** Tells whether the folder or one above it has a file of this name. A skipped one, such as a lock file, counts. */
  hasAbove(folder: string, name: string): boolean {
    return this.pathsNamed(name).some((path) => isWithin(folder, parentOf(path)));
  }

  /** Tells whether the index has this file, or this folder if the path ends in a slash. */
  has(path: string): boolean {
    return path.endsWith("/") ? this.files.some((file) => file.path.startsWith(path)) : this.paths.has(path);
  }

  pathsMatching(pattern: RegExp): string[] {
    return this.files.filter(({ path }) => pattern.test(path)).map(({ path }) => path);
  }

  ownPathsMatching(pattern: RegExp): string[] {
    return this.ownFiles.filter(({ path }) => pattern.test(path)).map(({ path }) => path);
  }

  keysOfKind(kind: EntityKind): number[] {
    return sql<number>(this.view.database, "SELECT key FROM entities WHERE kind = ? ORDER BY key")
      .pluck()
      .all(ENTITY_KINDS.indexOf(kind));
  }

  /** Returns the file's text with secrets masked, or an empty string when it is not indexed. */
  read(path: string): string {
    const source = this.has(path) ? readSource(this.view.root, path, this.maxFileBytes) : undefined;
    return source !== undefined && "text" in source ? source.text : "";
  }

  entitiesOf({ id }: IndexedFile): Entity[] {
    return getOrCreate(this.entities, id, () => entitiesOfFile(this.view.database, id));
  }
}

export function sumLines(files: IndexedFile[]): number {
  return files.reduce((sum, { lines }) => sum + lines, 0);
}

/** Groups the files by key, and puts the group with the most lines first. */
export function groupFiles(files: IndexedFile[], keyOf: (file: IndexedFile) => string): [string, IndexedFile[]][] {
  return sortByWeight([...groupBy(files, keyOf)], ([, members]) => sumLines(members));
}

function isSource({ role }: IndexedFile): boolean {
  return role === "source";
}
