/** Tries the vector store that the settings name, for `code-memory doctor`. */

import type { Settings } from "../../config/settings.ts";
import { deletePath } from "../../util/file-system.ts";
import { failuresPath } from "../../vectors/chroma/addons.ts";
import { callChroma } from "../../vectors/chroma/endpoint.ts";
import { ExternalChroma } from "../../vectors/chroma/external.ts";
import { ChromaFolder } from "../../vectors/chroma/folder.ts";
import { ManagedChroma } from "../../vectors/chroma/managed.ts";
import { type CheckResult, ok } from "./check.ts";

const TIMEOUT_MS = 10_000;
const MANAGED_FIX =
  "Reinstall without --omit=optional, set CHROMA_URL to a server of your own, or set VECTOR_STORE=sqlite to do without Chroma.";

/** Starts the managed Chroma if it is not running, retrying even the addons that have failed, and stops it after. */
export async function checkVectorStore(settings: Settings): Promise<CheckResult> {
  const { VECTOR_STORE, CHROMA_URL, CODE_MEMORY_HOME } = settings;
  if (VECTOR_STORE === "sqlite") return ok("The exact scan serves, as VECTOR_STORE=sqlite asks.");
  const server = CHROMA_URL ? new ExternalChroma(CHROMA_URL, settings) : new ManagedChroma(CODE_MEMORY_HOME, () => {});
  try {
    if (!CHROMA_URL) deletePath(failuresPath(new ChromaFolder(CODE_MEMORY_HOME).path));
    const endpoint = await server.connect(new AbortController().signal);
    const { tenant, database } = endpoint;
    await callChroma(endpoint, { timeoutMs: TIMEOUT_MS }, (_, admin) => admin.getDatabase({ tenant, name: database }));
    return ok(CHROMA_URL ? `Chroma answers at ${endpoint.url}.` : "The local Chroma starts and answers.");
  } catch (error) {
    // It is only a warning if the settings allow the exact scan to serve instead.
    const outcome = VECTOR_STORE === "chroma" || CHROMA_URL ? "failure" : "warning";
    return { outcome, detail: server.explain(error), fix: CHROMA_URL ? undefined : MANAGED_FIX };
  } finally {
    await server.close();
  }
}
