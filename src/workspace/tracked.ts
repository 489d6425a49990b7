/** Tells which ignored files git tracks all the same. Git is asked only if its index has changed, or about a new path. */

import { statSync } from "node:fs";
import { join } from "node:path";
import { GitError, Repository } from "../git/repository.ts";
import { getOrCreate } from "../util/collections.ts";
import { tryOrUndefined } from "../util/errors.ts";
import { foldersUpFrom, foldPath } from "../util/paths.ts";
import { findCheckoutRoot, gitFolderOf } from "./git.ts";

/** Holds what git said about one checkout. All paths start from the workspace's root. */
export interface TrackedRecord {
  /** The checkout's folder, or the empty path if it is the root or lies above. */
  folder: string;
  /** A value that changes with git's index. */
  stamp: string;
  /** Each ignored file or folder that was asked about, with the tracked files at or below it. */
  answers: [ignored: string, tracked: string[]][];
  /** The reason why git could not be asked. */
  problem?: string;
}

interface Checkout extends Omit<TrackedRecord, "answers"> {
  answers: Map<string, string[]>;
  /** The tracked files with their folded paths, in the order of those. */
  listing?: Promise<[folded: string, path: string][]>;
}

/** These only keep an empty folder in git, so they are no reason to walk it. */
const PLACEHOLDER = /\/\.(?:git)?keep$/;

/** Serves one scan. */
export class TrackedFiles {
  /** The ignored paths whose answers no longer hold, and which the scan must therefore visit. */
  readonly outdated: string[] = [];
  private readonly checkouts = new Map<string, Checkout>();

  constructor(
    private readonly root: string,
    earlier: TrackedRecord[] = [],
    private readonly signal?: AbortSignal,
  ) {
    for (const record of earlier) {
      if (isCurrent(root, record)) this.checkouts.set(record.folder, { ...record, answers: new Map(record.answers) });
      else for (const [path] of record.answers) this.outdated.push(path);
    }
  }

  /** Returns a test for whether a path at or below `ignored` is a tracked file, or a folder that holds one. */
  async within(folder: string, ignored: string, ignoreCase: boolean): Promise<(path: string) => boolean> {
    const checkout = getOrCreate(this.checkouts, folder, () => ({
      folder,
      stamp: indexStamp(this.root, folder),
      answers: new Map<string, string[]>(),
    }));
    if (!checkout.answers.has(ignored)) checkout.answers.set(ignored, await this.ask(checkout, ignored));
    const keyOf = (path: string): string => (ignoreCase ? foldPath(path) : path.normalize("NFC"));
    const keys = new Set(checkout.answers.get(ignored)!.flatMap((path) => foldersUpFrom(keyOf(path))));
    return (path) => keys.has(keyOf(path));
  }

  /** Returns what a later scan can start from. */
  records(): TrackedRecord[] {
    return [...this.checkouts.values()].map(({ listing, answers, ...rest }) => ({ ...rest, answers: [...answers] }));
  }

  private async ask(checkout: Checkout, ignored: string): Promise<string[]> {
    checkout.listing ??= this.list(checkout);
    const listing = await checkout.listing;
    const folded = foldPath(ignored);
    const between = (from: string, to: string): string[] =>
      listing.slice(firstFrom(listing, from), firstFrom(listing, to)).map(([, path]) => path);
    // "0" is the character after "/".
    const below = between(`${folded}/`, `${folded}0`).filter((path) => !PLACEHOLDER.test(path));
    return [...between(folded, `${folded}\0`), ...below];
  }

  private async list(checkout: Checkout): Promise<[string, string][]> {
    const { folder, stamp } = checkout;
    if (stamp === "") return [];
    try {
      const repository = await Repository.open(join(this.root, folder), this.signal);
      const { prefix } = repository;
      const paths = await repository.fields(["ls-files", "-z", "--cached", "--", prefix || "."]);
      checkout.problem = undefined;
      return paths
        .map((path) => (folder && `${folder}/`) + path.slice(prefix.length))
        .map((path): [string, string] => [foldPath(path), path])
        .sort(([a], [b]) => (a < b ? -1 : 1));
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      checkout.problem = error.message;
      return [];
    }
  }
}

/** Tells whether git's index is as it was when the record was made. */
export function isCurrent(root: string, { folder, stamp }: TrackedRecord): boolean {
  return indexStamp(root, folder) === stamp;
}

/** Git replaces its index whole, so each version is a new file. Without an index, the stamp is empty. */
function indexStamp(root: string, folder: string): string {
  const top = findCheckoutRoot(join(root, folder));
  const stats = top && tryOrUndefined(() => statSync(join(gitFolderOf(top), "index"), { bigint: true }));
  return stats ? `${stats.size}:${stats.ctimeNs}:${stats.ino}` : "";
}

function firstFrom(listing: [string, string][], key: string): number {
  let [low, high] = [0, listing.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (listing[middle]![0] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}
