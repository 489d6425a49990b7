import { spawn } from "node:child_process";
import { expect, it, onTestFinished, vi } from "vitest";
import { writeFiles } from "../support/files.ts";
import { COMMAND } from "../support/server.ts";
import { eventually, faultyProject, processes, SHOP } from "./support.ts";

const ENDINGS = ["the end of stdin", "SIGTERM", "SIGKILL"] as const;
const ROUNDS = Array.from({ length: 20 }, (_, round) => [ENDINGS[round % ENDINGS.length]!, round] as const);
const HANDSHAKE = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } };

// The SDK's client would follow a closed stdin with signals, so this one is written out.
it.skipIf(process.platform === "win32").each(ROUNDS)("leaves no process after %s (round %i)", async (ending, round) => {
  const variables = { VECTOR_STORE: "auto" };
  const { root, env, parsed } = faultyProject(SHOP, {}, variables);
  const server = spawn(process.execPath, [COMMAND, "--workspace", root], { env, stdio: ["pipe", "ignore", "ignore"] });
  onTestFinished(() => void server.kill("SIGKILL"));
  const send = (message: object) => server.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  const children = () => processes().filter(({ parent }) => parent === server.pid);
  const started = (name: string) =>
    eventually(() => expect(children().some(({ command }) => command.includes(name))).toBe(true));
  send({ id: 1, method: "initialize", params: HANDSHAKE });
  send({ id: 2, method: "tools/call", params: { name: "scan_workspace" } });

  // Half the rounds end as Chroma starts, and half with Chroma running and a parser stuck in a parse.
  await started("server.process");
  if (round % 2 === 1) {
    writeFiles(root, { "hang.py": "" });
    await eventually(() => expect(parsed()).toContain("hang.py"));
  }
  const ours = new Set([server.pid, ...children().map(({ pid }) => pid)]);
  if (ending === "the end of stdin") server.stdin.end();
  else server.kill(ending);
  await vi.waitFor(() => expect(processes().filter(({ pid }) => ours.has(pid))).toEqual([]), {
    timeout: 5000,
    interval: 100,
  });
});
