/** Lists the MCP clients that `install` knows, and where each keeps its servers and its agent rules. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import type { JsonObject } from "../util/collections.ts";
import { namesIn } from "../util/files.ts";

export const CLIENT_NAMES = [
  "cursor",
  "vscode",
  "claude-desktop",
  "claude-code",
  "antigravity",
  "windsurf",
  "codex",
  "gemini",
  "opencode",
  "zed",
] as const;

export type ClientName = (typeof CLIENT_NAMES)[number];

export interface Client {
  title: string;
  /** The key that holds the servers, if it is not `mcpServers`. */
  serversKey?: string;
  /** Whether an entry says `"type": "stdio"`. Some clients need it, and Devin refuses it. */
  hasTypeKey?: boolean;
  /** Whether an entry has opencode's form: a `command` that holds the arguments too, and an `environment`. */
  hasOpencodeForm?: boolean;
  /** Keys that an entry gets unless the user has set them. */
  entryDefaults?: JsonObject;
  /** The path of the setting, in the servers' file, with which the user renames the rule files. */
  ruleNamesSetting?: string[];
  /** What the user must know for the entry to work. */
  notice?: string;
  user: ClientFiles;
  /** The files' paths from the project's root, or undefined when the client has no projects. */
  project?: Required<ClientFiles>;
}

interface ClientFiles {
  servers: FileChoice;
  rules?: FileChoice;
  /** The value of `--workspace`. Left out, the client tells the server which project is open, or nobody can. */
  workspace?: string;
}

/** The files that a client reads for one purpose. Many read only the first that exists, so a new one can hide another. */
export interface FileChoice {
  /** The first of these that exists is used. */
  candidates: string[];
  /** The file to create when none does. */
  fallback: string;
  /** A candidate that an earlier release created, and that is deleted if it holds nothing of the user's. */
  retired?: string;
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
const CLAUDE_RULE_FILE = ".claude/rules/code-memory.md";
const ZED_RULE_FILES = [
  ".rules",
  ".cursorrules",
  ".windsurfrules",
  ".clinerules",
  ".github/copilot-instructions.md",
  "AGENT.md",
  "AGENTS.md",
  "CLAUDE.md",
  "GEMINI.md",
];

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
  const gemini = join(env.GEMINI_CLI_HOME || home, ".gemini");
  // opencode keeps to this folder even on Windows, and Zed ignores XDG_CONFIG_HOME on macOS.
  const opencode = join(env.XDG_CONFIG_HOME || join(home, ".config"), "opencode");
  const zed = join(platform === "darwin" ? join(home, ".config") : configuration, platform === "win32" ? "Zed" : "zed");
  const opencodeFiles = (folder: string): string[] =>
    ["opencode.json", "opencode.jsonc"].map((name) => join(folder, name));
  const codexRules = (folder: string): FileChoice => ({
    candidates: [join(folder, "AGENTS.override.md"), join(folder, "AGENTS.md")],
    fallback: join(folder, "AGENTS.md"),
  });

  return {
    cursor: {
      title: "Cursor",
      // Cursor starts the user's servers in the home directory.
      user: { servers: firstOf(join(home, ".cursor", "mcp.json")), workspace: OPEN_FOLDER },
      project: { servers: firstOf(join(".cursor", "mcp.json")), rules: firstOf("AGENTS.md"), workspace: OPEN_FOLDER },
    },
    vscode: {
      title: "VS Code",
      serversKey: "servers",
      hasTypeKey: true,
      user: { servers: firstOf(join(applications, "Code", "User", "mcp.json")) },
      project: { servers: firstOf(join(".vscode", "mcp.json")), rules: firstOf("AGENTS.md"), workspace: OPEN_FOLDER },
    },
    "claude-desktop": {
      title: "Claude Desktop",
      user: { servers: firstOf(claudeDesktopFile(machine, applications)) },
    },
    "claude-code": {
      title: "Claude Code",
      hasTypeKey: true,
      user: {
        servers: firstOf(join(env.CLAUDE_CONFIG_DIR || home, ".claude.json")),
        rules: firstOf(join(env.CLAUDE_CONFIG_DIR || join(home, ".claude"), "CLAUDE.md")),
      },
      project: {
        servers: firstOf(".mcp.json"),
        // A new CLAUDE.md would stop Claude Code from reading any AGENTS.md. A file among its rules does not.
        rules: { ...firstOf(CLAUDE_RULE_FILE, "CLAUDE.md", ".claude/CLAUDE.md"), retired: "CLAUDE.md" },
        workspace: PROJECT_PATH,
      },
    },
    antigravity: {
      title: "Antigravity",
      user: {
        servers: firstOf(join(antigravity, "mcp_config.json")),
        rules: firstOf(join(home, ".gemini", "GEMINI.md")),
      },
      project: {
        servers: firstOf(join(".agents", "mcp_config.json")),
        rules: firstOf("AGENTS.md"),
        workspace: PROJECT_PATH,
      },
    },
    windsurf: {
      title: "Windsurf",
      user: {
        servers: firstOf(join(windsurf, "mcp_config.json")),
        rules: firstOf(windsurf === devin ? join(devin, "AGENTS.md") : join(windsurf, "memories", "global_rules.md")),
      },
      project: {
        servers: firstOf(join(".devin", "mcp_config.json")),
        rules: firstOf("AGENTS.md"),
        workspace: PROJECT_PATH,
      },
    },
    codex: {
      title: "Codex",
      serversKey: "mcp_servers",
      // Codex gives any other server a second to start, and then asks the model without its tools, in silence.
      entryDefaults: { required: true },
      notice:
        "With `required = true`, Codex waits for code-memory and does not start without it. " +
        "Run this again after moving or removing this Node or this installation.",
      user: { servers: firstOf(join(codex, "config.toml")), rules: codexRules(codex) },
      project: { servers: firstOf(join(".codex", "config.toml")), rules: codexRules("."), workspace: PROJECT_PATH },
    },
    gemini: {
      title: "Gemini CLI",
      ruleNamesSetting: ["context", "fileName"],
      notice: "Gemini CLI starts servers only in folders that you have told it to trust.",
      user: { servers: firstOf(join(gemini, "settings.json")), rules: firstOf(join(gemini, "GEMINI.md")) },
      project: {
        servers: firstOf(join(".gemini", "settings.json")),
        rules: firstOf("GEMINI.md"),
        workspace: PROJECT_PATH,
      },
    },
    opencode: {
      title: "opencode",
      serversKey: "mcp",
      hasOpencodeForm: true,
      user: {
        servers: firstOf(...opencodeFiles(opencode)),
        rules: firstOf(join(opencode, "AGENTS.md"), join(home, ".claude", "CLAUDE.md")),
      },
      project: {
        servers: firstOf(...opencodeFiles("."), ...opencodeFiles(".opencode")),
        rules: firstOf("AGENTS.md", "CLAUDE.md", "CONTEXT.md"),
        workspace: PROJECT_PATH,
      },
    },
    zed: {
      title: "Zed",
      serversKey: "context_servers",
      user: { servers: firstOf(join(zed, "settings.json")), rules: firstOf(join(zed, "AGENTS.md")) },
      project: {
        servers: firstOf(join(".zed", "settings.json")),
        rules: { candidates: ZED_RULE_FILES, fallback: "AGENTS.md" },
        workspace: PROJECT_PATH,
      },
    },
  };
}

/** Returns a choice that creates the first of the files when none exists. */
export function firstOf(...candidates: string[]): FileChoice {
  return { candidates, fallback: candidates[0]! };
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
