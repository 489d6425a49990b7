import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { isGraphInSync, syncGraph } from "../../src/graph/linking.ts";
import { nearestNeighbours } from "../../src/graph/neighbours.ts";
import { entitiesNamed, entityAt } from "../../src/index/entity-table.ts";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { edgesOf, indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

/** The possible contents of each path. The versions shadow, move, rename and retype what the other files use. */
const VERSIONS: Record<string, string[]> = {
  "a.py": [
    "class A:\n    def run(self): ...\ndef make() -> A: ...",
    "def pad(): ...\nfrom b import B as A\ndef make(): return A()",
    "from c import *",
  ],
  "b.py": [
    "from a import A\nclass B(A):\n    def go(self): self.run()",
    "class B:\n    def run(self): ...",
    "def make(): ...",
  ],
  "b/__init__.py": ["class B:\n    def go(self): ...", ""],
  "c.py": [
    "import a, b\ndef main(x):\n    a.make().run()\n    b.B().go()\n    x.run()",
    "\n\nfrom a import make\ndef main(): make().go()",
  ],
  "tsconfig.json": [
    '{"compilerOptions":{"paths":{"@/*":["./lib/*"]}}}',
    '{"compilerOptions":{"paths":{"@/*":["./*"]}}}',
  ],
  "x.ts": ["export function f() {}", "export function g() {}\nexport function f() { g() }", 'export * from "./lib/x"'],
  "lib/x.ts": ["export const f = () => {}", "export class K { m() {} }\nexport function f(): K {}"],
  "y.ts": ['import { f } from "@/x";\nf().m()', 'import * as x from "./x";\nfunction h() { x.f(); x.g() }'],
  "p/a.go": [
    "package p\ntype T struct{}\nfunc F(t T) { t.M(); G() }",
    "package p\ntype T struct{ U }\ntype I interface{ M() }",
  ],
  "p/b.go": [
    "package p\nfunc (t T) M() {}",
    "package p\ntype U int\nfunc G() {}\nfunc (u U) M() {}",
    "package p_test\nfunc G() {}",
  ],
};

const edit = fc
  .constantFrom(...Object.keys(VERSIONS))
  .chain((path) => fc.tuple(fc.constant(path), fc.constantFrom(undefined, ...VERSIONS[path])));

test("after any edits the graph equals that of a fresh scan, both before it is stored and after", async () => {
  const property = fc.asyncProperty(
    fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 4, maxLength: 6 }),
    async (rounds) => {
      const root = temporaryFolder(
        Object.fromEntries(Object.entries(VERSIONS).map(([path, [first]]) => [path, first])),
      );
      const index = await indexOf(root);
      await syncGraph(index);
      for (const edits of rounds) {
        for (const [path, text] of edits)
          text === undefined ? rmSync(join(root, path), { force: true }) : writeFiles(root, { [path]: text });
        await index.catchUp();
        const fresh = edgesOf(await indexOf(root));
        expect(edgesOf(index)).toEqual(fresh);
        await Promise.all([syncGraph(index), syncGraph(index)]);
        // A new connection has no graph in memory, and reads what was stored.
        index.file.close();
        expect(index.read(({ database }) => isGraphInSync(database))).toBe(true);
        expect(edgesOf(index)).toEqual(fresh);
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 10 });
});

async function resolvedAgain(index: WorkspaceIndex, root: string, files: Record<string, string>) {
  const database = index.file.open();
  database.exec(`CREATE TEMP TABLE resolved (path);
    CREATE TEMP TRIGGER record_resolved AFTER UPDATE OF edges ON links BEGIN INSERT INTO resolved VALUES (new.path); END`);
  writeFiles(root, files);
  await index.catchUp();
  await syncGraph(index);
  const paths = database.prepare("SELECT path FROM resolved ORDER BY path").pluck().all();
  database.exec("DROP TRIGGER record_resolved; DROP TABLE resolved");
  return paths;
}

test("an edit resolves again only the files that it can affect", async () => {
  const root = temporaryFolder({
    "lib.py": "def f() -> int: return 1",
    "user.py": "from lib import f\nf()",
    "other.py": "def g(): g()",
  });
  const index = await indexOf(root);
  await syncGraph(index);
  expect(await resolvedAgain(index, root, { "lib.py": "\n\ndef f() -> int:\n    return f()" })).toEqual(["lib.py"]);
  expect(await resolvedAgain(index, root, { "lib.py": "def e(): ...\ndef f(): ..." })).toEqual(["lib.py", "user.py"]);
  expect(await resolvedAgain(index, root, { "new.py": "def h(): ...", "README.md": "# Hello" })).toEqual(["new.py"]);
});

test("neighbours favour nodes of low degree, and never wait for the graph", async () => {
  const source =
    "def log(): ...\ndef sign(): log()\ndef send(): log(), sign()\ndef main(): send(), log()\ndef far(): main()";
  const index = await indexOf(temporaryFolder({ "a.py": source }));
  const neighbours = () =>
    index.read((view) =>
      nearestNeighbours(view, [entitiesNamed(view.database, "send")[0].key], 5).map(
        ({ key, relation }) => `${relation} ${entityAt(view.database, key)!.name}`,
      ),
    );
  expect(neighbours()).toEqual([]);
  await syncGraph(index);
  expect(neighbours()).toEqual(["callee sign", "caller main", "callee log"]);
});
