/** Runs one job repeatedly, never twice at once. Requests that arrive during a run share the next one. */

export interface TaskProgress {
  done: number;
  total: number;
}

export type ProgressListener = (progress: TaskProgress) => void;

export interface QueuedTask {
  finished: Promise<void>;
  signal: AbortSignal;
}

export class TaskQueue {
  private readonly observers = new Set<{ onProgress?: ProgressListener }>();
  private controller = new AbortController();
  private running?: QueuedTask;
  private next?: QueuedTask;

  /** A failure of `job` rejects its task's `finished`, which nobody has to wait for. */
  constructor(private readonly job: (signal: AbortSignal) => Promise<void>) {}

  /** Returns the task whose end leaves the queue empty, or undefined when the queue is idle. */
  get last(): QueuedTask | undefined {
    return this.next ?? this.running;
  }

  get isClosed(): boolean {
    return this.controller.signal.aborted;
  }

  get isObserved(): boolean {
    return this.observers.size > 0;
  }

  has(task: QueuedTask): boolean {
    return task === this.running || task === this.next;
  }

  /** Returns a task that has not started yet. If it had been cancelled, it runs after all. */
  add(): QueuedTask {
    this.next ??= this.schedule();
    this.next.signal = this.controller.signal;
    return this.next;
  }

  /** Passes the job's progress to `onProgress` until `wait` settles. */
  async observe<Result>(onProgress: ProgressListener | undefined, wait: () => Promise<Result>): Promise<Result> {
    const observer = { onProgress };
    this.observers.add(observer);
    return wait().finally(() => this.observers.delete(observer));
  }

  readonly report = (progress: TaskProgress): void => {
    for (const { onProgress } of this.observers) onProgress?.(progress);
  };

  /** Aborts the signals of the running task and of the next. Later tasks are not affected. */
  cancelAll(): void {
    if (this.isClosed) return;
    this.controller.abort();
    this.controller = new AbortController();
  }

  /** Aborts the signals of all tasks, later ones included, and waits for the queue to empty. */
  async close(): Promise<void> {
    this.controller.abort();
    await Promise.allSettled([this.last?.finished]);
  }

  private schedule(): QueuedTask {
    const finished = Promise.allSettled([this.running?.finished]).then(async () => {
      [this.running, this.next] = [this.next, undefined];
      try {
        await this.job(this.running!.signal);
      } finally {
        this.running = undefined;
      }
    });
    finished.catch(() => {});
    return { finished, signal: this.controller.signal };
  }
}
