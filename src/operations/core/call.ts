/** One use of an operation: who asks, about which workspace, and for how long they will wait. */

import type { Settings } from "../../config/settings.ts";
import type { ScanProgress } from "../../index/scan-state.ts";
import type { Database } from "../../store/sqlite.ts";
import { UserError } from "../../util/errors.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { resolveWorkspace } from "../../workspace/registry.ts";
import type { OpenWorkspace } from "./open-workspace.ts";
import type { Runtime } from "./runtime.ts";

export interface Progress extends ScanProgress {
  /** What is being done, where that is not indexing files. */
  stage?: string;
}

export interface Request {
  front: "mcp" | "cli" | "ui";
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** The folders that the MCP client has open. */
  clientRoots?(): Promise<string[]>;
}

/** Several editors give up on a tool after 60 s. */
const ANSWER_WITHIN_MS = 48_000;

export class Call {
  readonly front: Request["front"];
  readonly signal?: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
  private readonly startedAt = Date.now();
  private loaded?: Settings;

  constructor(
    readonly runtime: Runtime,
    private readonly request: Request,
    /** The `workspace` argument, if there was one. */
    readonly givenWorkspace?: string,
  ) {
    this.front = request.front;
    this.signal = request.signal;
    this.onProgress = request.onProgress ?? (() => {});
  }

  /** Read once a call, on first use, so that `doctor` can carry on past bad ones. */
  get settings(): Settings {
    this.loaded ??= this.runtime.reloadSettings();
    return this.loaded;
  }

  get memory(): Database {
    this.loaded ??= this.runtime.reloadSettings();
    return this.runtime.memory();
  }

  /** When slow work must yield to the answer, in epoch milliseconds. A command's time does not run during its scan. */
  get deadline(): number {
    return (this.runtime.resident ? this.startedAt : Date.now()) + ANSWER_WITHIN_MS;
  }

  /** The workspace that the call means. This registers and scans nothing. */
  async workspace(): Promise<Workspace> {
    const defaults = { flag: this.runtime.workspaceFlag, clientRoots: await this.request.clientRoots?.() };
    return resolveWorkspace(this.memory, this.givenWorkspace, defaults);
  }

  /** Nothing, where none was named and none is at hand. */
  workspaceIfAny(): Promise<Workspace | undefined> {
    return this.workspace().catch((error) => {
      if (error instanceof UserError && !(this.givenWorkspace ?? this.runtime.workspaceFlag)) return undefined;
      throw error;
    });
  }

  /** The workspace, registered, with its index as it stands. */
  async open(): Promise<OpenWorkspace> {
    return this.runtime.open(await this.workspace());
  }

  /** The workspace, after bringing in what has changed on disk. One that is new is scanned. */
  async current(): Promise<OpenWorkspace> {
    const opened = await this.open();
    await opened.index.catchUp(this);
    return opened;
  }
}
