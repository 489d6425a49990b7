/** Lists a workspace's uncommitted files, across the repository around it and all those inside it. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { diffWorkingTree, type FileDiff, type UncomparedFile, type WorkingTreeDiff } from "../../git/diff.ts";
import { GitError, Repository } from "../../git/repository.ts";
import { UserError } from "../../util/errors.ts";
import { isSameFile } from "../../util/file-system.ts";
import { baseName, foldPath, isWithinAny, parentOf } from "../../util/paths.ts";
import { findCheckoutRoot } from "../../workspace/git.ts";

export interface ChangedFile extends FileDiff {
  repository: Repository;
}

/** Its paths start from the workspace's root, and are spelled as the index spells them. */
export interface WorkspaceDiff
  extends Pick<WorkingTreeDiff, "uncompared" | "stagedOnly" | "conflicted" | "notCheckedOut" | "nested"> {
  changed: ChangedFile[];
  /** The indexed files that git ignores, or that are in no repository. They have no committed version. */
  outsideGit: string[];
}

interface ScannedPaths {
  indexed: string[];
  skipped: string[];
}

const REMEDY = "Name a symbol or a file instead.";

/** Compares the workspace with its last commit. */
export async function findChangedFiles(
  root: string,
  paths: ScannedPaths,
  signal?: AbortSignal,
): Promise<WorkspaceDiff> {
  const collector = new DiffCollector(root, paths, signal);
  try {
    if (findCheckoutRoot(root)) await collector.addRepository(await Repository.open(root, signal), "");
    else if (collector.checkouts.length === 0)
      throw new UserError(`${root} is not in a git repository, so it has no diff. ${REMEDY}`);
  } catch (error) {
    throw error instanceof GitError ? new UserError(`Cannot read the last commit: ${error.message}. ${REMEDY}`) : error;
  }
  return collector.finish();
}

class DiffCollector {
  /** The scanned folders that have a `.git`, each before those inside it. */
  readonly checkouts: string[];
  private readonly diff: WorkspaceDiff = {
    changed: [],
    uncompared: [],
    stagedOnly: [],
    conflicted: [],
    notCheckedOut: [],
    nested: [],
    outsideGit: [],
  };
  private readonly indexed: Set<string>;
  private readonly knownToGit = new Set<string>();
  private readonly visited = new Set<string>();
  private spellings?: Map<string, string>;

  constructor(
    private readonly root: string,
    { indexed, skipped }: ScannedPaths,
    private readonly signal?: AbortSignal,
  ) {
    this.indexed = new Set(indexed);
    const markers = skipped.map((path) => path.replace(/\/$/, "")).filter((path) => baseName(path) === ".git");
    this.checkouts = markers.map(parentOf).filter(Boolean).sort();
  }

  /** Adds the repository that was opened at `folder`. A submodule is compared with the `commit` that is recorded for it. */
  async addRepository(repository: Repository, folder: string, commit?: string): Promise<void> {
    const inWorkspace = (path: string): string =>
      this.asIndexed((folder && `${folder}/`) + path.slice(repository.prefix.length));
    const recorded = commit && (await repository.treeOf(commit));
    if (commit && !recorded) this.diff.uncompared.push({ path: folder, reason: "its recorded commit is not fetched" });
    const found = await diffWorkingTree(repository, recorded || (await repository.treeOf("HEAD")));

    for (const path of found.tracked) this.knownToGit.add(inWorkspace(path));
    for (const { path, from, ...change } of found.changed) {
      // The committed path is left as git spells it, or a rename of letter case alone would be lost.
      const committedPath = from && (folder && `${folder}/`) + from.slice(repository.prefix.length);
      this.diff.changed.push({ ...change, path: inWorkspace(path), from: committedPath, repository });
      this.knownToGit.add(inWorkspace(path));
    }
    for (const { path, reason } of found.uncompared) this.diff.uncompared.push({ path: inWorkspace(path), reason });
    for (const list of ["stagedOnly", "conflicted", "notCheckedOut", "nested"] as const)
      for (const path of found[list]) this.diff[list].push(inWorkspace(path));

    const ignoreSettings = found.submodules.size > 0 ? await readIgnoreSettings(repository) : undefined;
    const moved = new Set(found.changed.map(({ path }) => path));
    for (const [path, recordedCommit] of found.submodules) {
      const submodule = inWorkspace(path);
      if (existsSync(join(this.root, submodule, ".git"))) await this.addInner(submodule, recordedCommit);
      else if (moved.has(path)) this.diff.uncompared.push({ path: submodule, reason: "a submodule with no checkout" });
      this.applyIgnoreSetting(submodule, ignoreSettings!(path), moved.has(path));
    }
  }

  async finish(): Promise<WorkspaceDiff> {
    for (const folder of this.checkouts) {
      // A repository that tracks files in a folder goes on doing so when a `.git` appears there.
      const isTaken = this.visited.has(folder) || [...this.knownToGit].some((path) => path.startsWith(`${folder}/`));
      if (!isTaken) await this.addInner(folder);
    }
    const uncompared = new Set(this.diff.uncompared.map(({ path }) => path));
    this.diff.outsideGit = [...this.indexed].filter(
      (path) => !this.knownToGit.has(path) && !isWithinAny(path, uncompared),
    );
    this.diff.changed.sort((a, b) => (a.path < b.path ? -1 : 1));
    return this.diff;
  }

  /** One repository that cannot be read does not cost the diff of the others. */
  private async addInner(folder: string, commit?: string): Promise<void> {
    if (this.visited.has(folder)) return;
    this.visited.add(folder);
    try {
      const repository = await Repository.open(join(this.root, folder), this.signal);
      // Git passes over a `.git` that is no repository, and finds the one above.
      if (repository.prefix === "") await this.addRepository(repository, folder, commit);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      this.diff.uncompared.push({ path: folder, reason: error.message });
    }
  }

  /** Takes out the changes in a submodule that git is set to ignore, and records that there were some. */
  private applyIgnoreSetting(submodule: string, setting: string | undefined, hasMoved: boolean): void {
    if (setting !== "all" && (hasMoved || (setting !== "dirty" && setting !== "untracked"))) return;
    const within = new Set([submodule]);
    const kept = this.diff.changed.filter(
      ({ path, status }) => !isWithinAny(path, within) || (setting === "untracked" && status !== "added"),
    );
    if (kept.length === this.diff.changed.length) return;
    const hidden: UncomparedFile = { path: submodule, reason: `a submodule with changes, set to ignore=${setting}` };
    this.diff.changed = kept;
    this.diff.uncompared.push(hidden);
  }

  /** Git keeps its own spelling of a name where the file system ignores letter case, or the form of accents. */
  private asIndexed(path: string): string {
    if (this.indexed.has(path)) return path;
    this.spellings ??= new Map([...this.indexed].map((each) => [foldPath(each), each]));
    const other = this.spellings.get(foldPath(path));
    return other !== undefined && isSameFile(join(this.root, path), join(this.root, other)) ? other : path;
  }
}

/** Returns a function that gives the `ignore` setting of the submodule at a path. */
async function readIgnoreSettings(repository: Repository): Promise<(path: string) => string | undefined> {
  const declared = await repository.readConfigFile(".gitmodules").catch((error) => {
    if (error instanceof GitError) return new Map<string, string>();
    throw error;
  });
  return (path) => {
    const [pathKey = ""] = [...declared].find(([key, value]) => key.endsWith(".path") && value === path) ?? [];
    const key = pathKey.replace(/path$/, "ignore");
    return repository.config.get(key) ?? declared.get(key) ?? repository.config.get("diff.ignoresubmodules");
  };
}
