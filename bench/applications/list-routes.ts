/** Writes each application's true routes to NAME.json. It runs routing code, so it uses a copy and has no network. */

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { loadApplications } from "./applications.ts";
import { LISTINGS, type ListedRoute } from "./listings.ts";

const PROGRAMS = fileURLToPath(new URL("listings", import.meta.url));

new Command("bench:listings")
  .argument("<checkouts>", "a folder of checkouts; missing ones are cloned")
  .argument("<listings>", "the folder to write to")
  .option("--repository <name...>", "only these applications")
  .action(run)
  .parse();

function run(checkouts: string, listings: string, options: { repository?: string[] }): void {
  mkdirSync(listings, { recursive: true });
  for (const { name, checkout } of loadApplications(checkouts, options.repository)) {
    const copy = realpathSync(mkdtempSync(join(tmpdir(), "code-memory-listing-")));
    try {
      cpSync(checkout, copy, { recursive: true, filter: (path) => basename(path) !== ".git" });
      const { commands, env } = LISTINGS[name]!;
      const routes = commands.flatMap((command) => listIn(copy, command, env));
      const lines = [...new Set(routes.map(({ method, path }) => JSON.stringify({ method, path })))].sort();
      writeFileSync(join(listings, `${name}.json`), `[\n${lines.join(",\n")}\n]\n`);
      console.log(`${name}: ${lines.length} routes`);
    } catch (error) {
      console.error(`${name} has no listing. ${(error as Error).message}`);
      process.exitCode = 1;
    } finally {
      rmSync(copy, { recursive: true });
    }
  }
}

function listIn(copy: string, [interpreter, program, ...args]: [string, string, ...string[]], env = {}): ListedRoute[] {
  const { PATH, NODE_PATH, CLASSPATH } = process.env;
  const { stdout, stderr, status, error } = spawnSync(
    "unshare",
    ["-rn", "nice", interpreter, join(PROGRAMS, program), ...args],
    {
      cwd: copy,
      encoding: "utf8",
      env: { PATH, NODE_PATH, CLASSPATH, HOME: copy, PYTHONDONTWRITEBYTECODE: "1", ...env },
    },
  );
  if (status !== 0)
    throw new Error(
      `${program} failed; docs/applications.md lists what it needs.\n${error?.message ?? stderr + stdout}`,
    );
  return JSON.parse(stdout.trim().split("\n").at(-1)!) as ListedRoute[];
}
