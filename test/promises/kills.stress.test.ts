import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openMemory } from "../../src/store/memory.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { runCommand } from "../support/server.ts";
import { FULL_BATCH, faultyProject, indexes, SHOP } from "./support.ts";

describe("SIGKILL at 25 random points", () => {
  it.each(["a first scan", "a rescan"])(
    "of %s costs nothing",
    async (scan) => {
      const shop = faultyProject({ ...SHOP, "a.py": FULL_BATCH, "old.py": "def old(): pass" });
      if (scan === "a rescan") {
        await shop.run("scan");
        writeFiles(shop.root, { "a.py": `\n${FULL_BATCH}`, "new.py": "def new(): pass", ".memignore": "src" });
        rmSync(join(shop.root, "old.py"));
      }
      const scanUntil = async (dieAtStep: number) => {
        const home = temporaryFolder();
        cpSync(shop.home, home, { recursive: true });
        const FAULTS = JSON.stringify({ ...JSON.parse((shop.env as Record<string, string>).FAULTS!), dieAtStep });
        return {
          home,
          ...(await runCommand(["scan", shop.root], { env: { ...shop.env, CODE_MEMORY_HOME: home, FAULTS } })),
        };
      };
      const steps = Number(/steps: (\d+)/.exec((await scanUntil(-1)).stderr)![1]);
      const { scanned } = indexes();
      const clean = await scanned(shop.root);

      // The last few steps close files, and their number varies.
      const all = Array.from({ length: steps - 5 }, (_, step) => step);
      for (const step of fc.sample(fc.shuffledSubarray(all, { minLength: 25, maxLength: 25 }), 1)[0]!) {
        const { home, code } = await scanUntil(step);
        expect(code, `killed at step ${step}`).toBe(-1);
        openMemory(home).close();
        expect(await scanned(shop.root, home), `after step ${step}`).toEqual(clean);
      }
    },
    600_000,
  );
});
