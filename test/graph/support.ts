import { onTestFinished } from "vitest";
import { ParserPool } from "../../src/analysis/parser-pool.ts";
import { EDGE_KINDS, isFileNodeKey } from "../../src/graph/edge.ts";
import { codeGraph } from "../../src/graph/graph.ts";
import { entityAt, fileIdOf } from "../../src/index/entity-table.ts";
import { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { temporaryFolder } from "../support/files.ts";
import { settingsWith } from "../support/settings.ts";

/** Shared by a file's tests, since starting a parser takes longer than any of them. */
export const parsers = new ParserPool();

export async function indexOf(root: string) {
  const settings = settingsWith({ MEMORY_MODE: "off" });
  const index = new WorkspaceIndex(temporaryFolder(), {
    root,
    parsers,
    settings: () => settings,
    serverMode: false,
    onSynced() {},
  });
  onTestFinished(() => index.close());
  await index.catchUp();
  return index;
}

/** Each edge as `path:from kind path:to`, with a `?` after a likely one. */
export function edgesOf(index: WorkspaceIndex) {
  return index.read((view) => {
    const { keys, edges } = codeGraph(view);
    const nameOf = (node: number) => {
      const { path } = view.snapshot.files.get(fileIdOf(keys[node]))!;
      return isFileNodeKey(keys[node]) ? path : `${path}:${entityAt(view.database, keys[node])!.qualifiedName}`;
    };
    return [...edges.kinds].map((kind, at) => ({
      kind: EDGE_KINDS[kind],
      line: edges.lines[at],
      text: `${nameOf(edges.from[at])} ${EDGE_KINDS[kind]} ${nameOf(edges.to[at])}${edges.certain[at] ? "" : "?"}`,
    }));
  });
}
