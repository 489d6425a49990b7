import { appendFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { git } from "../workspace/support.ts";
import { contentsOf, eventually, indexes } from "./support.ts";

const folder = fc.constantFrom("a", "b", "a/b", "a/build", "build", "b/c d");
const inFolder = (...names: string[]) =>
  fc.tuple(fc.oneof(fc.constant("."), folder), fc.constantFrom(...names)).map((parts) => parts.join("/"));
const file = inFolder("x.py", "y.js", "z.md");
const text = fc.constantFrom(
  "def one(): pass\n",
  "\ndef two(): pass\n",
  "function three() {}\n",
  "# Four\n",
  "",
  "\0".repeat(9),
);
const rule = fc.constantFrom("", "*.py", "b/", "/a", "!build", "*\n!*/\n!*.js", "!a/b/");

const edit = fc.oneof(
  { arbitrary: fc.tuple(fc.constantFrom("save", "save by rename", "append"), file, text), weight: 3 },
  fc.tuple(fc.constant("save"), inFolder(".gitignore", ".memignore"), rule),
  fc.tuple(
    fc.constant("save"),
    fc.oneof(inFolder("package.json", "pyvenv.cfg"), fc.constant(".git/info/exclude")),
    rule,
  ),
  fc.tuple(fc.constant("delete"), fc.oneof(file, folder, inFolder(".gitignore", "package.json"))),
  fc.tuple(fc.constantFrom("rename", "link"), folder, folder),
  fc.tuple(fc.constant("rename"), file, fc.oneof(file, folder)),
  fc.tuple(fc.constantFrom("switch", "rebase"), fc.constantFrom("main", "side")),
);
/** What the server gets to do before the next edit. */
const pause = fc.constantFrom("nothing", "a moment", "a question");

function apply(root: string, [action, first, second = ""]: string[]) {
  const at = (path: string) => join(root, path);
  if (action === "save") writeFiles(root, { [first!]: second });
  if (action === "append") appendFileSync(at(first!), second);
  if (action === "delete") rmSync(at(first!), { recursive: true });
  if (action === "rename") renameSync(at(first!), at(second));
  if (action === "link") symlinkSync(at(first!), at(second), "junction");
  if (action === "save by rename") {
    writeFiles(root, { [`${first}.tmp`]: second });
    renameSync(at(`${first}.tmp`), at(first!));
  }
  if (action === "switch" || action === "rebase") {
    commit(root);
    git(root, ...(action === "switch" ? ["checkout", "--force"] : ["rebase", "-Xtheirs"]), first!);
  }
}

function commit(root: string) {
  git(root, "add", "--all");
  git(root, "commit", "--allow-empty", "--message=edit");
}

/** Two branches that have gone separate ways. */
function repository() {
  const root = temporaryFolder({ "x.py": "def one(): pass\n", "a/x.py": "def two(): pass\n", "a/b/y.js": "let y" });
  git(root, "init", "--initial-branch=main");
  commit(root);
  git(root, "branch", "side");
  writeFiles(root, { "b/z.md": "# Main", "package.json": "{}", "build/y.js": "let built" });
  commit(root);
  git(root, "checkout", "side");
  writeFiles(root, { "a/x.py": "def side(): pass\n", "a/.gitignore": "*.js" });
  commit(root);
  return root;
}

it("ends every sequence of edits with the index that a fresh scan makes", async () => {
  const { open, scanned } = indexes();
  const sequences = fc.array(fc.tuple(edit, pause), { minLength: 6, maxLength: 14 });
  const property = fc.asyncProperty(sequences, async (steps) => {
    const root = repository();
    const index = open(root, temporaryFolder(), true);
    const settle = (index: WorkspaceIndex) =>
      eventually(async () => {
        await index.catchUp();
        expect(index.caveat()).toBeUndefined();
      });
    try {
      await settle(index);
      for (const [edit, pause] of steps) {
        try {
          apply(root, edit);
        } catch {
          // The path does not exist, or git has stopped halfway: the index must follow that too.
        }
        if (pause === "a moment") await sleep(42);
        if (pause === "a question") await index.catchUp();
      }
      // Other systems deliver events some time after the write.
      if (process.platform !== "linux") await sleep(1000);
      await settle(index);
      expect(contentsOf(index)).toEqual(await scanned(root));
    } finally {
      await index.close();
    }
  });
  await fc.assert(property, { numRuns: 25, endOnFailure: true });
}, 600_000);
