/**
 * Runs git's read-only plumbing. A project's configuration can name programs, so its hooks, filters and monitor are
 * switched off for every command. Nothing is fetched, and nothing is written into the repository.
 */

import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packagePath } from "../process/package.ts";
import { errorCode, UserError } from "../util/errors.ts";
import { realPath, tryDeletePath } from "../util/file-system.ts";
import { oneLine } from "../util/format.ts";

/** Reports that git is missing, refused or failed. The message is the cause alone, for the caller to put in context. */
export class GitError extends UserError {}

interface RunOptions {
  input?: string;
  signal?: AbortSignal;
  env?: Record<string, string>;
}

const GIT_TIMEOUT_MS = 30_000;
const MAX_OUTPUT_BYTES = 2 ** 29;
/** Before version 2.36, git takes a monitor of `false` for a program's name. */
const SAFE_OPTIONS = ["--no-pager", "--literal-pathspecs", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"];
const FILTER_KEY = /^filter\..*\.(?:clean|smudge|process|required)$/s;

export class Repository {
  private constructor(
    /** The top of the working tree. Commands run there, so paths start from it. */
    readonly top: string,
    /** The path from the top to the folder that was opened. It is empty or ends in a slash. */
    readonly prefix: string,
    readonly config: ReadonlyMap<string, string>,
    private readonly objectFolder: string,
    private readonly signal?: AbortSignal,
  ) {}

  /** Opens the repository whose working tree holds `folder`. */
  static async open(folder: string, signal?: AbortSignal): Promise<Repository> {
    const query = ["rev-parse", "--is-inside-work-tree", "--show-cdup", "--show-prefix", "--git-path", "objects"];
    const [isInside, up, prefix, objects] = (await runGit(folder, query, { signal })).toString().split("\n");
    if (isInside !== "true") throw new GitError("it is outside the repository's working tree");
    const real = realPath(folder);
    const top = resolve(real, up!);
    const config = parseConfig(await runGit(top, ["config", "-z", "--list"], { signal }));
    return new Repository(top, prefix!, config, resolve(real, objects!), signal);
  }

  get isSparse(): boolean {
    return !/^(?:false|no|off|0|)$/i.test(this.config.get("core.sparsecheckout") ?? "");
  }

  /** Returns a command's output. The command must be one that only reads, and that starts no diff program. */
  async run(command: string[], input?: string): Promise<Buffer> {
    const args = [...this.filterOverrides(), ...command];
    if (!this.isSparse) return runGit(this.top, args, { input, signal: this.signal });
    // Git stores trees when it merely expands a sparse index, so it gets another place for them.
    const scratch = mkdtempSync(join(tmpdir(), "code-memory-git-"));
    const env = { GIT_OBJECT_DIRECTORY: scratch, GIT_ALTERNATE_OBJECT_DIRECTORIES: quotePath(this.objectFolder) };
    return runGit(this.top, args, { input, signal: this.signal, env }).finally(() => tryDeletePath(scratch));
  }

  /** Returns the fields that a command prints when it is given `-z`. */
  async fields(command: string[], input?: string): Promise<string[]> {
    return (await this.run(command, input)).toString().split("\0").slice(0, -1);
  }

  async lines(command: string[], inputLines: string[] = []): Promise<string[]> {
    const output = await this.run(command, inputLines.map((line) => `${line}\n`).join(""));
    return output.toString().split("\n").slice(0, -1);
  }

  /** Returns the id of a revision's tree, or undefined when there is none, as for `HEAD` before the first commit. */
  async treeOf(revision: string): Promise<string | undefined> {
    const [line] = await this.lines(["cat-file", "--batch-check"], [`${revision}^{tree}`]);
    return /^(\w+) tree /.exec(line!)?.[1];
  }

  /** Returns the settings that a file in git's configuration format holds, such as `.gitmodules`. */
  async readConfigFile(path: string): Promise<Map<string, string>> {
    return parseConfig(await this.run(["config", "-z", "--list", "--file", path]));
  }

  private filterOverrides(): string[] {
    return [...this.config.keys()]
      .filter((key) => FILTER_KEY.test(key))
      .flatMap((key) => {
        if (/[=\ufffd]/.test(key)) throw new GitError(`the setting ${oneLine(key, 80)} cannot be switched off`);
        return ["-c", `${key}=`];
      });
  }
}

/** Quotes a path as git reads it from a line of input or from a list of folders. */
export function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** The last value of a key wins, and a key with no value is true. */
function parseConfig(output: Buffer): Map<string, string> {
  const entries = output.toString().split("\0").slice(0, -1);
  return new Map(
    entries.map((entry) => {
      const end = entry.indexOf("\n");
      return end < 0 ? [entry, "true"] : [entry.slice(0, end), entry.slice(end + 1)];
    }),
  );
}

function runGit(folder: string, command: string[], { input, signal, env }: RunOptions): Promise<Buffer> {
  // An editor's GIT_DIR would lead to another repository, and GIT_CONFIG would hide the filters from `git config`.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG_)/i.test(name));
  const options = {
    // Windows looks for a program in the working folder first, so that is never the project.
    cwd: packagePath(),
    env: {
      ...Object.fromEntries(inherited),
      ...env,
      GIT_NO_LAZY_FETCH: "1",
      GIT_ALLOW_PROTOCOL: "none",
      GIT_OPTIONAL_LOCKS: "0",
    },
    signal,
    timeout: GIT_TIMEOUT_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  };
  const args = ["-C", folder, ...SAFE_OPTIONS, ...command];
  return new Promise((resolve, reject) => {
    const child = execFile("git", args, { ...options, encoding: "buffer" }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (signal?.aborted) return reject(error);
      if (errorCode(error) === "ENOENT") return reject(new GitError("git is not installed"));
      const cause = error.killed && !error.code ? `git took over ${GIT_TIMEOUT_MS / 1000} s` : stderr.toString();
      reject(new GitError(oneLine(cause || error.message, 300)));
    });
    // A git that has failed reads no input, and its exit says why.
    child.stdin?.on("error", () => {}).end(input);
  });
}
