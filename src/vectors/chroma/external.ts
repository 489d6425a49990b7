/** Connects to a Chroma server, cluster or Chroma Cloud of the user's own. */

import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { join } from "node:path";
import type { Settings } from "../../config/settings.ts";
import { hideApiKeys } from "../../secrets/api-keys.ts";
import { isLoopback } from "../../services/loopback.ts";
import { withLock } from "../../store/lock.ts";
import { errorMessage } from "../../util/errors.ts";
import { readJsonFile, writeJsonFile } from "../../util/files.ts";
import { oneLine } from "../../util/format.ts";
import { contentHash } from "../../util/hash.ts";
import { callChroma, DEFAULT_DATABASE, type Endpoint, isChromaError } from "./endpoint.ts";
import type { ChromaServer } from "./server.ts";

const CONNECT_TIMEOUT_MS = 5000;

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
      return `CHROMA_URL cannot have a path or a password. Set it to ${origin}, and put a key in CHROMA_API_KEY.`;
    }
    return undefined;
  }

  /** Adds the installation to the name, as workspace ids come from paths, which machines can have in common. */
  collectionName(workspaceId: string): string {
    const path = join(this.settings.CODE_MEMORY_HOME, "installation.json");
    const installation = withLock(`${path}.lock`, () => {
      if (readJsonFile(path) === undefined) writeJsonFile(path, randomUUID());
      return readJsonFile<string>(path);
    });
    return `code-memory-${workspaceId}-${contentHash(`${installation} ${hostname()}`).slice(0, 12)}`;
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
    if (isChromaError(error, "Connection")) return `${server} cannot be reached. Start it, or check CHROMA_URL.`;
    if (isChromaError(error, "Auth") || isChromaError(error, "Forbidden")) {
      return `${server} refused the key. Check CHROMA_API_KEY, CHROMA_TENANT and CHROMA_DATABASE.`;
    }
    const cause = oneLine(hideApiKeys(errorMessage(error)), 300);
    return `${server} failed: ${cause}. Check the server, and that CHROMA_TENANT and CHROMA_DATABASE exist there.`;
  }

  async close(): Promise<void> {}

  /** A key for Chroma Cloud knows its tenant, and often its one database. */
  private async resolve(signal?: AbortSignal): Promise<Endpoint> {
    const { CHROMA_API_KEY: apiKey, CHROMA_TENANT: tenant, CHROMA_DATABASE: database } = this.settings;
    const endpoint = { url: this.url.origin, apiKey, ...DEFAULT_DATABASE };
    if (apiKey !== undefined && !(tenant && database)) {
      const limits = { timeoutMs: CONNECT_TIMEOUT_MS, signal };
      const user = await callChroma(endpoint, limits, (client) => client.getUserIdentity());
      const [only, ...others] = new Set(user.databases);
      endpoint.tenant = user.tenant;
      if (only && only !== "*" && others.length === 0) endpoint.database = only;
    }
    return { ...endpoint, tenant: tenant ?? endpoint.tenant, database: database ?? endpoint.database };
  }
}
