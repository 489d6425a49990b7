import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { TaskQueue } from "../../src/async/task-queue.ts";

/** A queue whose runs end when the test says so. */
function manualQueue() {
  const runs: { signal: AbortSignal; end(): void; fail(error: Error): void }[] = [];
  const queue = new TaskQueue((signal) => new Promise((end, fail) => runs.push({ signal, end, fail })));
  return { queue, runs };
}

it("runs one task at a time, and lets the requests made meanwhile share the next, even after a failure", async () => {
  const { queue, runs } = manualQueue();
  const first = queue.add();
  await setImmediate();
  const second = queue.add();
  expect(queue.add()).toBe(second);
  await setImmediate();
  expect(runs).toHaveLength(1);

  runs[0]!.fail(new Error("broken"));
  await expect(first.finished).rejects.toThrow("broken");
  await setImmediate();
  expect([queue.has(first), queue.has(second)]).toEqual([false, true]);
  runs[1]!.end();
  await second.finished;
  expect([runs.length, queue.last]).toEqual([2, undefined]);
});

it("runs a cancelled task after all if it is asked for again, but none after closing", async () => {
  const cancelled: boolean[] = [];
  const queue = new TaskQueue(async (signal) => void cancelled.push(signal.aborted));
  const first = queue.add();
  queue.cancelAll();
  await first.finished;
  queue.add();
  queue.cancelAll();
  await queue.add().finished;
  await queue.close();
  queue.cancelAll();
  await queue.add().finished;
  expect(cancelled).toEqual([true, false, true]);
});

it("reports progress to an observer only while it waits", async () => {
  const queue = new TaskQueue(async () => queue.report({ done: 1, total: 2 }));
  const seen: unknown[] = [];
  await queue.observe(
    (progress) => seen.push(progress),
    () => queue.add().finished,
  );
  await queue.add().finished;
  expect([seen, queue.isObserved]).toEqual([[{ done: 1, total: 2 }], false]);
});
