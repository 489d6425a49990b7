import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { clientsOn } from "../../src/setup/clients.ts";
import { lastingNodePath, npxModules, stableNodePath } from "../../src/setup/launcher.ts";
import { temporaryFolder } from "../support/files.ts";

function userFiles(platform: NodeJS.Platform, home: string, env = {}, present: string[] = []) {
  const exists = (path: string) => present.some((other) => other.startsWith(path));
  const namesIn = (folder: string) =>
    present.filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length + 1).split(/[\\/]/)[0]!);
  const clients = Object.entries(clientsOn({ platform, home, env, exists, namesIn }));
  return Object.fromEntries(clients.map(([name, client]) => [name, client.user.servers.fallback]));
}

test("the user's files on macOS", () => {
  expect(userFiles("darwin", "/Users/me")).toEqual({
    cursor: "/Users/me/.cursor/mcp.json",
    vscode: "/Users/me/Library/Application Support/Code/User/mcp.json",
    "claude-desktop": "/Users/me/Library/Application Support/Claude/claude_desktop_config.json",
    "claude-code": "/Users/me/.claude.json",
    antigravity: "/Users/me/.gemini/config/mcp_config.json",
    windsurf: "/Users/me/.config/devin/mcp_config.json",
    codex: "/Users/me/.codex/config.toml",
    gemini: "/Users/me/.gemini/settings.json",
    opencode: "/Users/me/.config/opencode/opencode.json",
    zed: "/Users/me/.config/zed/settings.json",
  });
});

test("the user's files on Windows", () => {
  expect(userFiles("win32", "C:\\Users\\me", { APPDATA: "D:\\Roaming" })).toEqual({
    cursor: "C:\\Users\\me\\.cursor\\mcp.json",
    vscode: "D:\\Roaming\\Code\\User\\mcp.json",
    "claude-desktop": "D:\\Roaming\\Claude\\claude_desktop_config.json",
    "claude-code": "C:\\Users\\me\\.claude.json",
    antigravity: "C:\\Users\\me\\.gemini\\config\\mcp_config.json",
    windsurf: "D:\\Roaming\\devin\\mcp_config.json",
    codex: "C:\\Users\\me\\.codex\\config.toml",
    gemini: "C:\\Users\\me\\.gemini\\settings.json",
    opencode: "C:\\Users\\me\\.config\\opencode\\opencode.json",
    zed: "D:\\Roaming\\Zed\\settings.json",
  });
});

test("the variables that move a client's files are followed", () => {
  const env = { XDG_CONFIG_HOME: "/xdg", CODEX_HOME: "/codex", CLAUDE_CONFIG_DIR: "/claude", GEMINI_CLI_HOME: "/g" };
  expect(userFiles("linux", "/home/me").vscode).toBe("/home/me/.config/Code/User/mcp.json");
  expect(userFiles("linux", "/home/me", env)).toMatchObject({
    vscode: "/xdg/Code/User/mcp.json",
    "claude-desktop": "/xdg/Claude/claude_desktop_config.json",
    "claude-code": "/claude/.claude.json",
    codex: "/codex/config.toml",
    gemini: "/g/.gemini/settings.json",
    opencode: "/xdg/opencode/opencode.json",
    zed: "/xdg/zed/settings.json",
  });
  expect(userFiles("darwin", "/Users/me", env).zed).toBe("/Users/me/.config/zed/settings.json");
});

test("a packaged Claude Desktop gets its private file, unless that would hide the one in use", () => {
  const folder = "C:\\me\\AppData\\Local\\Packages\\Claude_abc";
  const packaged = `${folder}\\LocalCache\\Roaming\\Claude\\claude_desktop_config.json`;
  const plain = "C:\\me\\AppData\\Roaming\\Claude\\claude_desktop_config.json";
  const chosen = (...present: string[]) => userFiles("win32", "C:\\me", {}, present)["claude-desktop"];
  expect([chosen(folder), chosen(packaged, plain), chosen(folder, plain)]).toEqual([packaged, packaged, plain]);
});

test("an older Windsurf or Antigravity is used when the newer one has left no folder", () => {
  const old = ["/me/.codeium/windsurf", "/me/.gemini/antigravity"];
  expect(userFiles("linux", "/me", {}, old)).toMatchObject({
    windsurf: "/me/.codeium/windsurf/mcp_config.json",
    antigravity: "/me/.gemini/antigravity/mcp_config.json",
  });
  expect(userFiles("linux", "/me", {}, [...old, "/me/.config/devin", "/me/.gemini/config"])).toEqual(
    userFiles("linux", "/me"),
  );
});

test.each([
  ["/opt/homebrew/Cellar/node@22/22.3.0/bin/node", "/opt/homebrew/opt/node@22/bin/node"],
  ["C:\\me\\scoop\\apps\\nodejs-lts\\22.3.0\\node.exe", "C:\\me\\scoop\\apps\\nodejs-lts\\current\\node.exe"],
  ["C:\\me\\fnm\\node-versions\\v22.3.0\\installation\\node.exe", "C:\\me\\fnm\\aliases\\default\\node.exe"],
  ["/snap/node/9012/bin/node", "/snap/node/current/bin/node"],
  ["C:\\Program Files\\nodejs\\node.exe", "C:\\Program Files\\nodejs\\node.exe"],
])("Node at %s is named %s", (path, lasting) => {
  expect(stableNodePath(path)).toBe(lasting);
});

const FNM = "fnm/node-versions/v22.3.0/installation";
const MISE = "mise/installs/node/22.3.0";

test.each([
  ["fnm", "fnm_multishells/1_2", "fnm/aliases/default", { "fnm_multishells/1_2": FNM, "fnm/aliases/default": FNM }],
  ["fnm with another default", "fnm_multishells/1_2", FNM, { "fnm_multishells/1_2": FNM, "fnm/aliases/default": MISE }],
  ["mise", MISE, "mise/installs/node/22", { "mise/installs/node/22": MISE }],
  ["nvm-windows", "nodejs", "nvm/v22.3.0", { nodejs: "nvm/v22.3.0" }],
  ["Volta", ".volta/tools/image/node/22.3.0", ".volta/tools/image/node/22.3.0", {}],
  ["asdf", ".asdf/installs/nodejs/22.3.0", ".asdf/installs/nodejs/22.3.0", {}],
])("under %s, Node in %s is started from %s", (_, started, lasting, links: Record<string, string>) => {
  const installed = [started, ...Object.values(links)].filter((folder) => !(folder in links));
  const disk = temporaryFolder(Object.fromEntries(installed.map((folder) => [`${folder}/node`, ""])));
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(join(disk, link)), { recursive: true });
    symlinkSync(join(disk, target), join(disk, link), "junction");
  }
  expect(lastingNodePath(join(disk, started, "node"))).toBe(join(disk, lasting, "node"));
});

test("npx's cache is known on every system", () => {
  expect(npxModules("/me/.npm/_npx/1f/node_modules/a/node_modules/b.js")).toBe("/me/.npm/_npx/1f/node_modules");
  expect(npxModules("C:\\npm-cache\\_npx\\1f\\node_modules\\a\\b.js")).toBe("C:\\npm-cache\\_npx\\1f\\node_modules");
  expect(npxModules("/usr/lib/node_modules/a/b.js")).toBeUndefined();
});
