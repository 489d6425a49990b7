import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { reportIndex } from "../../src/operations/reports/index-contents.ts";
import { contentsOf, eventually, indexes } from "../promises/support.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { discoverIn, filesIn, git } from "./support.ts";

afterEach(() => vi.unstubAllEnvs());

/** Git tracks every file in `tracked`, whatever is ignored. */
function repository(tracked: Files, untracked: Files = {}) {
  const root = temporaryFolder(tracked);
  git(root, "init", "--initial-branch=team/cart");
  git(root, "add", "--force", ".");
  writeFiles(root, untracked);
  return root;
}

const empty = (...paths: string[]): Files => Object.fromEntries(paths.map((path) => [path, "x = 1\n"]));

it("lists what git tracks although a pattern matches, unless another rule leaves it out", async () => {
  const root = repository(
    {
      ".gitignore": "storage/\n*.local.py\nnode_modules\ntmp/\n",
      ".memignore": "hidden.py\n",
      ...empty("a.local.py", "storage/disk.py", "storage/é/deep.py", "storage/hidden.py", "storage/.env"),
      ...empty("storage/logo.png", "node_modules/x/index.js", "tmp/.keep", "shop/storage/cart.py"),
    },
    empty("b.local.py", "storage/upload.py", "storage/cache/one.py", "tmp/one.py", "shop/storage/new.py"),
  );
  const { files, skipped } = await discoverIn(root);
  expect(files.map(({ path }) => path).slice(2)).toEqual([
    "a.local.py",
    "shop/storage/cart.py",
    "storage/disk.py",
    "storage/é/deep.py",
  ]);
  expect(Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))).toMatchObject({
    "b.local.py": "ignored by .gitignore",
    "storage/.env": "may hold secrets",
    "storage/cache/": "ignored by .gitignore",
    "storage/hidden.py": "ignored by .memignore",
    "storage/upload.py": "ignored by .gitignore",
    "tmp/": "ignored by .gitignore",
  });
  expect(await filesIn(join(root, "shop"))).toEqual(["storage/cart.py"]);
});

it("asks a nested repository about its own files", async () => {
  const root = repository(empty("a.py"), { "inner/.gitignore": "*.py", ...empty("inner/kept.py", "inner/left.py") });
  git(join(root, "inner"), "init");
  git(join(root, "inner"), "add", "--force", "kept.py");
  expect(await filesIn(root)).toEqual(["a.py", "inner/.gitignore", "inner/kept.py"]);
});

it("follows tracked files as they are added, edited and removed, also if another process scans first", async () => {
  const root = repository({ ".gitignore": "storage/\n*.local.py\n" }, empty("storage/deep/disk.py", "a.local.py"));
  const { open, scanned } = indexes();
  const home = temporaryFolder();
  const index = open(root, home, true);
  const expectFiles = async (...paths: string[]) => {
    const fresh = await scanned(root);
    expect(Object.keys(fresh.files).sort()).toEqual([".gitignore", ...paths]);
    await eventually(async () => {
      await index.catchUp();
      expect(contentsOf(index)).toEqual(fresh);
    });
  };
  await expectFiles();
  git(root, "add", "--force", "storage", "a.local.py");
  await scanned(root, home);
  await expectFiles("a.local.py", "storage/deep/disk.py");
  writeFiles(root, { "storage/deep/disk.py": "def put_blob(): pass\n", ...empty("storage/new.py") });
  await expectFiles("a.local.py", "storage/deep/disk.py");
  git(root, "add", "--force", "storage/new.py");
  rmSync(join(root, "a.local.py"));
  await expectFiles("storage/deep/disk.py", "storage/new.py");
  git(root, "rm", "--cached", "--force", "-r", "storage");
  await expectFiles();
  await index.close();
});

it("scans without git and says so, and needs no git while its index is unchanged", async () => {
  const root = repository({ ".gitignore": "storage/", ...empty("storage/disk.py") });
  const [{ open }, home, path] = [indexes(), temporaryFolder(), process.env.PATH];
  const scanWith = async (programs: string | undefined) => {
    vi.stubEnv("PATH", programs);
    const index = open(root, home);
    await index.catchUp();
    const { files, problems } = reportIndex(index);
    await index.close();
    return { files, problems };
  };
  expect(await scanWith(home)).toEqual({ files: 1, problems: [expect.stringContaining("git is not installed")] });
  expect(await scanWith(path)).toEqual({ files: 2, problems: [] });
  expect(await scanWith(home)).toEqual({ files: 2, problems: [] });
});

it.each([
  [true, "[include]\npath = more"],
  [true, '[Include] PATH = "~/mo"\\\nre ; a comment'],
  [true, "[include]\npath = missing\npath = folder/nested"],
  [false, "[include]\npath = more\n[core]\nexcludesFile = ~/other"],
  [false, "[include]\n# path = more"],
  [true, '[includeIf "gitdir:~/work/"]\npath = more'],
  [true, '[includeIf "gitdir:./work/shop/.git"]\npath = more'],
  [true, '[includeIf "gitdir:sh*/"]\npath = more'],
  [false, '[includeIf "gitdir:~/work"]\npath = more'],
  [false, '[includeIf "gitdir:~/play/"]\npath = more'],
  [true, '[includeIf "gitdir/i:~/WORK/"]\npath = more'],
  [true, '[includeIf "onbranch:team/"]\npath = more'],
  [false, '[includeIf "onbranch:te*"]\npath = more'],
  [true, '[includeIf "hasconfig:remote.*.url:https://example.com/**"]\npath = more'],
  [false, '[includeIf "hasconfig:remote.*.url:https://example.com/*"]\npath = more'],
  [false, '[includeIf "unknown:x"]\npath = more'],
])("finds the global ignore file (%s) as git does, given %j", async (isIgnored, config) => {
  const home = temporaryFolder({
    ".gitconfig": config,
    more: "[core]\nexcludesFile = ~/ignored\n",
    "folder/nested": "[include]\npath = ../more\n",
    ignored: "*.py\n",
    "work/shop/a.py": "",
  });
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, home);
  for (const name of ["XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL"]) vi.stubEnv(name, undefined);
  const root = join(home, "work/shop");
  git(root, "init", "--initial-branch=team/cart");
  git(root, "remote", "add", "origin", "https://example.com/acme/shop.git");
  expect(git(root, "ls-files", "--others", "--exclude-standard")).toBe(isIgnored ? "" : "a.py\n");
  expect(await filesIn(root)).toEqual(isIgnored ? [] : ["a.py"]);
});

it("ends an include that includes itself, and reads no file of secrets as one", async () => {
  const root = repository({}, { ".env": "[core]\nexcludesFile = list\n", list: "*.py\n", "a.py": "" });
  writeFiles(root, { ".git/config": "[include]\npath = ../.env\npath = config\npath = config\n" });
  expect(await filesIn(root)).toEqual(["a.py", "list"]);
});
