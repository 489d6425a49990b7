/** Resolves today's references against a project that has its deleted files, definitions and exports back. */

import { entityKey } from "../../index/entity-table.ts";
import type { PackedFacts } from "../../index/facts.ts";
import type { IndexView } from "../../index/view.ts";
import { sql } from "../../store/sqlite.ts";
import { fileNodeKey } from "../edge.ts";
import { CodeGraph } from "../graph.ts";
import { findDependents, type LinkedFile, loadSourceFiles } from "../linking.ts";
import { resolveFile } from "../resolve/file-edges.ts";
import { ProjectFiles } from "../resolve/project.ts";
import type { SourceFile } from "../resolve/unit.ts";
import type { FileRemovals } from "./removals.ts";

export interface RestoredGraph {
  /** It has the edges of only those files that the restored code can affect. Today's nodes keep their keys. */
  graph: CodeGraph;
  /** Each restored node's file, and its position among the committed definitions unless it is the file itself. */
  restored: Map<number, { removals: FileRemovals; origin?: number }>;
}

/** Returns undefined when there is nothing to restore. */
export function resolveWithRemoved(view: IndexView, changed: FileRemovals[]): RestoredGraph | undefined {
  const { database, root, snapshot } = view;
  if (!changed.some(({ comparison }) => comparison?.restored ?? comparison?.committed.facts)) return undefined;
  const files = new Map(loadSourceFiles(database).map((file) => [file.path, file]));
  const restored: RestoredGraph["restored"] = new Map();
  const replaced = new Map<SourceFile, number>();
  const replace = (file: Pick<SourceFile, "id" | "path" | "role">, { definitions, ...facts }: PackedFacts): void => {
    files.set(file.path, { ...file, ...facts });
    replaced.set(files.get(file.path)!, definitions!);
  };
  let lastId = [...snapshot.files.keys()].reduce((a, b) => Math.max(a, b), 0);
  for (const removals of changed) {
    const { file, comparison } = removals;
    const present = files.get(file.path);
    if (comparison?.restored && present) {
      const { facts, origins } = comparison.restored;
      replace(present, facts);
      const first = facts.definitions! - origins.length;
      for (const [at, origin] of origins.entries())
        restored.set(entityKey(present.id, first + at), { removals, origin });
    }
    const path = file.from ?? file.path;
    if (comparison?.committed.facts && !files.has(path)) {
      const { facts, role, entities } = comparison.committed;
      replace({ id: ++lastId, path, role }, facts);
      restored.set(fileNodeKey(lastId), { removals });
      for (const origin of entities.keys()) restored.set(entityKey(lastId, origin), { removals, origin });
    }
  }

  const sorted = [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  const project = new ProjectFiles(database, root, sorted);
  const dependents = new Set(findDependents(database, [...replaced.keys()]));
  const counts = new Map(sql<[number, number | null]>(database, "SELECT file_id, definitions FROM facts").raw().all());
  const linked = sorted.map((file): LinkedFile => {
    const isAffected = replaced.has(file) || dependents.has(file.path);
    const edges = isAffected ? resolveFile(project, file) : { targets: [], packed: new Uint32Array() };
    return { ...edges, id: file.id, path: file.path, definitions: replaced.get(file) ?? counts.get(file.id) ?? 0 };
  });
  return { graph: new CodeGraph(linked), restored };
}
