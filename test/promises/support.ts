import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { ParserPool } from "../../src/analysis/parser-pool.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { entitiesOfFile } from "../../src/index/entity-table.ts";
import { skippedFiles, unparsedFiles } from "../../src/index/file-table.ts";
import { mergeSegments } from "../../src/index/segment.ts";
import { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { contentHash } from "../../src/util/hash.ts";
import { workspaceAt } from "../../src/workspace/identity.ts";
import { type Files, temporaryFolder } from "../support/files.ts";
import { project } from "../support/server.ts";

export const SHOP = {
  "cart.py": 'def add_item(cart, item):\n    """Puts an item in the cart."""\n    cart.append(item)\n',
  "src/pay.js": "export function chargeCard(card) {\n  return card.charge();\n}\n",
};

/** Enough definitions to fill a batch, which a scan commits before it goes on. */
export const FULL_BATCH = Array.from({ length: 2000 }, (_, at) => `def filler_${at}(): pass\n`).join("");

/** A slow machine must not fail a test, so it waits for the state that it expects. */
export const eventually = <Result>(check: () => Result) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

/** A project whose processes suffer what `faults.mjs` does to them. */
export function faultyProject(files: Files, faults: object = {}, variables: Record<string, string> = {}) {
  const made = project(files, { PARSE_TIMEOUT_MS: "60000", ...variables });
  const control = temporaryFolder({ log: "" });
  const [log, gate] = [join(control, "log"), join(control, "gate")];
  Object.assign(made.env, {
    NODE_OPTIONS: `--import=${new URL("faults.mjs", import.meta.url)}`,
    FAULTS: JSON.stringify({ root: made.root, log, gate, ...faults }),
  });
  return {
    ...made,
    /** The files that parsers have opened, in order. */
    parsed: () => readFileSync(log, "utf8").split("\n").slice(0, -1),
    /** While it is shut, a parser stops at any file with "gate" in its name, and in the parse of one with "slow". */
    shutGate: () => writeFileSync(gate, ""),
    openGate: () => rmSync(gate),
  };
}

/** Opens indexes in this process. They share their parser processes, which makes many scans cheap. */
export function indexes() {
  const parsers = new ParserPool();
  onTestFinished(() => parsers.close());
  const open = (root: string, home: string, serverMode = false) => {
    const settings = loadSettings({ CODE_MEMORY_HOME: home, PARSE_TIMEOUT_MS: "60000" });
    const options = { root, parsers, serverMode, settings: () => settings, onSynced() {} };
    return new WorkspaceIndex(join(home, "workspaces", workspaceAt(root).id), options);
  };
  /** What the index in `home` holds after a scan. Left out, the scan is a clean one. */
  const scanned = async (root: string, home = temporaryFolder()) => {
    const index = open(root, home);
    await index.scanner.scanAll(false, Number.POSITIVE_INFINITY, {});
    const contents = contentsOf(index);
    await index.close();
    return contents;
  };
  return { open, scanned };
}

/** All that an index holds, postings and vectors included, apart from the ids that depend on its history. */
export function contentsOf(index: WorkspaceIndex) {
  return index.read(({ database, snapshot }) => {
    const files = [...snapshot.files.values()].map(({ id, ...file }) => {
      const entities = entitiesOfFile(database, id).map(({ key, ...entity }) => entity);
      const segments = snapshot.fileRanges.filter((placed) => placed.file.id === id).map(({ segment }) => segment);
      const { fileIds, terms, ...arrays } = mergeSegments(segments, (fileId) => fileId === id);
      const facts = database.prepare("SELECT definitions, signature, keys, body FROM facts WHERE file_id = ?").get(id);
      const bytes = Object.values(arrays).map((array) => contentHash(new Uint8Array(array.buffer)));
      return [
        file.path,
        { ...file, hashes: [contentHash(JSON.stringify([entities, facts])), contentHash(terms), ...bytes] },
      ];
    });
    return {
      files: Object.fromEntries(files),
      rows: ["entities", "facts"].map((table) => database.prepare(`SELECT count(*) FROM ${table}`).pluck().get()),
      skipped: skippedFiles(database),
      unparsed: unparsedFiles(database),
    };
  });
}

export function filesBelow(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

export const indexFileIn = (home: string) => filesBelow(home).find((path) => /index-\w+\.db$/.test(path))!;

/** The living processes. A zombie has ended, whether or not anyone has collected it. */
export function processes() {
  const lines = execFileSync("ps", ["-Aww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" }).trim().split("\n");
  return lines
    .map((line) => /(\d+) +(\d+) (\S+) +(.*)/.exec(line)!)
    .filter(([, , , state]) => !state!.startsWith("Z"))
    .map(([, pid, parent, , command]) => ({ pid: Number(pid), parent: Number(parent), command: command! }));
}

/** A command that runs another with no right to pass over file modes, which root has. Nothing where none can. */
export function withoutPrivileges() {
  if (process.platform === "win32") return undefined;
  const prefix = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : ["env"];
  try {
    execFileSync(prefix[0]!, [...prefix.slice(1), "true"], { stdio: "ignore" });
    return prefix;
  } catch {
    return undefined;
  }
}
