/** Tells which paths of a workspace may have changed, in the form that `discover` takes as `within`. */

import { type FSWatcher, lstatSync, type Stats, watch } from "node:fs";
import { join, resolve, sep } from "node:path";
import { errorCode, tryOrUndefined } from "../util/errors.ts";
import { baseName, isWithinAny, parentOf } from "../util/paths.ts";
import { EventBarrier } from "./event-barrier.ts";
import { resolveLinks } from "./identity.ts";
import { ruleFilesOutside } from "./ignore-rules.ts";
import { affectsExclusions } from "./project-types.ts";
import { countEvent, isOnRemoteFileSystem, onOverflow } from "./watch-limits.ts";

interface WatchedFolder {
  /** Tells the folder from a later one of the same name. An event that may mean a replacement clears it. */
  identity?: string;
  /** The folder's own watch. With a recursive watch, only the root has one. */
  handle?: FSWatcher;
}

const DEBOUNCE_MS = 40;
const MAX_DEBOUNCE_MS = 500;
const RULE_FILES = new Set([".gitignore", ".memignore", ".git"]);
/** The folder has gone or has been closed to us since it was walked, which its parent's watch reports. */
const HARMLESS_ERRORS = new Set(["ENOENT", "ENOTDIR", "EACCES"]);

export class Watcher {
  private readonly root: string;
  private readonly recursive: boolean;
  private readonly barrier: EventBarrier;
  private readonly watchedFolders = new Map<string, WatchedFolder>();
  private readonly pending = new Set<string>();
  private readonly remoteByDevice = new Map<number, boolean>();
  /** The stamps of the ignore files that lie where nothing is watched, such as `.git/info/exclude`. */
  private outsideRules = new Map<string, string>();
  private readonly unsubscribe = onOverflow(() => this.report(""));
  private timer: NodeJS.Timeout | undefined;
  private waitingSince = 0;
  private closed = false;

  /** Linux watches one folder at a time, which keeps ignored ones out. The others watch a tree for the same price. */
  constructor(
    root: string,
    dataFolder: string,
    private readonly onChange: (paths: string[]) => void,
    platform = process.platform,
  ) {
    this.root = resolveLinks(resolve(root));
    this.barrier = new EventBarrier(join(dataFolder, "events"));
    this.recursive = platform === "darwin" || platform === "win32";
  }

  /** Tells whether every change is reported. If not, walk the whole workspace before relying on the index. */
  get isReliable(): boolean {
    const watched = this.watchedFolders.get("")?.identity;
    const remote = [...this.remoteByDevice.values()].includes(true);
    return !remote && watched !== undefined && watched === identityOf(statsOf(this.root));
  }

  /**
   * Watches the folders that a discovery listed, given the same `within`. Each new folder is then reported once,
   * because its files may have changed between the discovery and now.
   */
  watchFolders(folders: string[], within: string[] = [""]): void {
    if (this.closed) return;
    this.barrier.open();
    const wanted = new Set(folders);
    const scope = new Set(within);
    for (const [folder, { handle }] of this.watchedFolders) {
      if (wanted.has(folder) || !isWithinAny(folder, scope)) continue;
      handle?.close();
      this.watchedFolders.delete(folder);
    }
    if (scope.has("")) this.checkOutsideRules(ruleFilesOutside(this.root));
    for (const folder of folders) if (!this.closed) this.start(folder);
  }

  /** Hands over what `onChange` has not had yet, including changes whose events were still on their way. */
  async takePending(): Promise<string[]> {
    this.stopTimer();
    if (this.watchedFolders.size > 0 && !(await this.barrier.pass())) this.pending.add("");
    if (this.closed) this.barrier.close();
    this.checkOutsideRules([...this.outsideRules.keys()]);
    return this.drain();
  }

  close(): void {
    this.closed = true;
    this.unsubscribe();
    this.barrier.close();
    for (const { handle } of this.watchedFolders.values()) handle?.close();
    this.watchedFolders.clear();
    this.drain();
  }

  private start(folder: string): void {
    const path = join(this.root, folder);
    const stats = statsOf(path);
    const earlier = this.watchedFolders.get(folder);
    const identity = identityOf(stats);
    if (!stats?.isDirectory() || earlier?.identity === identity) return;
    try {
      if (!this.remoteByDevice.has(stats.dev)) this.remoteByDevice.set(stats.dev, isOnRemoteFileSystem(path));
      const handle = this.recursive && folder !== "" ? undefined : this.open(folder, path);
      earlier?.handle?.close();
      this.watchedFolders.set(folder, { identity, handle });
      this.report(folder);
    } catch (error) {
      // Half a set of watches is of no use to us, and the user's editor needs them.
      if (!HARMLESS_ERRORS.has(errorCode(error))) this.close();
    }
  }

  private open(folder: string, path: string): FSWatcher {
    const handle = watch(path, { persistent: false, recursive: this.recursive }, (event, name) => {
      countEvent();
      // Windows sends no name when its buffer has overflowed.
      if (!name) this.report(folder);
      else this.handleEvent(event, (folder === "" ? "" : `${folder}/`) + name.replaceAll(sep, "/"));
    });
    return handle.on("error", () => {
      this.watchedFolders.delete(folder);
      this.report(folder);
    });
  }

  private handleEvent(event: string, path: string): void {
    const folder = parentOf(path);
    const name = baseName(path);
    if (!this.watchedFolders.has(folder)) return;
    const subfolder = this.watchedFolders.get(path);
    // Windows announces a folder whenever something in it changes.
    if (event === "change" && (subfolder !== undefined || name === ".git")) return;
    if (subfolder !== undefined) subfolder.identity = undefined;
    const affectsFolder = RULE_FILES.has(name) || (event === "rename" && affectsExclusions(name, baseName(folder)));
    this.report(affectsFolder ? folder : path);
  }

  private checkOutsideRules(files: string[]): void {
    const earlier = this.outsideRules;
    this.outsideRules = new Map(files.map((file) => [file, changeStampOf(statsOf(file))]));
    if ([...this.outsideRules].some(([file, stamp]) => earlier.get(file) !== stamp)) this.report("");
  }

  private report(path: string): void {
    this.pending.add(path);
    if (this.timer === undefined) {
      this.waitingSince = performance.now();
      this.timer = setTimeout(() => this.onChange(this.drain()), DEBOUNCE_MS).unref();
    } else if (performance.now() - this.waitingSince < MAX_DEBOUNCE_MS - DEBOUNCE_MS) {
      this.timer.refresh();
    }
  }

  private drain(): string[] {
    this.stopTimer();
    const outermost = [...this.pending].filter((path) => path === "" || !isWithinAny(parentOf(path), this.pending));
    this.pending.clear();
    return outermost.sort();
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

function statsOf(path: string): Stats | undefined {
  return tryOrUndefined(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** File systems hand a deleted folder's inode straight to the next one. */
function identityOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.dev}:${stats.ino}:${stats.birthtimeMs}`;
}

function changeStampOf(stats: Stats | undefined): string {
  return stats === undefined ? "" : `${stats.size}:${stats.ctimeMs}`;
}
