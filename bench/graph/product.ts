/** Scans a checkout into a temporary data folder, and asks about it through the operations that users call. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Call } from "../../src/operations/core/call.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { exportData } from "../../src/operations/export.ts";
import type { Trace } from "../../src/operations/trace/answer.ts";
import { traceSymbol } from "../../src/operations/trace.ts";
import { ExportedGraph, type GraphNode } from "./exported-graph.ts";

export interface Product {
  graph: ExportedGraph;
  trace(node: GraphNode, direction: "callers" | "impact"): Promise<Trace>;
}

export async function withProduct<Result>(root: string, use: (product: Product) => Promise<Result>): Promise<Result> {
  const home = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
  const environment = { CODE_MEMORY_HOME: home, MEMORY_MODE: "off", VECTOR_STORE: "sqlite" };
  const runtime = new Runtime({ serverMode: false, workspace: root, environment });
  const call = (): Call => new Call(runtime, { frontend: "cli" });
  try {
    const { content } = await exportData.run({ what: "code", format: "json", grain: "symbol" }, call());
    return await use({
      graph: new ExportedGraph(content!),
      trace: ({ label, path, line }, direction) =>
        traceSymbol.run({ symbol: `\`${label}\` #${path}:${line}`, direction }, call()),
    });
  } finally {
    await runtime.close();
    rmSync(home, { recursive: true });
  }
}
