import { existsSync, rmSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { openMemory } from "../../src/store/memory.ts";
import { workspaceAt } from "../../src/workspace/identity.ts";
import { listWorkspaces, registerWorkspace, removeWorkspace, resolveWorkspace } from "../../src/workspace/registry.ts";
import { temporaryFolder } from "../support/files.ts";

function machine({ cwd = "notes", claude = "" } = {}) {
  const top = temporaryFolder({
    "one/app/package.json": "{}",
    "two/app/go.mod": "",
    "my shop/.git/HEAD": "",
    "my shop/packages/cart/package.json": "{}",
    "notes/todo.txt": "",
  });
  const at = (path: string) => join(top, path);
  const memory = openMemory(temporaryFolder());
  const workingDirectory = vi.spyOn(process, "cwd").mockReturnValue(at(cwd));
  vi.stubEnv("CLAUDE_PROJECT_DIR", claude && at(claude));
  onTestFinished(() => {
    memory.close();
    workingDirectory.mockRestore();
    vi.unstubAllEnvs();
  });
  const register = (path: string) => registerWorkspace(memory, workspaceAt(at(path)));
  const resolve = (given?: string, defaults = {}) => resolveWorkspace(memory, given, defaults).path;
  return { at, memory, register, resolve };
}

describe("identity", () => {
  it("is one UUID however the path is spelled, and another for a folder of the same name", () => {
    const { at } = machine();
    symlinkSync(at("my shop"), at("link"), "junction");
    const shop = workspaceAt(at("my shop"));
    expect(shop.id).toMatch(/^[\da-f]{8}-[\da-f]{4}-5[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    const spellings = [at("link"), `${at("my shop")}/`, "../my shop", pathToFileURL(at("my shop")).href];
    for (const path of [...spellings, ...[at("MY SHOP")].filter(existsSync)])
      expect(workspaceAt(path).id).toBe(shop.id);
    expect(workspaceAt(at("one/app")).id).not.toBe(workspaceAt(at("two/app")).id);
  });

  // Notes hang on the id. Python's uuid5(NAMESPACE_URL, "file:///usr") gives the same.
  it.runIf(process.platform === "linux")("never changes between versions", () => {
    expect(workspaceAt("/usr").id).toBe("4a6e24cf-bf3a-5fc6-8469-0f01a016eaac");
  });

  it.each([
    [homedir(), /home directory/],
    [parse(homedir()).root, /root of a file system/],
    ["todo.txt", /is a file/],
    ["absent", /does not exist/],
    ["a\0b", /Cannot open/],
  ])("refuses %j", (path, message) => {
    machine();
    expect(() => workspaceAt(path)).toThrow(message);
  });
});

describe("the workspace of a call", () => {
  it("is the argument, else the flag, the client's root, CLAUDE_PROJECT_DIR", () => {
    const { at, resolve } = machine({ cwd: "my shop", claude: "notes" });
    const defaults = { flag: at("one/app"), clientRoots: [homedir(), pathToFileURL(at("two/app")).href] };
    expect(resolve(at("my shop"), defaults)).toBe(at("my shop"));
    expect(resolve(" ", defaults)).toBe(at("one/app"));
    expect(resolve(undefined, { ...defaults, flag: `$\{workspaceFolder}` })).toBe(at("two/app"));
    expect(resolve()).toBe(at("notes"));
    expect(resolve(".", defaults)).toBe(at("one/app"));
  });

  it("is the repository around the working directory, unless a nearer folder was scanned", () => {
    const { at, resolve, register } = machine({ cwd: "my shop/packages/cart" });
    expect(resolve()).toBe(at("my shop"));
    register("my shop/packages/cart");
    expect(resolve()).toBe(at("my shop/packages/cart"));
  });

  it("is not a working directory that is no project", () => {
    expect(() => machine().resolve()).toThrow(/does not look like a project/);
  });

  it("is found by name or id, and never guessed", () => {
    const { at, resolve, register } = machine();
    for (const path of ["one/app", "two/app", "my shop", "my shop"]) register(path);
    expect(resolve("My Shop")).toBe(at("my shop"));
    expect(resolve(workspaceAt(at("two/app")).id.slice(0, 8))).toBe(at("two/app"));
    expect(() => resolve("app")).toThrow(/several workspaces.*\n.*one.*\n.*two/);
    expect(() => resolve("shoe")).toThrow(/Known workspaces: app, my shop\./);
  });

  it("can be forgotten after its folder has gone", () => {
    const { at, memory, register } = machine();
    register("one/app");
    rmSync(at("one"), { recursive: true });
    removeWorkspace(memory, resolveWorkspace(memory, at("one/app"), {}).id);
    expect(listWorkspaces(memory)).toEqual([]);
  });
});
