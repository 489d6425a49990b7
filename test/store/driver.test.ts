import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { loadBetterSqlite, sqliteDriver } from "../../src/store/driver.ts";
import { loadFallbackDriver } from "../../src/store/fallback-driver.ts";
import { MIGRATIONS } from "../../src/store/migrations.ts";
import { temporaryFolder } from "../support/files.ts";

const hasBoth = Number(process.versions.napi) >= 10;
const LOADERS = { loadFallbackDriver, ...(hasBoth && { loadBetterSqlite }) };
const codeOf = (work: () => unknown) => {
  try {
    work();
  } catch (error) {
    return (error as { code: string }).code;
  }
};

it("uses better-sqlite3 on every Node that can load it", () => {
  expect(sqliteDriver().name).toBe(hasBoth ? "better-sqlite3" : "@photostructure/sqlite");
});

describe.each(Object.entries(LOADERS))("%s", (name, load) => {
  function open(path = join(temporaryFolder(), "café 数据 100%.db")) {
    const database = load().open(path, 0);
    onTestFinished(() => void database.close());
    return { database, path };
  }
  function withTable() {
    const opened = open();
    opened.database.exec("CREATE TABLE t (id INTEGER PRIMARY KEY, text TEXT UNIQUE, real REAL, blob BLOB) STRICT");
    const add = (text: string) => opened.database.prepare("INSERT INTO t (text) VALUES (?)").run(text);
    const texts = () => opened.database.prepare("SELECT text FROM t ORDER BY text DESC").pluck().all();
    return { ...opened, add, texts };
  }

  it("reads back every text, number and blob that it writes", () => {
    const { database } = withTable();
    const text = fc.array(fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\0", "\ufeff", "?", "@id")));
    const real = fc.double({ noNaN: true }).filter((number) => Math.abs(number) > 1e-15);
    const inserts = ["?, ?, ?, ?", "@id, :text, @real, @blob", "?, @text, ?, @blob"].map((values) =>
      database.prepare(`INSERT OR REPLACE INTO t VALUES (${values})`),
    );
    const select = database.prepare<{ blob: Uint8Array }>("SELECT * FROM t WHERE text = ?");
    fc.assert(
      fc.property(fc.maxSafeNat(), text, real, fc.uint8Array(), fc.nat(2), (id, parts, real, blob, form) => {
        const row = { id, text: parts.join(""), real, blob };
        const values = [[id, [row.text, real], blob], [{ ...row, unused: 1 }], [id, real, row]];
        inserts[form]!.run(...values[form]!);
        const found = select.get(row.text)!;
        expect({ ...found, blob: new Uint8Array(found.blob) }).toEqual(row);
      }),
    );
  });

  it("binds undefined as null and any typed array as its bytes, which come back aligned", () => {
    const { database } = open();
    const select = database.prepare<[null, Uint8Array]>("SELECT ?, ?").raw();
    const [nothing, bytes] = select.get(undefined, new Uint32Array([1, 2, 3]).subarray(1))!;
    expect([nothing, ...new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)]).toEqual([null, 2, 3]);
  });

  it("gives rows as objects, arrays or values, in the order asked for", () => {
    const { database, add, texts } = withTable();
    expect([add("b"), add("c"), add("a")].at(-1)).toEqual({ changes: 1, lastInsertRowid: 3 });
    expect(texts()).toEqual(["c", "b", "a"]);
    const select = () => database.prepare("SELECT text AS name, id FROM t ORDER BY id % 2, id DESC LIMIT ?");
    expect(select().get(1)).toEqual({ name: "c", id: 2 });
    expect(select().get(0)).toBeUndefined();
    expect([...select().raw().iterate(3)].join(" ")).toBe("c,2 a,3 b,1");
    expect(database.prepare("DELETE FROM t WHERE id = 1 RETURNING text").pluck().get()).toBe("b");
    expect(texts()).toEqual(["c", "a"]);
  });

  it("commits a transaction, and rolls back only the one that fails", () => {
    const { database, add, texts } = withTable();
    const addTwice = database.transaction((text: string) => [add(text), add(text)]);
    const outer = database.transaction(() => [add("kept"), codeOf(() => addTwice("inner"))].at(-1));
    expect(outer.immediate()).toMatch(/^SQLITE_CONSTRAINT/);
    expect(codeOf(() => addTwice("outer"))).toMatch(/^SQLITE_CONSTRAINT/);
    expect(texts()).toEqual(["kept"]);
  });

  it("reports a held lock, a full disk and a corrupt file by SQLite's codes", () => {
    const { database, path, add } = withTable();
    const other = open(path).database;
    expect(database.transaction(() => codeOf(() => other.exec("BEGIN IMMEDIATE"))).immediate()).toBe("SQLITE_BUSY");
    database.pragma("max_page_count = 4");
    expect(codeOf(database.transaction(() => add("x".repeat(100_000))))).toBe("SQLITE_FULL");
    writeFileSync(`${path}.junk`, "junk".repeat(300));
    expect(codeOf(() => open(`${path}.junk`).database.prepare("SELECT * FROM t"))).toBe("SQLITE_NOTADB");
    expect(codeOf(() => open(join(path, "below")).database.exec("SELECT 1"))).toMatch(/^SQLITE_CANTOPEN/);
  });

  it.each(["run", "get", "all"] as const)("names the error of a statement's %s, and closes after it", (method) => {
    const { database, path, add } = withTable();
    add("a");
    const other = open(path).database;
    const blocked = other.prepare("DELETE FROM t RETURNING id");
    expect(database.transaction(() => codeOf(() => blocked[method]())).immediate()).toBe("SQLITE_BUSY");
    other.transaction(() => other.exec("DELETE FROM t"))();
    other.close();

    add("b");
    database.close();
    writeFileSync(path, readFileSync(path).fill(0xa5, 4096));
    expect(codeOf(() => open(path).database.prepare("SELECT * FROM t")[method]())).toBe("SQLITE_CORRUPT");
  });

  it("holds nothing after a read of one row, nor after closing with statements left", () => {
    const { database, path, add } = withTable();
    for (const text of "ab") add(text);
    database.prepare("SELECT text FROM t").get();
    const other = open(path).database;
    other.exec("BEGIN EXCLUSIVE");
    other.close();
    expect(database.pragma("journal_mode = WAL", { simple: true })).toBe("wal");
    add("c");
    database.close();
    expect([database.open, existsSync(`${path}-wal`)]).toEqual([false, false]);
  });

  // Two copies of SQLite in one process would not see each other's locks, so the other driver gets its own.
  it.runIf(hasBoth)("shares a live memory.db and its lock with the other driver", async () => {
    const { database, path } = open();
    database.pragma("journal_mode = WAL");
    for (const step of MIGRATIONS) database.exec(step);
    const peerLoader = Object.keys(LOADERS).find((other) => other !== name)!;
    const args = ["--import", "tsx", packagePath("test", "store", "driver-peer.ts"), peerLoader, path];
    const peer = spawn(process.execPath, args, { cwd: packagePath(), stdio: ["pipe", "pipe", "inherit"] });
    const replies = createInterface(peer.stdout)[Symbol.asyncIterator]();
    const ask = async (source: string) => {
      peer.stdin.write(`${source}\n`);
      return JSON.parse((await replies.next()).value);
    };
    const insert = (key: number) => `INSERT INTO passage_terms (rowid, terms) VALUES (${key}, 'cart total')`;
    const search = "SELECT rowid FROM passage_terms WHERE terms MATCH 'cart'";
    try {
      database.exec(`BEGIN IMMEDIATE; ${insert(1)}`);
      expect([await ask(search), await ask(insert(2))]).toEqual([[], "SQLITE_BUSY"]);
      database.exec("COMMIT");
      expect(await ask(search)).toEqual([1]);
      for (const source of ["BEGIN IMMEDIATE", insert(2)]) await ask(source);
      expect(codeOf(() => database.exec(insert(3)))).toBe("SQLITE_BUSY");
      await ask("COMMIT");
      expect(database.prepare(search).pluck().all()).toEqual([1, 2]);
      expect(await ask("PRAGMA integrity_check")).toEqual(["ok"]);
    } finally {
      peer.stdin.end();
      await once(peer, "exit");
    }
  });
});
