import { onTestFinished } from "vitest";
import { ParserPool } from "../../src/analysis/parser-pool.ts";
import { EDGE_KINDS, isFileNodeKey } from "../../src/graph/edge.ts";
import { codeGraph } from "../../src/graph/graph.ts";
import { entityAt, fileIdOf } from "../../src/index/entity-table.ts";
import { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { type Files, temporaryFolder } from "../support/files.ts";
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

/**
 * What each line refers to, as `path:line kind target`, for the edges of these kinds. A target in another file has its
 * path, one that shares its name with another in its file has its line, and a likely one has a `?`.
 */
export async function sitesOf(files: Files, kinds = ["call", "uses"]) {
  const index = await indexOf(temporaryFolder(files));
  const sites = index.read((view) => {
    const { keys, edges } = codeGraph(view);
    const nodes = Array.from(keys, (key) => {
      const entity = isFileNodeKey(key) ? undefined : entityAt(view.database, key)!;
      return { path: view.snapshot.files.get(fileIdOf(key))!.path, name: entity?.qualifiedName, at: entity?.startLine };
    });
    return [...edges.kinds].flatMap((kind, edge) => {
      if (!kinds.includes(EDGE_KINDS[kind])) return [];
      const [from, to] = [nodes[edges.from[edge]], nodes[edges.to[edge]]];
      const isShared = nodes.some((other) => other !== to && other.path === to.path && other.name === to.name);
      const target = [to.path === from.path ? "" : to.path, to.name, isShared ? to.at : ""].filter(Boolean).join(":");
      const text = `${EDGE_KINDS[kind]} ${target}${edges.certain[edge] ? "" : "?"}`;
      return [{ path: from.path, line: edges.lines[edge], text }];
    });
  });
  sites.sort((a, b) => a.path.localeCompare(b.path, "en") || a.line - b.line || a.text.localeCompare(b.text, "en"));
  const lines = new Map<string, Set<string>>();
  for (const { path, line, text } of sites)
    lines.set(`${path}:${line}`, (lines.get(`${path}:${line}`) ?? new Set()).add(text));
  return `\n${[...lines].map(([site, texts]) => `${site} ${[...texts].join(", ")}`).join("\n")}\n`;
}
