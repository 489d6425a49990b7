/** Says how to run each agent for one prompt, with no account, against a stand-in for its model. */

import type { ClientName } from "../../src/setup/clients.ts";
import { chatCompletionsApi, geminiApi, responsesApi } from "./apis.ts";
import type { ModelApi } from "./model.ts";

export type InstallScope = "user" | "project";

interface AgentRun {
  /** The user's own files, by their paths from the home directory. */
  files: Record<string, string>;
  args: string[];
  env?: NodeJS.ProcessEnv;
}

export interface Agent {
  client: ClientName;
  packageName: string;
  /** The executable's path in the package. */
  executable: string;
  api: ModelApi;
  /** Whether the run refuses every tool that needs approval. Otherwise it approves ours. */
  refusesApproval?: boolean;
  setUp(modelUrl: string, project: string, scope: InstallScope): AgentRun;
}

const PROMPT = "Use the tools.";
/** Delays the server's start, as a virus scanner can, past the second that Codex gives a server by default. */
const SLOW_START = `--import=data:text/javascript,${encodeURIComponent(
  'if (process.argv[1].endsWith("main.js")) await new Promise((resolve) => setTimeout(resolve, 3000));',
)}`;

export const AGENTS: Agent[] = [
  {
    client: "codex",
    packageName: "@openai/codex",
    executable: "bin/codex.js",
    api: responsesApi,
    refusesApproval: true,
    setUp: (url, project, scope) => ({
      files: {
        ".codex/config.toml": [
          'model = "stand-in"',
          'model_provider = "stand-in"',
          "[model_providers.stand-in]",
          'name = "stand-in"',
          `base_url = "${url}/v1"`,
          'wire_api = "responses"',
          `[projects.${JSON.stringify(project)}]`,
          'trust_level = "trusted"',
          scope === "user" ? `[mcp_servers.code-memory.env]\nNODE_OPTIONS = "${SLOW_START}"\n` : "",
        ].join("\n"),
      },
      args: ["exec", "--skip-git-repo-check", "--sandbox", "read-only", PROMPT],
    }),
  },
  {
    client: "gemini",
    packageName: "@google/gemini-cli",
    executable: "bundle/gemini.js",
    api: geminiApi,
    setUp: (url, project) => ({
      files: {
        ".gemini/settings.json": JSON.stringify({
          security: { auth: { selectedType: "gemini-api-key" } },
          privacy: { usageStatisticsEnabled: false },
        }),
        ".gemini/trustedFolders.json": JSON.stringify({ [project]: "TRUST_FOLDER" }),
      },
      args: ["--model", "gemini-2.5-flash", "--allowed-mcp-server-names", "code-memory", "--prompt", PROMPT],
      env: { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: "stand-in" },
    }),
  },
  {
    client: "opencode",
    // `opencode-ai` needs its install script to reach this binary.
    packageName: `opencode-linux-${process.arch}`,
    executable: "bin/opencode",
    api: chatCompletionsApi,
    setUp: (url) => ({
      files: {
        ".config/opencode/opencode.jsonc": JSON.stringify({
          provider: {
            "stand-in": { npm: "@ai-sdk/openai-compatible", options: { baseURL: `${url}/v1` }, models: { model: {} } },
          },
        }),
      },
      args: ["run", "--model", "stand-in/model", PROMPT],
      env: { OPENCODE_DISABLE_MODELS_FETCH: "1", OPENCODE_DISABLE_AUTOUPDATE: "1", npm_config_offline: "true" },
    }),
  },
];
