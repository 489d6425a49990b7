/** Calls a Chroma server through its client library, each request with a time limit of its own. */

import type { AdminClient, ChromaClient } from "chromadb";

export interface Endpoint {
  /** The scheme, host and port. */
  url: string;
  apiKey?: string;
  tenant: string;
  database: string;
}

export interface CallLimits {
  timeoutMs: number;
  signal?: AbortSignal;
}

export class ChromaTimeout extends Error {}

export const DEFAULT_DATABASE = { tenant: "default_tenant", database: "default_database" };

/** Runs `call` with new clients, as the library takes a signal only when one is made. Clients share connections. */
export async function callChroma<Result>(
  { url, apiKey, tenant, database }: Endpoint,
  { timeoutMs, signal }: CallLimits,
  call: (client: ChromaClient, admin: AdminClient) => Promise<Result>,
): Promise<Result> {
  const chromadb = await import("chromadb");
  signal?.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  // If this process was the slow one, the answer is already waiting to be read.
  const timer = setTimeout(() => setImmediate(abort), timeoutMs);
  signal?.addEventListener("abort", abort);

  const { protocol, hostname, port } = new URL(url);
  const ssl = protocol === "https:";
  const server = {
    ssl,
    host: hostname,
    port: Number(port) || (ssl ? 443 : 80),
    headers: apiKey === undefined ? undefined : { "x-chroma-token": apiKey },
    // A redirect could carry the key and the records to another host.
    fetchOptions: { signal: controller.signal, redirect: "error" as const },
  };
  try {
    return await call(new chromadb.ChromaClient({ ...server, tenant, database }), new chromadb.AdminClient(server));
  } catch (error) {
    signal?.throwIfAborted();
    throw controller.signal.aborted ? new ChromaTimeout(`it did not answer within ${timeoutMs} ms`) : error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** Tells the library's errors apart by name, since importing their classes would load it. */
export function isChromaError(
  error: unknown,
  kind: "Connection" | "Server" | "NotFound" | "Unique" | "Auth" | "Forbidden",
): boolean {
  return error instanceof Error && error.name === `Chroma${kind}Error`;
}
