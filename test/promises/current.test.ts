import { readdirSync, readFileSync, renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";
import { eventually, FULL_BATCH, faultyProject, SHOP } from "./support.ts";

it.each([
  ["with a watcher", {}, /watching for changes/],
  ["with no watches left", { noWatches: true }, /each question checks for changes/],
])("answers from the disk as it is, %s", async (_, faults, freshness) => {
  const { root, serve } = faultyProject(SHOP, faults);
  const server = await serve();
  await server.call("scan_workspace");
  await eventually(async () => expect(await server.call("get_status")).toMatch(freshness));

  // Every save has the same size and the same time.
  for (const above of [1, 2, 3, 4]) {
    writeFiles(root, { "cart.py": "\n".repeat(above) + SHOP["cart.py"] + "\n".repeat(9 - above) });
    utimesSync(join(root, "cart.py"), 1e9, 1e9);
    expect(cited(await server.ask("add_item"))[0]).toBe(`add_item cart.py:${above + 1}`);
  }
  renameSync(join(root, "src"), join(root, "lib"));
  const answer = await server.ask("chargeCard");
  expect(answer).not.toContain("src/pay.js");
  expect(answer).toMatch(/#lib\/pay\.js:1|scan is not finished/);
});

it("indexes a save unasked, and on connecting catches up unasked", async () => {
  const { root, run, serve } = project(SHOP);
  await run("scan");
  writeFiles(root, { "away.py": "def away(): pass" });
  const server = await serve();
  await eventually(async () => expect(await server.call("get_status")).toMatch(/3 files.*\n(?:Roles.*\n)?.*watching/));
  writeFiles(root, { "new/deep/here.py": "def here(): pass" });
  await eventually(async () => expect(await server.call("get_status")).toContain("4 files"));
});

it("applies a changed limit from the next question", async () => {
  const home = temporaryFolder({ ".env": "MAX_FILE_BYTES=70" });
  const server = await project(SHOP, { CODE_MEMORY_HOME: home }).serve();
  expect(await server.call("scan_workspace")).toContain("larger than MAX_FILE_BYTES: cart.py");
  writeFiles(home, { ".env": "" });
  await eventually(async () => expect(cited(await server.ask("add_item"))[0]).toBe("add_item cart.py:1"));
});

it.runIf(process.platform === "linux")("holds no watches in ignored folders", async () => {
  const ignored = { ".gitignore": "logs", "logs/a/b.txt": "", "node_modules/x/y/z.js": "", ".git/refs/heads/a": "" };
  const server = await project({ ...SHOP, ...ignored }).serve();
  await server.call("scan_workspace");
  const folder = `/proc/${server.pid}/fdinfo`;
  await eventually(() => {
    const descriptions = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
    expect(descriptions.join("").match(/^inotify wd/gm)).toHaveLength(
      ["root", "src", "the data folder's events"].length,
    );
  });
});

it("answers from a first scan's part, and says that it is a part", async () => {
  const shop = faultyProject({ "a.py": FULL_BATCH, "gate.py": "def last(): pass" });
  shop.shutGate();
  const server = await shop.serve();
  const scan = server.call("scan_workspace");
  await eventually(async () => expect(await server.call("get_status")).toContain("partial, still scanning (1 of 2"));
  const answer = await server.ask("filler_7");
  expect(cited(answer)[0]).toBe("filler_7 a.py:8");
  expect(answer).toContain("not finished (1 of 2 files)");
  expect((await shop.json("status")).index).toMatchObject({ complete: false, scanning: true });

  shop.openGate();
  await scan;
  await eventually(async () => expect(await server.ask("last")).toMatch(/^(?!.*not finished).*#gate\.py:1/s));
});

it("still cites true lines of a file that is saved while a scan is stuck", async () => {
  const shop = faultyProject({ ...SHOP, "gate.py": "" });
  const server = await shop.serve();
  await server.call("scan_workspace");
  shop.shutGate();
  writeFiles(shop.root, { "gate.py": "changed = 1" });
  await eventually(() => expect(shop.parsed().filter((name) => name === "gate.py")).toHaveLength(2));
  writeFiles(shop.root, { "cart.py": `\n\n${SHOP["cart.py"]}` });
  expect(cited(await server.ask("add_item"))[0]).toBe("add_item cart.py:3");
});
