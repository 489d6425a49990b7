/** Chroma as real servers and commands share it. */

import { execFile } from "node:child_process";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";
import { eventually, isAlive, SHOP, serverRecord } from "./support.ts";

type Server = Awaited<ReturnType<ReturnType<typeof project>["serve"]>>;

async function untilChromaServes(server: Server, records = 3) {
  expect(cited(await server.ask("check the password"))[0]).toBe("login auth.py:1");
  await eventually(async () => expect(await server.call("get_status")).toContain(`in sync with ${records} vector`));
}

test("servers and commands share one Chroma, and another server takes over when its owner is killed", async () => {
  const shop = project(SHOP, { VECTOR_STORE: "auto" });
  const blog = project({ "auth.py": SHOP["auth.py"]! }, shop.env);
  const owner = await shop.serve();
  await untilChromaServes(owner);
  const first = serverRecord(shop.home);
  const [sibling, neighbour] = await Promise.all([shop.serve(), blog.serve()]);
  await Promise.all([untilChromaServes(sibling), untilChromaServes(neighbour, 1), shop.json("scan")]);
  expect(serverRecord(shop.home)).toEqual(first);

  process.kill(owner.pid, "SIGKILL");
  await eventually(() => expect(serverRecord(shop.home).pid).not.toBe(first.pid));
  expect(isAlive(first.pid)).toBe(false);
  writeFiles(shop.root, { "new.py": "def added():\n    pass\n" });
  await Promise.all([untilChromaServes(sibling, 4), untilChromaServes(neighbour, 1)]);
});

test.each(["a closed stdin", "SIGTERM", "SIGKILL"])("Chroma is gone 5 s after %s, time after time", async (ending) => {
  const { serve, home } = project(SHOP, { VECTOR_STORE: "auto" });
  for (let round = 0; round < 7; round++) {
    const server = await serve();
    await untilChromaServes(server);
    const { pid } = serverRecord(home);
    if (ending.startsWith("SIG")) process.kill(server.pid, ending);
    else void server.client.close();
    await vi.waitFor(() => expect([pid, server.pid].filter(isAlive)).toEqual([]), { timeout: 5000 });
  }
});

test("the scan command fills the collection and leaves no Chroma running", async () => {
  const { json, home } = project(SHOP, { VECTOR_STORE: "chroma" });
  await json("scan");
  expect(isAlive(serverRecord(home).pid)).toBe(false);
  expect((await json("status")).vectors).toMatchObject({ server: "managed", level: true });
});

/** The built package, installed beside an addon that cannot be loaded. */
function installWithBrokenAddon() {
  const ending = ({ linux: "-gnu", win32: "-msvc" } as Record<string, string>)[process.platform] ?? "";
  const addon = `node_modules/chromadb-js-bindings-${process.platform}-${process.arch}${ending}`;
  const folder = temporaryFolder({
    [`${addon}/package.json`]: JSON.stringify({ version: "1.0.0", main: "addon.node" }),
    [`${addon}/addon.node`]: "built for another machine",
  });
  for (const path of ["package.json", "dist", "node_modules/chromadb"]) {
    cpSync(packagePath(path), join(folder, path), { recursive: true, dereference: true });
  }
  const libraries = readdirSync(packagePath("node_modules")).filter((name) => !/^(chromadb|\.)/.test(name));
  for (const path of ["model", "frameworks", "grammars", ...libraries.map((name) => `node_modules/${name}`)]) {
    symlinkSync(packagePath(path), join(folder, path), "junction");
  }
  return join(folder, "dist", "cli", "main.js");
}

test("where no addon loads the exact scan serves and says so, which VECTOR_STORE=chroma makes an error", async () => {
  const command = installWithBrokenAddon();
  const { root, env } = project(SHOP);
  const run = async (VECTOR_STORE: string, ...args: string[]) => {
    const options = { env: { ...env, VECTOR_STORE } };
    return (await promisify(execFile)(process.execPath, [command, "--workspace", root, ...args], options)).stdout;
  };
  expect(await run("auto", "scan")).toContain("No Chroma addon loads on this machine");
  expect(await run("auto", "status")).toMatch(/Vectors: exact scan.*No Chroma addon loads/);
  expect(cited(await run("auto", "search", "check the password"))[0]).toBe("login auth.py:1");
  await expect(run("chroma", "scan")).rejects.toMatchObject({ code: 1 });
});
