/** Lets foreground requests pre-empt this process's background ones, since Ollama serves one request at a time. */

const foreground = new Set<Promise<unknown>>();
const background = new Set<AbortController>();

/** Runs `work` at once, and aborts any background work. */
export async function runInForeground<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const controller of background) controller.abort();
  const running = work();
  foreground.add(running);
  return running.finally(() => foreground.delete(running));
}

/** Runs `work` when no foreground work is running, and starts it again whenever it is pre-empted. */
export async function runInBackground<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    while (foreground.size > 0) await Promise.allSettled(foreground);
    const controller = new AbortController();
    background.add(controller);
    try {
      return await work(signal ? AbortSignal.any([signal, controller.signal]) : controller.signal);
    } catch (error) {
      if (!controller.signal.aborted || signal?.aborted) throw error;
    } finally {
      background.delete(controller);
    }
  }
}
