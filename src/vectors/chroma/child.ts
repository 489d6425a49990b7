/** Starts and stops a Chroma process, which this process then owns. */

import type { ChildProcess } from "node:child_process";
import { forkHidden } from "../../process/fork.ts";
import { packagePath } from "../../process/package.ts";
import { oneLine } from "../../util/format.ts";
import type { Addon } from "./addons.ts";
import type { ServerMessage } from "./server.process.ts";

/** Node needs only these to run. Chroma would take `CHROMA_*`, `OTEL_*`, `RUST_*` and others as settings. */
const INHERITED_VARIABLE =
  /^(?:PATH|SYSTEMROOT|TE?MP|TMPDIR|(?:DY|NIX_)?LD_LIBRARY_PATH|NIX_LD|ELECTRON_RUN_AS_NODE)$/i;
/** This is a little longer than the process gives itself, so this ends only a frozen one. */
const KILL_AFTER_MS = 2000;
const MAX_STDERR_LENGTH = 300;

export class ChromaChild {
  /** The process's latest message about its start. */
  progress?: ServerMessage;
  /** How the process ended, once it has. One that was killed says nothing about the addon; one that failed may. */
  exit?: { failed: boolean; reason: string };
  private readonly process: ChildProcess;
  private readonly closed: Promise<void>;

  constructor(
    home: string,
    readonly addon: Addon,
  ) {
    this.process = forkHidden(packagePath("dist", "vectors", "chroma", "server.process.js"), [home, addon.path], {
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED_VARIABLE.test(name))),
      execArgv: [],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let stderrTail = "";
    this.process.stderr?.on("data", (text: Buffer) => {
      stderrTail = (stderrTail + text.toString()).slice(-MAX_STDERR_LENGTH);
    });
    this.process.on("message", (message: ServerMessage) => {
      this.progress = message;
    });
    this.closed = new Promise((resolve) => {
      const ended = (failed: boolean, reason: string): void => {
        this.exit ??= { failed, reason: oneLine(reason, MAX_STDERR_LENGTH) };
        resolve();
      };
      this.process.on("error", (error) => ended(false, error.message));
      // Its last output may still be in the pipe.
      this.process.on("exit", (code, signal) => {
        const failed = code !== 0 && !["SIGKILL", "SIGTERM", "SIGINT", "SIGHUP"].includes(signal ?? "");
        const report = (): void => ended(failed, stderrTail || `it ended with ${signal ?? `exit code ${code}`}`);
        if (this.process.stderr?.closed === false) this.process.stderr.on("close", report);
        else report();
      });
    });
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  async stop(): Promise<void> {
    if (this.process.connected) this.process.disconnect();
    const timer = setTimeout(() => this.process.kill("SIGKILL"), KILL_AFTER_MS);
    await this.closed;
    clearTimeout(timer);
  }
}
