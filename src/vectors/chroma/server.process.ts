/**
 * Runs the managed Chroma. The addon blocks its thread, so it gets a worker, and the main thread stays free to
 * end the process when the owner's channel closes, however the owner went.
 */

import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { type AddressInfo, createServer } from "node:net";
import { basename } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { type Lock, tryLock } from "../../store/lock.ts";
import { errorMessage } from "../../util/errors.ts";
import { deletePath } from "../../util/file-system.ts";
import { writeJsonFile } from "../../util/files.ts";
import { ChromaFolder } from "./folder.ts";

export type ServerMessage = { stage: "locked out" } | { stage: "loading" } | { stage: "loaded"; port: number };

const CONFIG_FILE = "config.yaml";
const GRACE_MS = 1500;

/** It is referenced for as long as the process lives: a collected lock would be freed. */
let lock: Lock | undefined;
let isStopping = false;

if (isMainThread) await supervise(process.argv[2]!, process.argv[3]!).catch(fail);
else runAddon(workerData as string);

async function supervise(home: string, addonPath: string): Promise<void> {
  const folder = new ChromaFolder(home);
  lock = tryLock(folder.lock);
  if (lock === undefined) return void process.send?.({ stage: "locked out" } satisfies ServerMessage, die);

  mkdirSync(folder.path, { recursive: true, mode: 0o700 });
  deletePath(folder.record);
  folder.repair();
  // With relative paths, a Chroma whose folder was deleted cannot write into its successor's.
  process.chdir(folder.path);
  const port = await freePort();
  // JSON is YAML. Without `open_telemetry` Chroma reports to no one, and without `cors_allow_origins` to no web page.
  writeJsonFile(CONFIG_FILE, { listen_address: "127.0.0.1", port, persist_path: basename(folder.data) });

  if (!process.connected) die();
  for (const event of ["disconnect", "SIGTERM", "SIGINT", "SIGHUP"]) process.on(event, stop);
  await new Promise((sent) => process.send?.({ stage: "loading" } satisfies ServerMessage, sent));
  new Worker(new URL(import.meta.url), { workerData: addonPath })
    .on("message", () => process.send?.({ stage: "loaded", port } satisfies ServerMessage, () => {}))
    .on("error", fail)
    .on("exit", die);
}

function runAddon(path: string): void {
  const addon = createRequire(import.meta.url)(path) as { cli(words: string[]): void };
  parentPort?.postMessage("loaded");
  addon.cli(["chroma", "run", CONFIG_FILE]);
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Chroma finishes its writes and returns on one of these signals, by version. On Windows they end it at once. */
function stop(): void {
  if (isStopping) return;
  isStopping = true;
  setTimeout(die, GRACE_MS);
  for (const signal of ["SIGINT", "SIGTERM"]) process.kill(process.pid, signal);
}

function fail(error: unknown): void {
  process.stderr.write(`${errorMessage(error)}\n`, () => process.exit(1));
}

/** `process.exit` would wait for the blocked worker. */
function die(): void {
  process.kill(process.pid, "SIGKILL");
}
