/** Lists the files of one working tree that differ from a commit, as `git diff HEAD` and `git status` do together. */

import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { tryOrUndefined } from "../util/errors.ts";
import { realPath } from "../util/file-system.ts";
import { compareWithPointers, filtersOf, findUnchanged } from "./content.ts";
import { GitError, type Repository } from "./repository.ts";

export interface FileDiff {
  path: string;
  status: "added" | "modified" | "deleted" | "renamed";
  /** A renamed file's committed path. */
  from?: string;
  /** The committed content, if it was a regular file's. */
  blob?: string;
  /** The filter that stands between the committed content and the disk's, so that their lines cannot be compared. */
  filter?: string;
  /** Why the file is listed, if that is not for its content. */
  detail?: "mode" | "submodule" | "still on disk";
}

export interface UncomparedFile {
  path: string;
  reason: string;
}

/** Its paths start from the top of the working tree, and lie in the folder that was opened. */
export interface WorkingTreeDiff {
  changed: FileDiff[];
  /** The files that may differ from the commit. */
  uncompared: UncomparedFile[];
  /** The files that differ from the commit in git's index, and not on disk. */
  stagedOnly: string[];
  conflicted: string[];
  tracked: Set<string>;
  /** The submodules, each with the commit that the diff's base records for it, if it does. */
  submodules: Map<string, string | undefined>;
  /** The untracked folders that are repositories of their own. */
  nested: string[];
  /** The tracked files that a sparse checkout leaves out. */
  notCheckedOut: string[];
}

/** A line of `--raw` output. `newId` is undefined when git would have to read the file to know it. */
interface RawChange {
  path: string;
  from: string;
  letter: string;
  oldMode: string;
  newMode: string;
  oldId: string;
  newId?: string;
}

interface IndexEntry {
  /** `S` stands for skip-worktree, and lower case for assume-unchanged. */
  tag: string;
  mode: string;
  id: string;
  stage: string;
  path: string;
}

const SUBMODULE_MODE = "160000";
const STATUSES: Record<string, FileDiff["status"]> = { A: "added", D: "deleted", R: "renamed" };

/** Compares the working tree with `tree`. With none, as before the first commit, every file is added. */
export async function diffWorkingTree(repository: Repository, tree: string | undefined): Promise<WorkingTreeDiff> {
  const base = tree ?? (await repository.lines(["hash-object", "-t", "tree", "--stdin"]))[0]!;
  const scope = ["--", repository.prefix || "."];
  // To tell whether a submodule is dirty, git would run `git status` there, with that repository's filters.
  const diffIndex = (...options: string[]): Promise<RawChange[]> =>
    repository
      .fields(["diff-index", "--raw", "-z", "--ignore-submodules=dirty", ...options, base, ...scope])
      .then(parseRaw);
  const [raw, staged, entries, untracked] = await Promise.all([
    // Finding renames needs blobs, which a partial clone may lack.
    diffIndex("-M").catch((error) => (error instanceof GitError ? diffIndex() : Promise.reject(error))),
    diffIndex("--cached"),
    repository.fields(["ls-files", "-z", "--stage", "-v", ...scope]).then((fields) => fields.map(parseEntry)),
    repository.fields(["ls-files", "-z", "--others", "--exclude-standard", ...scope]),
  ]);

  const { changed, uncompared } = await confirmChanges(repository, raw);
  const listed = new Set([...changed.flatMap(({ path, from }) => [path, from]), ...uncompared.map(({ path }) => path)]);
  for (const path of untracked) if (!path.endsWith("/") && !listed.has(path)) changed.push({ path, status: "added" });
  const isLeftOut = ({ tag }: IndexEntry): boolean => repository.isSparse && tag.toUpperCase() === "S";
  const unwatched = entries.filter((entry) => /[a-zS]/.test(entry.tag) && !isLeftOut(entry) && !listed.has(entry.path));
  const conflicted = new Set(entries.filter(({ stage }) => stage !== "0").map(({ path }) => path));

  const submodules: WorkingTreeDiff["submodules"] = new Map();
  for (const { path, mode, id } of entries) if (mode === SUBMODULE_MODE) submodules.set(path, id);
  for (const { path, oldMode, oldId } of raw) {
    if (oldMode === SUBMODULE_MODE || submodules.has(path))
      submodules.set(path, oldMode === SUBMODULE_MODE ? oldId : undefined);
  }
  return {
    changed,
    uncompared: [...uncompared, ...(await findHiddenChanges(repository, unwatched))],
    stagedOnly: staged.map(({ path }) => path).filter((path) => !listed.has(path) && !conflicted.has(path)),
    conflicted: [...conflicted],
    tracked: new Set(entries.map(({ path }) => path)),
    submodules,
    nested: untracked.filter((path) => path.endsWith("/")).map((path) => path.slice(0, -1)),
    notCheckedOut: entries.filter(isLeftOut).map(({ path }) => path),
  };
}

/** Git's plumbing lists every file whose size or times are not as its index has them, and so those merely touched. */
async function confirmChanges(
  repository: Repository,
  raw: RawChange[],
): Promise<Pick<WorkingTreeDiff, "changed" | "uncompared">> {
  const changes = raw.flatMap((change): RawChange[] => {
    if (change.letter !== "R" || !isOnDisk(repository, change.from)) return [change];
    return [
      { ...change, letter: "D", path: change.from },
      { ...change, letter: "A", oldMode: "000000" },
    ];
  });
  const unread = changes
    .filter(({ letter, newId, newMode }) => letter === "M" && newId === undefined && newMode !== SUBMODULE_MODE)
    .map(({ path, oldId }) => ({ path, id: oldId }));
  const committedPaths = changes.filter(({ oldMode }) => isRegular(oldMode)).map(({ from }) => from);
  const [unchanged, filters] = await Promise.all([
    findUnchanged(repository, unread),
    filtersOf(repository, committedPaths),
  ]);
  const filtered = unread.filter(({ path }) => filters.has(path) && !unchanged.has(path));
  const byPointer = await compareWithPointers(repository, filtered);

  const [changed, uncompared]: [FileDiff[], UncomparedFile[]] = [[], []];
  for (const { path, from, letter, oldMode, newMode, oldId, newId } of changes) {
    const status = STATUSES[letter] ?? "modified";
    const filter = filters.get(from);
    const change: FileDiff = { path, status, filter, blob: isRegular(oldMode) ? oldId : undefined };
    if (letter === "R") change.from = from;
    if (oldMode === SUBMODULE_MODE || newMode === SUBMODULE_MODE) {
      changed.push({ ...change, detail: "submodule" });
    } else if (letter === "D" && isOnDisk(repository, path)) {
      changed.push({ ...change, detail: "still on disk" });
    } else if (letter === "M" && (newId === oldId || unchanged.has(path) || byPointer.get(path))) {
      if (oldMode !== newMode) changed.push({ path, status, detail: "mode" });
    } else if (letter === "M" && newId === undefined && filter !== undefined && !byPointer.has(path)) {
      uncompared.push({ path, reason: `git's filter ${filter} is not run` });
    } else {
      changed.push(change);
    }
  }
  return { changed, uncompared };
}

/** Finds the files that differ on disk although git has been told not to look. */
async function findHiddenChanges(repository: Repository, entries: IndexEntry[]): Promise<UncomparedFile[]> {
  const files = entries.filter(
    ({ tag, mode, path }) =>
      mode !== SUBMODULE_MODE && (tag.toUpperCase() !== "S" || existsSync(join(repository.top, path))),
  );
  const unchanged = await findUnchanged(repository, files);
  return files
    .filter(({ path }) => !unchanged.has(path))
    .map(({ tag, path }) => ({ path, reason: `marked ${tag === "S" ? "skip-worktree" : "assume-unchanged"}` }));
}

/** Tells whether a file has exactly this path, and is not reached through a link or by another spelling. */
function isOnDisk({ top }: Repository, path: string): boolean {
  const absolute = join(top, path);
  const isLink = tryOrUndefined(() => lstatSync(absolute).isSymbolicLink());
  return isLink || tryOrUndefined(() => lstatSync(absolute).isFile() && realPath(absolute) === absolute) === true;
}

function isRegular(mode: string): boolean {
  return mode.startsWith("100");
}

function parseRaw(fields: string[]): RawChange[] {
  const changes: RawChange[] = [];
  for (let at = 0; at < fields.length; ) {
    const [oldMode = "", newMode = "", oldId = "", newId = "", status = ""] = fields[at++]!.slice(1).split(" ");
    const letter = status[0]!;
    const from = fields[at++]!;
    const path = letter === "R" ? fields[at++]! : from;
    changes.push({ path, from, letter, oldMode, newMode, oldId, newId: /^0+$/.test(newId) ? undefined : newId });
  }
  return changes;
}

function parseEntry(field: string): IndexEntry {
  const tab = field.indexOf("\t");
  const [tag = "", mode = "", id = "", stage = ""] = field.slice(0, tab).split(" ");
  return { tag, mode, id, stage, path: field.slice(tab + 1) };
}
