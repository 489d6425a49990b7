/** Runs the programs under test, as commands and as MCP servers. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { watchPeak } from "../processes.ts";

export interface Program {
  /** The arguments to `node`. */
  args: string[];
  env?: Record<string, string>;
  cwd?: string;
}

export interface Session {
  pid: number;
  call(tool: string, args?: Record<string, unknown>): Promise<string>;
  close(): Promise<void>;
}

export const SAMPLE_MS = 100;

export async function runCommand(
  { args, env, cwd }: Program,
  ...extraArgs: string[]
): Promise<{ seconds: number; megabytes: number }> {
  const start = performance.now();
  const child = spawn(process.execPath, [...args, ...extraArgs], {
    env: { ...process.env, ...env },
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const peak = watchPeak(child.pid!, "Rss", SAMPLE_MS);
  const [output, log] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  const measurement = { seconds: (performance.now() - start) / 1000, megabytes: peak() };
  if (child.exitCode !== 0) throw new Error(`${[...args, ...extraArgs].join(" ")} failed:\n${output}${log}`);
  return measurement;
}

/** Starts the program as an MCP server, and resolves once its tools are listed. */
export async function startSession({ args, env, cwd }: Program, ...extraArgs: string[]): Promise<Session> {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [...args, ...extraArgs],
    env,
    cwd,
    stderr: "ignore",
  });
  const client = new Client({ name: "bench", version: "1" });
  await client.connect(transport);
  await client.listTools();
  return {
    pid: transport.pid!,
    async call(name, args = {}) {
      const { content, isError } = await client.callTool({ name, arguments: args });
      const answer = (content as { text: string }[])[0]!.text;
      if (isError) throw new Error(`${name} failed: ${answer}`);
      return answer;
    },
    close: () => client.close(),
  };
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function repeat<Result>(times: number, work: (round: number) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (let round = 0; round < times; round++) results.push(await work(round));
  return results;
}
