/** Holds what one process keeps between calls: its settings, `memory.db`, the parsers and the open workspaces. */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { ParserPool } from "../../analysis/parser-pool.ts";
import { Briefs } from "../../brief/briefs.ts";
import { loadSettings, type Settings } from "../../config/settings.ts";
import { openMemory } from "../../store/memory.ts";
import type { Database } from "../../store/sqlite.ts";
import { getOrCreate } from "../../util/collections.ts";
import { VectorStore } from "../../vectors/store.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { registerWorkspace } from "../../workspace/registry.ts";
import { OpenWorkspace } from "./open-workspace.ts";

export interface RuntimeOptions {
  /** A server watches its workspaces and works in the background; a one-off command does neither. */
  serverMode: boolean;
  /** The values of `--workspace` and `--env-file`. */
  workspace?: string;
  envFile?: string;
  environment?: NodeJS.ProcessEnv;
}

export class Runtime {
  readonly serverMode: boolean;
  readonly workspaceFlag?: string;
  readonly parsers = new ParserPool();
  readonly vectorStore: VectorStore;
  readonly briefs: Briefs;
  private readonly opened = new Map<string, OpenWorkspace>();
  private loaded?: Settings;
  private database?: Database;

  constructor(private readonly options: RuntimeOptions) {
    this.serverMode = options.serverMode;
    this.workspaceFlag = options.workspace;
    this.vectorStore = new VectorStore(this.settings, options.serverMode);
    this.briefs = new Briefs({ memory: this.memory, settings: this.settings });
  }

  /** Returns the settings as of the latest call that had valid ones. */
  readonly settings = (): Settings => this.loaded ?? this.reloadSettings();

  readonly memory = (): Database => {
    this.database ??= openMemory(this.settings().CODE_MEMORY_HOME);
    return this.database;
  };

  get home(): string | undefined {
    return this.loaded?.CODE_MEMORY_HOME;
  }

  reloadSettings(): Settings {
    const settings = loadSettings(this.options.environment, this.options.envFile);
    if (this.loaded && settings.CODE_MEMORY_HOME !== this.home) void this.closeData();
    this.loaded = settings;
    return settings;
  }

  open(workspace: Workspace): OpenWorkspace {
    registerWorkspace(this.memory(), workspace);
    return getOrCreate(this.opened, workspace.id, () => new OpenWorkspace(workspace, this.folderOf(workspace), this));
  }

  /** Deletes the workspace's derived data: its index and its collection. */
  async discard(workspace: Workspace): Promise<void> {
    const opened = this.opened.get(workspace.id);
    this.opened.delete(workspace.id);
    await opened?.close();
    await this.vectorStore.forget(workspace.id);
    rmSync(this.folderOf(workspace), { recursive: true, force: true, maxRetries: 5 });
  }

  async close(): Promise<void> {
    this.briefs.close();
    const closing = Promise.allSettled([this.vectorStore.close(), this.closeData()]);
    this.parsers.close();
    await closing;
  }

  private folderOf({ id }: Workspace): string {
    return join(this.settings().CODE_MEMORY_HOME, "workspaces", id);
  }

  private async closeData(): Promise<void> {
    const [workspaces, database] = [[...this.opened.values()], this.database];
    this.opened.clear();
    this.database = undefined;
    await Promise.allSettled(workspaces.map((opened) => opened.close()));
    database?.close();
  }
}
