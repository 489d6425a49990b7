/**
 * Measures the memory of all our processes together, on Linux.
 *
 *   npm run bench:memory -- languages [NODE...]   scans every language's fixture, on each Node
 *   npm run bench:memory -- reparse               saves a file 6,000 times under one server
 *
 * NODE is the path of another `node` program.
 */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { packagePath } from "../src/process/package.ts";
import { megabytesOf, processTree, watchPeak } from "./processes.ts";
import { startSession } from "./speed/programs.ts";

const MAX_MEGABYTES = 500;
const REPARSES = 6000;
const REPORT_EVERY = 500;
/** Growth is measured over the second half, since heaps and caches take a while to reach their working size. */
const MAX_GROWTH = 1.1;
const SAMPLE_MS = 25;
const FIXTURES = packagePath("test", "parse", "fixtures");
const COMMAND = join("dist", "cli", "main.js");

const scratch = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
const [measure, ...nodes] = process.argv.slice(2);
try {
  if (measure === "reparse") await reparse();
  else for (const node of [process.execPath, ...nodes]) await scanLanguages(resolve(node));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

async function scanLanguages(node: string): Promise<void> {
  const root = mkdtempSync(join(scratch, "project-"));
  cpSync(FIXTURES, root, { recursive: true, filter: (path) => !path.endsWith(".entities") });
  const child = spawn(node, [packagePath(COMMAND), "scan", root, "--json"], {
    env: environment(),
    stdio: ["ignore", "pipe", "pipe"],
  });
  const peaks = (["Rss", "Pss"] as const).map((field) => watchPeak(child.pid!, field, SAMPLE_MS));
  const [output, log] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  const [resident, proportional] = peaks.map((peak) => peak());
  if (child.exitCode !== 0) throw new Error(log);

  const report = JSON.parse(output) as { files: number; entities: number; languages: unknown[]; unparsed: unknown[] };
  console.log(
    `${execFileSync(node, ["--version"], { encoding: "utf8" }).trim()}: ${report.languages.length} languages, ` +
      `${report.files} files, ${report.entities} entities, ${report.unparsed.length} unparsed; ` +
      `peak ${proportional} MB (${resident} MB with shared pages counted in each process)`,
  );
  if (proportional! > MAX_MEGABYTES || report.unparsed.length > 0) process.exitCode = 1;
}

async function reparse(): Promise<void> {
  const root = mkdtempSync(join(scratch, "project-"));
  const source = readFileSync(join(FIXTURES, "typescript", "sample.ts"), "utf8");
  const args = [packagePath(COMMAND), "--workspace", root];
  const session = await startSession({ args, env: environment() });
  const sizes: number[] = [];
  try {
    for (let save = 1; save <= REPARSES; save++) {
      writeFileSync(join(root, "sample.ts"), `export function version${save}() {}\n${source}`);
      await session.call("query_memory", { user_query: `version${save}` });
      if (save % REPORT_EVERY !== 0) continue;
      const pids = processTree(session.pid);
      sizes.push(megabytesOf(pids, "Pss"));
      const each = pids.map((pid) => megabytesOf([pid], "Pss"));
      console.log(`${save} saves: ${sizes.at(-1)} MB (${each.join(" + ")})`);
    }
  } finally {
    await session.close();
  }
  if (sizes.at(-1)! > MAX_GROWTH * sizes[sizes.length / 2 - 1]!) process.exitCode = 1;
}

function environment(): Record<string, string> {
  const CODE_MEMORY_HOME = mkdtempSync(join(scratch, "home-"));
  return { CODE_MEMORY_HOME, MEMORY_MODE: "off", VECTOR_STORE: process.env.VECTOR_STORE ?? "auto" };
}
