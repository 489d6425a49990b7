import { expect, onTestFinished, test, vi } from "vitest";
import { ParserPool } from "../../src/analysis/parser-pool.ts";
import { faultyProject } from "../promises/support.ts";

const STALL_TIMEOUT_MS = 60_000;

/** A pool whose parser is stuck on opening a file, and whose clock the test moves. */
async function stalledPool() {
  const shop = faultyProject({ "gate.py": "def opens(): pass" });
  for (const name of ["NODE_OPTIONS", "FAULTS"]) vi.stubEnv(name, (shop.env as Record<string, string>)[name]);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const pool = new ParserPool();
  onTestFinished(() => {
    pool.close();
    vi.useRealTimers();
  });
  shop.shutGate();
  const result = pool.analyse({ root: shop.root, path: "gate.py", maxFileBytes: 1000 }, STALL_TIMEOUT_MS);
  const untilOpened = async (times: number) => {
    while (shop.parsed().length < times) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  await untilOpened(1);
  /** Lets the parser's time run out, and waits until the next one has reached the file. */
  const stall = () => {
    vi.advanceTimersByTime(STALL_TIMEOUT_MS);
    return untilOpened(shop.parsed().length + 1);
  };
  return { ...shop, result, stall };
}

test("a file whose parser stalls is parsed by another", async () => {
  const { stall, openGate, result } = await stalledPool();
  await stall();
  openGate();
  const { analysis, failure } = await result;
  expect(failure).toBeUndefined();
  expect(analysis).toMatchObject({ problem: undefined, facts: expect.anything() });
});

test("a file that is skipped after three stalls is marked for a later scan", async () => {
  const { stall, result } = await stalledPool();
  await stall();
  await stall();
  vi.advanceTimersByTime(STALL_TIMEOUT_MS);
  expect(await result).toEqual({
    analysis: { reason: "the parser stalled" },
    failure: { timeoutMs: STALL_TIMEOUT_MS },
  });
});
