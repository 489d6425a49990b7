/** Loads the stand-in's models as Ollama's scheduler does. */

import { once } from "node:events";
import type { ServerResponse } from "node:http";

/** What a model is started with. A request that differs in either has it loaded again. */
export interface Launch {
  contextTokens: number;
  shift: boolean;
}

export class Scheduler {
  readonly loaded = new Map<string, Launch>();
  /** Each load that has begun, and how it ended. */
  readonly loads: ("running" | "finished" | "aborted")[] = [];
  private disk = Promise.resolve();
  private queue: Promise<unknown> = Promise.resolve();

  /** Makes loads last until the returned function is called. */
  slowDown(): () => void {
    let finish = () => {};
    this.disk = new Promise((resolve) => {
      finish = resolve;
    });
    return finish;
  }

  /** Resolves when no load is running. Until then, Ollama does not even list its loaded models. */
  idle() {
    return this.queue;
  }

  /** Tells whether the model is ready and the client still there. A load ends when the client that began it leaves. */
  schedule(name: string, launch: Launch, response: ServerResponse): Promise<boolean> {
    const hungUp = once(response, "close").then(() => false);
    const ready = this.queue.then(async () => {
      if (response.closed) return false;
      const current = this.loaded.get(name);
      if (current?.contextTokens === launch.contextTokens && current.shift === launch.shift) return true;
      this.loaded.delete(name);
      const at = this.loads.push("running") - 1;
      const isLoaded = await Promise.race([this.disk.then(() => true), hungUp]);
      this.loads[at] = isLoaded ? "finished" : "aborted";
      if (isLoaded) this.loaded.set(name, launch);
      return isLoaded;
    });
    this.queue = ready;
    return ready;
  }
}
