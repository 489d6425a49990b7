/** Reads files' stored content from a repository's objects. */

import { GitError, type Repository } from "./repository.ts";

/** Returns the blobs by id, without those that are larger than `maxBytes` or that a partial clone lacks. */
export async function readBlobs(repository: Repository, ids: string[], maxBytes: number): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  if (ids.length === 0) return blobs;
  const wanted = (await describeObjects(repository, [...new Set(ids)]))
    .map((line) => line.split(" "))
    .filter(([, type, size]) => type === "blob" && Number(size) <= maxBytes);
  const output = await repository.run(["cat-file", "--batch"], wanted.map(([id]) => `${id}\n`).join(""));
  let offset = 0;
  for (const [id, , size] of wanted) {
    const start = output.indexOf("\n", offset) + 1;
    offset = start + Number(size) + 1;
    // A copy, since a view would take the whole output along to another process, or into a cache.
    blobs.set(id!, Buffer.from(output.subarray(start, offset - 1)));
  }
  return blobs;
}

/** Some versions of git fail on an object that they may not fetch, where others call it missing. */
async function describeObjects(repository: Repository, ids: string[]): Promise<string[]> {
  const describe = (some: string[]): Promise<string[]> => repository.lines(["cat-file", "--batch-check"], some);
  try {
    return await describe(ids);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const listPresent = ["rev-list", "--objects", "--ignore-missing", "--missing=allow-any", "--stdin"];
    return describe((await repository.lines(listPresent, ids)).map((line) => line.trim()));
  }
}
