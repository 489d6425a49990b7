import { join } from "node:path";
import { expect, it } from "vitest";
import { isLocked, tryLock, waitForLock, withLock } from "../../src/store/lock.ts";
import { temporaryFolder } from "../support/files.ts";

it("has one holder at a time, and is freed by work that fails", () => {
  const path = join(temporaryFolder(), "new", "scan.lock");
  const held = tryLock(path)!;
  expect(tryLock(path)).toBeUndefined();
  held.release();

  expect(withLock(path, () => tryLock(path))).toBeUndefined();
  expect(() => withLock(path, () => JSON.parse("{"))).toThrow(SyntaxError);
  tryLock(path)!.release();
});

it("is waited for without blocking, until it is free or the wait is aborted", async () => {
  const path = join(temporaryFolder(), "scan.lock");
  const held = tryLock(path)!;
  const controller = new AbortController();
  await expect(waitForLock(path, controller.signal, () => controller.abort())).rejects.toThrow(/aborted/);

  const taken = await waitForLock(path, new AbortController().signal, held.release);
  expect(isLocked(path)).toBe(true);
  taken.release();
  expect(isLocked(path)).toBe(false);
});

it("works when its file holds rubbish, as after a power cut", () => {
  const folder = temporaryFolder({ "a.lock": "junk".repeat(300), "b.lock": "junk".repeat(300) });
  expect(withLock(join(folder, "a.lock"), () => "done")).toBe("done");
  const held = tryLock(join(folder, "b.lock"))!;
  expect(tryLock(join(folder, "b.lock"))).toBeUndefined();
  held.release();
});
