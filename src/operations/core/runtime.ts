/** Holds what one process keeps between calls: its settings, `memory.db`, the parsers and the open workspaces. */

import { dirname, join } from "node:path";
import { ParserPool } from "../../analysis/parser-pool.ts";
import { Briefs } from "../../brief/briefs.ts";
import { formerDataFolders } from "../../config/data-folder.ts";
import { loadSettings, type Settings } from "../../config/settings.ts";
import { deleteForgotten, forgottenIn, markForgotten, unmarkForgotten } from "../../index/folder.ts";
import { logError } from "../../process/log.ts";
import { openMemory } from "../../store/memory.ts";
import type { Database } from "../../store/sqlite.ts";
import { getOrCreate } from "../../util/collections.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { VectorStore } from "../../vectors/store.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { isRegistered, registerWorkspace } from "../../workspace/registry.ts";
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
  private adoption?: Promise<void>;
  private readonly closing = new AbortController();

  constructor(private readonly options: RuntimeOptions) {
    this.serverMode = options.serverMode;
    this.workspaceFlag = options.workspace;
    this.vectorStore = new VectorStore(this.settings, options.serverMode);
    this.briefs = new Briefs({ memory: this.memory, settings: this.settings });
  }

  /** Returns the settings as of the latest call that had valid ones. */
  readonly settings = (): Settings => this.loaded ?? this.reloadSettings();

  readonly memory = (): Database => {
    if (this.database) return this.database;
    this.database = openMemory(this.settings().CODE_MEMORY_HOME);
    deleteLeftovers(this.database);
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

  /** Brings in what former data folders hold, once. Every call waits for it, and after a failure tries again. */
  async prepare(): Promise<void> {
    if (this.adoption === undefined && process.platform === "win32") {
      // Invalid settings are for the call to report.
      const home = tryOrUndefined(() => this.reloadSettings().CODE_MEMORY_HOME);
      if (home !== undefined) this.adoption = this.adopt(home);
    }
    await this.adoption?.catch((error) => {
      this.adoption = undefined;
      throw error;
    });
  }

  open(workspace: Workspace): OpenWorkspace {
    if (registerWorkspace(this.memory(), workspace)) unmarkForgotten(this.folderOf(workspace));
    return getOrCreate(this.opened, workspace.id, () => new OpenWorkspace(workspace, this.folderOf(workspace), this));
  }

  /** Deletes the workspace's index and collection. Returns its folder if part of that must wait for another process. */
  async discard(workspace: Workspace): Promise<string | undefined> {
    const folder = this.folderOf(workspace);
    markForgotten(folder);
    const opened = this.opened.get(workspace.id);
    this.opened.delete(workspace.id);
    await opened?.close();
    await this.vectorStore.forget(workspace.id);
    return deleteForgotten(folder) ? undefined : folder;
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.briefs.close();
    const closing = Promise.allSettled([this.vectorStore.close(), this.closeData()]);
    this.parsers.close();
    await closing;
  }

  private async adopt(home: string): Promise<void> {
    const formerFolders = formerDataFolders(home);
    if (formerFolders.length === 0) return;
    const { adoptFormerFolders } = await import("./adopt/adopt.ts");
    await adoptFormerFolders(home, formerFolders, this.closing.signal);
    tryOrUndefined(() => this.reloadSettings());
  }

  private folderOf({ id }: Workspace): string {
    return join(workspacesFolder(this.settings().CODE_MEMORY_HOME), id);
  }

  private async closeData(): Promise<void> {
    const [workspaces, database] = [[...this.opened.values()], this.database];
    this.opened.clear();
    this.database = undefined;
    await Promise.allSettled(workspaces.map((opened) => opened.close()));
    if (database) deleteLeftovers(database);
    database?.close();
  }
}

function workspacesFolder(home: string): string {
  return join(home, "workspaces");
}

/** Deletes what a `forget` had to leave to another process, which may have been this one. */
function deleteLeftovers(memory: Database): void {
  const parent = workspacesFolder(dirname(memory.name));
  try {
    for (const id of forgottenIn(parent))
      (isRegistered(memory, id) ? unmarkForgotten : deleteForgotten)(join(parent, id));
  } catch (error) {
    logError("a forgotten workspace's index was not deleted", error);
  }
}
