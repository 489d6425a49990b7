/** Adds a former data folder's `.env` to the current one. */

import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../../../encoding/decode.ts";
import { logError } from "../../../process/log.ts";
import { renamePath } from "../../../util/file-system.ts";
import type { Ledger } from "./ledger.ts";

const ASSIGNMENT = /^\s*(?:export\s+|set\s+|\$env:)?(\w+)\s*=\s*(.*?)\s*$/i;
const PRIVATE_MODE = /^\W*(?:local|off)\b/i;

/** Appends the lines that are new. One that contradicts the current file becomes a comment, unless it is more private. */
export function adoptEnvFile(folder: string, home: string, ledger: Ledger): void {
  const [from, to] = [join(folder, ".env"), join(home, ".env")];
  const existing = linesOf(to);
  const values = new Map(existing.map(assignmentOf).filter(([name]) => name !== ""));
  const lines = linesOf(from);
  const unseen = new Set(lines.filter((line) => ledger.add("setting", line)));
  const added = lines
    .filter((line) => unseen.has(line) && !existing.includes(line))
    .map((line) => {
      const [name, value] = assignmentOf(line);
      const current = values.get(name);
      if (!current || current === value) return line;
      if (name === "MEMORY_MODE" && PRIVATE_MODE.test(value) && !PRIVATE_MODE.test(current)) {
        logError(`MEMORY_MODE differs in ${from}`, `${to} now has that file's value, which keeps code on this machine`);
        return line;
      }
      if (value !== "")
        logError(`${name} differs in ${from}`, `${to} keeps its own value, with the other as a comment`);
      return `# ${line}`;
    });
  if (added.every((line) => line.trim() === "")) return;
  const text = [...existing, ...(existing.length > 0 ? ["", `# From ${from}`] : []), ...added, ""].join("\n");
  writeFileSync(`${to}.part`, text, { mode: 0o600, flush: true });
  renamePath(`${to}.part`, to);
}

function linesOf(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  return decodeText(readFileSync(path)).trimEnd().split("\n");
}

function assignmentOf(line: string): [name: string, value: string] {
  const [, name = "", value = ""] = ASSIGNMENT.exec(line) ?? [];
  return [name.toUpperCase(), value];
}
