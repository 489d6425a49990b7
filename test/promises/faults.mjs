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
  const repeats = new Map();
  let steps = 0;
  const intercept = (owner, method, wrap) => Object.defineProperty(owner, method, { value: wrap(owner[method]) });
  const count = (owner, ...methods) => {
    for (const method of methods) {
      intercept(
        owner,
        method,
        (original) =>
          function (...args) {
            const repeat = (repeats.get(this) ?? 0) + 1;
            repeats.set(this, repeat);
            const counts = repeat < 4 || !(this.source ?? this.sourceSQL)?.startsWith("INSERT") || repeat % 500 === 0;
            if (counts && steps++ === faults.dieAtStep) die();
            return original.apply(this, args);
          },
      );
    }
    return owner;
  };
  if (Number(process.versions.napi) >= 10) {
    const Database = require("better-sqlite3");
    count(Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1")), "run");
    count(Database.prototype, "exec", "pragma", "close");
  } else {
    // The fallback's prototypes are read-only, so each object is changed. It runs a pragma through `get`.
    const addon = require(`../../dist/sqlite/${process.platform}-${process.arch}.glibc.node`);
    const construct = (Database, args) => {
      const database = count(new Database(...args), "exec", "close");
      const countStatements = (prepare) => (source) =>
        count(prepare.call(database, source), source.startsWith("PRAGMA") ? "get" : "run");
      return intercept(database, "prepare", countStatements);
    };
    addon.DatabaseSync = new Proxy(addon.DatabaseSync, { construct });
  }
  process.on("exit", () => process.stderr.write(`steps: ${steps}\n`));
}

function sleep(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
