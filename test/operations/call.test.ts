import { expect, it } from "vitest";
import { Call } from "../../src/operations/core/call.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { temporaryFolder } from "../support/files.ts";

it.each([
  ["a command has all of LLM_TIMEOUT_MS", false, 300],
  ["a server answers before its client gives up", true, 48],
])("%s", async (_, serverMode, seconds) => {
  const environment = { CODE_MEMORY_HOME: temporaryFolder(), MEMORY_MODE: "off", LLM_TIMEOUT_MS: "300000" };
  const runtime = new Runtime({ serverMode, environment });
  const before = Date.now();
  const start = new Call(runtime, { frontend: "cli" }).deadline - seconds * 1000;
  expect(start).toBeGreaterThanOrEqual(before);
  expect(start).toBeLessThanOrEqual(Date.now());
  await runtime.close();
});
