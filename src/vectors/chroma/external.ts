/** Connects to a Chroma server, cluster or Chroma Cloud of the user's own. */

import { parseHeaders } from "../../config/headers.ts";
import type { Settings } from "../../config/settings.ts";
import { hideApiKeys } from "../../secrets/api-keys.ts";
import { isLoopback } from "../../services/loopback.ts";
import { errorMessage } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";
import { contentHash } from "../../util/hash.ts";
import type { Checkpoint, CollectionOwner } from "./checkpoints.ts";
import { ChromaCollection, listCollections } from "./collection.ts";
import { callChroma, DEFAULT_DATABASE, type Endpoint } from "./endpoint.ts";
import { abandonedCollections, collectionOwner } from "./ownership.ts";
import type { ChromaServer } from "./server.ts";
import { isChromaError } from "./transport.ts";

const CONNECT_TIMEOUT_MS = 5000;
/** These causes say no more than that the server is not running. */
const STOPPED = /^(?:ECONNREFUSED|ECONNRESET|EPIPE|UND_ERR_SOCKET)$/;

export class ExternalChroma implements ChromaServer {
  readonly kind = "external";
  readonly identity: string;
  /** This is Chroma Cloud's limit. */
  readonly pageSize = 300;
  readonly queryTimeoutMs: number;
  private readonly url: URL;
  private endpoint?: Endpoint;

  constructor(
    url: string,
    private readonly settings: Settings,
  ) {
    this.url = new URL(url);
    this.identity = contentHash(JSON.stringify([this.url.origin, settings.CHROMA_TENANT, settings.CHROMA_DATABASE]));
    this.queryTimeoutMs = isLoopback(url) ? 250 : 1000;
  }

  unavailableReason(): string | undefined {
    const { origin, pathname, username, password } = this.url;
    if (this.settings.MEMORY_MODE === "local" && !isLoopback(origin)) {
      return `CHROMA_URL (${origin}) is not used, because in MEMORY_MODE=local nothing leaves this machine. Choose another mode to use it.`;
    }
    if (username || password || !["/", "/api/v2", "/api/v2/"].includes(pathname)) {
      return `CHROMA_URL cannot have a path or a password. Set it to ${origin}, and put a key in CHROMA_API_KEY or a login in CHROMA_HEADERS (Authorization: Basic USER:PASSWORD).`;
    }
    return undefined;
  }

  collectionName(workspaceId: string): string {
    return this.collectionOwner(workspaceId).name;
  }

  collectionOwner(workspaceId: string): CollectionOwner {
    return collectionOwner(this.settings.CODE_MEMORY_HOME, workspaceId);
  }

  async dropAbandoned(workspaceId: string, last: Checkpoint | undefined, signal: AbortSignal): Promise<void> {
    const endpoint = await this.connect(signal);
    const list = () => listCollections(endpoint, signal).catch((error) => ignoreRefusal(error) ?? []);
    for (const name of await abandonedCollections(this.settings.CODE_MEMORY_HOME, workspaceId, last, list)) {
      await ChromaCollection.drop(endpoint, name, signal).catch(ignoreRefusal);
    }
  }

  hasIntactOnDisk(): boolean {
    return false;
  }

  find(): Promise<Endpoint | undefined> {
    return this.connect();
  }

  async connect(signal?: AbortSignal): Promise<Endpoint> {
    const unavailableReason = this.unavailableReason();
    if (unavailableReason) throw new Error(unavailableReason);
    this.endpoint ??= await this.resolve(signal);
    return this.endpoint;
  }

  /** Only drops the connection, since the server is not ours to restart. */
  recover(): void {
    this.endpoint = undefined;
  }

  explain(error: unknown): string {
    const unavailableReason = this.unavailableReason();
    if (unavailableReason) return unavailableReason;
    const server = `Chroma at ${this.url.origin}`;
    const cause = oneLine(hideApiKeys(errorMessage(error)), 300).replace(/\.$|\. Are you sure.*/, "");
    if (isChromaError(error, "Connection")) {
      const detail = STOPPED.test(cause) ? "" : ` (${cause})`;
      const nextStep = /CERT|SIGNATURE/.test(cause)
        ? "Check its certificate, or name its issuer's in NODE_EXTRA_CA_CERTS"
        : "Start it, or check CHROMA_URL";
      return `${server} cannot be reached${detail}. ${nextStep}.`;
    }
    if (isChromaError(error, "Redirect")) {
      return `${server} redirects, and redirects are not followed. Check CHROMA_URL, or CHROMA_HEADERS if it wants a login.`;
    }
    if (isChromaError(error, "Auth")) {
      const refusal = this.headers() ? "refused the key" : "wants a key";
      return `${server} ${refusal}. Check CHROMA_API_KEY or CHROMA_HEADERS, and CHROMA_TENANT and CHROMA_DATABASE.`;
    }
    if (/^HTTP 50[234]/.test(cause)) return `${server} failed: ${cause}. Check that Chroma runs behind that gateway.`;
    return `${server} failed: ${cause}. Check the server, and that CHROMA_TENANT and CHROMA_DATABASE exist there.`;
  }

  async close(): Promise<void> {}

  private headers(): Endpoint["headers"] {
    const { CHROMA_API_KEY: apiKey, CHROMA_HEADERS: others } = this.settings;
    if (apiKey === undefined && others === undefined) return undefined;
    return { ...(apiKey && { "x-chroma-token": apiKey }), ...(others && parseHeaders(others)) };
  }

  /** A key for Chroma Cloud knows its tenant, and often its one database. */
  private async resolve(signal?: AbortSignal): Promise<Endpoint> {
    const { CHROMA_TENANT: tenant, CHROMA_DATABASE: database } = this.settings;
    const endpoint = { url: this.url.origin, headers: this.headers(), ...DEFAULT_DATABASE };
    if (endpoint.headers && !(tenant && database)) {
      const limits = { timeoutMs: CONNECT_TIMEOUT_MS, signal };
      const user = await callChroma(endpoint, limits, (client) => client.getUserIdentity());
      const [only, ...others] = new Set(user.databases);
      endpoint.tenant = user.tenant;
      if (only && only !== "*" && others.length === 0) endpoint.database = only;
    }
    return { ...endpoint, tenant: tenant ?? endpoint.tenant, database: database ?? endpoint.database };
  }
}

/** A key that may not list or drop collections can still fill and query its own. */
function ignoreRefusal(error: unknown): undefined {
  if (!isChromaError(error, "Auth")) throw error;
  return undefined;
}
