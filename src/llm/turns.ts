/** Lets foreground requests pre-empt this process's background ones, since Ollama serves one request at a time. */

const awaited = new Set<Promise<unknown>>();
const inBackground = new Set<AbortController>();

/** Runs `work` at once, and aborts any background work. */
export async function withPriority<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const turn of inBackground) turn.abort();
  const running = work();
  awaited.add(running);
  return running.finally(() => awaited.delete(running));
}

/** Runs `work` when no foreground work is running, and starts it again whenever it is pre-empted. */
export async function inSpareTime<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    while (awaited.size > 0) await Promise.allSettled(awaited);
    const turn = new AbortController();
    inBackground.add(turn);
    try {
      return await work(signal ? AbortSignal.any([signal, turn.signal]) : turn.signal);
    } catch (error) {
      if (!turn.signal.aborted || signal?.aborted) throw error;
    } finally {
      inBackground.delete(turn);
    }
  }
}
