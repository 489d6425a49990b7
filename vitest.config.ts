import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const STRESS = "test/**/*.stress.test.ts";

export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.ts"],
    // Tests spend half their time waiting for the processes that they start, so more of them run than there are cores.
    maxWorkers: availableParallelism() + 1,
    // Files share their worker's modules, and so its loaded grammars and model.
    isolate: false,
    unstubEnvs: true,
    restoreMocks: true,
    // Many tests start real servers and parsers; a slow machine must not fail them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: [STRESS, "test/browser/**", "test/**/fixtures/**"],
        },
      },
      { extends: true, test: { name: "stress", include: [STRESS] } },
    ],
  },
});
