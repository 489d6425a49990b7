/** Runs one workspace's scans one after another. Requests that arrive during a scan share the next one. */

export interface ScanOrder {
  /** The files and folders to look at; the empty path is the root. */
  within: string[];
  force: boolean;
}

export interface QueuedScan {
  order: ScanOrder;
  finished: Promise<void>;
  controller: AbortController;
}

export class ScanQueue {
  private readonly run: (order: ScanOrder, signal: AbortSignal) => Promise<void>;
  private running?: QueuedScan;
  private next?: QueuedScan;

  constructor(run: (order: ScanOrder, signal: AbortSignal) => Promise<void>) {
    this.run = run;
  }

  /** The scan whose end leaves the queue empty, if there is one. */
  get last(): QueuedScan | undefined {
    return this.next ?? this.running;
  }

  holds(scan: QueuedScan): boolean {
    return scan === this.running || scan === this.next;
  }

  add({ within, force }: ScanOrder): QueuedScan {
    this.next ??= this.schedule();
    // A new request must not share the fate of a cancelled one.
    const { order, controller } = this.next;
    if (controller.signal.aborted) [this.next.controller, order.force] = [new AbortController(), false];
    order.within = [...new Set([...order.within, ...within])];
    order.force ||= force;
    return this.next;
  }

  cancelAll(): void {
    this.running?.controller.abort();
    this.next?.controller.abort();
  }

  private schedule(): QueuedScan {
    const finished = Promise.allSettled([this.running?.finished]).then(async () => {
      const scan = this.next!;
      [this.running, this.next] = [scan, undefined];
      try {
        await this.run(scan.order, scan.controller.signal);
      } finally {
        this.running = undefined;
      }
    });
    // Nobody waits for a scan that the watcher asked for; `run` keeps its failure for the next question.
    finished.catch(() => {});
    return { order: { within: [], force: false }, controller: new AbortController(), finished };
  }
}
