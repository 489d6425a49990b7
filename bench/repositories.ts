/** Loads the benchmark's repositories from a label folder's list. */

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";

export interface Repository {
  name: string;
  language: string;
  checkout: string;
  /** The folder that the labels are about, from the checkout's root. */
  folder: string;
}

interface RepositoryEntry {
  name: string;
  language: string;
  url: string;
  revision: string;
  benchmark_root?: string | null;
}

/** Returns the repositories, or those named in `only`, and clones any that `checkouts` lacks. */
export function loadRepositories(labels: string, checkouts: string, only?: string[]): Repository[] {
  return readJson<RepositoryEntry[]>(join(labels, "repos.json"))
    .filter(({ name }) => only?.includes(name) ?? true)
    .map((entry) => {
      const checkout = resolve(checkouts, entry.name);
      if (!existsSync(checkout)) clone(entry, checkout);
      return { name: entry.name, language: entry.language, checkout, folder: entry.benchmark_root ?? "" };
    });
}

export function readJson<Value>(path: string): Value {
  return JSON.parse(readFileSync(path, "utf8")) as Value;
}

/** Clones into a temporary folder, so that an interrupted clone is not mistaken for a checkout. */
export function clone({ url, revision }: Pick<RepositoryEntry, "url" | "revision">, checkout: string): void {
  const temporary = `${checkout}.cloning`;
  rmSync(temporary, { recursive: true, force: true });
  mkdirSync(temporary, { recursive: true });
  const steps = [["init"], ["fetch", "--depth=1", "--", url, revision], ["checkout", "FETCH_HEAD"]];
  for (const [verb, ...rest] of steps)
    execFileSync("git", [verb!, "--quiet", ...rest], { cwd: temporary, stdio: "inherit" });
  renameSync(temporary, checkout);
}
