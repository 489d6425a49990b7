import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Watcher } from "../../src/workspace/watch.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { discoverIn } from "./support.ts";

async function watched() {
  const files = ["package.json", ".git/info/exclude", "src/a.js", "src/deep/b.js", "node_modules/x/c.js"];
  const root = temporaryFolder(Object.fromEntries(files.map((path) => [path, ""])));
  const reported: string[][] = [];
  const home = temporaryFolder();
  const watcher = new Watcher(root, home, (paths) => reported.push(paths));
  onTestFinished(() => watcher.close());
  const rewatch = async () => watcher.watchFolders((await discoverIn(root)).folders);
  const changes = async () => [...(await watcher.takePending()), ...reported.splice(0).flat()];
  await rewatch();
  await changes();
  return { root, home, watcher, reported, rewatch, changes };
}

// Only Linux has an event ready by the time the write returns.
describe.runIf(process.platform === "linux")("the watcher", () => {
  it.each<[string, (root: string) => void, string[]]>([
    ["an edit", (root) => writeFiles(root, { "src/deep/b.js": "1" }), ["src/deep/b.js"]],
    ["a new folder", (root) => writeFiles(root, { "lib/new/d.js": "1" }), ["lib"]],
    ["a renamed folder", (root) => renameSync(join(root, "src/deep"), join(root, "lib")), ["lib", "src/deep"]],
    ["a deleted folder", (root) => rmSync(join(root, "src"), { recursive: true }), ["src"]],
    ["an ignore file", (root) => writeFiles(root, { "src/.memignore": "a.js" }), ["src"]],
    ["a new manifest", (root) => writeFiles(root, { "src/go.mod": "" }), ["src"]],
    ["git's exclude file", (root) => writeFiles(root, { ".git/info/exclude": "src" }), [""]],
    ["nothing in ignored folders", (root) => writeFiles(root, { "node_modules/x/c.js": "1", ".git/HEAD": "" }), []],
  ])("reports %s", async (_, change, expected) => {
    const { root, changes } = await watched();
    change(root);
    expect(await changes()).toEqual(expected);
  });

  it("reports a burst of saves once, unasked", async () => {
    const { root, reported } = await watched();
    for (let save = 0; save < 20; save++) writeFiles(root, { "src/a.js": `${save}` });
    await vi.waitFor(() => expect(reported).toEqual([["src/a.js"]]), 30_000);
  });

  it("follows a folder that was replaced", async () => {
    const { root, rewatch, changes } = await watched();
    rmSync(join(root, "src"), { recursive: true });
    mkdirSync(join(root, "src"));
    await changes();
    await rewatch();
    await changes();
    writeFiles(root, { "src/new.js": "" });
    expect(await changes()).toEqual(["src/new.js"]);
  });

  it("asks for a whole walk when it cannot tell whether events are still on their way", async () => {
    const { home, changes } = await watched();
    rmSync(join(home, "events"), { recursive: true });
    expect(await changes()).toEqual([]);
    rmSync(join(home, "events"), { recursive: true });
    writeFiles(home, { events: "" });
    expect(await changes()).toEqual([""]);
  });

  it("admits that it is blind once the root is replaced", async () => {
    const { root, watcher } = await watched();
    expect(watcher.isReliable).toBe(true);
    renameSync(root, join(temporaryFolder(), "old"));
    mkdirSync(root);
    expect(watcher.isReliable).toBe(false);
  });
});
