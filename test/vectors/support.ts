/** A scanned workspace with a vector store, and ways to look at the real Chroma behind it. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ChromaClient } from "chromadb";
import { expect, onTestFinished, vi } from "vitest";
import { ParserPool } from "../../src/analysis/parser-pool.ts";
import type { Settings } from "../../src/config/settings.ts";
import { builtinModel } from "../../src/embed/builtin.ts";
import { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { countTerms } from "../../src/terms/terms.ts";
import { installedAddons } from "../../src/vectors/chroma/addons.ts";
import { exactNearest } from "../../src/vectors/exact.ts";
import { VectorStore } from "../../src/vectors/store.ts";
import { builtinVectors } from "../../src/vectors/vector-sets.ts";
import { type Files, temporaryFolder } from "../support/files.ts";
import { settingsWith } from "../support/settings.ts";
import { stoppedServer } from "../support/stand-in.ts";

export const SHOP: Files = {
  "auth.py": 'def login(user, password):\n    """Checks the password."""\n    return user.password == password\n',
  "cart.py": 'def total(prices):\n    """Adds up the prices."""\n    return sum(prices)\n',
  "mail.py": 'def send(address, message):\n    """Sends an email."""\n    smtp.deliver(address, message)\n',
};

const VERBS = ["read", "write", "parse", "sort", "merge", "delete", "render", "encrypt", "compress", "validate"];
const NOUNS = ["file", "socket", "image", "date", "table", "thread", "matrix", "header", "token", "queue", "color"];

/** 1,100 functions that all differ, which is enough for Chroma to save a vector index. */
export const LIBRARY: Files = Object.fromEntries(
  VERBS.map((verb) => [
    `${verb}.py`,
    NOUNS.flatMap((noun) =>
      NOUNS.filter((other) => other !== noun).map(
        (other) => `def ${verb}_${noun}_${other}(${other}):\n    return ${other}\n`,
      ),
    ).join("\n"),
  ]),
);

export function eventually<Result>(check: () => Result | Promise<Result>) {
  return vi.waitFor(check, { timeout: 30_000, interval: 50 });
}

async function scannedIndex(root: string, settings: () => Settings, folder = temporaryFolder()) {
  const parsers = new ParserPool();
  const index = new WorkspaceIndex(folder, { root, parsers, settings, serverMode: false, onSynced: () => {} });
  onTestFinished(() => index.close().finally(() => parsers.close()));
  await index.catchUp();
  return index;
}

export function openStore(settings: Settings, serverMode = true) {
  const store = new VectorStore(() => settings, serverMode);
  onTestFinished(() => store.close());
  return store;
}

export async function openWorkspace(files: Files, variables: Record<string, string> = {}, indexFolder?: string) {
  const settings = settingsWith({ MEMORY_MODE: "off", ...variables });
  const root = temporaryFolder(files);
  const index = await scannedIndex(root, () => settings, indexFolder);
  const workspace = { workspaceId: "shop", index, vectors: builtinVectors };
  const store = openStore(settings);

  /** The passages that a search would be given, as `path:line`, and who found them. */
  const ask = async (question: string, count = 1, asked = store) => {
    const snapshot = index.read((view) => view.snapshot);
    const vector = { vector: builtinModel().embed(countTerms(question)), set: workspace.vectors() };
    const fromChroma = await asked.nearest(workspace, snapshot, vector, count);
    const passages = fromChroma ?? exactNearest(snapshot, vector, count, (at) => snapshot.fileOfPassage[at]! >= 0);
    const places = passages.map((passage) => {
      const { file, segment, firstRow, firstPassage } = snapshot.fileRanges[snapshot.fileOfPassage[passage]!]!;
      return `${file.path}:${segment.startLines[firstRow + passage - firstPassage]}`;
    });
    return { by: fromChroma ? "chroma" : "exact", places };
  };
  /** Asks until Chroma answers. Every answer on the way must be right too. */
  const askUntilChroma = async (question: string, place: string, asked = store) => {
    const answers = new Set<string>();
    await eventually(async () => {
      const { by, places } = await ask(question, 1, asked);
      answers.add(places.join());
      expect(by).toBe("chroma");
    });
    expect([...answers]).toEqual([place]);
  };
  const status = () => store.status(workspace);
  const collection = async () => {
    const { url, collection: name } = await status();
    return clientOf(url!).getCollection({ name: name! });
  };
  const home = settings.CODE_MEMORY_HOME;
  return { settings, home, root, index, workspace, store, ask, askUntilChroma, status, collection };
}

export function clientOf(url: string) {
  return new ChromaClient({ host: "127.0.0.1", port: Number(new URL(url).port) });
}

/** The managed Chroma of a test's own data folder. */
export function serverRecord(home: string): { port: number; pid: number; addonVersion: string } {
  return JSON.parse(readFileSync(join(home, "chroma", "server.json"), "utf8"));
}

export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container without an init process, a dead orphan stays listed.
    return process.platform !== "linux" || !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, "utf8"));
  } catch {
    return false;
  }
}

const RUN_CHROMA = `
  const [addons, ...words] = JSON.parse(process.argv[1]);
  for (const { path } of addons) try { require(path).cli(words); break; } catch {}`;

/** Chroma as a user would start it, with none of our code around it. */
export async function startOwnChroma(url?: string) {
  const address = url ?? (await stoppedServer());
  const words = ["chroma", "run", "--path", temporaryFolder(), "--host", "127.0.0.1", "--port", new URL(address).port];
  const child = spawn(process.execPath, ["-e", RUN_CHROMA, JSON.stringify([installedAddons(), ...words])], {
    stdio: "ignore",
  });
  const exited = once(child, "exit");
  const stop = async () => {
    child.kill("SIGKILL");
    await exited;
  };
  onTestFinished(stop);
  await eventually(() => clientOf(address).heartbeat());
  return { url: address, stop };
}
