/** Loaded into the product's processes through NODE_OPTIONS, to cause the faults that `FAULTS` describes. */

import fs from "node:fs";
import { createRequire, syncBuiltinESMExports } from "node:module";
import { isMainThread } from "node:worker_threads";

const faults = JSON.parse(process.env.FAULTS);
const die = () => process.kill(process.pid, "SIGKILL");

if (isMainThread && process.argv[1].endsWith("parser.process.js")) disturbParser();
else if (isMainThread) disturbMain();

/** A file's name says what happens as the parser opens it. */
function disturbParser() {
  if (faults.noParser) process.exit(3);
  const note = (line) => fs.appendFileSync(faults.log, `${line}\n`);
  const { openSync } = fs;
  let name = "";
  fs.openSync = (path, ...rest) => {
    if (String(path).startsWith(faults.root)) {
      name = String(path).slice(faults.root.length + 1);
      note(name);
      if (name.includes("poison")) die();
      while (name.includes("gate") && fs.existsSync(faults.gate)) sleep(20);
    }
    return openSync(path, ...rest);
  };
  syncBuiltinESMExports();

  const send = process.send.bind(process);
  process.send = (message, sent) => {
    const result = send(message, sent);
    if (!message.parsing) return result;
    const isFirstTry = () => fs.readFileSync(faults.log, "utf8").split(name).length === 2;
    if (name.includes("crash") || (name.includes("unlucky") && isFirstTry())) die();
    if (name.includes("hang") || (name.includes("drowsy") && isFirstTry())) sleep(Number.POSITIVE_INFINITY);
    while (name.includes("slow") && fs.existsSync(faults.gate)) sleep(20);
    return result;
  };
}

function disturbMain() {
  if (faults.noWatches) {
    fs.watch = () => {
      throw Object.assign(new Error("System limit for number of file watchers reached"), { code: "ENOSPC" });
    };
    syncBuiltinESMExports();
  }
  if (faults.dieAtStep !== undefined) countSteps();
}

/** A step is a statement that writes, opens or commits. A file's rows would outnumber the rest, so few of them count. */
function countSteps() {
  const require = createRequire(import.meta.url);
  const Database =
    Number(process.versions.napi) >= 10
      ? require("better-sqlite3")
      : require(`../../dist/sqlite/${process.platform}-${process.arch}.glibc.node`).DatabaseSync;
  const statement = Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1"));
  const repeats = new Map();
  let steps = 0;
  for (const [owner, method] of [
    [statement, "run"],
    [Database.prototype, "exec"],
    // The fallback driver runs a pragma as a statement that returns rows.
    Database.prototype.pragma ? [Database.prototype, "pragma"] : [statement, "get"],
    [Database.prototype, "close"],
  ]) {
    const original = owner[method];
    owner[method] = function (...args) {
      const count = (repeats.get(this) ?? 0) + 1;
      repeats.set(this, count);
      if (
        (count < 4 || !(this.source ?? this.sourceSQL)?.startsWith("INSERT") || count % 500 === 0) &&
        steps++ === faults.dieAtStep
      )
        die();
      return original.apply(this, args);
    };
  }
  process.on("exit", () => process.stderr.write(`steps: ${steps}\n`));
}

function sleep(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
