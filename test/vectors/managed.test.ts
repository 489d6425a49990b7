import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkVectorStore } from "../../src/setup/checks/vector-store.ts";
import { installedAddons } from "../../src/vectors/chroma/addons.ts";
import { writeFiles } from "../support/files.ts";
import { clientOf, eventually, isAlive, LIBRARY, openStore, openWorkspace, SHOP, serverRecord } from "./support.ts";

async function synced() {
  const opened = await openWorkspace(SHOP);
  await opened.store.sync(opened.workspace);
  expect(await opened.status()).toMatchObject({ store: "chroma", level: true });
  return opened;
}

function loads(path: string) {
  try {
    return Boolean(createRequire(import.meta.url)(path));
  } catch {
    return false;
  }
}

test("Chroma starts from the newest addon that loads, on loopback, and stops with its store", async () => {
  const { home, store, status, settings } = await synced();
  const { pid, port, addonVersion } = serverRecord(home);
  expect(addonVersion).toBe(installedAddons().find(({ path }) => loads(path))!.version);
  expect(await status()).toMatchObject({ server: "managed", url: `http://127.0.0.1:${port}`, records: 3 });
  await store.close();
  expect(isAlive(pid)).toBe(false);
  expect(await checkVectorStore(settings)).toMatchObject({ outcome: "ok" });
  expect(isAlive(serverRecord(home).pid)).toBe(false);
});

test("a collection holds each entity's place and no source text", async () => {
  const { collection } = await synced();
  const records = await (await collection()).get({ include: ["documents", "metadatas", "uris"] });
  expect(records.metadatas).toContainEqual({
    entity_id: expect.any(String),
    name: "login",
    kind: "function",
    language: "python",
    path: "auth.py",
    start_line: 1,
    end_line: 3,
  });
  expect(records.documents).toEqual([null, null, null]);
  expect(JSON.stringify(records)).not.toMatch(/password|prices|smtp/i);
});

test("a one-off command starts Chroma only to write, and VECTOR_STORE=sqlite never does", async () => {
  const { settings, workspace, home, ask, root, index } = await openWorkspace(SHOP);
  await openStore({ ...settings, VECTOR_STORE: "sqlite" }).sync(workspace);
  const first = openStore(settings, false);
  expect(await ask("password", 1, first)).toEqual({ by: "exact", places: ["auth.py:1"] });
  expect(await first.status(workspace)).toMatchObject({ level: false });
  expect(existsSync(join(home, "chroma"))).toBe(false);
  await first.sync(workspace);
  await first.close();

  const stopped = serverRecord(home);
  const second = openStore(settings, false);
  await second.sync(workspace);
  expect(serverRecord(home)).toEqual(stopped);
  expect(await second.status(workspace)).toMatchObject({ level: true });

  writeFiles(root, { "new.py": "def added():\n    pass\n" });
  await index.catchUp();
  await second.sync(workspace);
  expect(await second.status(workspace)).toMatchObject({ level: true, records: 4 });
});

test("an interrupted fill resumes, and an edit sends only its own records", async () => {
  const { settings, workspace, store, status, root, index } = await openWorkspace({ ...SHOP, ...LIBRARY });
  await store.sync({ ...workspace, workspaceId: "another" });
  const interrupted = openStore(settings);
  await interrupted.sync(workspace, ({ done }) => done > 500 && void interrupted.close());
  expect(await status()).toMatchObject({ store: "exact", level: false });

  const reports: number[] = [];
  await store.sync(workspace, ({ done }) => reports.push(done));
  expect(reports[0]).toBeGreaterThan(400);
  writeFiles(root, { "new.py": "def added():\n    pass\n" });
  await index.catchUp();
  reports.length = 0;
  await store.sync(workspace, ({ done }) => reports.push(done));
  expect(reports).toEqual([1104]);
  expect(await status()).toMatchObject({ level: true, records: 1104 });
});

test("a Chroma that dies is started again, though another program has taken its port", async () => {
  const { home, askUntilChroma } = await synced();
  const { pid, port } = serverRecord(home);
  process.kill(pid, "SIGKILL");
  const posted: string[] = [];
  const squatter = createServer((request, response) => {
    if (request.method !== "GET") posted.push(request.url!);
    response.end("{}");
  });
  onTestFinished(() => void squatter.close().closeAllConnections());
  await eventually(() => once(squatter.listen(port, "127.0.0.1"), "listening"));
  await eventually(() => expect(serverRecord(home).port).not.toBe(port));
  await askUntilChroma("password", "auth.py:1");
  expect(posted).toEqual([]);
});

test.skipIf(process.platform === "win32")(
  "a Chroma that hangs is replaced, by a store that does not own it",
  async () => {
    const { home, settings, askUntilChroma } = await synced();
    const other = openStore(settings);
    await askUntilChroma("password", "auth.py:1", other);
    const { pid } = serverRecord(home);
    process.kill(pid, "SIGSTOP");
    await askUntilChroma("password", "auth.py:1", other);
    expect(isAlive(pid)).toBe(false);
  },
);

test.skipIf(process.platform === "win32")("a folder that is deleted under a running Chroma is rebuilt", async () => {
  const { home, askUntilChroma, status } = await synced();
  const { pid } = serverRecord(home);
  rmSync(join(home, "chroma"), { recursive: true });
  await eventually(() => expect(serverRecord(home).pid).not.toBe(pid));
  await askUntilChroma("password", "auth.py:1");
  expect(await status()).toMatchObject({ level: true, records: 3 });
  expect(isAlive(pid)).toBe(false);
});

test("records that another program adds or removes are put right", async () => {
  const { collection, askUntilChroma, status } = await synced();
  const records = await collection();
  const { ids, embeddings } = await records.get({ include: ["embeddings"] });
  await records.delete({ ids: [ids[0]!] });
  await records.add({ ids: ["stranger"], embeddings: [embeddings[0]!] });
  const held = async () => (await (await collection()).get()).ids.sort();
  await askUntilChroma("password", "auth.py:1");
  expect(await held()).toEqual(ids.sort());

  await (await collection()).delete({ ids });
  expect(await status()).toMatchObject({ level: false, store: "exact" });
  await eventually(async () => expect(await held()).toEqual(ids));
});

test("a rebuilt index gets a new collection, and a forgotten workspace loses its own", async () => {
  const { index, root, store, askUntilChroma, status, settings, workspace } = await synced();
  index.file.discard();
  rmSync(join(root, "auth.py"));
  await index.catchUp();
  await askUntilChroma("email", "mail.py:1");
  expect(await status()).toMatchObject({ records: 2 });

  await store.close();
  const next = openStore(settings);
  await next.forget(workspace.workspaceId);
  const another = { ...workspace, workspaceId: "another" };
  await next.sync(another);
  const client = clientOf((await next.status(another)).url!);
  expect((await client.listCollections()).map(({ name }) => name)).toEqual(["code-memory-another"]);
  await next.forget("another");
  expect(await client.listCollections()).toEqual([]);
});
