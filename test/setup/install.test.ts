import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { parse as parseToml } from "smol-toml";
import { expect, test } from "vitest";
import { CLIENT_NAMES } from "../../src/setup/clients.ts";
import type { ServerEntry } from "../../src/setup/entry.ts";
import { withRule } from "../../src/setup/rule.ts";
import { readUserFile, replaceUserFile } from "../../src/setup/user-file.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { COMMAND, cited } from "../support/server.ts";
import { copyPackage, user } from "./support.ts";

const CURSOR = ".cursor/mcp.json";

function entryIn(path: string): ServerEntry {
  const text = readFileSync(path, "utf8");
  const [servers] = Object.values(path.endsWith(".toml") ? parseToml(text) : JSON.parse(text));
  const entry = servers["code-memory"];
  return entry.type === "local"
    ? { command: entry.command[0], args: entry.command.slice(1), env: entry.environment }
    : entry;
}

/** Starts the entry as an editor with no PATH would, and asks where the login is. */
async function firstSourceFrom(path: string, { home, root, data }: ReturnType<typeof user>) {
  writeFiles(data, { ".env": "MEMORY_MODE=off\nVECTOR_STORE=sqlite\n" });
  const entry = entryIn(path);
  const args = entry.args.map((word) => word.replace(/\$\{workspaceFolder\}/, () => root));
  const env = { PATH: "", HOME: home, ...entry.env };
  const client = new Client({ name: "editor", version: "1" });
  await client.connect(new StdioClientTransport({ command: entry.command, args, env, cwd: home }));
  try {
    const { content } = await client.callTool({ name: "query_memory", arguments: { user_query: "login" } });
    return cited((content as { text: string }[])[0]!.text)[0];
  } finally {
    await client.close();
  }
}

test.each(CLIENT_NAMES)("%s gets an entry with absolute paths, in the user's home", async (client) => {
  const me = user();
  const [{ path, change }] = (await me.json("install", client)).files;
  expect([path.startsWith(me.home), change]).toEqual([true, "added"]);
  const { command, args, env } = entryIn(path);
  expect([existsSync(command), args[0], env]).toEqual([true, COMMAND, { CODE_MEMORY_HOME: me.data }]);
});

test("a project's entry launches with no PATH, from another folder", async () => {
  const me = user();
  await me.run("install", "codex", "--project");
  expect(readdirSync(me.home)).toEqual([]);
  expect(await firstSourceFrom(join(me.root, ".codex/config.toml"), me)).toBe("login src/account.py:4");
});

test("run from npx's cache, the entry launches after the cache is cleared", async () => {
  const disk = temporaryFolder();
  const me = user({}, { CODE_MEMORY_HOME: join(disk, "data") });
  const command = copyPackage(join(disk, "_npx", "1f", "node_modules"), disk);
  const install = (...flags: string[]) =>
    JSON.parse(
      execFileSync(process.execPath, [command, "install", "cursor", "--json", ...flags], {
        env: me.env,
        encoding: "utf8",
      }),
    );

  const copy = join(disk, "data", "app", "node_modules");
  expect([install("--dry-run").copiedTo, existsSync(copy)]).toEqual([copy, false]);
  expect([install().copiedTo, install().copiedTo]).toEqual([copy, undefined]);
  rmSync(join(copy, "code-memory-mcp", "model"), { recursive: true });
  expect(install().copiedTo).toBe(copy);

  rmSync(join(disk, "_npx"), { recursive: true });
  const source = await firstSourceFrom(join(me.home, CURSOR), { ...me, data: join(disk, "data") });
  expect(source).toBe("login src/account.py:4");
});

test("a file is backed up once, keeps its mark and line ends, and is restored by --remove", async () => {
  const before = '\ufeff{\r\n  // mine\r\n  "mcpServers": {\r\n    "other": { "command": "x" }\r\n  }\r\n}\r\n';
  const me = user({ [CURSOR]: before });
  const [first] = (await me.json("install", "cursor")).files;
  expect(readFileSync(first.backup, "utf8")).toBe(before);
  expect(me.read(CURSOR)).toMatch(/^\ufeff.*code-memory/s);
  expect(me.read(CURSOR)).not.toMatch(/[^\r]\n/);

  expect((await me.json("install", "cursor")).files).toEqual([
    { holds: "entry", path: first.path, change: "unchanged" },
  ]);
  await me.run("install", "cursor", "--remove");
  expect(me.read(CURSOR)).toBe(before);
});

test("--dry-run shows the entry without the user's keys, and writes nothing", async () => {
  const before = '{"mcpServers":{"code-memory":{"command":"npx","env":{"DEEPSEEK_API_KEY":"my-own-key"}}}}';
  const me = user({ [CURSOR]: before });
  const { stdout } = await me.run("install", "cursor", "--dry-run", "--rule");
  expect(stdout).toMatch(/Would update the code-memory entry.*"command".*Would add the code-memory rule/s);
  expect(stdout).not.toContain("my-own-key");
  expect([me.read(CURSOR), existsSync(me.data), existsSync(join(me.root, "AGENTS.md"))]).toEqual([
    before,
    false,
    false,
  ]);
});

test("the workspace and the settings file of an earlier entry are kept", async () => {
  const me = user({ ".claude.json": '{"mcpServers":{"code-memory":{"args":["old.js","--env-file=/my.env"]}}}' });
  await me.run("install", "claude-code", "--workspace", me.root);
  await me.run("install", "claude-code");
  expect(entryIn(join(me.home, ".claude.json")).args).toEqual([
    COMMAND,
    "--workspace",
    me.root,
    "--settings-file",
    "/my.env",
  ]);
});

test("a settings file that is given goes into the entry by its absolute path, under the flag that Node leaves alone", async () => {
  const me = user({ "my.env": "" });
  const { entry } = await me.json("install", "zed", "--settings-file", "~/my.env");
  expect(entry.args).toEqual([COMMAND, "--settings-file", join(me.home, "my.env")]);
});

test.each([
  ["claude-code", { "AGENTS.md": "Mine\n" }, ".claude/rules/code-memory.md"],
  ["claude-code", { "AGENTS.md": "Mine\n", ".claude/CLAUDE.md": "Mine\n" }, ".claude/CLAUDE.md"],
  ["codex", { "AGENTS.md": "Mine\n", "AGENTS.override.md": "Mine\n" }, "AGENTS.override.md"],
  ["opencode", { "CLAUDE.md": "Mine\n" }, "CLAUDE.md"],
  ["zed", { "AGENTS.md": "Mine\n", ".cursorrules": "Mine\n" }, ".cursorrules"],
  ["zed", { ".clinerules/a.md": "Mine\n" }, "AGENTS.md"],
  [
    "gemini",
    { ".gemini/settings.json": '{"context":{"fileName":["TEAM.md","AGENTS.md"]}}', "AGENTS.md": "Mine\n" },
    "AGENTS.md",
  ],
])("%s with %j gets the rule in %s, which hides none of them", async (client, files, path) => {
  const me = user();
  writeFiles(me.root, files);
  const ruleFiles = async (command: string) => (await me.json(command, client, "--project", "--rule")).files.slice(1);
  expect(await ruleFiles("install")).toMatchObject([{ path: join(me.root, path), change: "added" }]);
  expect(await ruleFiles("uninstall")).toMatchObject([{ path: join(me.root, path), change: "removed" }]);
});

test("a CLAUDE.md that holds only the rule, as an earlier release wrote it, makes way for AGENTS.md", async () => {
  const me = user();
  writeFiles(me.root, { "AGENTS.md": "Mine\n", "CLAUDE.md": withRule({ path: "", text: "", newline: "\n" }) });
  await me.run("install", "claude-code", "--project", "--rule");
  const paths = ["CLAUDE.md", ".claude/rules/code-memory.md"];
  expect(paths.map((path) => existsSync(join(me.root, path)))).toEqual([false, true]);
});

test("uninstall restores the file that holds the entry, and says where the rule stays", async () => {
  const [path, before] = [".config/opencode/opencode.jsonc", '{\n  // mine\n  "mcp": {}\n}\n'];
  const me = user({ [path]: before });
  await me.run("install", "opencode", "--rule");
  writeFiles(me.home, { ".config/opencode/opencode.json": "{}" });
  const { stdout } = await me.run("uninstall", "opencode");
  expect(stdout).toMatch(/^Removed the code-memory entry.*The rule stays in .*AGENTS\.md\. Add --rule/s);
  expect(me.read(path)).toBe(before);
});

test("--rule writes the client's own file, and --remove --rule takes it away", async () => {
  const me = user();
  await me.run("install", "claude-code", "--rule");
  expect(me.read(".claude/CLAUDE.md")).toContain("query_memory");
  await me.run("install", "claude-code", "--rule", "--remove");
  expect(readdirSync(join(me.home, ".claude"))).toEqual([]);
});

test.each([
  ["broken", '{ "mcpServers": ', "cannot be parsed"],
  ["UTF-16", Buffer.from("\ufeff{}", "utf16le"), "Save it as UTF-8"],
])("a %s file is refused, and nothing is written", async (_, content, reason) => {
  const me = user({ [CURSOR]: content });
  const { code, stderr } = await me.run("install", "cursor", "--rule");
  expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
  expect(readFileSync(join(me.home, CURSOR))).toEqual(Buffer.from(content));
  expect(existsSync(join(me.root, "AGENTS.md"))).toBe(false);
});

test("an unknown client, and a scope that the client lacks, are named", async () => {
  const me = user();
  expect((await me.run("install", "emacs")).stderr).toContain("use one of cursor, vscode");
  expect((await me.run("install", "claude-desktop", "--project")).stderr).toContain("has no projects");
});

test.skipIf(process.platform === "win32")("a link stays a link, even a dangling one, and the mode is kept", () => {
  const folder = temporaryFolder({ real: "old" });
  chmodSync(join(folder, "real"), 0o640);
  for (const target of ["real", "not/yet"]) {
    const link = join(folder, `link-${target.length}`);
    symlinkSync(target, link);
    replaceUserFile(readUserFile(link), "new");
    expect([lstatSync(link).isSymbolicLink(), readFileSync(join(folder, target), "utf8")]).toEqual([true, "new"]);
  }
  expect(statSync(join(folder, "real")).mode & 0o777).toBe(0o640);
});

test("a file that another program has just changed is left alone", () => {
  const folder = temporaryFolder({ file: "old" });
  const file = readUserFile(join(folder, "file"));
  writeFileSync(file.path, "theirs");
  expect(() => replaceUserFile(file, "ours")).toThrow("Another program changed");
  expect([readdirSync(folder), readFileSync(file.path, "utf8")]).toEqual([["file"], "theirs"]);
});
