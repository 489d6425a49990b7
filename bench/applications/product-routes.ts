/** Reads the routes that the product finds in a checkout. */

import { listRoutes } from "../../src/index/route-table.ts";
import { Call } from "../../src/operations/core/call.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { scanWorkspace } from "../../src/operations/scan.ts";
import type { ListedRoute } from "./listings.ts";

export async function productRoutes(root: string, environment: Record<string, string>): Promise<ListedRoute[]> {
  const runtime = new Runtime({ serverMode: false, workspace: root, environment });
  try {
    const call = new Call(runtime, { frontend: "cli" });
    await scanWorkspace.run({}, call);
    return (await call.open()).index.read(listRoutes).map(({ method, path }) => ({ method, path }));
  } finally {
    await runtime.close();
  }
}
