/** Turns the uncommitted changes into the graph's nodes. */

import type { Comparison } from "../../analysis/compare/file.ts";
import { entityKey } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { fileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { type ComparedFile, isDeleted } from "./uncommitted.ts";

/** Holds node keys. A file's own key stands for its code outside any definition. */
export interface FileEdits {
  edited: number[];
  added: number[];
}

/** Returns the file's comparison, unless the index holds another version than the one that was compared. */
export function currentComparison({ snapshot }: IndexView, { path, comparison }: ComparedFile): Comparison | undefined {
  const isCurrent = comparison?.hash === undefined || comparison.hash === snapshot.fileAt(path)?.hash;
  return isCurrent ? comparison : undefined;
}

/** Returns what has changed in a file of the graph: all of it, if it could not be compared. */
export function editsOf(view: IndexView, file: ComparedFile): FileEdits {
  const id = view.snapshot.fileAt(file.path)?.id;
  const graph = codeGraph(view);
  if (id === undefined || graph.nodeOf(fileNodeKey(id)) === undefined || isDeleted(file) || file.detail === "mode")
    return { edited: [], added: [] };
  const comparison = currentComparison(view, file);
  if (comparison && file.detail !== "still on disk") {
    const keysOf = (positions: number[]): number[] => positions.map((position) => entityKey(id, position));
    const topLevel = comparison.isTopLevelEdited ? [fileNodeKey(id)] : [];
    return { edited: [...keysOf(comparison.edited), ...topLevel], added: keysOf(comparison.added) };
  }
  const all: number[] = [];
  while (graph.nodeOf(entityKey(id, all.length)) !== undefined) all.push(entityKey(id, all.length));
  all.push(fileNodeKey(id));
  return file.status === "added" ? { edited: [], added: all } : { edited: all, added: [] };
}
