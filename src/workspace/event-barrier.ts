/**
 * Waits for the file events that are still on their way: none on Linux, and those of the last 50 ms on macOS. Events
 * arrive in order, so it creates a file in a folder of ours and waits for that file's event.
 */

import { randomUUID } from "node:crypto";
import { type FSWatcher, mkdirSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { completesBy } from "../async/deadline.ts";
import { realPath, tryDeletePath } from "../util/file-system.ts";

/** macOS starts a watch in the background, so the first marker can go unreported. */
const TIMEOUTS_MS = [250, 750];
/** Late events come in batches, which another thread hands to one watch after the other. */
const REST_OF_BATCH_MS = 5;
const RETRY_AFTER_MS = 60_000;

export class EventBarrier {
  private handle?: FSWatcher;
  private readonly waiting = new Map<string, () => void>();
  private retryAt = 0;

  constructor(private readonly folder: string) {}

  /** Starts watching. Call it before any other watch starts, as macOS drops events while it adds a watch. */
  open(): void {
    if (this.handle || Date.now() < this.retryAt) return;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      // Windows' watcher aborts the process if it is given a short name, such as `RUNNER~1`.
      this.handle = watch(realPath(this.folder), { persistent: false }, (_, name) => this.waiting.get(name ?? "")?.());
      this.handle.on("error", () => this.close());
    } catch {
      this.retryAt = Date.now() + RETRY_AFTER_MS;
    }
  }

  /** Resolves to true once the events of all earlier changes have been delivered, or to false if it cannot tell. */
  async pass(): Promise<boolean> {
    for (const timeoutMs of TIMEOUTS_MS) {
      this.open();
      if (!this.handle) return false;
      try {
        if (await this.sendMarker(timeoutMs)) return true;
      } catch {
        // The folder may have been deleted, and its watch with it.
        this.close();
      }
    }
    this.close();
    this.retryAt = Date.now() + RETRY_AFTER_MS;
    return false;
  }

  close(): void {
    this.handle?.close();
    this.handle = undefined;
  }

  private async sendMarker(timeoutMs: number): Promise<boolean> {
    const name = randomUUID();
    let hasArrived = false;
    const arrival = new Promise<void>((resolve) => {
      this.waiting.set(name, () => {
        hasArrived = true;
        resolve();
      });
    });
    try {
      writeFileSync(join(this.folder, name), "");
      await pollForEvents();
      if (hasArrived) return true;
      await completesBy(arrival, Date.now() + timeoutMs);
      await sleep(REST_OF_BATCH_MS);
      await pollForEvents();
      return hasArrived;
    } finally {
      this.waiting.delete(name);
      tryDeletePath(join(this.folder, name));
    }
  }
}

/** Only between two turns is the event loop sure to have asked the system for events. */
async function pollForEvents(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
