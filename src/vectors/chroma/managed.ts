/**
 * Manages the Chroma that all processes with one data folder share. The first to need it starts and owns it; the others
 * find it through its record, and start it again when it goes.
 */

import { existsSync, type FSWatcher, watch, writeFileSync } from "node:fs";
import { connect as openSocket, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { isLocked, tryWithLock } from "../../store/lock.ts";
import { errorMessage, tryOrUndefined } from "../../util/errors.ts";
import { deletePath, realPath } from "../../util/file-system.ts";
import { readJsonFile, writeJsonFile } from "../../util/files.ts";
import { contentHash } from "../../util/hash.ts";
import { installedAddons, loadFailure, recordLoadFailure } from "./addons.ts";
import { ChromaChild } from "./child.ts";
import { ChromaTimeout, callChroma, DEFAULT_DATABASE, type Endpoint } from "./endpoint.ts";
import { ChromaFolder } from "./folder.ts";
import type { ChromaServer } from "./server.ts";
import { isChromaError } from "./transport.ts";

/** Describes the running server. The process id and the version are there for whoever reads the file. */
export interface ServerRecord {
  port: number;
  pid: number | undefined;
  addonVersion: string;
}

const START_TIMEOUT_MS = 30_000;
/** A server that takes longer over the simplest request has hung. */
const HANG_TIMEOUT_MS = 8000;
const PROBE_TIMEOUT_MS = 1000;
const POLL_MS = 40;
const FAILURES_BEFORE_RESTART = 2;
const FAILURES_BEFORE_REBUILD = 3;

export class ManagedChroma implements ChromaServer {
  readonly kind = "managed";
  readonly identity = "managed";
  readonly pageSize = 5000;
  readonly queryTimeoutMs = 250;
  private readonly folder: ChromaFolder;
  private connecting?: Promise<Endpoint>;
  private child?: ChromaChild;
  private watcher?: FSWatcher;
  private exitSocket?: Socket;

  constructor(
    private readonly home: string,
    private readonly onExit: () => void,
  ) {
    this.folder = new ChromaFolder(home);
  }

  unavailableReason(): string | undefined {
    const addons = installedAddons();
    if (addons.length === 0) return `No Chroma addon is installed for ${process.platform} ${process.arch}.`;
    const reasons = addons.map((addon) => loadFailure(this.folder.path, addon));
    return reasons.includes(undefined) ? undefined : `No Chroma addon loads on this machine (${reasons.at(-1)}).`;
  }

  collectionName(workspaceId: string): string {
    return `code-memory-${workspaceId}`;
  }

  hasIntactOnDisk(collectionId: string): boolean {
    return tryWithLock(this.folder.lock, () => this.folder.hasCollection(collectionId)) ?? false;
  }

  async find(): Promise<Endpoint | undefined> {
    return isLocked(this.folder.lock) ? this.probeRecorded(PROBE_TIMEOUT_MS) : undefined;
  }

  connect(signal: AbortSignal): Promise<Endpoint> {
    this.connecting ??= this.findOrStart(signal).finally(() => {
      this.connecting = undefined;
    });
    return this.connecting;
  }

  recover(error: unknown, failures: number): void {
    try {
      if (failures === FAILURES_BEFORE_REBUILD && !(error instanceof ChromaTimeout)) {
        writeFileSync(this.folder.corruptionMarker, errorMessage(error));
      }
      if (failures >= FAILURES_BEFORE_RESTART) this.askToStop();
    } catch {
      // A folder that cannot be written to is the problem that is being reported already.
    }
  }

  explain(error: unknown): string {
    const cause = isChromaError(error, "Connection") ? "it stopped" : errorMessage(error);
    return (
      this.unavailableReason() ??
      `The local Chroma failed: ${cause}. It is restarted, and rebuilt if need be; VECTOR_STORE=sqlite does without it.`
    );
  }

  async close(): Promise<void> {
    await this.connecting?.catch(() => {});
    this.exitSocket?.removeAllListeners("close").destroy();
    await this.stopChild();
  }

  private async findOrStart(signal: AbortSignal): Promise<Endpoint> {
    if (!existsSync(this.folder.database) || this.folder.hasOversizedFile()) this.askToStop();
    for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; ) {
      if (!existsSync(this.folder.record)) await this.stopChild();
      if (!isLocked(this.folder.lock)) await this.start(signal);
      const endpoint = await this.probeRecorded(HANG_TIMEOUT_MS, signal).catch(() => {
        signal.throwIfAborted();
        this.askToStop();
      });
      if (endpoint) {
        this.watchForExit(endpoint);
        return endpoint;
      }
      await sleep(POLL_MS, undefined, { signal });
    }
    throw new ChromaTimeout("the process that holds its folder does not answer");
  }

  /** Returns the recorded server, unless it has gone or another program has its port. Throws if it does not answer. */
  private async probeRecorded(timeoutMs: number, signal?: AbortSignal): Promise<Endpoint | undefined> {
    const record = readJsonFile<ServerRecord>(this.folder.record);
    if (record === undefined) return undefined;
    const [endpoint, markerDatabase] = [endpointAt(record.port), this.markerDatabase()];
    try {
      const found = await callChroma(endpoint, { timeoutMs, signal }, (_, admin) => admin.getDatabase(markerDatabase));
      return found.name === markerDatabase.name ? endpoint : undefined;
    } catch (error) {
      if (error instanceof ChromaTimeout || isChromaError(error, "Server")) throw error;
      return undefined;
    }
  }

  /** Names an empty database that only this folder's Chroma has. */
  private markerDatabase(): { name: string; tenant: string } {
    return { name: `code-memory-${contentHash(realPath(this.home))}`, tenant: DEFAULT_DATABASE.tenant };
  }

  /** Returns without a server if another process was quicker, or if the addon did not load. */
  private async start(signal: AbortSignal): Promise<void> {
    await this.stopChild();
    const addon = installedAddons().find((candidate) => !loadFailure(this.folder.path, candidate));
    if (addon === undefined) throw new Error(this.unavailableReason());
    const child = new ChromaChild(this.home, addon);
    this.child = child;
    for (const deadline = Date.now() + START_TIMEOUT_MS; child.exit === undefined; ) {
      if (child.progress?.stage === "loaded" && (await this.register(child, child.progress.port, signal))) return;
      if (Date.now() > deadline) throw new ChromaTimeout(`it did not start within ${START_TIMEOUT_MS} ms`);
      await sleep(POLL_MS, undefined, { signal });
    }
    const stage = child.progress?.stage;
    if (stage === "loading" && child.exit.failed) recordLoadFailure(this.folder.path, addon, child.exit.reason);
    else if (stage !== "locked out") throw new Error(`it did not start (${child.exit.reason})`);
  }

  /** Marks the new server as ours and writes its record, if it is listening yet. */
  private async register(child: ChromaChild, port: number, signal: AbortSignal): Promise<boolean> {
    try {
      await callChroma(endpointAt(port), { timeoutMs: HANG_TIMEOUT_MS, signal }, (_, admin) =>
        admin.createDatabase(this.markerDatabase()),
      );
    } catch (error) {
      if (isChromaError(error, "Connection")) return false;
      if (!isChromaError(error, "Unique")) throw error;
    }
    const record: ServerRecord = { port, pid: child.pid, addonVersion: child.addon.version };
    writeJsonFile(this.folder.record, record);
    this.stopWhenAsked();
    return true;
  }

  /** Only the owner ever signals the process: another could mistake a reused process id for it. */
  private askToStop(): void {
    deletePath(this.folder.record);
  }

  private stopWhenAsked(): void {
    const check = (): void => {
      if (!existsSync(this.folder.record) || !existsSync(this.folder.database)) void this.stopChild();
    };
    // With no watches left, the request is seen at the next connection.
    this.watcher = tryOrUndefined(() => watch(this.folder.path, { persistent: false }, check).on("error", check));
  }

  private async stopChild(): Promise<void> {
    this.watcher?.close();
    await this.child?.stop();
  }

  /** A connection that carries nothing closes when the server ends, which saves polling. */
  private watchForExit({ url }: Endpoint): void {
    const port = Number(new URL(url).port);
    if (this.exitSocket?.remotePort === port && !this.exitSocket.destroyed) return;
    this.exitSocket?.removeAllListeners("close").destroy();
    this.exitSocket = openSocket(port, "127.0.0.1")
      .on("error", () => {})
      .on("close", this.onExit)
      .resume()
      .unref();
  }
}

function endpointAt(port: number): Endpoint {
  return { url: `http://127.0.0.1:${port}`, ...DEFAULT_DATABASE };
}
