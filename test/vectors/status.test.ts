/** The status is true after any change of the index, whoever made it. */

import { expect, test } from "vitest";
import { changeIndex } from "../../src/index/file-table.ts";
import { recordProgress } from "../../src/index/scan-state.ts";
import { project, runCommand } from "../support/server.ts";
import { eventually, openStore, openWorkspace, SHOP } from "./support.ts";

test("a server follows another process's scan without a question", async () => {
  const shop = project(SHOP, { VECTOR_STORE: "auto" });
  const server = await shop.serve();
  const untilInSync = () =>
    eventually(async () => expect(await server.call("get_status")).toContain("in sync with 3 vectors"));
  await server.call("scan_workspace");
  await untilInSync();
  await shop.json("scan", "--force");
  await untilInSync();

  await runCommand(["scan", shop.root, "--force"], { env: { ...shop.env, VECTOR_STORE: "sqlite" } });
  expect((await shop.run("status")).stdout).toContain("is behind, until the next scan or a question to a server");
  expect(await server.call("get_status")).toContain("is catching up");
  await untilInSync();
});

test("a change that nobody announces reaches the collection, during a sync or after it", async () => {
  const { store, settings, workspace, index, status } = await openWorkspace(SHOP);
  await store.sync(workspace, () => changeIndex(index.file.open(), () => {}));
  const onlooker = openStore(settings, false);
  await eventually(async () => expect(await onlooker.status(workspace)).toMatchObject({ level: true }));
  await index.scanner.refresh(["auth.py"]);
  await eventually(async () => expect(await status()).toMatchObject({ store: "chroma", records: 3 }));

  recordProgress(index.file.open(), { done: 0, total: 1 });
  expect(await status()).toMatchObject({ store: "exact", waitingFor: "index" });
});
