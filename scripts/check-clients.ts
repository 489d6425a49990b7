/**
 * Has real agents start the entry that `install` wrote, and call the tools. It installs them from npm in a temporary
 * folder, or in the folder that is given, which is kept. They then run with no network but loopback. Linux only.
 */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { packagePath } from "../src/process/package.ts";
import { AGENTS } from "./clients/agents.ts";

const npm = process.env.npm_execpath ?? assert.fail("Run this as `npm run check:clients`.");
assert(process.platform === "linux", "This check needs Linux, for `unshare` and `ip`.");
const kept = process.argv[2];
const folder = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), "code-memory-clients-"));

try {
  const packages = AGENTS.map((agent) => agent.packageName);
  if (!packages.every((name) => existsSync(join(folder, "node_modules", name)))) {
    const flags = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"];
    execFileSync(process.execPath, [npm, "install", ...flags, ...packages], { stdio: "inherit" });
  }
  const namespaces = process.getuid?.() === 0 ? ["--net"] : ["--net", "--map-root-user"];
  const inner = [process.execPath, "--import", "tsx", packagePath("scripts", "clients", "main.ts"), folder];
  const { status, error } = spawnSync(
    "unshare",
    [...namespaces, "sh", "-c", 'ip link set lo up && exec "$@"', "sh", ...inner],
    {
      cwd: packagePath(),
      env: { PATH: `${dirname(process.execPath)}:/usr/bin:/bin:/usr/sbin:/sbin` },
      stdio: "inherit",
    },
  );
  assert.ifError(error);
  process.exitCode = status ?? 1;
} finally {
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
