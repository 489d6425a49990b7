/**
 * Writes a truth file for each repository in `repositories.json`. docs/graph.md says what to install.
 *
 * A judge is a program that runs in the checkout and is given its files. It prints one row a line, with tabs between
 * the cells: the name of one of the truth file's lists, and then an item of that list.
 */

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { readJson } from "../repositories.ts";
import { groupBy } from "../stats.ts";
import { checkoutOf, git } from "./checkout.ts";
import type { Judged } from "./truth.ts";

interface JudgedRepository extends Judged {
  name: string;
  judge: keyof typeof JUDGES;
  /** A regular expression that the judged files' paths match. */
  files?: string;
  /** The compiler's options. They follow the files, after `--`. */
  flags?: string[];
}

const LISTS = ["calls", "refs", "allowed", "reads", "names", "open", "skip"];
const NODE = [process.execPath, fileURLToPath(import.meta.resolve("tsx/cli"))];
const JUDGES = {
  "go/types": { files: /\.go$/, command: ["go", "run", beside("judges/judge.go"), "--"] },
  javac: { files: /(?<!module-info)\.java$/, command: ["java", beside("judges/Judge.java")] },
  libclang: { files: /\.c$/, command: ["python3", "-I", beside("judges/c_judge.py")] },
  pyright: { files: /\.py$/, command: [...NODE, beside("judges/python.ts")] },
  pytest: { files: /\.py$/, command: ["python3", "-B", beside("judges/trace_tests.py")] },
  typescript: { files: /\.tsx?$/, command: [...NODE, beside("judges/typescript.ts")] },
};

new Command("bench:judge")
  .argument("<checkouts>", "the folder of checkouts; a missing one is cloned")
  .argument("<truth>", "the folder to write the truth files in")
  .argument("<tools>", "the folder in which typescript@5 and pyright are installed")
  .option("--list <file>", "the repositories to judge", beside("repositories.json"))
  .option("--repository <names...>", "only these")
  .action(run)
  .parse();

function run(checkouts: string, truth: string, tools: string, options: { list: string; repository?: string[] }): void {
  const listed = readJson<JudgedRepository[]>(options.list);
  const unknown = options.repository?.find((wanted) => !listed.some(({ name }) => name === wanted));
  if (unknown) throw new Error(`${options.list} does not list ${unknown}. Add it there.`);
  mkdirSync(truth, { recursive: true });
  for (const entry of listed.filter(({ name }) => options.repository?.includes(name) ?? true)) {
    const { name, repo, revision, judge } = entry;
    const rows = askJudge(entry, checkoutOf(checkouts, name, entry), resolve(tools));
    const lists = groupBy(rows, ([list]) => list!);
    writeFileSync(join(truth, `${name}.json`), JSON.stringify({ repo, revision, judge, ...toTruth(lists) }));
    console.log(`${name}: ${[...lists].map(([list, items]) => `${items.length} ${list}`).join(", ")}`);
  }
}

function askJudge({ judge, files = "", flags }: JudgedRepository, root: string, tools: string): string[][] {
  const paths = git(root, "ls-files", "-z")
    .split("\0")
    .filter((path) => JUDGES[judge].files.test(path) && new RegExp(files).test(path));
  const [program, ...args] = [...JUDGES[judge].command, ...paths, ...(flags ? ["--", ...flags] : [])];
  const output = execFileSync(program!, args, {
    cwd: root,
    // With modules off, `go run` ignores the checkout's `go.mod` and downloads nothing.
    env: { ...process.env, JUDGE_TOOLS: tools, GO111MODULE: "off" },
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    stdio: ["ignore", "pipe", "inherit"],
  });
  return [...new Set(output.trim().split(/\r?\n/))].sort().map((row) => row.split("\t"));
}

function toTruth(lists: Map<string, string[][]>): object {
  const itemsOf = (list: string): string[][] => (lists.get(list) ?? []).map((row) => row.slice(1));
  if (lists.has("ranBy")) {
    const runs = [...groupBy(itemsOf("ranBy"), ([definition]) => definition!)];
    return {
      ranBy: Object.fromEntries(runs.map(([definition, items]) => [definition, items.map(([, test]) => test)])),
    };
  }
  const typed = (item: string[]): unknown[] => item.map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell));
  return {
    files: itemsOf("files").flat(),
    ...Object.fromEntries(LISTS.map((list) => [list, itemsOf(list).map(typed)])),
  };
}

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}
