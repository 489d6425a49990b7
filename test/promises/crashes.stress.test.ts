import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";
import { eventually, faultyProject, indexFileIn, SHOP } from "./support.ts";

const overwrite = (path: string, from: number, to?: number) =>
  writeFileSync(path, readFileSync(path).fill(0xa5, from, to));
const DAMAGE: [string, (path: string) => void][] = [
  ["deleted", (path) => rmSync(path)],
  ["deleted with its folder", (path) => rmSync(join(path, ".."), { recursive: true })],
  ["truncated to nothing", (path) => truncateSync(path)],
  ["cut in half", (path) => truncateSync(path, statSync(path).size / 2)],
  ["overwritten at its start", (path) => overwrite(path, 0, 100)],
  ["overwritten past its first pages", (path) => overwrite(path, 3 * 4096)],
  ["overwritten at its end", (path) => overwrite(path, statSync(path).size - 4 * 4096)],
];

describe("an index that is", () => {
  it.each(DAMAGE)("%s is rebuilt by the next command", async (_, damage) => {
    const { home, run } = project(SHOP);
    await run("scan");
    damage(indexFileIn(home));
    const { stdout, stderr } = await run("search", "chargeCard");
    expect(cited(stdout)[0], stdout + stderr).toBe("chargeCard src/pay.js:1");
  });

  it.skipIf(process.platform === "win32").each(DAMAGE)("%s under a server is rebuilt", async (_, damage) => {
    const { root, home, run, serve } = project(SHOP);
    await run("scan");
    const server = await serve();
    await server.ask("chargeCard");
    damage(indexFileIn(home));
    writeFiles(root, { "new/refund.py": "def refund(): pass" });
    expect(await server.ask("chargeCard")).toMatch(/#src\/pay\.js:1|not finished/);
    await eventually(async () => expect(await server.ask("refund")).toContain("#new/refund.py:1"));
    expect(cited((await run("search", "add_item")).stdout)[0]).toBe("add_item cart.py:1");
  });

  it.skipIf(process.platform === "win32")("deleted in the middle of a scan is rebuilt by that scan", async () => {
    const shop = faultyProject({ ...SHOP, "gate.py": "" });
    shop.shutGate();
    const server = await shop.serve();
    const scan = server.call("scan_workspace");
    await eventually(() => expect(shop.parsed()).toContain("gate.py"));
    rmSync(indexFileIn(shop.home));
    shop.openGate();
    expect(await scan).toMatch(/^Scanned .* 3 files/);
  });
});

describe("a parser", () => {
  it("that crashes or hangs costs one file its structure, by name, and nothing else", async () => {
    const names = ["crash", "hang", "poison", "unlucky"];
    const files = Object.fromEntries(names.map((name) => [`${name}.py`, `def ${name}_handler(): pass`]));
    const shop = faultyProject({ ...SHOP, ...files }, {}, { PARSE_TIMEOUT_MS: "2000" });
    expect(await shop.json("scan")).toMatchObject({
      complete: true,
      files: 5,
      unparsed: [
        { path: "crash.py", reason: expect.stringContaining("the parser crashed") },
        { path: "hang.py", reason: "parsing took over 2000 ms" },
      ],
      skipped: [{ path: "poison.py", reason: expect.stringContaining("the parser crashed") }],
    });
    const tries = shop.parsed().length;
    const server = await shop.serve();
    expect(await server.ask("crash_handler")).toContain("#crash.py:1");
    expect(cited(await server.ask("unlucky_handler"))[0]).toBe("unlucky_handler unlucky.py:1");
    expect(shop.parsed()).toHaveLength(tries);
  });

  it("that cannot start fails the scan, and no file is blamed", async () => {
    const shop = faultyProject(SHOP, { noParser: true });
    expect(await shop.run("scan")).toMatchObject({ code: 1, stderr: expect.stringContaining("No parser starts") });
    expect((await shop.json("status")).index).toMatchObject({ complete: false, skipped: [], unparsed: [] });
  });
});
