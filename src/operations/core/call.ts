/** Holds the context of one call to an operation: its frontend, its workspace and its deadline. */

import { completesBy } from "../../async/deadline.ts";
import type { TaskProgress } from "../../async/task-queue.ts";
import type { Settings } from "../../config/settings.ts";
import { syncGraph } from "../../graph/linking.ts";
import { hasRoutes } from "../../index/route-table.ts";
import type { Database } from "../../store/sqlite.ts";
import { UserError } from "../../util/errors.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { resolveWorkspace } from "../../workspace/registry.ts";
import type { OpenWorkspace } from "./open-workspace.ts";
import type { Runtime } from "./runtime.ts";

export interface Progress extends TaskProgress {
  /** The name of the current step, if it is not indexing files. */
  stage?: string;
}

export interface CallRequest {
  frontend: "mcp" | "cli" | "ui";
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Returns the folders that the MCP client has open. */
  clientRoots?(): Promise<string[]>;
}

/** Several editors give up on a tool after 60 s. */
const CALL_TIMEOUT_MS = 48_000;

export class Call {
  readonly frontend: CallRequest["frontend"];
  readonly signal?: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
  private readonly startedAt = Date.now();
  private cachedSettings?: Settings;

  constructor(
    readonly runtime: Runtime,
    private readonly request: CallRequest,
    /** The `workspace` argument, if there was one. */
    readonly givenWorkspace?: string,
  ) {
    this.frontend = request.frontend;
    this.signal = request.signal;
    this.onProgress = request.onProgress ?? (() => {});
  }

  /** Returns the settings. They are read once per call, on first use, so that `doctor` can report invalid ones. */
  get settings(): Settings {
    this.cachedSettings ??= this.runtime.reloadSettings();
    return this.cachedSettings;
  }

  get memory(): Database {
    this.cachedSettings ??= this.runtime.reloadSettings();
    return this.runtime.memory();
  }

  /** Returns the epoch milliseconds at which slow work must stop. No client limits a command, whose scan is not counted. */
  get deadline(): number {
    if (this.runtime.serverMode) return this.startedAt + CALL_TIMEOUT_MS;
    return Date.now() + Math.max(CALL_TIMEOUT_MS, this.settings.LLM_TIMEOUT_MS);
  }

  /** Resolves the workspace that the call refers to, without registering or scanning it. */
  async workspace(): Promise<Workspace> {
    const defaults = { flag: this.runtime.workspaceFlag, clientRoots: await this.request.clientRoots?.() };
    return resolveWorkspace(this.memory, this.givenWorkspace, defaults);
  }

  /** Resolves the workspace like `workspace`, but returns undefined when none was named and there is no default. */
  workspaceIfAny(): Promise<Workspace | undefined> {
    return this.workspace().catch((error) => {
      if (error instanceof UserError && !(this.givenWorkspace ?? this.runtime.workspaceFlag)) return undefined;
      throw error;
    });
  }

  /** Registers and opens the workspace, without syncing its index. */
  async open(): Promise<OpenWorkspace> {
    return this.runtime.open(await this.workspace());
  }

  /** Opens the workspace and syncs its index with the disk. A new workspace is scanned. */
  async openSynced(): Promise<OpenWorkspace> {
    const opened = await this.open();
    await opened.index.catchUp(this);
    // A route gets its whole path from the graph.
    if (opened.index.read(({ database }) => hasRoutes(database)))
      await completesBy(syncGraph(opened.index, this.signal), this.deadline);
    return opened;
  }
}
