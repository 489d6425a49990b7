/** Finds the checkout that a truth file is about, and makes sure that it holds the judged revision. */

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { clone } from "../repositories.ts";
import type { Judged } from "./truth.ts";

/** Returns the checkout for the truth file `name`, and clones it if need be. `NAME-tests` shares that of `NAME`. */
export function checkoutOf(checkouts: string, name: string, { repo, revision }: Judged): string {
  const root = resolve(checkouts, name.replace(/-tests$/, ""));
  if (!existsSync(root)) clone({ url: `https://github.com/${repo}.git`, revision }, root);
  const isCheckout = existsSync(join(root, ".git"));
  if (!isCheckout || git(root, "rev-parse", "HEAD").trim() !== revision || git(root, "status", "--porcelain") !== "") {
    throw new Error(`${root} is not a clean checkout of ${repo} at ${revision}. Move it away to have that cloned.`);
  }
  return root;
}

export function git(root: string, ...args: string[]): string {
  return execFileSync("git", args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 });
}
