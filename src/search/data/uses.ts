/** Finds the code that uses a setting or a table. What no rule of a framework has seen is searched for in the text. */

import { entitiesOfFile, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { type IndexedSettingSite, settingSites, settingSitesBelow } from "../../index/site-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { commentFinder, isDocument } from "../../parse/comments.ts";
import { frameworks } from "../../parse/frameworks/frameworks.ts";
import { categoryOf } from "../../parse/languages.ts";
import { lineFinder } from "../../parse/lines.ts";
import { sortByWeight } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { filesWith } from "../occurrences.ts";
import type { TableHistory } from "./migrations.ts";

export interface Use {
  file: IndexedFile;
  line: number;
  /** Whether a framework's rule found it. Otherwise only the name is known to match. */
  certain: boolean;
}

export interface Uses {
  /** The product's code comes before tests, and certain uses before likely ones. */
  found: Use[];
  /** The number of files that may have one, and were not read. */
  unread: number;
}

const MAX_FILES_READ = 600;

/** Migrations and schemas may be generated, and are the product's all the same. */
export function isProductRole(role: FileRole): boolean {
  return role === "source" || role === "data" || role === "generated";
}

/** Tells whether a name is written as only settings and constants are, such as `MAX_SIZE` or `mail.host`. */
export function isDistinctive(name: string): boolean {
  return /^[A-Z][A-Z\d_]{2,}$|\w(?:[.:]|__)\w/.test(name);
}

/** A read of `mail` is a likely read of `mail.host`, and a read of `mail.host` is a read of `mail`. */
export function readersOf(view: IndexView, { name, sites }: { name: string; sites: IndexedSettingSite[] }): Uses {
  const parts = name.split(/[.:]/);
  const above = parts.slice(1).flatMap((_, at) => settingSites(view.database, parts.slice(0, at + 1).join(".")));
  const reads = [sites, settingSitesBelow(view.database, name), above].flatMap((group) =>
    group
      .filter(({ role }) => role === "read")
      .map(({ key, line }) => ({ file: view.snapshot.files.get(fileIdOf(key))!, line, certain: group !== above })),
  );
  const written = escapePattern(name);
  const quoted = String.raw`["'\x60]${written}["'\x60]`;
  const pattern = String.raw`${quoted}|(?:[\w)]\??\.|\$\{?|\{\{ ?)${written}\b(?!\.\w*\s*=[^=]|\s*=[^=>~])`;
  const isCode = ({ language }: IndexedFile): boolean => categoryOf(language) !== "data";
  const named = isDistinctive(name)
    ? searchFiles(view, filesWith(view.snapshot, name).filter(isCode), () => [pattern])
    : { found: [], unread: 0 };
  const isKnown = ({ file, line }: Use): boolean =>
    sites.some((site) => site.path === file.path && site.line <= line && line <= site.endLine);
  return { ...named, found: ordered([...reads, ...named.found.filter((use) => !isKnown(use))]) };
}

/** Returns the lines that name a table in SQL or in a query builder, outside its own declarations. */
export function usersOf(view: IndexView, { name, models, sites }: TableHistory & { models: { name: string }[] }): Uses {
  const names = models.map((model) => model.name.charAt(0).toLowerCase() + model.name.slice(1));
  const files = new Set([name, ...names].flatMap((each) => filesWith(view.snapshot, each)));
  const patternsFor = ({ language }: IndexedFile): string[] =>
    frameworks()
      .flatMap(({ languages, tables }) => (languages.includes(language) && tables?.uses) || [])
      .filter((pattern) => names.length > 0 || !pattern.includes("{model}"))
      .map((pattern) =>
        pattern
          .replace(
            "{table}",
            () =>
              `(?<name>${[...new Set([name, name.toLowerCase(), name.toUpperCase()])].map(escapePattern).join("|")})`,
          )
          .replace("{model}", () => `(?<name>${names.map(escapePattern).join("|")})`),
      );
  const { found, unread } = searchFiles(view, [...files], patternsFor);
  const isOwn = ({ file, line }: Use): boolean =>
    sites.some(
      ({ role, path, ...site }) => role !== "model" && path === file.path && site.line <= line && line <= site.endLine,
    );
  return { found: ordered(found.filter((use) => !isOwn(use)).map((use) => ({ ...use, certain: true }))), unread };
}

/** Returns the innermost definition around a line, or else the text outside definitions that has it. */
export function entityAround(view: IndexView, file: IndexedFile, line: number): IndexedEntity | undefined {
  const around = entitiesOfFile(view.database, file.id).filter((each) => each.leadLine <= line && line <= each.endLine);
  return around.findLast(({ kind }) => kind !== "chunk") ?? around[0];
}

function searchFiles(view: IndexView, all: IndexedFile[], patternsFor: (file: IndexedFile) => string[]): Uses {
  const files = all
    .filter((file) => !isDocument(file.path, file.language) && patternsFor(file).length > 0)
    .sort(
      (left, right) =>
        Number(isProductRole(right.role)) - Number(isProductRole(left.role)) || (left.path < right.path ? -1 : 1),
    );
  const found = files.slice(0, MAX_FILES_READ).flatMap((file) => {
    const text = view.unmaskedText(file.path) ?? "";
    const offsets = patternsFor(file)
      .flatMap((pattern) => [...text.matchAll(new RegExp(pattern, "dgu"))])
      .map((match) => match.indices!.groups?.name?.[0] ?? match.index)
      .sort((left, right) => left - right);
    if (offsets.length === 0) return [];
    const [isComment, lineAt] = [commentFinder(text, file.language), lineFinder(text)];
    return offsets
      .filter((offset) => !isComment(offset))
      .map((offset) => ({ file, line: lineAt(offset), certain: false }));
  });
  return { found, unread: Math.max(0, files.length - MAX_FILES_READ) };
}

function ordered(uses: Use[]): Use[] {
  const distinct = new Map(uses.toReversed().map((use) => [`${use.file.id} ${use.line}`, use]));
  const inOrder = uses.filter((use) => distinct.get(`${use.file.id} ${use.line}`) === use);
  const isScript = ({ language }: IndexedFile): boolean =>
    language === "bash" || language === "sql" || categoryOf(language) === "data";
  return sortByWeight(
    inOrder,
    ({ file, certain }) => Number(isProductRole(file.role)) * 4 - Number(isScript(file)) * 2 + Number(certain),
  );
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
