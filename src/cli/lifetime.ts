/** Shuts the process down cleanly, on completion or on a signal. */

import { constants } from "node:os";
import { completesBy } from "../async/deadline.ts";
import { Runtime, type RuntimeOptions } from "../operations/core/runtime.ts";
import { logError } from "../process/log.ts";

/** Child processes exit by themselves after this one, so nothing is lost by not waiting longer. */
const CLOSE_TIMEOUT_MS = 1500;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work`, closes the runtime and exits. */
export async function withRuntime(options: RuntimeOptions, work: (runtime: Runtime) => Promise<void>): Promise<never> {
  const runtime = new Runtime(options);
  process.on("unhandledRejection", (error) => logError("background work failed", error));
  const signalled = new Promise<void>((resolve) => {
    for (const signal of SIGNALS) {
      process.once(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        resolve();
      });
    }
  });
  await Promise.race([work(runtime), signalled]);
  await completesBy(runtime.close(), Date.now() + CLOSE_TIMEOUT_MS);
  process.exit();
}
