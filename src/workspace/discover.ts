/** Walks a workspace and decides, without reading them, which of its files belong in the index. */

import { lstatSync, type Stats } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { errorMessage, UserError } from "../util/errors.ts";
import { entriesIn, type FolderEntry } from "../util/file-system.ts";
import { formatNumber } from "../util/format.ts";
import { isLinkedWorktree } from "./git.ts";
import { resolveLinks } from "./identity.ts";
import {
  addIgnoreFiles,
  descend,
  gitReason,
  type IgnoreRules,
  memignoreVerdict,
  reincludesBelow,
  rulesAbove,
} from "./ignore-rules.ts";
import { forbiddenReason, reasonByFileName, reasonByFolderName } from "./names.ts";
import { containsSource, type DefaultExclusion, defaultExclusions, reasonByMarkerFile } from "./project-types.ts";
import { REASON, reasonForError, type Skip } from "./skip.ts";
import { TrackedFiles } from "./tracked.ts";

export interface DiscoverOptions {
  maxFileBytes: number;
  maxFiles: number;
  dataFolder: string;
  /** The only files and folders to visit, which need not exist. One in an excluded folder yields that folder's skip. */
  within?: string[];
  /** What is known already of the files that git tracks. It learns what this walk asks. */
  tracked?: TrackedFiles;
  signal?: AbortSignal;
}

interface DiscoveredFile {
  path: string;
  size: number;
  /** A value that changes with any edit. It is empty if the file changed too recently to guarantee that. */
  stamp: string;
}

export interface Discovery {
  files: DiscoveredFile[];
  skipped: Skip[];
  /** The folders whose entries decided the result, and so must be watched. "" is the root. */
  folders: string[];
}

/** The names to visit in a folder, and below each of them. */
type Selection = "all" | Map<string, Selection>;

interface Folder {
  /** Empty for the root, else the path and a slash. */
  prefix: string;
  rules: IgnoreRules;
  selection: Selection;
  /** Why the folder is excluded, if it is walked only for what `.memignore` re-includes. */
  excluded?: string;
  /** The folder of the checkout that it belongs to. It is empty if that is the root or lies above. */
  checkout: string;
  /** It is set if git ignores the folder, which is then walked only for what git tracks. */
  ignored?: IgnoredEntry;
}

interface IgnoredEntry {
  reason: string;
  isTracked(path: string): boolean;
}

const MAX_BLOCKING_MS = 5;
/** File times come from a clock that ticks every 1 to 16 ms, or on FAT and HFS+ every one or two seconds. */
const FINE_TICK_MS = 20;
const COARSE_TICK_MS = 2000 + FINE_TICK_MS;

/** Lists a workspace's files depth first, each folder in the order of its names. */
export async function discover(root: string, options: DiscoverOptions): Promise<Discovery> {
  options.signal?.throwIfAborted();
  return new Walk(resolveLinks(resolve(root)), options).run();
}

class Walk {
  private readonly dataFolder: string;
  private readonly found: Discovery = { files: [], skipped: [], folders: [] };
  /** What the manifests seen so far exclude, by path. */
  private readonly exclusions = new Map<string, DefaultExclusion>();
  private readonly tracked: TrackedFiles;
  private lastYieldAt = Date.now();

  constructor(
    private readonly root: string,
    private readonly options: DiscoverOptions,
  ) {
    this.dataFolder = relative(root, resolveLinks(resolve(options.dataFolder))).replaceAll(sep, "/");
    this.tracked = options.tracked ?? new TrackedFiles(root, [], options.signal);
  }

  async run(): Promise<Discovery> {
    if (this.dataFolder === "") {
      throw new UserError(`${this.root} is code-memory's data folder. Set CODE_MEMORY_HOME to a folder of its own.`);
    }
    let entries: FolderEntry[];
    try {
      entries = this.list("");
    } catch (error) {
      // An empty result would erase the index of a drive that is merely unplugged.
      throw new UserError(`Cannot read the workspace ${this.root} (${errorMessage(error)}). Restore it, or forget it.`);
    }
    const selection = select(this.options.within);
    await this.walk({ prefix: "", rules: rulesAbove(this.root), selection, checkout: "" }, entries);
    return this.found;
  }

  private async walk(outside: Folder, entries: FolderEntry[]): Promise<void> {
    const { prefix, selection } = outside;
    const names = entries.map((entry) => entry.name);
    const folder = { ...outside, rules: addIgnoreFiles(outside.rules, `${this.root}/${prefix}`, names) };
    if (names.includes(".git")) [folder.checkout, folder.ignored] = [prefix.slice(0, -1), undefined];
    for (const exclusion of defaultExclusions(names)) {
      const path = prefix + exclusion.folder;
      if (this.exclusions.get(path)?.unlessSource !== false) this.exclusions.set(path, exclusion);
    }
    if (selection === "all") this.found.folders.push(prefix.slice(0, -1));

    for (const entry of entries) {
      const selected = selection === "all" ? selection : selection.get(entry.name);
      if (selected === undefined) continue;
      if (Math.abs(Date.now() - this.lastYieldAt) >= MAX_BLOCKING_MS) await this.yieldToEventLoop();
      if (entry.type === "folder") await this.visitFolder(folder, entry.name, selected);
      else if (selected === "all" || entry.type === "link") await this.visitFile(folder, entry.name);
    }
  }

  private async visitFolder(parent: Folder, name: string, selection: Selection): Promise<void> {
    const path = parent.prefix + name;
    const prefix = `${path}/`;
    const verdict = memignoreVerdict(parent.rules, `${name}/`);
    const forbidden = path === this.dataFolder ? REASON.dataFolder : forbiddenReason(path, name, true);
    if (forbidden !== undefined || verdict === "ignored") return this.skip(prefix, forbidden ?? REASON.memignore);

    const included = verdict === "included";
    const hasReincluded = reincludesBelow(parent.rules, name);
    let { excluded, ignored } = included ? {} : await this.judge(parent, `${name}/`, this.reasonByDefault(path, name));
    if (excluded !== undefined && !hasReincluded) return this.skip(prefix, excluded);

    let entries: FolderEntry[];
    try {
      entries = this.list(path);
    } catch (error) {
      return this.skip(prefix, reasonForError(error));
    }
    if (!included) excluded ??= this.reasonByEntries(path, entries);
    if (excluded === undefined || hasReincluded) {
      const { checkout } = parent;
      return this.walk({ prefix, rules: descend(parent.rules, name), selection, excluded, checkout, ignored }, entries);
    }
    // The first source file to arrive in an empty `build` folder changes this verdict.
    if (selection === "all" && this.exclusions.has(path)) this.found.folders.push(path);
    this.skip(prefix, excluded);
  }

  /** Applies git's rules to a name, which has a slash after it if it is a folder's. What git tracks is not ignored. */
  private async judge(
    parent: Folder,
    entry: string,
    byDefault: string | undefined,
  ): Promise<Pick<Folder, "excluded" | "ignored">> {
    if (parent.excluded !== undefined) return { excluded: parent.excluded };
    const reason = parent.ignored?.reason ?? gitReason(parent.rules, entry);
    if (reason === undefined || byDefault !== undefined) return { excluded: reason ?? byDefault };
    const path = parent.prefix + entry.replace(/\/$/, "");
    const isTracked =
      parent.ignored?.isTracked ?? (await this.tracked.within(parent.checkout, path, parent.rules.ignoreCase));
    return isTracked(path) ? { ignored: { reason, isTracked } } : { excluded: reason };
  }

  private reasonByDefault(path: string, name: string): string | undefined {
    const byManifest = this.exclusions.get(path);
    return reasonByFolderName(name) ?? (byManifest?.unlessSource === false ? byManifest.reason : undefined);
  }

  private reasonByEntries(path: string, entries: FolderEntry[]): string | undefined {
    const names = entries.map((entry) => entry.name);
    if (names.includes(".git") && isLinkedWorktree(join(this.root, path))) return REASON.worktree;
    const byManifest = this.exclusions.get(path);
    return reasonByMarkerFile(names) ?? (byManifest && !containsSource(names) ? byManifest.reason : undefined);
  }

  private async visitFile(folder: Folder, name: string): Promise<void> {
    const path = folder.prefix + name;
    const verdict =
      forbiddenReason(path, name, false) ?? (await this.reasonToIgnoreFile(folder, name)) ?? this.statFile(path);
    if (typeof verdict === "string") this.skip(path, verdict);
    else if (this.found.files.push(verdict) > this.options.maxFiles) {
      throw new UserError(
        `${this.root} has more than ${formatNumber(this.options.maxFiles)} files to index. ` +
          "Choose a folder inside it, leave folders out in .memignore, or raise MAX_WORKSPACE_FILES.",
      );
    }
  }

  private async reasonToIgnoreFile(folder: Folder, name: string): Promise<string | undefined> {
    const verdict = memignoreVerdict(folder.rules, name);
    if (verdict !== undefined) return verdict === "ignored" ? REASON.memignore : undefined;
    return (await this.judge(folder, name, reasonByFileName(name))).excluded;
  }

  /** Returns the file, or the reason to skip it. */
  private statFile(path: string): DiscoveredFile | string {
    try {
      const now = Date.now();
      const stats = lstatSync(`${this.root}/${path}`);
      if (!stats.isFile()) return stats.isSymbolicLink() ? REASON.link : REASON.special;
      if (stats.size > this.options.maxFileBytes) return REASON.oversized;
      return { path, size: stats.size, stamp: stampOf(stats, now) };
    } catch (error) {
      return reasonForError(error);
    }
  }

  private skip(path: string, reason: string): void {
    if (reason !== REASON.missing) this.found.skipped.push({ path, reason });
  }

  /** Synchronous calls cost a fraction of the thread pool's, so the walk makes them and pauses now and then. */
  private list(path: string): FolderEntry[] {
    return entriesIn(`${this.root}/${path}`).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private async yieldToEventLoop(): Promise<void> {
    await nextTurn();
    this.options.signal?.throwIfAborted();
    this.lastYieldAt = Date.now();
  }
}

function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats, now: number): string {
  const tick =
    mtimeMs % 1000 === 0 && (ctimeMs % 1000 === 0 || process.platform === "win32") ? COARSE_TICK_MS : FINE_TICK_MS;
  if (Math.abs(now - ctimeMs) < tick || Math.abs(now - mtimeMs) < tick) return "";
  // The low 32 bits tell two times apart, and small integers are much quicker to print.
  return `${size}:${mtimeMs | 0}:${ctimeMs | 0}:${ino}`;
}

function select(paths: string[] | undefined): Selection {
  if (paths === undefined) return "all";
  const namesOf = (path: string): string[] => path.split("/").filter((name) => name !== "" && name !== ".");
  return paths.map(namesOf).reduce<Selection>(withPath, new Map());
}

function withPath(selection: Selection, [name, ...rest]: string[]): Selection {
  if (selection === "all" || name === undefined) return "all";
  return selection.set(name, withPath(selection.get(name) ?? new Map(), rest));
}
