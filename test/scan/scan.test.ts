import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { entitiesNamed, stableId } from "../../src/index/entity-table.ts";
import { skippedFiles } from "../../src/index/file-table.ts";
import { tryLock } from "../../src/store/lock.ts";
import { contentsOf, indexes, SHOP } from "../promises/support.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";

function workspace() {
  const root = temporaryFolder(SHOP);
  const { open, scanned } = indexes();
  const index = open(root, temporaryFolder());
  const scan = async (files: Files = {}) => {
    writeFiles(root, files);
    await index.scanner.scanAll(false, Number.POSITIVE_INFINITY, {});
    return index.scanner.takeChanges();
  };
  return { root, index, scan, clean: () => scanned(root) };
}

it("indexes only what has changed in content, and leaves nothing of what has gone", async () => {
  const { root, index, scan, clean } = workspace();
  expect(await scan()).toEqual({ added: 2, updated: 0, removed: 0 });
  expect(await scan(SHOP)).toEqual({ added: 0, updated: 0, removed: 0 });
  expect(await scan({ "cart.py": "total = 0" })).toEqual({ added: 0, updated: 1, removed: 0 });
  renameSync(join(root, "cart.py"), join(root, "basket.py"));
  expect(await scan()).toEqual({ added: 1, updated: 0, removed: 1 });
  expect(await scan({ ".memignore": "src", "basket.py": Buffer.alloc(9) })).toEqual({
    added: 1,
    updated: 0,
    removed: 2,
  });
  expect(index.read(({ database }) => skippedFiles(database))).toEqual([
    { path: "basket.py", reason: "binary or media" },
    { path: "src/", reason: "ignored by .memignore" },
  ]);
  expect(contentsOf(index)).toEqual(await clean());
  await index.close();
});

it("keeps an entity's id, and few segments, through many saves", async () => {
  const { index, scan, clean } = workspace();
  const id = () => index.read(({ database }) => stableId(database, entitiesNamed(database, "add_item")[0]!));
  await scan();
  const first = id();
  for (let save = 1; save <= 30; save++) {
    await scan({ "cart.py": "\n".repeat(save) + SHOP["cart.py"], [`new${save}.py`]: `n = ${save}` });
  }
  expect(id()).toBe(first);
  expect(index.read(({ snapshot }) => snapshot.segments.length)).toBeLessThan(10);
  expect(contentsOf(index)).toEqual(await clean());
  await index.close();
});

it("keeps the index of a workspace whose drive is unplugged", async () => {
  const { root, index, scan } = workspace();
  await scan();
  rmSync(root, { recursive: true });
  await expect(scan()).rejects.toThrow(/Cannot read the workspace/);
  expect(index.caveat()).toMatch(/last scan failed: Cannot read the workspace/);
  expect(await scan(SHOP)).toEqual({ added: 0, updated: 0, removed: 0 });
  await index.close();
});

it("runs a scan that is asked for just after the waiting one was cancelled", async () => {
  const { root, index, scan } = workspace();
  await scan();
  const held = tryLock(join(index.file.folder, "scan.lock"))!;
  const controller = new AbortController();
  const cancellable = (force: boolean) =>
    index.scanner.scanAll(force, Number.POSITIVE_INFINITY, { signal: controller.signal });
  const running = cancellable(false);
  await setImmediate();
  const waiting = cancellable(true);
  controller.abort();
  await expect(Promise.all([running, waiting])).rejects.toThrow(/aborted/);

  writeFiles(root, { "new.py": "n = 1" });
  const changes = scan();
  held.release();
  // The cancelled scan's `force` would have updated the two unchanged files.
  expect(await changes).toEqual({ added: 1, updated: 0, removed: 0 });
  await index.close();
});
