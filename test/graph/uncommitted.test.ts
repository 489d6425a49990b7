import { createHash } from "node:crypto";
import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { isFileNodeKey } from "../../src/graph/edge.ts";
import { editsOf } from "../../src/graph/trace/edits.ts";
import { diffAgainstHead } from "../../src/graph/trace/uncommitted.ts";
import { entityAt } from "../../src/index/entity-table.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { commitAll, git } from "../support/git.ts";
import { settingsWith } from "../support/settings.ts";
import { indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

const isWindows = process.platform === "win32";

/** Our diff: each file as `git diff --name-status` writes it, and the definitions that are edited, added or gone. */
async function diffOf(root: string) {
  const index = await indexOf(root);
  const diff = await diffAgainstHead(index, { parsers, settings: settingsWith({ MEMORY_MODE: "off" }) });
  const definitions = index.read((view) =>
    diff.changed.flatMap((file) => {
      const keys = Object.values(editsOf(view, file)).flat();
      const { committed, counterparts } = file.comparison ?? {};
      const gone = committed?.entities.filter((_, at) => counterparts![at] === undefined) ?? [];
      const present = keys.filter((key) => !isFileNodeKey(key)).map((key) => entityAt(view.database, key)!);
      return [...present, ...gone].map(({ name }) => name);
    }),
  );
  return {
    ...diff,
    files: diff.changed.map(({ status, from, path }) =>
      [status[0].toUpperCase(), from, path].filter(Boolean).join(" "),
    ),
    uncompared: diff.uncompared.map(({ path, reason }) => `${path}: ${reason}`),
    definitions: [...new Set(definitions)].sort(),
  };
}

/** The names and contents of all that git keeps, to show that nothing is written. */
function gitFolderState(root: string) {
  return readdirSync(join(root, ".git"), { recursive: true, encoding: "utf8" })
    .map((name) => join(root, ".git", name))
    .filter((path) => statSync(path).isFile())
    .map((path) => `${path} ${createHash("sha1").update(readFileSync(path)).digest("hex")}`)
    .sort();
}

function touch(root: string, ...paths: string[]) {
  for (const path of paths) utimesSync(join(root, path), 1e9, 1e9);
}

const functionOf = (name: string) =>
  `function ${name}() {\n${[1, 2, 3].map((n) => `  step("${name}", ${n});\n`).join("")}} // ${name}\n`;
const moduleOf = (name: string) => ["a", "b", "c", "d"].map((letter) => functionOf(`${name}_${letter}`)).join("\n");

const PATHS = [
  "a.js",
  "src/b.js",
  "src/caf\u00e9 x.js",
  "out/e\u0301.js",
  "crlf.js",
  "sub/s.js",
  "nested/n.js",
  "go.sum",
];
const LINE_EDITS: Record<string, (line: string, id: string) => string[]> = {
  blank: () => [""],
  indent: (line) => [`  ${line}`],
  pad: (line) => [line, ""],
  change: (_, id) => [`  other("${id}");`],
  cut: () => [],
};
const ACTIONS = [
  ...Object.keys(LINE_EDITS),
  ..."append drop delete move copy touch chmod link revert".split(" "),
  ..."add intend uncache assume skip commit sparse".split(" "),
];

/** Does one thing to a file. What git refuses, such as staging a file that is gone, is left undone. */
function act(root: string, action: string, file: string, choice: number, id: string) {
  const inner = /^(?:sub|nested)\//.exec(file)?.[0] ?? "";
  const [folder, path] = [join(root, inner), file.slice(inner.length)];
  const commands: Record<string, string[]> = {
    add: choice % 2 ? ["add", "-A"] : ["add", path],
    intend: ["add", "-N", "."],
    uncache: ["rm", "--cached", "-f", path],
    assume: ["update-index", "--assume-unchanged", path],
    skip: ["update-index", "--skip-worktree", path],
    commit: ["commit", "-am", id],
    sparse: ["sparse-checkout", "set", choice % 2 ? "--sparse-index" : "--cone", "src"],
  };
  const absolute = join(folder, path);
  try {
    // Git takes a file that is only intended and also overlooked to be empty, whatever is on disk.
    if (/assume|skip/.test(action) && git(folder, "status", "-s", "--no-renames", path)[1] === "A") return;
    if (commands[action]) return void git(folder, ...commands[action]);
    if (action === "revert") {
      const committed = git(folder, "cat-file", "--filters", `HEAD:${path}`);
      rmSync(absolute, { force: true });
      return writeFiles(folder, { [path]: committed });
    }
  } catch {
    return;
  }
  if (!existsSync(absolute)) return;
  const text = readFileSync(absolute, "utf8");
  const end = text.includes("\r") ? "\r\n" : "\n";
  const write = (content: string) => writeFiles(folder, { [path]: content.replace(/\r?\n/g, end) });
  const lines = text.split(end);
  const steps = [...lines.keys()].filter((at) => lines[at].includes("step("));
  if (LINE_EDITS[action] && steps.length > 0) {
    const at = steps[choice % steps.length];
    write(lines.toSpliced(at, 1, ...LINE_EDITS[action](lines[at], id)).join("\n"));
  }
  if (action === "append") write(`${text}\n${functionOf(id)}`);
  if (action === "drop") write(text.replace(/^function [^}]*\}.*\r?\n/m, ""));
  if (action === "delete" || action === "link") rmSync(absolute);
  if (action === "link" && !isWindows) symlinkSync("nowhere", absolute);
  if (action === "move" && path.endsWith(".js")) renameSync(absolute, join(folder, `${id}.js`));
  if (action === "copy") writeFiles(folder, { [`new/${id}.js`]: moduleOf(id) });
  if (action === "touch") touch(folder, path);
  if (action === "chmod") chmodSync(absolute, 0o755);
}

/** Git's diff of one repository with its untracked files, and the functions that hold the lines of its hunks. */
function gitDiffOf(root: string, prefix: string, base: string) {
  const folder = join(root, prefix);
  const fields = (...args: string[]) =>
    git(folder, ...args)
      .split("\0")
      .slice(0, -1);
  const committed = fields("ls-tree", "-rz", "--name-only", base);
  const untracked = fields("status", "-z", "-uall", "--no-renames")
    .flatMap((entry) => /^\?\? (.*[^/])$/.exec(entry)?.[1] ?? [])
    .filter((path) => !committed.includes(path));
  if (untracked.length > 0) git(folder, "add", "--sparse", "-N", ...untracked);
  const diff = ["diff", base, "-M", "--ignore-submodules=dirty"];
  const files = git(folder, ...diff, "--name-status")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  const definitions = files.flatMap(([status, from, path = from]) => {
    if (!path.endsWith(".js") || lstatSync(join(folder, path), { throwIfNoEntry: false })?.isSymbolicLink()) return [];
    const read = (side: "-" | "+") =>
      side === "-" ? git(folder, "show", `${base}:${from}`) : readFileSync(join(folder, path), "utf8");
    const patch = git(folder, ...diff, "-U0", "--ignore-cr-at-eol", "--", from, path);
    // What has left the index and not the disk counts as changed in both its versions.
    const kept = status === "D" && existsSync(join(folder, path)) ? `@@ -0,0 +1,${read("+").length} @@\n` : "";
    return [...(kept + patch).matchAll(/^@@ (\S+) (\S+) @@/gm)]
      .flatMap((hunk) => hunk.slice(1))
      .flatMap((range) => {
        const [start, count = 1] = range.slice(1).split(",").map(Number);
        if (count === 0) return [];
        let owner: string | undefined;
        const owners = read(range[0] as "-" | "+")
          .split("\n")
          .map((line) => {
            const here = /^function (\w+)/.exec(line)?.[1] ?? owner;
            owner = line.startsWith("}") ? undefined : here;
            return here;
          });
        return owners.slice(start - 1, start - 1 + count).filter((name) => name !== undefined);
      });
  });
  return {
    files: files.map(([status, ...paths]) =>
      [status[0].replace("T", "M"), ...paths.map((path) => prefix + path)].join(" "),
    ),
    definitions,
  };
}

test("after any edits and git commands, the changed files and definitions are those of git's diff", async () => {
  const library = commitAll(temporaryFolder({ "s.js": moduleOf("s") }));
  const template = temporaryFolder({ ".gitattributes": "crlf.js eol=crlf\n", ".memignore": "!nested/\n" });
  for (const [at, path] of PATHS.entries()) {
    if (/^(?:sub|nested)\//.test(path)) continue;
    writeFiles(template, { [path]: moduleOf(`f${at}`).replaceAll("\n", path === "crlf.js" ? "\r\n" : "\n") });
  }
  git(commitAll(template), "submodule", "add", library, "sub");
  writeFiles(commitAll(template), { "nested/n.js": moduleOf("n"), ".git/info/exclude": "nested/\n" });
  commitAll(join(template, "nested"));

  const step = fc.tuple(fc.constantFrom(...ACTIONS), fc.constantFrom(...PATHS), fc.nat(11));
  const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 16, size: "max" }), async (steps) => {
    const root = temporaryFolder();
    cpSync(template, root, { recursive: true });
    for (const [at, [action, path, choice]] of steps.entries()) act(root, action, path, choice, `g${at}`);
    const before = gitFolderState(root);
    const ours = await diffOf(root);
    expect(gitFolderState(root)).toEqual(before);

    const recorded = git(root, "rev-parse", "HEAD:sub").trim();
    const parts = [gitDiffOf(root, "", "HEAD"), gitDiffOf(root, "sub/", recorded), gitDiffOf(root, "nested/", "HEAD")];
    expect(ours.files.toSorted()).toEqual(parts.flatMap(({ files }) => files).sort());
    expect(ours.definitions).toEqual([...new Set(parts.flatMap(({ definitions }) => definitions))].sort());
  });
  await fc.assert(property, { numRuns: 10, endOnFailure: true });
});

test("conversions are git's, and a filter is never run", async () => {
  const media = "a film\n";
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${createHash("sha256").update(media).digest("hex")}\nsize 7\n`;
  const wide = (text: string) => Buffer.from(text, "utf16le");
  const root = temporaryFolder({
    ".gitattributes": "id.js ident\nwide.js working-tree-encoding=UTF-16LE\n*.mp4 filter=lfs\nupper*.js filter=upper\n",
    "id.js": `function stamped() {\n  return "$Id$";\n}\n${functionOf("plain")}`,
    "wide.js": wide(moduleOf("w")),
    "old-crlf.js": moduleOf("o").replaceAll("\n", "\r\n"),
    "auto.js": moduleOf("u"),
    "same.mp4": pointer,
    "other.mp4": pointer,
    "upper-kept.js": "A();\n",
    "upper-touched.js": "A();\n",
  });
  commitAll(root);
  git(root, "config", "core.autocrlf", "true");
  rmSync(join(root, "id.js"));
  git(root, "checkout", "id.js");
  writeFiles(root, { "upper-kept.js": "a();\n", "upper-touched.js": "a();\n" });
  touch(root, "upper-kept.js");
  git(root, "-c", "filter.upper.clean=tr a A", "add", "upper-kept.js");
  const mark = join(temporaryFolder(), "ran").replaceAll("\\", "/");
  for (const key of ["filter.lfs.process", "filter.upper.clean"]) git(root, "config", key, `echo >"${mark}"; cat`);
  git(root, "config", "filter.lfs.required", "true");
  writeFiles(root, { "auto.js": moduleOf("u").replaceAll("\n", "\r\n"), "same.mp4": media, "other.mp4": "a song\n" });
  touch(root, "id.js", "wide.js", "old-crlf.js");
  const uncompared = ["upper-touched.js: git's filter upper is not run"];
  expect(await diffOf(root)).toMatchObject({ files: ["M other.mp4"], uncompared, outsideGit: [] });

  writeFiles(root, {
    "id.js": readFileSync(join(root, "id.js"), "utf8").replace("2);", "5);"),
    "wide.js": wide(moduleOf("w").replace('"w_b", 1', "")),
  });
  expect((await diffOf(root)).definitions).toEqual(["plain", "w_b"]);
  expect(existsSync(mark)).toBe(false);

  git(root, "config", "filter.a=b.clean", "cat");
  await expect(diffOf(root)).rejects.toThrow("filter.a=b.clean cannot be switched off");
});

test("what git is told to overlook is not changed, and is named", async () => {
  const library = commitAll(temporaryFolder({ "s.js": moduleOf("s") }));
  const root = commitAll(
    temporaryFolder(Object.fromEntries([..."abcde"].map((name) => [`${name}.js`, moduleOf(name)]))),
  );
  for (const name of ["quiet", "absent", "filtered"]) git(root, "submodule", "add", library, name);
  git(root, "config", "-f", ".gitmodules", "submodule.quiet.ignore", "dirty");
  git(commitAll(root), "submodule", "deinit", "absent");
  git(root, "update-index", "--assume-unchanged", "a.js", "b.js");
  git(root, "update-index", "--skip-worktree", "c.js");
  writeFiles(root, { "a.js": "", "c.js": "", "d.js": "", "quiet/s.js": "" });
  git(root, "add", "d.js");
  writeFiles(root, { "d.js": moduleOf("d"), ".git/modules/filtered/info/attributes": "* filter=mark\n" });
  const mark = join(temporaryFolder(), "ran").replaceAll("\\", "/");
  for (const key of ["filter.mark.clean", "core.fsmonitor"])
    git(join(root, "filtered"), "config", key, `echo >"${mark}"; cat`);
  touch(root, "filtered/s.js");
  writeFiles(root, { "clone/c.js": moduleOf("n") });
  commitAll(join(root, "clone"));
  expect(await diffOf(root)).toMatchObject({
    files: [],
    stagedOnly: ["d.js"],
    nested: ["clone"],
    uncompared: [
      "a.js: marked assume-unchanged",
      "c.js: marked skip-worktree",
      "quiet: a submodule with changes, set to ignore=dirty",
    ],
  });
  expect(existsSync(mark)).toBe(false);
});

test("a workspace may be a subfolder, a worktree, a partial clone or a folder of repositories", async () => {
  const edited = moduleOf("a").replace('"a_c", 2', "");
  const root = commitAll(temporaryFolder({ "[app]/a.js": moduleOf("a"), "a/b.js": moduleOf("b") }));
  const outer = temporaryFolder({
    "loose.js": "",
    "fresh/f.js": functionOf("first"),
    "broken/.git": "?",
    "broken/b.js": "",
  });
  git(root, "worktree", "add", join(outer, ".cache/tree"));
  writeFiles(root, { "[app]/a.js": edited, "a/b.js": "" });
  expect(await diffOf(join(root, "[app]"))).toMatchObject({ files: ["M a.js"], definitions: ["a_c"] });
  writeFiles(outer, { ".cache/tree/[app]/a.js": edited });
  expect(await diffOf(join(outer, ".cache/tree"))).toMatchObject({ files: ["M [app]/a.js"], definitions: ["a_c"] });

  git(root, "config", "uploadpack.allowFilter", "true");
  git(outer, "clone", "--filter=blob:none", "--no-checkout", pathToFileURL(root).href, "partial");
  git(join(outer, "partial"), "read-tree", "HEAD");
  writeFiles(outer, { "partial/[app]/a.js": edited });
  git(join(outer, "fresh"), "init");
  const before = gitFolderState(join(outer, "partial"));
  const diff = await diffOf(outer);
  expect(diff).toMatchObject({
    files: ["A fresh/f.js", "M partial/[app]/a.js", "D partial/a/b.js"],
    definitions: ["a_a", "a_b", "a_c", "a_d", "first"],
    uncompared: [expect.stringMatching(/^broken: /)],
    outsideGit: ["loose.js"],
  });
  expect(diff.changed[1].problem).toContain("not fetched");
  expect(gitFolderState(join(outer, "partial"))).toEqual(before);
});

test("a merge's conflicts are changes", async () => {
  const root = commitAll(temporaryFolder({ "a.js": moduleOf("a"), "b.js": moduleOf("b") }));
  const edit = (value: string) => writeFiles(root, { "a.js": moduleOf("a").replace('"a_b", 2', value) });
  git(root, "checkout", "-b", "other");
  edit("1");
  rmSync(join(root, "b.js"));
  git(commitAll(root), "checkout", "main");
  edit("2");
  writeFiles(root, { "b.js": moduleOf("c") });
  expect(() => git(commitAll(root), "merge", "other")).toThrow();
  expect(await diffOf(root)).toMatchObject({ files: ["M a.js"], definitions: ["a_b"], conflicted: ["a.js", "b.js"] });
});
