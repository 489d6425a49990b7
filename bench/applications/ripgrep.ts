/** Makes a question's ripgrep call, which is the baseline. */

import { spawnSync } from "node:child_process";
import type { LabelledQuestion } from "./questions.ts";

const FLAGS = ["--no-config", "--line-number", "--with-filename", "--sort=path", "--path-separator=/"];
/** Agents' shells cut a command's output at about this length. */
const MAX_OUTPUT_LENGTH = 30_000;
const NO_MATCH = 1;

/** Returns what an agent would read, and whether it has a deciding line or, for `--files`, that line's file. */
export function askRipgrep(root: string, { ripgrep, lines }: LabelledQuestion): { text: string; found: boolean } {
  // With a pipe for its input, ripgrep would search that instead of the folder.
  const { stdout, stderr, status, error } = spawnSync("rg", [...FLAGS, ...ripgrep], {
    cwd: root,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
  });
  if (error) throw new Error(`Cannot run ripgrep (${error.message}). Install it.`);
  if (status !== 0 && status !== NO_MATCH) throw new Error(`rg ${ripgrep.join(" ")} failed in ${root}: ${stderr}`);
  const text = stdout.slice(0, MAX_OUTPUT_LENGTH);
  const starts = Object.entries(lines).flatMap(([path, numbers]) => [
    `${path}\n`,
    ...numbers.flatMap((line) => [`${path}:${line}:`, `${path}-${line}-`]),
  ]);
  return { text, found: starts.some((start) => `\n${text}`.includes(`\n${start}`)) };
}
