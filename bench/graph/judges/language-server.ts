/** Talks to a language server that runs on Node. */

import { spawn } from "node:child_process";

export class LanguageServer {
  private readonly child;
  private readonly pending = new Map<number, (result: unknown) => void>();
  private unread = Buffer.alloc(0);

  constructor(program: string, libraries: string) {
    const env = { ...process.env, PYTHONPATH: libraries };
    this.child = spawn(process.execPath, [program, "--stdio"], { env, stdio: ["pipe", "pipe", "inherit"] });
    this.child.stdout.on("data", (data: Buffer) => this.receive(data));
  }

  request(method: string, params: object): Promise<unknown> {
    const id = this.pending.size;
    this.send({ id, method, params });
    return new Promise((resolve) => this.pending.set(id, resolve));
  }

  send(message: object): void {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  stop(): void {
    this.child.kill();
  }

  private receive(data: Buffer): void {
    this.unread = Buffer.concat([this.unread, data]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.subarray(0, 100).toString());
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (this.unread.length < end) return;
      const { id, method, result } = JSON.parse(this.unread.subarray(header![0].length, end).toString());
      this.unread = this.unread.subarray(end);
      if (method === undefined) this.pending.get(id)?.(result);
      else if (id !== undefined) this.send({ id, result: null });
    }
  }
}
