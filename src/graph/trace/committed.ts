/**
 * Reads the last commit through git's object store alone. `git diff` and `git status` would run the filters and
 * monitors that a project's own configuration names; `ls-tree` and `cat-file` run nothing, once fetching is forbidden.
 */

import { execFile } from "node:child_process";
import { packagePath } from "../../process/package.ts";
import { errorCode, UserError } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";
import { findCheckoutRoot } from "../../workspace/git.ts";

export interface CommitTree {
  /** Each file's blob id, by its path from the workspace's root. */
  blobs: Map<string, string>;
  submodules: Set<string>;
}

const GIT_TIMEOUT_MS = 30_000;
const REMEDY = "Name a symbol or a file instead.";

/** Returns the tree of `HEAD`, which is empty in a repository that has no commit yet. */
export async function readHeadTree(root: string, signal?: AbortSignal): Promise<CommitTree> {
  if (!findCheckoutRoot(root)) throw new UserError(`${root} is not in a git repository, so it has no diff. ${REMEDY}`);
  const tree: CommitTree = { blobs: new Map(), submodules: new Set() };
  const head = await runGit(root, ["cat-file", "--batch-check"], "HEAD\n", signal);
  if (head.toString().startsWith("HEAD missing")) return tree;
  for (const entry of (await runGit(root, ["ls-tree", "-r", "-z", "HEAD"], "", signal)).toString().split("\0")) {
    const [, type, id, path] = /^\d+ (\w+) (\w+)\t(.+)$/s.exec(entry) ?? [];
    if (type === "blob") tree.blobs.set(path!, id!);
    if (type === "commit") tree.submodules.add(path!);
  }
  return tree;
}

/** Returns the blobs in the order of `ids`, with undefined for any that a partial clone lacks. */
export async function readBlobs(root: string, ids: string[], signal?: AbortSignal): Promise<(Buffer | undefined)[]> {
  if (ids.length === 0) return [];
  const output = await runGit(root, ["cat-file", "--batch"], `${ids.join("\n")}\n`, signal);
  let offset = 0;
  return ids.map(() => {
    const start = output.indexOf("\n", offset) + 1;
    const size = Number(output.toString("latin1", offset, start).split(" ")[2]);
    offset = Number.isNaN(size) ? start : start + size + 1;
    return Number.isNaN(size) ? undefined : output.subarray(start, start + size);
  });
}

function runGit(root: string, command: string[], input: string, signal?: AbortSignal): Promise<Buffer> {
  // An editor's GIT_DIR would lead to another repository.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG)/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_NO_LAZY_FETCH: "1",
    GIT_ALLOW_PROTOCOL: "none",
    GIT_OPTIONAL_LOCKS: "0",
  };
  // Windows looks for a program in the working folder first, so that is never the project.
  const options = { cwd: packagePath(), env, signal, timeout: GIT_TIMEOUT_MS, maxBuffer: 2 ** 29, windowsHide: true };
  const args = ["--no-pager", "-C", root, "-c", "core.fsmonitor=false", ...command];
  return new Promise((resolve, reject) => {
    const child = execFile("git", args, { ...options, encoding: "buffer" }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause =
        errorCode(error) === "ENOENT" ? "git is not installed" : oneLine(stderr.toString() || error.message, 300);
      reject(signal?.aborted ? error : new UserError(`Cannot read the last commit: ${cause}. ${REMEDY}`));
    });
    // A git that has failed reads no input, and its exit says why.
    child.stdin?.on("error", () => {}).end(input);
  });
}
