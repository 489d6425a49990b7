import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";
import { getEncoding } from "js-tiktoken";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/files.ts";
import { COMMAND, cited, project } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

const manyFiles = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`src/m${at}.py`, `def task${at}():\n    pass\n`]));

test("the tools are flat, annotated and small, and listing them touches no data", async () => {
  const shop = project(SHOP);
  const { client } = await shop.serve();
  const { tools } = await client.listTools();
  expect(readdirSync(shop.home)).toEqual([]);
  expect(
    getEncoding("cl100k_base").encode(JSON.stringify(tools) + client.getInstructions()).length,
  ).toBeLessThanOrEqual(2500);
  expect(client.getInstructions()).toContain("before grep");
  for (const tool of tools) {
    expect(tool.outputSchema).toBeUndefined();
    expect(tool.annotations?.openWorldHint).toBe(false);
    for (const { type, items, description: _, enum: values = [], ...rest } of Object.values<Record<string, unknown>>(
      tool.inputSchema.properties as never,
    )) {
      expect(["string", "integer", "number", "boolean", "array"]).toContain(type);
      expect(items).toEqual(type === "array" ? { type: "string" } : undefined);
      expect(values).not.toContain("");
      expect(rest).toEqual({});
    }
  }
});

test("bad arguments are named, and loosely typed ones are coerced", async () => {
  const server = await project(SHOP).serve();
  expect(await server.refusal("query_memory", {})).toBe("`user_query` is required.");
  expect(await server.refusal("query_memory", { user_query: " " })).toContain("it is empty");
  expect(await server.refusal("query_memory", { user_query: "a".repeat(8001) })).toContain("8,000 characters");
  expect(await server.refusal("query_memory", { user_query: "cart", limit: "many" })).toContain("`limit`");
  expect(await server.refusal("query_memory", { user_query: "cart", kind: "thing" })).toContain('"function"');
  expect(cited(await server.ask("cart", { limit: "1", path: null, synthesize: "false" }))).toEqual([
    "Cart src/cart.ts:2",
  ]);
});

test("the workspace is the argument, else the flag, else the client's root, else CLAUDE_PROJECT_DIR, else the directory", async () => {
  const folder = (name: string) => temporaryFolder({ "package.json": "{}", "a.py": `def ${name}_task(): pass` });
  const [given, flag, root, claude, cwd] = ["given", "flag", "root", "claude", "cwd"].map(folder) as string[];
  const { serve } = project();
  const found = async (options: Parameters<typeof serve>[0], workspace?: string) =>
    cited(await (await serve({ args: [], cwd, ...options })).ask("task", { workspace }))[0];
  const [roots, env] = [[pathToFileURL(root!).href], { CLAUDE_PROJECT_DIR: claude! }];
  const everything = { args: ["--workspace", flag!], roots, env };
  expect(await found(everything, given)).toBe("given_task a.py:1");
  expect(await found(everything)).toBe("flag_task a.py:1");
  expect(await found({ roots, env })).toBe("root_task a.py:1");
  expect(await found({ env })).toBe("claude_task a.py:1");
  expect(await found({})).toBe("cwd_task a.py:1");
});

test("a scan sends rising progress up to its total", async () => {
  const { client } = await project(manyFiles(60)).serve();
  const seen: { progress: number; total?: number }[] = [];
  await client.callTool({ name: "scan_workspace" }, undefined, { onprogress: (progress) => seen.push(progress) });
  const values = seen.map(({ progress }) => progress);
  expect(values).toEqual([...new Set(values)].sort((left, right) => left - right));
  expect(seen[0]?.total).toBe(60);
});

test("a cancelled scan stops, and the next one finishes it", async () => {
  const server = await project(manyFiles(1500)).serve();
  const controller = new AbortController();
  const options = { signal: controller.signal, onprogress: () => controller.abort() };
  await expect(server.client.callTool({ name: "scan_workspace" }, undefined, options)).rejects.toThrow();
  await expect
    .poll(() => server.call("get_status"), { timeout: 30_000 })
    .toContain("the next question or scan resumes it");
  expect(await server.call("scan_workspace")).toContain("1,500 files");
});

test("the brief is a resource", async () => {
  const { client } = await project(SHOP).serve();
  const { resources } = await client.listResources();
  const { contents } = await client.readResource({ uri: resources.find(({ name }) => name === "brief")!.uri });
  expect(contents[0]).toMatchObject({ mimeType: "text/markdown", text: expect.stringContaining("## Overview") });
  for (const name of ["nowhere", "100%", "%E0%A4", "a%00b"]) {
    await expect(client.readResource({ uri: `code-memory://brief/${name}` })).rejects.toMatchObject({
      code: ErrorCode.InvalidParams,
      message: expect.stringContaining("No workspace"),
    });
  }
});

test("a flag that names the home directory gives way to the client's root, and only to that", async () => {
  const { root, serve } = project(SHOP);
  const home = temporaryFolder();
  const launch = { args: ["--workspace", home], env: { HOME: home, USERPROFILE: home } };
  expect(await (await serve({ ...launch, roots: [pathToFileURL(root).href] })).call("get_status")).toContain(root);
  expect(await (await serve({ ...launch, roots: [] })).refusal("get_brief")).toContain("is your home directory");
});

test("stdout carries the protocol alone, and the server exits when stdin closes", async () => {
  const { root, env } = project(SHOP);
  const child = spawn(process.execPath, [COMMAND, "--workspace", root], { env });
  const send = (message: object) => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
    if (output.includes("Scanned")) child.stdin.end();
  });
  send({
    id: 1,
    method: "initialize",
    params: { protocolVersion: "2025-11-25", capabilities: {}, clientInfo: { name: "t", version: "1" } },
  });
  send({ id: 2, method: "tools/call", params: { name: "scan_workspace" } });
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(
    output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).id),
  ).toEqual([1, 2]);
});

test("an argument that a tool does not take is named below its answer", async () => {
  const server = await project(SHOP).serve();
  expect(await server.call("get_symbol", { symbol: "login", file: "a.py", line: null })).toMatch(
    /^`login` #src\/account\.py:4\n.*\n\nIgnored: file\. get_symbol takes only symbol, .*workspace\.$/s,
  );
});
