/** Finds code that gets hold of a definition without its name: through its module as a whole, or through its base. */

import { entityAt, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { filesWith, offsetsOf } from "../../search/occurrences.ts";
import { fileNodeKey, isFileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { descriptorOf, fileOf, isTest } from "./nodes.ts";

const MAX_MODULES = 50;

/** Returns the citation of a line that uses as one value a module which has this top-level definition, or passes it on. */
export function findUseOfModule(view: IndexView, { key, path, language }: IndexedEntity): string | undefined {
  const graph = codeGraph(view);
  const file = view.snapshot.fileAt(path);
  if (!file || !descriptorOf(file.language).references || descriptorOf(language).references?.fileIsType)
    return undefined;
  const importers = graph.incoming(key).filter(({ kind, from }) => kind === "import" && isFileNodeKey(from));
  const modules = new Set([fileNodeKey(file.id), ...importers.slice(0, MAX_MODULES).map(({ from }) => from)]);
  const { reexportAll } = descriptorOf(language).usage ?? {};
  for (const module of modules) {
    for (const { kind, from, line } of graph.incoming(module)) {
      if (isTest(view, from) && file.role !== "test") continue;
      const user = fileOf(view, from).path;
      if (kind === "uses") return `#${user}:${line}`;
      const mayPassOn = kind === "import" && modules.size < MAX_MODULES && isImported(view, from);
      if (mayPassOn && matchesPattern(reexportAll, lineOf(view, user, line))) modules.add(fileNodeKey(fileIdOf(from)));
    }
  }
  return undefined;
}

/** Returns the name of a base whose subtypes are listed or registered, with the word that does it. */
export function findListedBase(view: IndexView, { key, language }: IndexedEntity): string | undefined {
  const graph = codeGraph(view);
  const bases = new Set(graph.targetsOf(key, "inherits"));
  for (const each of bases) for (const base of graph.targetsOf(each, "inherits")) bases.add(base);
  for (const word of bases.size > 0 ? (descriptorOf(language).usage?.subtypeLists ?? []) : []) {
    const paths = new Set(filesWith(view.snapshot, word).map(({ path }) => path));
    const hasWord = (path: string, first: number, last = first): boolean =>
      paths.has(path) && offsetsOf(word, lineOf(view, path, first, last)).length > 0;
    for (const base of bases) {
      const { name, path, startLine, endLine } = entityAt(view.database, base)!;
      const isListed =
        hasWord(path, startLine, endLine) ||
        graph.incoming(base).some(({ from, line }) => hasWord(fileOf(view, from).path, line));
      if (isListed) return `\`${name}\` (\`${word}\`)`;
    }
  }
  return undefined;
}

function isImported(view: IndexView, key: number): boolean {
  return codeGraph(view).incoming(fileNodeKey(fileIdOf(key))).length > 0;
}

function lineOf(view: IndexView, path: string, first: number, last = first): string {
  return (view.unmaskedText(path) ?? "")
    .split("\n")
    .slice(first - 1, last)
    .join("\n");
}
