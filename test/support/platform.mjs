/** Loaded into the product's processes through NODE_OPTIONS, to give Linux the quirks that `QUIRKS` lists. */

import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, dirname, join } from "node:path";

const failure = (code, path) => Object.assign(new Error(`${code}: refused, '${path}'`), { code, path });
const wrap = (owner, name, wrapper) => {
  const original = owner[name];
  owner[name] = Object.assign((...args) => wrapper(original, ...args), original);
};

const QUIRKS = {
  /** Windows lists all that OneDrive manages as links, though `lstat` does not. */
  cloudFolders() {
    const asLink = { isDirectory: () => false, isFile: () => false, isSymbolicLink: () => true };
    wrap(fs, "readdirSync", (list, path, options) =>
      list(path, options).map((entry) => (options?.withFileTypes ? Object.assign(entry, asLink) : entry)),
    );
  },

  /** macOS delivers events late. The delay is longer here, so that no fixed wait passes by luck. */
  lateEvents() {
    wrap(fs, "watch", (watch, path, options, listener) =>
      watch(path, options, (...event) => setTimeout(listener, 150, ...event)),
    );
  },

  ignoredCase() {
    const { existsSync, readdirSync } = fs;
    const stored = (path) => {
      if (typeof path !== "string" || existsSync(path)) return path;
      const folder = stored(dirname(path));
      const names = existsSync(`${folder}/`) ? readdirSync(folder) : [];
      return join(folder, names.find((name) => name.toLowerCase() === basename(path).toLowerCase()) ?? basename(path));
    };
    for (const name of ["lstatSync", "statSync", "existsSync"])
      wrap(fs, name, (call, path, ...rest) => call(stored(path), ...rest));
  },

  /** Windows deletes no file that a process has open. */
  openFiles() {
    const descriptors = (pid) => fs.readdirSync(`/proc/${pid}/fd`).map((name) => `/proc/${pid}/fd/${name}`);
    const attempt = (work) => {
      try {
        return work();
      } catch {
        return [];
      }
    };
    const isOpen = (path) =>
      fs
        .readdirSync("/proc")
        .flatMap((pid) => attempt(() => descriptors(pid)))
        .some((link) => attempt(() => fs.readlinkSync(link)) === path);
    wrap(fs, "unlinkSync", (unlink, path) => {
      if (/\.db(?:-|$)|\.lock$/.test(path) && isOpen(path)) throw failure("EBUSY", path);
      unlink(path);
    });
  },

  /** Node 23 to 24.13.0 on Windows, with a path that is not all ASCII. */
  idleRemove() {
    fs.rmSync = () => {};
  },

  /** A virus scanner has each new file open for a moment. */
  refusedRenames() {
    let calls = 0;
    wrap(fs, "renameSync", (rename, from, to) => {
      if (++calls % 3 !== 0) throw failure("EPERM", from);
      rename(from, to);
    });
  },

  /** A RAM disk that the mount manager does not know. */
  noNativeRealPath() {
    fs.realpathSync.native = (path) => {
      throw failure("EISDIR", path);
    };
  },

  /** A fork that would open a console window fails instead. */
  consoleWindows() {
    wrap(childProcess, "fork", (fork, script, args, options) => {
      if (!options.windowsHide) throw new Error(`${script} opened a window.`);
      return fork(script, args, options);
    });
  },

  /** Node 23 to 24.19 on Windows, soon after a `fetch`. */
  abortingExit() {
    if (!process.send) process.exit = () => process.reallyExit(127);
  },
};

for (const name of process.env.QUIRKS.split(",")) QUIRKS[name]();
syncBuiltinESMExports();
