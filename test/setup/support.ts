import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/process/package.ts";
import { type Files, temporaryFolder } from "../support/files.ts";
import { runCommand } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

/** A user of their own, whose home directory holds `files`, in a project's folder. */
export function user(files: Files = {}, variables: Record<string, string> = {}) {
  const home = temporaryFolder(files);
  const root = temporaryFolder(SHOP);
  const data = join(temporaryFolder(), "data");
  const env = {
    HOME: home,
    USERPROFILE: home,
    APPDATA: join(home, "AppData", "Roaming"),
    LOCALAPPDATA: join(home, "AppData", "Local"),
    XDG_CONFIG_HOME: join(home, ".config"),
    XDG_DATA_HOME: join(home, ".local", "share"),
    CODE_MEMORY_HOME: data,
    MEMORY_MODE: "off",
    VECTOR_STORE: "sqlite",
    ...variables,
  };
  const run = (...args: string[]) => runCommand(args, { env, cwd: root });
  return {
    home,
    root,
    data,
    env,
    run,
    json: async (...args: string[]) => JSON.parse((await run(...args, "--json")).stdout),
    read: (path: string) => readFileSync(join(home, path), "utf8"),
  };
}

/** Copies the built package into `modules`, and returns its command. Its dependencies are linked in above. */
export function copyPackage(modules: string, dependenciesIn: string, except?: string) {
  const folder = join(modules, "code-memory-mcp");
  for (const part of ["package.json", "dist", "frameworks", "grammars", "model/embedding.bin", "model/ranker.json"]) {
    cpSync(packagePath(part), join(folder, part), { recursive: true });
  }
  mkdirSync(join(dependenciesIn, "node_modules"), { recursive: true });
  for (const name of readdirSync(packagePath("node_modules")).filter((name) => name !== except && name[0] !== ".")) {
    symlinkSync(packagePath("node_modules", name), join(dependenciesIn, "node_modules", name), "junction");
  }
  return join(folder, "dist", "cli", "main.js");
}
