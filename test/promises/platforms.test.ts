import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { connect } from "../../src/store/sqlite.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";
import { git } from "../workspace/support.ts";
import { filesBelow, indexFileIn, SHOP } from "./support.ts";

const SHIM = new URL("../support/platform.mjs", import.meta.url);

const withQuirks = (quirks: string, files: Files = SHOP) =>
  project(files, { NODE_OPTIONS: `--import=${SHIM}`, QUIRKS: quirks });
const indexNames = (home: string) => readdirSync(dirname(indexFileIn(home))).filter((name) => /\.db$/.test(name));

// The other systems have these quirks of their own accord, and `npm run check:windows` meets Windows' under Wine.
describe.runIf(process.platform === "linux")("with another system's quirks", () => {
  it("scans the folders that OneDrive manages, and still follows no link", async () => {
    const shop = withQuirks("cloudFolders");
    symlinkSync(temporaryFolder({ "outside.py": "def outside(): pass" }), join(shop.root, "linked"));
    expect(await shop.json("scan")).toMatchObject({ files: 2, skipped: [{ path: "linked", reason: "symbolic link" }] });
  });

  it("answers from a write whose event is late, and writes nothing into the project", async () => {
    const shop = withQuirks("lateEvents");
    const server = await shop.serve();
    await server.call("scan_workspace");
    for (const name of ["refund", "invoice", "receipt"]) {
      await server.ask("chargeCard");
      writeFiles(shop.root, { [`src/${name}.py`]: `def ${name}_order(): pass` });
      expect(cited(await server.ask(`${name}_order`))[0]).toBe(`${name}_order src/${name}.py:1`);
    }
    expect(filesBelow(shop.root)).toHaveLength(5);
    expect(await server.call("get_status")).toMatch(/watching for changes|checking for changes now/);
  });

  it("works where renames are refused at first, real paths fail and rmSync does nothing", async () => {
    const shop = withQuirks("refusedRenames,noNativeRealPath,idleRemove,consoleWindows,abortingExit");
    expect(await shop.json("scan")).toMatchObject({ files: 2 });
    await shop.json("forget");
    expect(readdirSync(join(shop.home, "workspaces"))).toEqual([]);
  });

  describe("an index that another process has open", () => {
    it("is forgotten at once, and deleted when that process ends", async () => {
      const shop = withQuirks("openFiles");
      const server = await shop.serve();
      await server.call("scan_workspace");
      expect(await shop.run("forget")).toMatchObject({ code: 0, stdout: expect.stringContaining("deleted once") });
      expect(await server.call("get_status")).toContain("not scanned yet");
      await server.client.close();
      expect(readdirSync(join(shop.home, "workspaces"))).toEqual([]);
    });

    it("is not used again when its workspace comes back", async () => {
      const shop = withQuirks("openFiles");
      await shop.run("scan");
      const holder = openSync(indexFileIn(shop.home), "r");
      await shop.json("forget");
      expect(await shop.json("scan")).toMatchObject({ added: 2 });
      closeSync(holder);
      expect(await shop.json("scan")).toMatchObject({ added: 0, files: 2 });
      expect(indexNames(shop.home)).toHaveLength(1);
    });

    it("is replaced when it is corrupt, for that process too", async () => {
      const shop = withQuirks("openFiles");
      await shop.run("scan");
      const server = await shop.serve();
      await server.ask("chargeCard");
      const path = indexFileIn(shop.home);
      const database = connect(path);
      database.pragma("wal_checkpoint(TRUNCATE)");
      database.close();
      // The server may meet the damage first, and as the only holder would simply delete the file.
      const holder = openSync(path, "r");
      writeFileSync(path, readFileSync(path).fill(0xa5, 4096));
      expect(cited((await shop.run("search", "chargeCard")).stdout)[0]).toBe("chargeCard src/pay.js:1");
      expect(cited(await server.ask("add_item"))[0]).toBe("add_item cart.py:1");
      expect(indexNames(shop.home)).toHaveLength(2);
      closeSync(holder);
      await server.client.close();
      await shop.json("scan");
      expect(existsSync(path)).toBe(false);
      expect(indexNames(shop.home)).toHaveLength(1);
    });

    it("stays while an older version uses it, and goes later", async () => {
      const shop = withQuirks("openFiles");
      await shop.run("scan");
      const outdated = join(dirname(indexFileIn(shop.home)), "index-0123456789ab.db");
      renameSync(indexFileIn(shop.home), outdated);
      utimesSync(outdated, 1000, 1000);
      const holder = openSync(outdated, "r");
      expect(await shop.json("scan")).toMatchObject({ added: 2 });
      expect(existsSync(outdated)).toBe(true);
      closeSync(holder);
      await shop.json("scan");
      expect(existsSync(outdated)).toBe(false);
    });
  });

  describe.each([true, false])("where the file system ignores case: %s", (ignoresCase) => {
    const open = (files: Files) => (ignoresCase ? withQuirks("ignoredCase", files) : project(files));

    it("an import in another case has an edge just where its language would find the file", async () => {
      const shop = open({
        "web/Cart.ts": "export const a = 1;",
        "web/Button/Index.ts": "export const b = 1;",
        "web/main.ts": 'import { a } from "./cart.js";\nimport { b } from "../Web/button";',
        "c/Net/Socket.h": "int open_socket(void);",
        "c/main.c": '#include "net/socket.h"',
        "rb/Tax.rb": "def tax; end",
        "rb/main.rb": 'require_relative "tax"',
        "py/Money.py": "def cents(): pass",
        "py/main.py": "import money",
      });
      const graph = (await shop.run("export", "code", "--format", "dot", "--grain", "file")).stdout;
      const edges = [...graph.matchAll(/"(.+)" -> "(.+?)"/g)].map(([, from, to]) => `${from} ${to}`).sort();
      const expected = [
        "c/main.c c/Net/Socket.h",
        "rb/main.rb rb/Tax.rb",
        "web/main.ts web/Button/Index.ts",
        "web/main.ts web/Cart.ts",
      ];
      expect(edges, graph).toEqual(ignoresCase ? expected : []);
    });

    it("paths and ignore files follow it, and a rename of case alone is as git has it", async () => {
      const shop = open({ ...SHOP, ".memignore": "CART.py" });
      const server = await shop.serve();
      expect(await server.call("scan_workspace")).toContain(ignoresCase ? "2 files" : "3 files");
      const finds = async (path: string) => cited(await server.ask("chargeCard", { path })).length > 0;
      for (const path of ["SRC", "Src/*.JS", "PAY.js", join(shop.root.toUpperCase(), "src")])
        expect(await finds(path), path).toBe(ignoresCase);
      expect(await finds(String(pathToFileURL(join(shop.root, "src"))))).toBe(true);

      git(shop.root, "init");
      git(shop.root, "add", ".");
      git(shop.root, "commit", "-m", "first");
      renameSync(join(shop.root, "src/pay.js"), join(shop.root, "src/Pay.js"));
      expect((await shop.run("trace", "--direction", "impact")).stdout).toContain("src/pay.js renamed to src/Pay.js");
    });
  });
});
