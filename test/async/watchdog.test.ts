import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { startWatchdog } from "../../src/async/watchdog.ts";

test("the time for which this process cannot run does not count", async () => {
  const events: string[] = [];
  const expired = new Promise((resolve) => startWatchdog(100, () => resolve(events.push("expired"))));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
  // A plain timer would be overdue, and fire before these.
  await sleep(1);
  await sleep(1);
  events.push("woke");
  await expired;
  expect(events).toEqual(["woke", "expired"]);
});

test("a watchdog that is stopped never expires", async () => {
  const events: string[] = [];
  startWatchdog(1, () => events.push("stopped"))();
  await new Promise((resolve) => startWatchdog(5, () => resolve(events.push("running"))));
  expect(events).toEqual(["running"]);
});
