/** Calls a Chroma server through its client library, each request with a time limit of its own. */

import type { AdminClient, ChromaClient } from "chromadb";
import { withTimeout } from "../../async/deadline.ts";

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
  const { protocol, hostname, port } = new URL(url);
  const ssl = protocol === "https:";
  const headers = apiKey === undefined ? undefined : { "x-chroma-token": apiKey };
  const request = (signal: AbortSignal): Promise<Result> => {
    // A redirect could carry the key and the records to another host.
    const fetchOptions = { signal, redirect: "error" as const };
    const server = { ssl, host: hostname, port: Number(port) || (ssl ? 443 : 80), headers, fetchOptions };
    return call(new chromadb.ChromaClient({ ...server, tenant, database }), new chromadb.AdminClient(server));
  };
  const timeoutMessage = `it did not answer within ${timeoutMs} ms`;
  return withTimeout({ timeoutMs, timeoutMessage, signal }, request, ChromaTimeout);
}

/** Tells the library's errors apart by name, since importing their classes would load it. */
export function isChromaError(
  error: unknown,
  kind: "Connection" | "Server" | "NotFound" | "Unique" | "Auth" | "Forbidden",
): boolean {
  return error instanceof Error && error.name === `Chroma${kind}Error`;
}
