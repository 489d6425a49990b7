/** Calls a Chroma server through its client library, each request with a time limit of its own. */

import type { AdminClient, ChromaClient } from "chromadb";
import { withTimeout } from "../../async/deadline.ts";
import { fetchChroma } from "./transport.ts";

export interface Endpoint {
  /** The scheme, host and port. */
  url: string;
  headers?: Record<string, string>;
  tenant: string;
  database: string;
}

export interface CallLimits {
  timeoutMs: number;
  signal?: AbortSignal;
}

/** The private part of the library's clients that holds their `fetch`. */
interface ClientInternals {
  apiClient: { setConfig(config: { fetch(request: Request): Promise<Response> }): void };
}

export class ChromaTimeout extends Error {}

export const DEFAULT_DATABASE = { tenant: "default_tenant", database: "default_database" };

/** Runs `call` with new clients, whose requests all end when its time is up. */
export async function callChroma<Result>(
  { url, headers, tenant, database }: Endpoint,
  limits: CallLimits,
  call: (client: ChromaClient, admin: AdminClient) => Promise<Result>,
): Promise<Result> {
  const chromadb = await import("chromadb");
  const { protocol, hostname, port } = new URL(url);
  const ssl = protocol === "https:";
  const server = { ssl, host: hostname, port: Number(port) || (ssl ? 443 : 80), headers };
  return withLimits(limits, (signal) => {
    const clients = [
      new chromadb.ChromaClient({ ...server, tenant, database }),
      new chromadb.AdminClient(server),
    ] as const;
    // The library takes no `fetch` as an option. Its own would use a proxy for loopback, and drop a failure's cause.
    for (const { apiClient } of clients as unknown as ClientInternals[]) {
      apiClient.setConfig({ fetch: (request) => fetchChroma(request, signal) });
    }
    return call(...clients);
  });
}

/** Gets the JSON at a path below the endpoint's database, without the library. */
export function getFromChroma(
  { url, headers, tenant, database }: Endpoint,
  limits: CallLimits,
  path: string,
): Promise<unknown> {
  const base = `${url}/api/v2/tenants/${encodeURIComponent(tenant)}/databases/${encodeURIComponent(database)}`;
  const request = new Request(`${base}/${path}`, { headers });
  return withLimits(limits, async (signal) => (await fetchChroma(request, signal)).json());
}

function withLimits<Result>(limits: CallLimits, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const timeoutMessage = `it did not answer within ${limits.timeoutMs} ms`;
  return withTimeout({ ...limits, timeoutMessage }, work, ChromaTimeout);
}
