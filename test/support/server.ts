import { execFile } from "node:child_process";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { type Files, temporaryFolder } from "./files.ts";

export const COMMAND = packagePath("dist", "cli", "main.js");

type Variables = Record<string, string>;

export interface LaunchOptions {
  /** Added to the project's variables. */
  env?: Variables;
  /** Left out, `--workspace` names the project. */
  args?: string[];
  cwd?: string;
  /** The `file://` URLs that the client gives as its roots. */
  roots?: string[];
  capabilities?: object;
}

/** A project and a data folder of its own, with no model and no Chroma unless `variables` ask for them. */
export function project(files: Files = {}, variables: Variables = {}) {
  const root = temporaryFolder(files);
  const home = variables.CODE_MEMORY_HOME ?? temporaryFolder();
  const env = { CODE_MEMORY_HOME: home, MEMORY_MODE: "off", VECTOR_STORE: "sqlite", ...variables };
  return {
    root,
    home,
    env,
    serve: (options: LaunchOptions = {}) =>
      startServer({ args: ["--workspace", root], ...options, env: { ...env, ...options.env } }),
    run: (...args: string[]) => runCommand(["--workspace", root, ...args], { env }),
    /** The parsed output of a command that must succeed. */
    async json(...args: string[]) {
      const { code, stdout, stderr } = await runCommand(["--workspace", root, "--json", ...args], { env });
      if (code !== 0) throw new Error(`The command failed: ${stderr}`);
      return JSON.parse(stdout);
    },
  };
}

/** The built server behind a real MCP client. It is closed when the test ends. */
async function startServer({ env, args = [], cwd, roots, capabilities }: LaunchOptions) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [COMMAND, ...args],
    env,
    cwd,
    stderr: "pipe",
  });
  let log = "";
  transport.stderr?.on("data", (data) => {
    log += data;
  });
  const client = new Client(
    { name: "test", version: "1" },
    { capabilities: { ...capabilities, ...(roots && { roots: {} }) } },
  );
  if (roots) client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: roots.map((uri) => ({ uri })) }));
  await client.connect(transport);
  onTestFinished(() => client.close());

  const attempt = async (name: string, args: Record<string, unknown> = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: args }, undefined, { timeout: 110_000 });
    return { text: (content as { text: string }[]).map(({ text }) => text).join("\n"), isError: isError === true };
  };
  const expecting = (isError: boolean) => async (name: string, args?: Record<string, unknown>) => {
    const result = await attempt(name, args);
    if (result.isError !== isError)
      throw new Error(`${name} ${isError ? "succeeded" : "failed"}: ${result.text}\n${log}`);
    return result.text;
  };
  const call = expecting(false);
  return {
    client,
    pid: transport.pid!,
    log: () => log,
    /** The text of a call that must succeed. */
    call,
    /** The text of a call that must fail. */
    refusal: expecting(true),
    ask: (question: string, args: Record<string, unknown> = {}) =>
      call("query_memory", { user_query: question, ...args }),
  };
}

export function runCommand(args: string[], { env, cwd, input }: { env: Variables; cwd?: string; input?: string }) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    const options = { env: { PATH: process.env.PATH, ...env }, cwd, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [COMMAND, ...args], options, (_, stdout, stderr) =>
      resolve({ code: child.exitCode ?? -1, stdout, stderr }),
    );
    child.stdin?.end(input);
  });
}

/** The sources that an answer lists, each as `name path:line`. */
export function cited(answer: string) {
  return [...answer.matchAll(/^`(.+)` #(.+):(\d+) \(\d\.\d\d\)$/gm)].map(
    ([, name, path, line]) => `${name} ${path}:${line}`,
  );
}
