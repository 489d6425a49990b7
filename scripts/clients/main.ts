/** Runs each agent through the user's entry and through a project's. `check-clients.ts` starts this with no network. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { networkInterfaces, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../src/process/package.ts";
import { errorMessage } from "../../src/util/errors.ts";
import { AGENTS, type Agent, type InstallScope } from "./agents.ts";
import { startModel, type ToolCall } from "./model.ts";

const TIMEOUT_MS = 180_000;
const PROJECT_FILES = {
  "pyproject.toml": '[project]\nname = "shop"\n',
  "account.py":
    "def check_password(user, password):\n    return user.password == password\n\n\n" +
    "def login(user, password):\n    return check_password(user, password)\n",
};
const CALLS: (ToolCall & { expected: RegExp; needsApproval?: boolean })[] = [
  { tool: "query_memory", input: { user_query: "where is the password checked?" }, expected: /#account\.py:1 / },
  { tool: "scan_workspace", input: {}, expected: /Scanned my shop/ },
  { tool: "get_symbol", input: { symbol: "check_password" }, expected: /user\.password == password/ },
  { tool: "trace_symbol", input: { symbol: "check_password" }, expected: /`login` #account\.py:5/ },
  { tool: "get_map", input: {}, expected: /check_password/ },
  { tool: "get_brief", input: {}, expected: /## Overview/ },
  { tool: "update_brief", input: { new_content: "A shop." }, expected: /version 2/i },
  {
    tool: "save_to_memory",
    input: { content: "`login` never locks.", tags: ["auth"], source_id: "locks" },
    expected: /Saved note/,
  },
  { tool: "ingest_document", input: { title: "Returns", content: "Goods come back by post." }, expected: /Returns/ },
  { tool: "list_memory", input: {}, expected: /2 entries.*never locks/s },
  { tool: "list_memory", input: { id: "locks" }, expected: /tags: auth/ },
  { tool: "manage_memory", input: { action: "archive", id: "locks" }, expected: /Archived/, needsApproval: true },
  { tool: "get_status", input: {}, expected: /1 note and 1 document/ },
];

assert.deepEqual(Object.keys(networkInterfaces()), ["lo"], "Run this as `npm run check:clients`.");
const modules = join(process.argv[2]!, "node_modules");

for (const agent of AGENTS) {
  const { version } = JSON.parse(readFileSync(join(modules, agent.packageName, "package.json"), "utf8"));
  for (const scope of ["user", "project"] as const) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "code-memory-agent-")));
    const title = `${agent.client} ${version}, the ${scope}'s entry`;
    try {
      await check(agent, scope, folder);
      const approval = agent.refusesApproval ? "; only manage_memory needs approval" : "";
      console.log(`ok    ${title}: the rule is read, and ${CALLS.length} calls are as expected${approval}`);
    } catch (error) {
      console.log(`FAIL  ${title}: ${errorMessage(error)}`);
      process.exitCode = 1;
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  }
}

async function check(agent: Agent, scope: InstallScope, folder: string): Promise<void> {
  const [home, project, data] = [join(folder, "home"), join(folder, "my shop"), join(folder, "data")];
  const model = await startModel(agent.api, CALLS);
  const run = (command: string, args: string[], variables?: NodeJS.ProcessEnv): Promise<unknown> => {
    const env = { PATH: process.env.PATH, HOME: home, PWD: project, ...variables };
    const running = promisify(execFile)(command, args, { cwd: project, env, timeout: TIMEOUT_MS });
    running.child.stdin?.end();
    return running;
  };
  try {
    const { files, args, env } = agent.setUp(model.url, project, scope);
    writeFiles(home, files);
    writeFiles(project, PROJECT_FILES);
    writeFiles(data, { ".env": "MEMORY_MODE=off\n" });
    const install = ["install", agent.client, "--rule", ...(scope === "project" ? ["--project"] : [])];
    await run(process.execPath, [packagePath("dist", "cli", "main.js"), ...install], { CODE_MEMORY_HOME: data });
    await run(join(modules, agent.packageName, agent.executable), args, env).catch((error) => model.errors.push(error));
  } finally {
    model.stop();
  }

  if (model.errors.length > 0) throw model.errors[0];
  assert(model.received.includes("Use grep when you need every literal occurrence"), "The rule was not sent.");
  CALLS.forEach(({ tool, expected, needsApproval }, at) => {
    const wanted = needsApproval && agent.refusesApproval ? /approval/ : expected;
    assert(wanted.test(model.results[at] ?? ""), `${tool} did not give ${wanted}, but:\n${model.results[at]}`);
  });
}

function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true, mode: 0o700 });
    writeFileSync(join(folder, path), content);
  }
}
