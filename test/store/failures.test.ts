import { join } from "node:path";
import { expect, it } from "vitest";
import { explainFailure } from "../../src/store/failures.ts";
import { openMemory } from "../../src/store/memory.ts";
import { withDatabase } from "../../src/store/sqlite.ts";
import { temporaryFolder } from "../support/files.ts";

const fill = "CREATE TABLE filler AS SELECT zeroblob(100000)";
const failWith = (code: string, path: string) => {
  throw Object.assign(new Error(`${code}: ${path}`), { code, path });
};

it.each<[string, (home: string) => unknown, RegExp]>([
  [
    "a full disk",
    (home) => withDatabase(join(home, "a.db"), (database) => database.exec(`PRAGMA max_page_count = 2; ${fill}`)),
    /is full\. Free some space/,
  ],
  ["a full disk, met by Node", (home) => failWith("ENOSPC", home), /is full/],
  [
    "a read-only database",
    (home) => withDatabase(join(home, "a.db"), (database) => database.exec(`PRAGMA query_only = ON; ${fill}`)),
    /cannot be written to.*CODE_MEMORY_HOME/,
  ],
  ["a read-only data folder", (home) => failWith("EROFS", join(home, "memory.db")), /cannot be written to/],
  ["a file in the data folder's place", (home) => openMemory(join(home, "empty.db")), /cannot be written to/],
  ["a refusal elsewhere", (home) => failWith("EACCES", `${home}-other`), /^EACCES: /],
  [
    "a damaged index",
    (home) => withDatabase(join(home, "junk.db"), (database) => database.exec(fill)),
    /rebuilds by itself/,
  ],
  ["anything else", () => JSON.parse("{"), /JSON/],
])("explains %s", (_, fail, expected) => {
  const junk = "junk".repeat(300);
  const home = temporaryFolder({ "empty.db": "", "junk.db": junk });
  expect.assertions(1);
  try {
    fail(home);
  } catch (error) {
    expect(explainFailure(error, home)).toMatch(expected);
  }
});
