import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { addBrief, currentBrief, listBriefs } from "../../src/brief/versions.ts";
import { defaultDataFolder, formerDataFolders } from "../../src/config/data-folder.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { deleteNote, requireNote } from "../../src/notes/table.ts";
import { importNotes } from "../../src/notes/transfer/apply.ts";
import { type NoteRecord, recordsOf } from "../../src/notes/transfer/record.ts";
import { adoptFormerFolders } from "../../src/operations/core/adopt/adopt.ts";
import { openMemory } from "../../src/store/memory.ts";
import { withDatabase } from "../../src/store/sqlite.ts";
import { registerWorkspace } from "../../src/workspace/registry.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";

const at = (day: number) => `2026-01-0${day}T00:00:00.000Z`;

/** A data folder with its memory open, as a running server has it. */
function dataFolder(files: Files = {}, path = temporaryFolder(files)) {
  const memory = openMemory(path);
  onTestFinished(() => memory.close());
  registerWorkspace(memory, { id: "shop", path: "/shop", name: "shop" });
  const store = { memory, workspaceId: "shop" };
  return {
    path,
    memory,
    save: (record: NoteRecord) => importNotes(store, [{ record, where: () => "" }], "replace", false),
    remove: (id: string) => deleteNote(store, requireNote(store, id)),
    records: () => recordsOf(store),
    contents: () =>
      recordsOf(store)
        .map(({ content }) => content)
        .sort(),
  };
}

async function adopt(home: string, ...folders: string[]) {
  const log = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  await adoptFormerFolders(home, folders, new AbortController().signal);
  return log.mock.calls.join("");
}

it("looks for former folders on Windows alone, and only for the default folder", () => {
  const user = temporaryFolder();
  vi.stubEnv("HOME", user).stubEnv("USERPROFILE", user).stubEnv("LOCALAPPDATA", join(user, "Local"));
  const former = ["", "Packages/Claude_abc/LocalCache/Local"].map((part) =>
    join(user, "Local", part, "code-memory/Data"),
  );
  for (const folder of [...former, join(user, "Local/Packages/Other")]) mkdirSync(folder, { recursive: true });
  expect(defaultDataFolder("win32")).toBe(join(user, ".code-memory"));
  expect(formerDataFolders(defaultDataFolder("win32"), "win32")).toEqual(former);
  expect(formerDataFolders(join(user, "chosen"), "win32")).toEqual([]);
  expect(formerDataFolders(defaultDataFolder("linux"), "linux")).toEqual([]);
});

it("brings all that cannot be rebuilt, and leaves the former folder as it is", async () => {
  const shop = project({ "pay.py": "def charge(): pass", "guide.md": "# Guide\nRefunds take a week." });
  await shop.json("note", "Retry `charge` twice.");
  await shop.json("ingest", join(shop.root, "guide.md"));
  const kept = { ".env": "OLLAMA_MODEL=mine\n", "editor-backups/mcp.json": "{}", "mine.txt": "text" };
  writeFiles(shop.home, { ...kept, "app/main.js": "" });
  withDatabase(join(shop.home, "workspaces/a/embeddings-1.db"), (cache) => cache.exec("CREATE TABLE vectors (hash)"));
  const exported = await shop.json("export");
  const before = readdirSync(shop.home, { recursive: true });

  const [alone, used] = [temporaryFolder(), dataFolder().path];
  for (const home of [alone, used]) {
    await Promise.all([adopt(home, shop.home), adopt(home, shop.home)]);
    for (const [path, text] of Object.entries(kept)) expect(readFileSync(join(home, path), "utf8")).toBe(text);
    expect(readdirSync(join(home, "workspaces"), { recursive: true })).toEqual(["a", join("a", "embeddings-1.db")]);
    expect(readdirSync(join(home, "backups"))).toEqual(expect.arrayContaining(readdirSync(join(shop.home, "backups"))));
  }
  expect(readdirSync(shop.home, { recursive: true })).toEqual(before);
  for (shop.env.CODE_MEMORY_HOME of [alone, used]) {
    expect(await shop.json("export")).toEqual(exported);
    expect((await shop.run("search", "how long do refunds take")).stdout).toContain("[document");
  }
});

it("keeps taking what an older server adds, but not what was deleted here", async () => {
  const [old, home] = [dataFolder(), temporaryFolder()];
  old.save({ id: "a", content: "first" });
  await adopt(home, old.path);
  const current = dataFolder({}, home);
  expect(current.contents()).toEqual(["first"]);
  current.remove("a");
  old.save({ id: "b", content: "second" });
  await adopt(home, old.path);
  expect(current.contents()).toEqual(["second"]);
});

it("merges a redirected copy, loses no version, and can be repeated after a crash", async () => {
  const [plain, packaged, home] = [dataFolder(), dataFolder(), temporaryFolder()];
  plain.save({ id: "a", content: "newer", updated_at: at(3) });
  packaged.save({ id: "a", content: "older", updated_at: at(2) });
  plain.save({ id: "b", source_id: "rule", content: "early", updated_at: at(1) });
  packaged.save({ id: "c", source_id: "rule", content: "late", updated_at: at(4) });
  packaged.save({ id: "d", content: "own", links: [{ relation: "follows", to: "c" }] });
  addBrief(plain.memory, "shop", { content: "by hand", author: "user", baseline: null });
  addBrief(packaged.memory, "shop", { content: "extracted", author: "index", baseline: null });
  for (const { memory } of [plain, packaged, packaged])
    memory.prepare("INSERT INTO usage VALUES (?, 'shop', 'answer', 'p', 'm', 1, 0, 1, 0.5)").run(memory.name);

  for (const _ of ["first", "after a crash before the ledger was saved"]) {
    await adopt(home, plain.path, packaged.path);
    const { memory, records } = dataFolder({}, home);
    const notes = records().map(({ id, content, history, links }) => [
      id,
      content,
      ...history!.map((each) => each.content),
      ...links!.map(({ to }) => to),
    ]);
    expect(notes.sort()).toEqual([
      ["a", "newer", "older"],
      ["b", "late", "early"],
      ["d", "own", "b"],
    ]);
    expect(currentBrief(memory, "shop")?.content).toBe("by hand");
    expect(listBriefs(memory, "shop")).toHaveLength(3);
    expect(memory.prepare("SELECT sum(cost_usd) FROM usage").pluck().get()).toBe(1.5);
    rmSync(join(home, "adopted.json"));
    writeFiles(home, { "adoption/memory.db": "half a copy" });
  }
});

it("joins the settings, and keeps the more private mode", async () => {
  const plain = temporaryFolder({ ".env": "MEMORY_MODE=cloud\r\nOLLAMA_MODEL=one\r\nMAX_FILE_BYTES=\r\n" });
  const packaged = temporaryFolder({ ".env": "MEMORY_MODE=local\nOLLAMA_MODEL=two\nMAX_FILE_BYTES=5000" });
  const home = temporaryFolder();
  expect(await adopt(home, plain, packaged)).toContain("OLLAMA_MODEL differs");
  expect(loadSettings({ CODE_MEMORY_HOME: home })).toMatchObject({
    MEMORY_MODE: "local",
    OLLAMA_MODEL: "one",
    MAX_FILE_BYTES: 5000,
  });
  expect(readFileSync(join(home, ".env"), "utf8")).toContain("# OLLAMA_MODEL=two");
});

it("names a damaged memory.db, and takes it once it is restored", async () => {
  const [good, old, home] = [dataFolder(), temporaryFolder({ "memory.db": "" }), temporaryFolder()];
  good.save({ content: "kept" });
  good.memory.pragma("wal_checkpoint(TRUNCATE)");
  truncateSync(join(old, "memory.db"), 100);
  expect(await adopt(home, old)).toContain(`${join(old, "memory.db")} is damaged`);
  expect(existsSync(join(home, "memory.db"))).toBe(false);
  cpSync(good.memory.name, join(old, "memory.db"));
  await adopt(home, old);
  expect(dataFolder({}, home).contents()).toEqual(["kept"]);
});
