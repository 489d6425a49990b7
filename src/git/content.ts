/** Compares files on disk with blobs as git would, but without running the filters that their attributes name. */

import { createHash } from "node:crypto";
import { accessSync, constants, createReadStream, lstatSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { tryOrUndefined } from "../util/errors.ts";
import { readBlobs } from "./blobs.ts";
import { quotePath, type Repository } from "./repository.ts";

interface StoredFile {
  path: string;
  id: string;
}

const MAX_POINTER_BYTES = 1024;
const LFS_POINTER = /^version \S+\noid sha256:(\w{64})\nsize (\d+)\n$/;

/** Returns the paths whose content on disk is their blob's, once git has converted line ends, `$Id$` and encodings. */
export async function findUnchanged(repository: Repository, files: StoredFile[]): Promise<Set<string>> {
  const unchanged = new Set<string>();
  let left: StoredFile[] = [];
  for (const file of files) {
    const absolute = join(repository.top, file.path);
    tryOrUndefined(() => {
      const stats = lstatSync(absolute);
      if (stats.isSymbolicLink() && isBlobOf(file.id, readlinkSync(absolute, "buffer"))) unchanged.add(file.path);
      if (!stats.isFile()) return;
      // One file that cannot be read would end the command for all.
      accessSync(absolute, constants.R_OK);
      left.push(file);
    });
  }
  // A file that was committed with CRLF is not converted, which `hash-object` cannot know.
  for (const options of [[], ["--no-filters"]]) {
    if (left.length === 0) break;
    const paths = left.map(({ path }) => quotePath(path));
    const ids = await repository.lines(["hash-object", ...options, "--stdin-paths"], paths);
    for (const [at, { path, id }] of left.entries()) if (ids[at] === id) unchanged.add(path);
    left = left.filter(({ path }) => !unchanged.has(path));
  }
  return unchanged;
}

/** Returns the name of the filter that git would pass each path through, for the paths that have one. */
export async function filtersOf(repository: Repository, paths: string[]): Promise<Map<string, string>> {
  const filters = new Map<string, string>();
  if (paths.length === 0) return filters;
  const fields = await repository.fields(["check-attr", "-z", "--stdin", "filter"], `${paths.join("\0")}\0`);
  for (let at = 0; at < fields.length; at += 3) {
    const name = fields[at + 2]!;
    if (repository.config.get(`filter.${name}.clean`) || repository.config.get(`filter.${name}.process`))
      filters.set(fields[at]!, name);
  }
  return filters;
}

/** Tells whether each file is unchanged, for those whose blob is a Git LFS pointer. It holds the content's hash. */
export async function compareWithPointers(repository: Repository, files: StoredFile[]): Promise<Map<string, boolean>> {
  const ids = files.map(({ id }) => id);
  const blobs = await readBlobs(repository, ids, MAX_POINTER_BYTES);
  const verdicts = new Map<string, boolean>();
  for (const { path, id } of files) {
    const [, expected, size] = LFS_POINTER.exec(blobs.get(id)?.toString() ?? "") ?? [];
    if (expected === undefined) continue;
    const absolute = join(repository.top, path);
    const stats = tryOrUndefined(() => lstatSync(absolute));
    const isSameSize = stats?.isFile() === true && stats.size === Number(size);
    verdicts.set(path, isSameSize && (await sha256Of(absolute)) === expected);
  }
  return verdicts;
}

function sha256Of(path: string): Promise<string | undefined> {
  const hash = createHash("sha256");
  return pipeline(createReadStream(path), hash).then(
    () => hash.digest("hex"),
    () => undefined,
  );
}

function isBlobOf(id: string, content: Buffer): boolean {
  const hash = createHash(id.length === 40 ? "sha1" : "sha256");
  return hash.update(`blob ${content.length}\0`).update(content).digest("hex") === id;
}
