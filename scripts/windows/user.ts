/** Acts as one Windows user of the installed product, with a profile of their own whose name is not ASCII. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

type Variables = Record<string, string>;

export interface Session {
  call(tool: string, args?: Record<string, unknown>): Promise<string>;
  ask(question: string, args?: Record<string, unknown>): Promise<string>;
  close(): Promise<void>;
}

const SCRIPT = process.argv[2]!;

export class User {
  readonly profile = join(mkdtempSync(join(tmpdir(), "user-")), "Zoë 山田");
  readonly home = join(this.profile, ".code-memory");
  readonly localAppData = join(this.profile, "AppData", "Local");
  readonly project = join(this.profile, "My Projects", "café 店");
  private readonly env = {
    USERPROFILE: this.profile,
    LOCALAPPDATA: this.localAppData,
    APPDATA: join(this.profile, "AppData", "Roaming"),
    SystemRoot: process.env.SystemRoot!,
    MEMORY_MODE: "off",
    // Chroma's addon does not load under Wine 8.
    VECTOR_STORE: "sqlite",
  };

  constructor(files: Record<string, string>) {
    for (const [path, text] of Object.entries(files)) write(join(this.project, path), text);
  }

  /** Runs a command in the project, and returns what it printed. It must succeed. */
  run(args: string[], variables: Variables = {}): Promise<string> {
    const options = { cwd: this.project, env: { ...this.env, ...variables } };
    return new Promise((resolve, reject) => {
      execFile(process.execPath, [SCRIPT, ...args], options, (error, stdout) =>
        error ? reject(new Error(`${error.message}${stdout}(exit code ${error.code})`)) : resolve(stdout),
      );
    });
  }

  async connect(variables: Variables = {}, entry = { command: process.execPath, args: [SCRIPT] }): Promise<Session> {
    const client = new Client({ name: "check-windows", version: "1" });
    const env = { ...this.env, ...variables };
    await client.connect(new StdioClientTransport({ ...entry, env, cwd: this.profile }));
    const call: Session["call"] = async (name, args) => {
      const { content, isError } = await client.callTool({ name, arguments: { workspace: this.project, ...args } });
      const { text } = (content as { text: string }[])[0]!;
      assert(!isError, `${name} failed: ${text}`);
      return text;
    };
    return {
      call,
      ask: (user_query, args) => call("query_memory", { user_query, ...args }),
      close: () => client.close(),
    };
  }
}

export function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
