import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { backUp, backupsOf } from "../../src/store/backups.ts";
import { explainFailure } from "../../src/store/failures.ts";
import { openMemory } from "../../src/store/memory.ts";
import { type Database, withDatabase } from "../../src/store/sqlite.ts";
import { listWorkspaces, registerWorkspace } from "../../src/workspace/registry.ts";
import { temporaryFolder } from "../support/files.ts";

function dataFolder() {
  const home = join(temporaryFolder(), "data");
  const path = join(home, "memory.db");
  const use = <Result>(work: (memory: Database) => Result) => {
    const memory = openMemory(home);
    try {
      return work(memory);
    } finally {
      memory.close();
    }
  };
  const add = (name: string) => use((memory) => registerWorkspace(memory, { id: name, path: `/${name}`, name }));
  return { home, path, use, add };
}

const namesIn = (path: string) => withDatabase(path, listWorkspaces).map(({ name }) => name);
const overwrite = (path: string, from: number, to?: number) =>
  writeFileSync(path, readFileSync(path).fill(0xa5, from, to));

describe("memory.db", () => {
  it.skipIf(process.platform === "win32")("is readable by its owner alone, as are its backups", () => {
    const { home, path, add } = dataFolder();
    add("shop");
    backUp(path);
    for (const name of ["", ...readdirSync(home, { recursive: true, encoding: "utf8" })]) {
      expect(statSync(join(home, name)).mode & 0o077, name).toBe(0);
    }
  });

  it("is backed up under its application id, past the draft of a process that was killed", () => {
    const { home, path, use, add } = dataFolder();
    add("shop");
    mkdirSync(join(home, "backups"));
    writeFileSync(join(home, "backups", "draft"), "half a copy");
    backUp(path, new Date("2026-01-02"));
    const id = use((memory) => memory.pragma("application_id", { simple: true }) as number).toString(16);
    expect(readdirSync(join(home, "backups"))).toEqual([`memory-2026-01-02-${id}.db`]);
    expect(backupsOf(path).map(namesIn)).toEqual([["shop"]]);
  });

  it("is refused untouched when a newer version wrote it", () => {
    const { home, path, use } = dataFolder();
    use((memory) => memory.pragma("user_version = 9999"));
    const before = readFileSync(path);
    expect(() => openMemory(home)).toThrow(/newer code-memory.*Upgrade/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it.each<[string, (path: string) => void]>([
    ["truncated to nothing", (path) => truncateSync(path)],
    ["truncated to one byte", (path) => truncateSync(path, 1)],
    ["cut in half", (path) => truncateSync(path, statSync(path).size / 2)],
    ["overwritten at its start", (path) => overwrite(path, 0, 100)],
    ["overwritten past its first page", (path) => overwrite(path, 4096)],
  ])("%s is left alone, spares its backup, and is restored as the message says", (_, damage) => {
    const { home, path, use, add } = dataFolder();
    add("shop");
    backUp(path);
    damage(path);
    const damaged = readFileSync(path);

    let message = "";
    try {
      use(listWorkspaces);
    } catch (error) {
      message = explainFailure(error, home);
    }
    try {
      backUp(path);
    } catch {}
    expect(readFileSync(path).equals(damaged)).toBe(true);

    const [, backup] = /memory\.db is damaged.*copy the backup (.*\.db) /.exec(message)!;
    copyFileSync(backup!, path);
    expect(use(listWorkspaces)).toMatchObject([{ name: "shop" }]);
  });

  it("says so when it is damaged and has no backup", () => {
    const home = temporaryFolder({ "memory.db": "" });
    expect(() => openMemory(home)).toThrow(/damaged.*there is no backup/);
  });
});

describe("backups", () => {
  it("hold the last state of each of the last three days with a change", async () => {
    const { path, add } = dataFolder();
    for (const [name, day] of Object.entries({ a: 1, b: 2, c: 3, d: 7, e: 7 })) {
      await new Promise((resolve) => setTimeout(resolve, 25));
      add(name);
      backUp(path, new Date(`2030-01-0${day}T12:00Z`));
    }
    backUp(path, new Date("2030-01-09T12:00Z"));
    expect(backupsOf(path).map((backup) => [basename(backup).slice(7, 17), namesIn(backup).join("")])).toEqual([
      ["2030-01-07", "abcde"],
      ["2030-01-03", "abc"],
      ["2030-01-02", "ab"],
    ]);
  });

  it("outlast a file that is emptied, or deleted and started afresh", () => {
    const { path, use, add } = dataFolder();
    add("shop");
    backUp(path);
    const [backup] = backupsOf(path);
    use((memory) => memory.exec("DELETE FROM workspaces"));
    backUp(path);
    rmSync(path);
    const log = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    for (const day of [0, 1, 2, 3, 4]) {
      add(`new${day}`);
      backUp(path, new Date(Date.now() + day * 86_400_000));
    }
    expect(log.mock.calls).toEqual([[expect.stringContaining(backup!)]]);
    log.mockRestore();
    expect(namesIn(backup!)).toEqual(["shop"]);
  });
});
