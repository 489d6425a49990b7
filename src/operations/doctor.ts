/** `doctor` checks the installation, the services and the editors' entries, and says how to fix each problem. */

import { resolve } from "node:path";
import { packageVersion } from "../process/package.ts";
import type { Check } from "../setup/checks/check.ts";
import { pluralise } from "../util/format.ts";
import { defineOperation } from "./core/operation.ts";

interface Diagnosis {
  version: string;
  checks: Check[];
}

const LABELS: Record<Check["outcome"], string> = { ok: "ok", warning: "warn", failure: "FAIL", skipped: "-" };

export const doctor = defineOperation({
  command: { name: "doctor", summary: "Check the installation, the services and the editors' entries" },
  input: {},

  async run(_, call): Promise<Diagnosis> {
    const { diagnose } = await import("../setup/doctor.ts");
    const { workspaceFlag } = call.runtime;
    // If the workspace cannot be resolved from `memory.db`, the checks report why.
    const workspace = workspaceFlag === undefined ? undefined : await call.workspace().catch(() => undefined);
    const checks = await diagnose(() => call.settings, resolve(workspace?.path ?? workspaceFlag ?? "."));
    return { version: packageVersion(), checks };
  },

  text({ version, checks }) {
    const width = Math.max(...checks.map(({ name }) => name.length));
    const lines = checks.map(({ name, outcome, detail, fix }) => {
      const start = `${LABELS[outcome].padEnd(4)}  ${name.padEnd(width)}  `;
      return start + (fix ? `${detail}\nFix: ${fix}` : detail).replaceAll("\n", `\n${" ".repeat(start.length)}`);
    });
    const count = (outcome: Check["outcome"]): string =>
      pluralise(checks.filter((check) => check.outcome === outcome).length, outcome);
    return [...lines, "", `code-memory ${version}: ${count("failure")}, ${count("warning")}.`].join("\n");
  },
  failed: ({ checks }) => checks.some(({ outcome }) => outcome === "failure"),
});
