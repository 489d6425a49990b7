import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import type { Check } from "../../src/setup/checks/check.ts";
import { checkNode } from "../../src/setup/checks/installation.ts";
import { checkKey } from "../../src/setup/checks/services.ts";
import { startDeepSeek } from "../support/deepseek.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { startOllama } from "../support/ollama.ts";
import { COMMAND } from "../support/server.ts";
import { settingsWith } from "../support/settings.ts";
import { stoppedServer } from "../support/stand-in.ts";
import { copyPackage, user } from "./support.ts";

function findings(stdout: string) {
  const checks: Check[] = JSON.parse(stdout).checks;
  return Object.fromEntries(
    checks.map(({ name, outcome, detail, fix }) => [name, `${outcome}: ${detail} ${fix ?? ""}`]),
  );
}

async function runDoctor(me: ReturnType<typeof user>) {
  const { code, stdout } = await me.run("doctor", "--json");
  return { code, found: findings(stdout) };
}

test("a valid set-up passes, and local mode asks the cloud nothing", async () => {
  const [ollama, cloud] = await Promise.all([startOllama(), startDeepSeek()]);
  const services = { OLLAMA_HOST: ollama.url, DEEPSEEK_BASE_URL: cloud.url, DEEPSEEK_API_KEY: cloud.apiKey };
  const embedder = { EMBEDDING_PROVIDER: "ollama", EMBEDDING_MODEL: "nomic-embed-text" };
  const me = user({}, { MEMORY_MODE: "local", VECTOR_STORE: "chroma", ...services, ...embedder });
  await me.run("install", "vscode", "--project");
  const { code, found } = await runDoctor(me);
  expect(Object.keys(found).filter((name) => !found[name]!.startsWith("ok"))).toEqual(["DeepSeek key"]);
  expect(found).toMatchObject({
    Chroma: expect.stringContaining("starts and answers"),
    Embedder: expect.stringContaining("64 dimensions"),
    Ollama: expect.stringContaining("coder:7b"),
    "VS Code": expect.stringContaining("mcp.json"),
  });
  expect([code, cloud.requests]).toEqual([0, []]);
});

test("no Ollama and no editor are warnings, each with its fix", async () => {
  const { code, stdout } = await user({}, { MEMORY_MODE: "", OLLAMA_HOST: await stoppedServer() }).run("doctor");
  expect(stdout).toMatch(/^warn +Ollama .*\n +Fix: .*Ollama/m);
  expect(stdout).toMatch(/^warn +Editors .*\n +Fix: Run `code-memory install CLIENT`/m);
  expect([code, stdout]).toEqual([0, expect.stringContaining("0 failures, 2 warnings")]);
});

test("bad settings are named, and the checks that need none still run", async () => {
  const { code, found } = await runDoctor(user({}, { VECTOR_STORE: "crome" }));
  expect(code).toBe(1);
  expect(found).toMatchObject({
    Settings: expect.stringMatching(/^failure: VECTOR_STORE is "crome".*use one of/),
    Grammars: expect.stringMatching(/^ok/),
    Chroma: expect.stringMatching(/^skipped/),
  });
});

test("a missing SQLite and a corrupt grammar are both reported, and install refuses", () => {
  const disk = temporaryFolder();
  const command = copyPackage(disk, disk, "better-sqlite3");
  rmSync(join(command, "../../sqlite"), { recursive: true });
  writeFileSync(join(command, "../../grammars/tree-sitter-go.wasm.gz"), "damaged");
  const { env, root } = user();
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [command, ...args], { env, cwd: root, encoding: "utf8" });

  const { status, stdout } = run("doctor", "--json");
  expect(status).toBe(1);
  expect(findings(stdout)).toMatchObject({
    SQLite: expect.stringMatching(/^failure: No SQLite driver loads.*install code-memory again/),
    Grammars: expect.stringMatching(/^failure: .*tree-sitter-go.* Install code-memory again/),
    "Data folder": expect.stringMatching(/^ok/),
    Chroma: expect.stringMatching(/^skipped/),
  });
  expect(run("install", "cursor").stderr).toContain("No SQLite driver loads");
});

test("a corrupt memory.db and each kind of bad entry are found", async () => {
  const entry = (value: object) => JSON.stringify({ mcpServers: { "code-memory": value } });
  const sound = { command: process.execPath, args: [COMMAND] };
  const me = user({
    ".cursor/mcp.json": entry({ ...sound, args: [packagePath("gone.js")] }),
    ".claude.json": entry({ ...sound, env: { MEMORY_MODE: "clod" } }),
    ".gemini/config/mcp_config.json": entry({ command: "npx" }),
    ".codex/config.toml": "[broken",
  });
  writeFiles(me.data, { "memory.db": "not a database".repeat(100) });
  expect(await runDoctor(me)).toMatchObject({
    code: 1,
    found: {
      "Data folder": expect.stringMatching(/^failure: .*is damaged/),
      Cursor: expect.stringMatching(/^failure: .*gone.js, which does not exist.*install cursor/),
      "Claude Code": expect.stringMatching(/^failure: .*"clod".*use one of/),
      Antigravity: expect.stringMatching(/^warning: .*needs npx on the editor's PATH/),
      Codex: expect.stringMatching(/^warning: .*cannot be parsed/),
    },
  });
});

test("the key is tried in cloud mode, without paying for a completion", async () => {
  const cloud = await startDeepSeek();
  const check = (key?: string) =>
    checkKey(settingsWith({ MEMORY_MODE: "cloud", DEEPSEEK_BASE_URL: cloud.url, DEEPSEEK_API_KEY: key }));
  expect((await check(cloud.apiKey)).outcome).toBe("ok");
  expect((await check()).outcome).toBe("failure");
  await expect(check("a-wrong-key")).rejects.toThrow("refused the API key");
  expect(cloud.requests.map(({ path }) => path)).toEqual(["/models", "/models", "/models"]);
});

test("an old Node fails", () => {
  const versions = ["18.20.0", "20.0.0", "20.2.9", "20.3.0", "20.10.0", "100.0.0"];
  expect(versions.filter((version) => checkNode(version).outcome === "ok")).toEqual(["20.3.0", "20.10.0", "100.0.0"]);
});

test("a setting with no effect is named, in the data folder, in an entry and in an entry's file", async () => {
  const entry = (key: string, value: object) => JSON.stringify({ [key]: { "code-memory": value } });
  const start = (...args: string[]) => ({ command: process.execPath, args: [COMMAND, ...args] });
  const me = user({
    "typo.env": "VECTOR_STORES=sqlite",
    "good.env": "",
    ".gemini/settings.json": entry("mcpServers", start("--settings-file", "~/typo.env")),
    ".cursor/mcp.json": entry("mcpServers", start("--env-file=~/good.env")),
    ".config/opencode/opencode.jsonc": entry("mcp", {
      command: [process.execPath, COMMAND],
      environment: { HTTPS_PROXY: "", MEMORY_MOD: "off" },
    }),
  });
  writeFiles(me.root, { ".zed/settings.json": entry("context_servers", start("--settings-file", "~/gone.env")) });
  writeFiles(me.data, { ".env": "MAX_FILE_BYTE=10" });
  expect((await runDoctor(me)).found).toMatchObject({
    Settings: expect.stringMatching(/^warning: MAX_FILE_BYTE in .*\.env is not a setting.*mean MAX_FILE_BYTES\?/),
    "Gemini CLI": expect.stringMatching(/^warning: .*VECTOR_STORES in .*typo\.env.*mean VECTOR_STORE\?/),
    Cursor: expect.stringMatching(/^warning: .*uses --env-file.*install cursor/),
    opencode: expect.stringMatching(/^warning: .*setting\. MEMORY_MOD in its env.*mean MEMORY_MODE\?$/),
    Zed: expect.stringMatching(/^failure: .*Cannot read the settings file .*gone\.env/),
  });
});
