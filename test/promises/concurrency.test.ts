import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../support/files.ts";
import { cited, project } from "../support/server.ts";
import { eventually, FULL_BATCH, faultyProject, indexes, SHOP } from "./support.ts";

it("shares one data folder between four servers and a command, and scans each file once", async () => {
  const shop = faultyProject(SHOP);
  const blog = project({ "post.py": "def add_item(feed): pass" }, { CODE_MEMORY_HOME: shop.home });
  const servers = await Promise.all([shop.serve(), shop.serve(), shop.serve(), blog.serve()]);
  const [command, ...answers] = await Promise.all([shop.run("scan"), ...servers.map(({ ask }) => ask("add_item"))]);
  expect(command.code).toBe(0);
  const [inShop, inBlog] = [["add_item cart.py:1"], ["add_item post.py:1"]];
  const named = (answer: string) => cited(answer).filter((source) => source.startsWith("add_item"));
  expect(answers.map(named)).toEqual([inShop, inShop, inShop, inBlog]);
  expect(shop.parsed()).toEqual(["cart.py", "src/pay.js"]);

  const draft = temporaryFolder({ "refund.py": "def refund(): pass" });
  renameSync(join(draft, "refund.py"), join(shop.root, "refund.py"));
  const seenByAll = async () => {
    for (const { ask } of servers) {
      await eventually(async () => expect(await ask("refund", { workspace: shop.root })).toContain("#refund.py:1"));
    }
  };
  await seenByAll();
  expect(shop.parsed().slice(2)).toEqual(["refund.py"]);

  expect((await shop.run("scan", "--force")).code).toBe(0);
  await seenByAll();
  expect((await shop.run("forget")).code).toBe(0);
  await seenByAll();
  expect(servers.map(({ log }) => log())).toEqual(["", "", "", ""]);
});

it("takes over from a writer that is killed, and keeps its finished work", async () => {
  const shop = faultyProject({ "a.py": FULL_BATCH, "gate.py": "def last(): pass" });
  shop.shutGate();
  const [writer, other] = await Promise.all([shop.serve(), shop.serve()]);
  writer.call("scan_workspace").catch(() => {});
  await eventually(async () => expect(await other.call("get_status")).toContain("still scanning (1 of 2"));
  expect(await other.ask("filler_7")).toContain("#a.py:8");

  process.kill(writer.pid, "SIGKILL");
  shop.openGate();
  await eventually(async () => expect(await other.call("get_status")).toMatch(/2 files.*\n(?:Roles.*\n)?.*up to date/));
  expect(shop.parsed()).toEqual(["a.py", "gate.py", "gate.py"]);
});

it("answers twenty calls at once from the old index during a forced rebuild", async () => {
  const shop = faultyProject({ ...SHOP, "a.py": FULL_BATCH, "b-gate.py": "" });
  const server = await shop.serve();
  await server.call("scan_workspace");
  shop.shutGate();
  const rebuild = server.call("scan_workspace", { force: true });
  await eventually(async () => expect(await server.call("get_status")).toContain("still scanning (1 of 4"));

  const calls = [
    ["query_memory", { user_query: "put an item in the cart" }, "#cart.py:1"],
    ["get_symbol", { symbol: "chargeCard" }, "#src/pay.js:1"],
    ["get_symbol", { symbol: "filler_7" }, "#a.py:8"],
    ["get_status", {}, "4 files"],
  ] as const;
  const twenty = () =>
    Promise.all(
      Array.from({ length: 20 }, async (_, at) => {
        const [tool, given, expected] = calls[at % calls.length]!;
        expect(await server.call(tool, given)).toContain(expected);
      }),
    );
  await twenty();
  shop.openGate();
  await Promise.all([twenty(), rebuild]);
  const { scanned } = indexes();
  expect(await scanned(shop.root, shop.home)).toEqual(await scanned(shop.root));
});

it("does not end one caller's scan when another cancels theirs", async () => {
  const shop = faultyProject({ "gate.py": "def last(): pass" });
  shop.shutGate();
  const server = await shop.serve();
  const controller = new AbortController();
  const kept = server.call("scan_workspace");
  const cancelled = server.client.callTool({ name: "scan_workspace" }, undefined, { signal: controller.signal });
  await eventually(() => expect(shop.parsed()).toEqual(["gate.py"]));
  controller.abort();
  await expect(cancelled).rejects.toThrow();
  await server.client.ping();
  shop.openGate();
  expect(await kept).toContain("1 added");
});
