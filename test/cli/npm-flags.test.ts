import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { user } from "../setup/support.ts";

const NPM_START = { npm_lifecycle_event: "start", npm_package_name: "code-memory-mcp" };

test("`npm start install cursor --dry-run`, which is what PowerShell leaves of it, writes nothing", () => {
  const { home, env } = user();
  const { stdout } = spawnSync("npm start install cursor --dry-run", {
    cwd: packagePath(),
    env: { PATH: process.env.PATH, ...env, npm_config_update_notifier: "false" },
    shell: true,
    encoding: "utf8",
  });
  expect(stdout).toContain("Would add the code-memory entry");
  expect(readdirSync(home)).not.toContain(".cursor");
});

test("the flags that npm kept come back, unless they were typed too", async () => {
  const me = user({}, { ...NPM_START, npm_config_project: "true", npm_config_rule: "true", npm_config_fund: "" });
  const { stdout, stderr } = await me.run("install", "cursor", "--no-rule", "--json");
  expect(stderr).toBe("Taking --project back from npm.\n");
  expect(JSON.parse(stdout).files).toMatchObject([{ path: expect.stringContaining(me.root) }]);
});

test("under npx, npm's settings stay its own, apart from a dry run", async () => {
  const me = user({}, { npm_lifecycle_event: "npx", npm_config_dry_run: "true", npm_config_json: "true" });
  expect((await me.run("install", "cursor")).stdout).toMatch(/^Would add/);
});

test.each([
  ["npm_config_dryrun", ["install", "cursor"], "Did you mean --dry-run?"],
  ["npm_config_limit", ["search", "cart", "3"], "npm kept --limit for itself"],
])("with %s set, %j is refused", async (variable, args, reason) => {
  const { code, stderr } = await user({}, { ...NPM_START, [variable]: "true" }).run(...args);
  expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
});
