/** Which collections of a shared server a data folder uses, and which it drops. */

import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { contentHash } from "../../src/util/hash.ts";
import { temporaryFolder } from "../support/files.ts";
import { clientOf, openStore, openWorkspace, SHOP, startOwnChroma } from "./support.ts";

async function onOwnChroma() {
  const { url } = await startOwnChroma();
  const opened = await openWorkspace(SHOP, { CHROMA_URL: url });
  const names = async () => (await clientOf(url).listCollections({ limit: 200 })).map(({ name }) => name).sort();
  /** Syncs from a data folder, and returns the name of its collection. */
  const syncFrom = async (home: string) => {
    const store = openStore({ ...opened.settings, CODE_MEMORY_HOME: home }, false);
    await store.sync(opened.workspace);
    const status = await store.status(opened.workspace);
    expect(status).toMatchObject({ level: true, problem: undefined });
    return status.collection!;
  };
  return { ...opened, url, names, syncFrom, first: await syncFrom(opened.home) };
}

function copyOf(home: string) {
  const copy = temporaryFolder();
  cpSync(home, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}

test.skipIf(process.platform === "win32")("a host that changes its name keeps its collection", async () => {
  const { home, first, syncFrom, names } = await onOwnChroma();
  const renamed = vi.spyOn(os, "hostname").mockReturnValue("laptop.cafe.example");
  syncBuiltinESMExports();
  onTestFinished(() => {
    renamed.mockRestore();
    syncBuiltinESMExports();
  });
  expect(await syncFrom(home)).toBe(first);
  expect(await names()).toEqual([first]);
});

test("a copy gets its own collection, a renamed folder keeps its own, and a restored one replaces it", async () => {
  const { home, first, syncFrom, names } = await onOwnChroma();
  const ofCopy = await syncFrom(copyOf(home));
  expect(await names()).toEqual([first, ofCopy].sort());

  const renamed = join(temporaryFolder(), "renamed");
  renameSync(home, renamed);
  expect(await syncFrom(renamed)).toBe(first);
  const ofSecondCopy = await syncFrom(copyOf(renamed));
  expect(await names()).toEqual([first, ofCopy, ofSecondCopy].sort());

  const backup = copyOf(renamed);
  rmSync(renamed, { recursive: true });
  cpSync(backup, renamed, { recursive: true });
  const restored = await syncFrom(renamed);
  expect(await names()).toEqual([restored, ofCopy, ofSecondCopy].sort());
});

test("a copy on another machine leaves the original's collection, though its path is the same", async () => {
  const { home, first, syncFrom, names } = await onOwnChroma();
  const copy = copyOf(home);
  editCheckpoint(copy, { owner: { name: first, home: copy, machine: "another" } });
  const second = await syncFrom(copy);
  expect(await names()).toEqual([first, second].sort());
});

test.each(["sync", "forget"])(
  "%s drops the collections that were named after the host, and no others",
  async (step) => {
    const { url, home, first, syncFrom, names, store } = await onOwnChroma();
    const client = clientOf(url);
    await client.deleteCollection({ name: first });
    const installation = JSON.parse(readFileSync(join(home, "installation.json"), "utf8"));
    const legacyName = (host: string) => `code-memory-shop-${contentHash(`${installation} ${host}`).slice(0, 12)}`;
    const create = (name: string, basis: string) =>
      client.createCollection({ name, metadata: { basis }, embeddingFunction: null });
    const others = [
      "code-memory-shop-0123456789ab",
      "code-memory-shop-0123456789abcdef",
      "code-memory-blog-0123456789ab",
    ];
    await create(others[0]!, "their-index model");
    for (const name of others.slice(1)) await create(name, "our-index model");
    await create(legacyName(os.hostname()), "older-index model");
    await create(legacyName("at-home"), "our-index another-model");
    const { id } = await create(legacyName("at-work"), "our-index model");
    editCheckpoint(home, { collectionId: id, owner: undefined, revision: undefined });

    const kept = step === "sync" ? [await syncFrom(home)] : await store.forget("shop").then(() => []);
    expect(await names()).toEqual([...others, ...kept].sort());
  },
);

function editCheckpoint(home: string, changes: object) {
  const path = join(home, "collections", readdirSync(join(home, "collections"))[0]!, "shop.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...changes }));
}
