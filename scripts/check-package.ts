/**
 * Runs the package through npx as a new user would: outside the checkout, with no development dependency.
 * It takes `npm pack`'s tarball, or with `--git` the last commit by its git URL.
 */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { packagePath } from "../src/process/package.ts";
import type { ServerEntry } from "../src/setup/entry.ts";

const QUESTION = "where is the password checked?";
const CITATION = /^`check_password` #account\.py:1 /m;
const REQUIRED_FILES = [
  "LICENSE",
  "grammars/LICENSES.md",
  "dist/grammars/origins.json",
  "model/embedding.bin",
  "dist/ui/page.html",
  "dist/sqlite/LICENSE",
];

const npm = process.env.npm_execpath ?? assert.fail("Run this as `npm run check:package`.");
const folder = realpathSync(mkdtempSync(join(tmpdir(), "code-memory-package-")));
const [home, project, cache] = ["home", "project", "cache"].map((name) => join(folder, name)) as [
  string,
  string,
  string,
];
const data = join(home, "data");
const homeVariables = { HOME: home, USERPROFILE: home, APPDATA: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };

try {
  for (const path of [data, project]) mkdirSync(path, { recursive: true, mode: 0o700 });
  writeFileSync(join(data, ".env"), "MEMORY_MODE=off\nVECTOR_STORE=chroma\n");
  writeFileSync(
    join(project, "account.py"),
    "def check_password(user, password):\n    return user.password == password\n",
  );
  writeFileSync(join(project, "cart.ts"), "export function totalPrice(prices: number[]) {\n  return sum(prices);\n}\n");
  assert.doesNotMatch(
    readFileSync(packagePath("package-lock.json"), "utf8"),
    /"resolved": "(?!file:)/,
    "The lock names a registry.",
  );

  const source = process.argv.includes("--git") ? `git+${pathToFileURL(packagePath())}` : pack();
  assert.match(npx(source, "scan", project), /^Scanned project/);
  assert.match(npx(source, "search", QUESTION, "--workspace", project), CITATION);
  assert.match(npx(source, "install", "cursor", "--workspace", project), /^Copied/);
  assert.match(npx(source, "doctor"), /0 failures/);

  rmSync(cache, { recursive: true });
  await askThroughEntry();
  checkContents(join(data, "app", "node_modules"));
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

function pack(): string {
  execFileSync(process.execPath, [npm, "pack", "--silent", "--pack-destination", folder], { cwd: packagePath() });
  const tarball = join(folder, readdirSync(folder).find((name) => name.endsWith(".tgz"))!);
  console.log(`Tarball: ${megabytes(tarball)} MB`);
  return `file:${tarball}`;
}

function npx(source: string, ...args: string[]): string {
  // `npm run` puts the checkout's own tools on the PATH and names it as the project. Only the user's npmrc may carry over.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry$)/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ...homeVariables,
    PATH: process.env.PATH?.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, ""),
    CODE_MEMORY_HOME: data,
    MEMORY_MODE: "off",
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), ".npmrc"),
    npm_config_cache: cache,
  };
  const permission = source.startsWith("git+") ? ["--allow-git=all"] : [];
  const command = [join(dirname(npm), "npx-cli.js"), "--yes", ...permission, source];
  const output = execFileSync(process.execPath, [...command, ...args], { cwd: project, env, encoding: "utf8" });
  console.log(`$ code-memory ${args[0]}\n${output}`);
  return output;
}

async function askThroughEntry(): Promise<void> {
  const entry: ServerEntry = JSON.parse(readFileSync(join(home, ".cursor", "mcp.json"), "utf8")).mcpServers[
    "code-memory"
  ];
  const client = new Client({ name: "check-package", version: "1" });
  await client.connect(
    new StdioClientTransport({ ...entry, env: { ...homeVariables, ...entry.env, PATH: "" }, cwd: home }),
  );
  const call = async (name: string, args = {}): Promise<string> =>
    ((await client.callTool({ name, arguments: args })).content as { text: string }[])[0]!.text;
  try {
    assert.match(await call("query_memory", { user_query: QUESTION }), CITATION);
    const deadline = Date.now() + 60_000;
    while (!/Chroma.*, in sync with/.test(await call("get_status"))) {
      assert(Date.now() < deadline, `Chroma is not in sync:\n${await call("get_status")}`);
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    assert.match(await call("query_memory", { user_query: QUESTION }), CITATION);
    console.log("With npx's cache cleared and no PATH, the editor's entry answers, and Chroma is in sync.");
  } finally {
    await client.close();
  }
}

function checkContents(modules: string): void {
  const names = readdirSync(modules);
  const sizes = names.map((name) => ({ name, size: megabytes(join(modules, name)) })).sort((a, b) => b.size - a.size);
  console.log(`Installed: ${megabytes(modules)} MB`);
  for (const { name, size } of sizes.slice(0, 8)) console.log(`${String(size).padStart(6)} MB  ${name}`);
  const missing = REQUIRED_FILES.filter(
    (path) => !lstatSync(join(modules, "code-memory-mcp", path), { throwIfNoEntry: false }),
  );
  assert.deepEqual(missing, [], "The package lacks files.");
  const { packages } = JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8"));
  const withScript = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
  assert.deepEqual(withScript, [], "Installing must need no script.");
}

function megabytes(path: string): number {
  const inside = lstatSync(path).isDirectory() ? readdirSync(path, { recursive: true, encoding: "utf8" }) : [""];
  return Math.round(inside.reduce((bytes, name) => bytes + lstatSync(join(path, name)).size, 0) / 1e6);
}
