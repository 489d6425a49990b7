/** Lists the MCP clients that `install` knows, and where each keeps its servers and its agent rules. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import { namesIn } from "../util/files.ts";

export const CLIENT_NAMES = [
  "cursor",
  "vscode",
  "claude-desktop",
  "claude-code",
  "antigravity",
  "windsurf",
  "codex",
] as const;

export type ClientName = (typeof CLIENT_NAMES)[number];

export interface Client {
  title: string;
  /** The key that holds the servers, if it is not `mcpServers`. */
  serversKey?: string;
  /** Whether an entry says `"type": "stdio"`. Some clients need it, and Devin refuses it. */
  hasTypeKey?: boolean;
  user: ClientFiles;
  /** The files' paths from the project's root, or undefined when the client has no projects. */
  project?: Required<ClientFiles>;
}

interface ClientFiles {
  servers: string;
  rules?: string;
  /** The value of `--workspace`. Left out, the client tells the server which project is open, or nobody can. */
  workspace?: string;
}

/** Holds all that the paths depend on, so that every system's can be tested on any. */
export interface Machine {
  platform: NodeJS.Platform;
  home: string;
  env: NodeJS.ProcessEnv;
  exists(path: string): boolean;
  namesIn(folder: string): string[];
}

/** Stands for the project's absolute path in a client that has no placeholder of its own. */
export const PROJECT_PATH = ".";
// biome-ignore lint/suspicious/noTemplateCurlyInString: the editor expands it.
const OPEN_FOLDER = "${workspaceFolder}";

export function thisMachine(): Machine {
  return { platform: process.platform, home: homedir(), env: process.env, exists: existsSync, namesIn };
}

export function clientsOn(machine: Machine): Record<ClientName, Client> {
  const { platform, home, env, exists } = machine;
  const { join } = platform === "win32" ? win32 : posix;
  const configuration =
    platform === "win32"
      ? env.APPDATA || join(home, "AppData", "Roaming")
      : env.XDG_CONFIG_HOME || join(home, ".config");
  const applications = platform === "darwin" ? join(home, "Library", "Application Support") : configuration;
  const codex = env.CODEX_HOME || join(home, ".codex");
  const currentOrLegacy = (current: string, old: string): string => (exists(old) && !exists(current) ? old : current);
  const antigravity = currentOrLegacy(join(home, ".gemini", "config"), join(home, ".gemini", "antigravity"));
  const devin = join(configuration, "devin");
  const windsurf = currentOrLegacy(devin, join(home, ".codeium", "windsurf"));

  return {
    cursor: {
      title: "Cursor",
      // Cursor starts the user's servers in the home directory.
      user: { servers: join(home, ".cursor", "mcp.json"), workspace: OPEN_FOLDER },
      project: { servers: join(".cursor", "mcp.json"), rules: "AGENTS.md", workspace: OPEN_FOLDER },
    },
    vscode: {
      title: "VS Code",
      serversKey: "servers",
      hasTypeKey: true,
      user: { servers: join(applications, "Code", "User", "mcp.json") },
      project: { servers: join(".vscode", "mcp.json"), rules: "AGENTS.md", workspace: OPEN_FOLDER },
    },
    "claude-desktop": {
      title: "Claude Desktop",
      user: { servers: claudeDesktopFile(machine, applications) },
    },
    "claude-code": {
      title: "Claude Code",
      hasTypeKey: true,
      user: {
        servers: join(env.CLAUDE_CONFIG_DIR || home, ".claude.json"),
        rules: join(env.CLAUDE_CONFIG_DIR || join(home, ".claude"), "CLAUDE.md"),
      },
      project: { servers: ".mcp.json", rules: "CLAUDE.md", workspace: PROJECT_PATH },
    },
    antigravity: {
      title: "Antigravity",
      user: { servers: join(antigravity, "mcp_config.json"), rules: join(home, ".gemini", "GEMINI.md") },
      project: { servers: join(".agents", "mcp_config.json"), rules: "AGENTS.md", workspace: PROJECT_PATH },
    },
    windsurf: {
      title: "Windsurf",
      user: {
        servers: join(windsurf, "mcp_config.json"),
        rules: windsurf === devin ? join(devin, "AGENTS.md") : join(windsurf, "memories", "global_rules.md"),
      },
      project: { servers: join(".devin", "mcp_config.json"), rules: "AGENTS.md", workspace: PROJECT_PATH },
    },
    codex: {
      title: "Codex",
      serversKey: "mcp_servers",
      user: { servers: join(codex, "config.toml"), rules: join(codex, "AGENTS.md") },
      project: { servers: join(".codex", "config.toml"), rules: "AGENTS.md", workspace: PROJECT_PATH },
    },
  };
}

/** Windows gives a packaged app a private AppData, whose files hide those of the real one. */
function claudeDesktopFile({ platform, home, env, exists, namesIn }: Machine, applications: string): string {
  const { join } = platform === "win32" ? win32 : posix;
  const name = join("Claude", "claude_desktop_config.json");
  const plain = join(applications, name);
  if (platform !== "win32") return plain;
  const packages = join(env.LOCALAPPDATA || join(home, "AppData", "Local"), "Packages");
  const packaged = namesIn(packages)
    .filter((folder) => folder.startsWith("Claude_"))
    .map((folder) => join(packages, folder, "LocalCache", "Roaming", name));
  const candidates = [...packaged, plain];
  return candidates.find((path) => exists(path)) ?? candidates[0]!;
}
