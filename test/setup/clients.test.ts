import { expect, test } from "vitest";
import { clientsOn } from "../../src/setup/clients.ts";
import { npxModules, stableNodePath } from "../../src/setup/launcher.ts";

function userFiles(platform: NodeJS.Platform, home: string, env = {}, present: string[] = []) {
  const exists = (path: string) => present.some((other) => other.startsWith(path));
  const namesIn = (folder: string) =>
    present.filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length + 1).split(/[\\/]/)[0]!);
  const clients = Object.entries(clientsOn({ platform, home, env, exists, namesIn }));
  return Object.fromEntries(clients.map(([name, client]) => [name, client.user.servers]));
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
  });
});

test("the variables that move a client's files are followed", () => {
  const env = { XDG_CONFIG_HOME: "/xdg", CODEX_HOME: "/codex", CLAUDE_CONFIG_DIR: "/claude" };
  expect(userFiles("linux", "/home/me").vscode).toBe("/home/me/.config/Code/User/mcp.json");
  expect(userFiles("linux", "/home/me", env)).toMatchObject({
    vscode: "/xdg/Code/User/mcp.json",
    "claude-desktop": "/xdg/Claude/claude_desktop_config.json",
    "claude-code": "/claude/.claude.json",
    codex: "/codex/config.toml",
  });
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
  ["/snap/node/9012/bin/node", "/snap/node/current/bin/node"],
  ["C:\\Program Files\\nodejs\\node.exe", "C:\\Program Files\\nodejs\\node.exe"],
])("Node at %s is named %s", (path, lasting) => {
  expect(stableNodePath(path)).toBe(lasting);
});

test("npx's cache is known on every system", () => {
  expect(npxModules("/me/.npm/_npx/1f/node_modules/a/node_modules/b.js")).toBe("/me/.npm/_npx/1f/node_modules");
  expect(npxModules("C:\\npm-cache\\_npx\\1f\\node_modules\\a\\b.js")).toBe("C:\\npm-cache\\_npx\\1f\\node_modules");
  expect(npxModules("/usr/lib/node_modules/a/b.js")).toBeUndefined();
});
