/** The managed Chroma's files, damaged while it is stopped and while it runs. */

import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { filesBelow } from "../promises/support.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { eventually, LIBRARY, openWorkspace, SHOP } from "./support.ts";

const PROJECT = { ...SHOP, ...LIBRARY };

let filledHome: Files | undefined;

/** A data folder whose collection is in sync. Filling takes seconds, so each test gets a copy of the first. */
async function filledAndStopped() {
  if (filledHome === undefined) {
    const { home, store, workspace, index } = await openWithHome({});
    await store.sync(workspace);
    await store.close();
    await index.close();
    filledHome = Object.fromEntries(filesBelow(home).map((path) => [relative(home, path), readFileSync(path)]));
  }
  return openWithHome(filledHome);
}

function openWithHome(files: Files) {
  const home = temporaryFolder(files);
  return openWorkspace(PROJECT, { CODE_MEMORY_HOME: home }, join(home, "index"));
}

test("a sound collection outlasts a restart without being filled again", async () => {
  const { store, workspace } = await filledAndStopped();
  const reports: unknown[] = [];
  await store.sync(workspace, (progress) => reports.push(progress));
  expect(reports).toEqual([]);
  expect(await store.status(workspace)).toMatchObject({ level: true, records: 1103 });
});

function dataFile(home: string, name: string) {
  const data = join(home, "chroma", "data");
  return join(data, readdirSync(data, { recursive: true, encoding: "utf8" }).find((path) => path.endsWith(name))!);
}

const overwrite = (path: string) => writeFileSync(path, Buffer.alloc(statSync(path).size, 0xab));

test.each([
  ["chroma.sqlite3", "overwritten", overwrite],
  ["chroma.sqlite3", "cut short", (path: string) => truncateSync(path, statSync(path).size / 2)],
  ["link_lists.bin", "torn", overwrite],
  ["link_lists.bin", "grown to a gigabyte", (path: string) => truncateSync(path, 2 ** 30)],
  ["data_level0.bin", "overwritten", overwrite],
  ["data_level0.bin", "cut short", (path: string) => truncateSync(path, 1000)],
  ["index_metadata.pickle", "overwritten", overwrite],
  ["header.bin", "deleted", (path: string) => rmSync(path)],
])("the collection is rebuilt after %s was %s", async (name, _, damage) => {
  const { home, store, workspace, askUntilChroma } = await filledAndStopped();
  damage(dataFile(home, name));

  await askUntilChroma("check the password", "auth.py:1");
  await eventually(async () => expect(await store.status(workspace)).toMatchObject({ level: true, records: 1103 }));
  expect(statSync(dataFile(home, name)).size).toBeLessThan(2 ** 25);
});

test("a file that runs away while Chroma runs is removed at the next edit", async () => {
  const { home, root, index, askUntilChroma } = await filledAndStopped();
  await askUntilChroma("check the password", "auth.py:1");
  truncateSync(dataFile(home, "link_lists.bin"), 2 ** 30);
  writeFiles(root, { "new.py": "def added():\n    pass\n" });
  await index.catchUp();
  await askUntilChroma("check the password", "auth.py:1");
  expect(statSync(dataFile(home, "link_lists.bin")).size).toBeLessThan(2 ** 25);
});
