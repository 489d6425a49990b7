import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { SECTION_TITLES } from "../../src/brief/outline.ts";
import { openMemory } from "../../src/store/memory.ts";
import { modelBrief, SHOP } from "../brief/shop.ts";
import { writeFiles } from "../support/files.ts";
import { startModels } from "../support/models.ts";
import { project } from "../support/server.ts";
import { sendJson, stoppedServer } from "../support/stand-in.ts";

const LONG_TIMEOUT = { timeout: 60_000 };
const WRITTEN = modelBrief("Orders start at `placeOrder`.");

async function shopWithModels(mode: string) {
  const { ollama, deepSeek, variables } = await startModels();
  ollama.behaviour.reply = WRITTEN;
  deepSeek.behaviour.reply = WRITTEN;
  return { ollama, deepSeek, shop: project(SHOP, { ...variables, MEMORY_MODE: mode }) };
}

describe("with no model", () => {
  test("the brief is written after the first scan, is a resource, and is locked until update_brief", async () => {
    const shop = project(SHOP);
    await shop.run("scan");
    writeFiles(shop.root, { "README.md": "# Shop\n\nShop is a server that now sells cakes as well." });
    const { call, client } = await shop.serve();
    await call("scan_workspace", { force: true });

    const first = await call("get_brief");
    expect(first.match(/(?<=^## ).*/gm)).toEqual(SECTION_TITLES);
    expect(first).toContain("takes orders and charges cards");
    expect((await client.readResource({ uri: "code-memory://brief" })).contents).toMatchObject([{ text: first }]);

    expect(await call("update_brief")).toMatch(/^Stored version 2 .*extracted from the index/);
    expect(await call("get_brief")).toContain("now sells cakes");
    expect(await call("get_brief", { version: 1 })).toMatch(/charges cards[\s\S]*This is version 1.*newest is 2/);
  });

  test("a stored brief can be read after its project's folder and its index are gone", async () => {
    const shop = project(SHOP);
    await shop.run("update-brief", "--new-content", "Ask before deploying.");
    for (const folder of [shop.root, join(shop.home, "workspaces")]) rmSync(folder, { recursive: true });
    expect(await shop.json("brief")).toMatchObject({
      content: "Ask before deploying.",
      notices: [expect.stringContaining("Not checked against the code")],
    });
  });

  test("a person's text is stored as given, from a tool or a command, and bad input changes nothing", async () => {
    const shop = project(SHOP);
    const { call, refusal } = await shop.serve();
    await call("scan_workspace");
    await call("get_brief");
    const mine = "Read me.\n\n## Rules\n```sh\n# not a heading\n```\n'); DROP TABLE briefs; --";
    await call("update_brief", { new_content: mine });

    expect(await refusal("update_brief", { new_content: " \n" })).toContain("it is empty");
    expect(await refusal("update_brief", { new_content: "é".repeat(40_000) })).toContain("64 KiB");
    expect(await refusal("get_brief", { version: 9 })).toBe("The brief has no version 9. Its newest is 2.");
    expect(await call("get_brief")).toBe(mine);

    const token = `ghp_${"a1B2c3".repeat(6)}`;
    expect((await shop.run("update-brief", "--new-content", `Deploy with ${token}`)).stdout).toContain("masked");
    expect(await call("get_brief")).not.toContain(token);
    expect(await shop.json("brief", "2")).toMatchObject({
      content: mine,
      sections: [{ title: "", body: "Read me." }, { title: "Rules" }],
      versions: [{ version: 3 }, { version: 2, author: "user" }, { version: 1, author: "index" }],
    });
  });

  test("drift is reported outside the locked text, once it is large", async () => {
    const shop = project(SHOP);
    const { content } = await shop.json("brief");
    writeFiles(shop.root, { "src/payments/cash.ts": "export const CASH = 1;\n" });
    expect((await shop.run("brief")).stdout).toBe(`${content}\n`);

    rmSync(join(shop.root, "src/orders"), { recursive: true });
    writeFiles(shop.root, { "src/stock/count.ts": "export const stock = 1;\n".repeat(40) });
    const { stdout } = await shop.run("brief");
    expect(stdout.startsWith(`${content}\n\n---\nThe code has drifted far`)).toBe(true);
    expect(stdout).toMatch(/mostly in `src\/stock\/`.*gone \(.*`src\/orders\/place.ts`\)/);

    await shop.run("update-brief");
    expect((await shop.json("brief")).drift).toEqual({ share: 0, isFar: false, folders: [], missingPaths: [] });
  });

  test("an earlier release's brief offers its update, unless it is a person's text", async () => {
    const shop = project(SHOP);
    const { content, notices } = await shop.json("brief");
    expect(notices).toEqual([]);
    const asEarlierRelease = (): void => {
      const memory = openMemory(shop.home);
      memory.exec("UPDATE briefs SET basis = json_remove(basis, '$.format')");
      memory.close();
    };
    asEarlierRelease();
    const { call } = await shop.serve();
    const offered = await call("get_brief");
    expect(offered.startsWith(`${content}\n\n---\nAn earlier release`)).toBe(true);
    expect(offered).toMatch(/Call update_brief to regenerate it.$/);
    await call("update_brief");
    expect(await call("get_brief")).toBe(content);

    await call("update_brief", { new_content: "Ask before deploying." });
    asEarlierRelease();
    expect(await call("get_brief")).toBe("Ask before deploying.");
  });

  test("an empty workspace locks nothing", async () => {
    const shop = project();
    expect(await shop.json("brief")).toMatchObject({
      version: 0,
      versions: [],
      notices: [expect.stringContaining("provisional")],
    });
    expect((await shop.run("update-brief")).code).toBe(1);
    writeFiles(shop.root, SHOP);
    expect(await shop.json("brief")).toMatchObject({ version: 1, content: expect.stringContaining("bakery") });
  });

  test("the default mode without Ollama builds the brief from the index, with no warning", async () => {
    const shop = project(SHOP, { MEMORY_MODE: "local", OLLAMA_HOST: await stoppedServer() });
    expect((await shop.run("scan")).stderr).not.toContain("brief");
    expect((await shop.json("update-brief")).brief).toMatchObject({ version: 2, author: "index" });
  });
});

describe("with a model", () => {
  test("it writes the brief once, in the background, however many servers run", async () => {
    const { ollama, deepSeek, shop } = await shopWithModels("local");
    const servers = await Promise.all([shop.serve(), shop.serve()]);
    await Promise.all(servers.map(({ call }) => call("scan_workspace")));
    await vi.waitFor(async () => expect(await servers[0].call("get_brief")).toBe(WRITTEN), LONG_TIMEOUT);
    await shop.run("scan", "--force");
    expect(ollama.chats()).toHaveLength(1);
    expect(ollama.chats()[0].messages[1].content).toContain("Takes orders for a bakery.");
    expect(deepSeek.requests).toEqual([]);
  });

  test("a question goes ahead of the brief at Ollama, and the brief is written after it", async () => {
    const { ollama, shop } = await shopWithModels("local");
    ollama.fault = ({ path }) => path === "/api/chat" && ollama.chats().length === 1;
    const { call, ask } = await shop.serve();
    await call("scan_workspace");
    await vi.waitFor(() => expect(ollama.chats()).toHaveLength(1), LONG_TIMEOUT);
    expect(await call("get_brief")).toContain("bakery");

    await ask("how is a card charged?");
    await vi.waitFor(async () => expect(await call("get_brief")).toBe(WRITTEN), LONG_TIMEOUT);
    expect(ollama.chats().map(({ messages }) => messages[1].content.slice(0, 5))).toEqual(["Facts", "Sourc", "Facts"]);
  });

  test("a brief that a stopped server left unwritten is written by the next scan", async () => {
    const { deepSeek, shop } = await shopWithModels("hybrid");
    deepSeek.fault = () => true;
    const { call, client } = await shop.serve();
    await call("scan_workspace");
    await vi.waitFor(() => expect(deepSeek.chats()).toHaveLength(1), LONG_TIMEOUT);
    await client.close();
    deepSeek.fault = undefined;
    await shop.run("scan");
    expect(await shop.json("brief")).toMatchObject({ version: 2, author: "deepseek-flash", content: WRITTEN });
  });

  test("a slow model does not overwrite what a person stored meanwhile", async () => {
    const { ollama, shop } = await shopWithModels("local");
    let finish = () => {};
    ollama.fault = ({ path }, response) => {
      finish = () => sendJson(response, 200, { message: { content: WRITTEN }, done: true });
      return path === "/api/chat";
    };
    const scanning = shop.run("scan");
    await vi.waitFor(() => expect(ollama.chats()).toHaveLength(1), LONG_TIMEOUT);
    await shop.run("update-brief", "--new-content", "Mine.");
    finish();
    await scanning;
    expect(await shop.json("brief")).toMatchObject({ version: 2, content: "Mine." });
  });

  test("a failed regeneration keeps the old brief, and says why", async () => {
    const { ollama, shop } = await shopWithModels("local");
    await shop.run("scan");
    const { call, refusal } = await shop.serve();

    ollama.behaviour.reply = "## Overview\nA shop.";
    expect(await refusal("update_brief")).toMatch(/^The brief was kept.*did not write all nine sections/);
    await ollama.stop();
    expect(await refusal("update_brief")).toContain("Ollama is not reachable");
    expect(await call("scan_workspace", { force_refresh_brief: true })).toContain("The brief was kept");
    expect(await call("get_brief")).toBe(WRITTEN);
  });

  test("lines in which the model invents a name are dropped, and a section left empty is built from the index", async () => {
    const { ollama, shop } = await shopWithModels("local");
    ollama.behaviour.reply = WRITTEN.replace("## Purpose", "Refunds are in `src/refunds/undo.ts`.\n\n## Purpose")
      .replace(/(## Technical Stack\n).*/, "$1It runs on `Kubernetes`.")
      .replace("## Data Flow", "**7. Data flow**");
    const { author, content } = await shop.json("brief");
    expect(author).toBe("coder:7b");
    expect(content).not.toMatch(/undo\.ts|Kubernetes/);
    expect(content).toContain("- Dependencies: fastify");
    expect(content).toContain("## Data Flow\nOrders start at `placeOrder`.");
  });
});
