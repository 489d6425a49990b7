import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { exportCodeGraph } from "../../../src/graph/map/export.ts";
import { codeMap, flatten } from "../../../src/graph/map/map.ts";
import { answerBroadQuestion } from "../../../src/graph/map/overview.ts";
import { countTokens } from "../../../src/tokens/count.ts";
import { temporaryFolder, writeFiles } from "../../support/files.ts";
import { indexOf, parsers } from "../support.ts";
import { SHOP } from "./shop.ts";

afterAll(() => parsers.close());

const read = async (files, work) => (await indexOf(temporaryFolder(files))).read(work);
const pathsOf = (community) => flatten([community]).flatMap(({ files }) => files.map(({ path }) => path));
const filled = (paths, text) => Object.fromEntries(paths.map((path) => [path, text]));

test("the order in which files were indexed does not matter", async () => {
  const root = temporaryFolder(Object.fromEntries(Object.entries(SHOP).filter((_, at) => at % 2 === 1)));
  const index = await indexOf(root);
  writeFiles(root, SHOP);
  await index.catchUp();
  expect(index.read(codeMap)).toEqual(await read(SHOP, codeMap));
});

test("each file is in one community, and one with no references stays with its folder", async () => {
  const files = {
    ...SHOP,
    ...filled(["a/one.py", "a/two.py", "b/one.py", "b/two.py"], "def run():\n    pass\n"),
    ...filled(["vite.config.js", ".github/release.js"], "run();\n"),
  };
  const map = await read(files, codeMap);
  expect(map.flatMap(pathsOf).sort()).toEqual(Object.keys(files).sort());
  expect(Object.fromEntries(map.map((community) => [community.name, pathsOf(community)]))).toMatchObject({
    a: ["a/one.py", "a/two.py"],
    b: ["b/one.py", "b/two.py"],
    "Tooling and data": [".github/release.js", "vite.config.js"],
  });
});

test("what everything uses becomes a community of its own, and a file's purpose describes its main symbol", async () => {
  const feature = (name) => `/** Handles the ${name}. */

import { setting } from "../config/settings.ts";
import { tidy } from "../text/tidy.ts";
import { load } from "./table.ts";

/** Never throws at all. */
export function ${name}() { return tidy(load(setting())); }`;
  const names = ["carts", "orders", "payments", "reviews", "stock", "users"];
  const map = await read(
    {
      ...Object.fromEntries(names.map((name) => [`src/${name}/${name}.ts`, feature(name)])),
      ...filled(
        names.map((name) => `src/${name}/table.ts`),
        "export function load() {}",
      ),
      "src/config/settings.ts": "export function setting() {}",
      "src/text/tidy.ts": "export function tidy() {}",
    },
    codeMap,
  );
  expect(map.map(({ name }) => name)).toEqual([...names, "config, text"]);
  expect(map[0].keySymbols[0]).toMatchObject({ name: "carts", line: 8, doc: "Handles the carts." });
  expect(map[0].dependsOn).toMatchObject([{ id: "7", name: "config" }]);
});

test("a cached map is used by the next process, unless it is corrupt", async () => {
  const index = await indexOf(temporaryFolder(SHOP));
  const reopened = () => {
    index.file.close();
    return index.read(codeMap);
  };
  const map = index.read(codeMap);
  const path = join(index.file.folder, "map.cache");
  const { mtimeMs } = statSync(path);
  expect(reopened()).toEqual(map);
  expect(statSync(path).mtimeMs).toBe(mtimeMs);
  writeFileSync(path, readFileSync(path, "utf8").replaceAll("Mailer", "Mangle"));
  expect(reopened()).toEqual(map);
});

test("a broad question gets the level that its budget allows", async () => {
  const [short, long] = await read(SHOP, (view) => [200, 2000].map((budget) => answerBroadQuestion(view, budget)));
  expect(countTokens(short.text)).toBeLessThanOrEqual(200);
  expect(short.text).toContain("level 1:");
  expect(short.cited.map(({ name }) => name)).toEqual(expect.arrayContaining(["Ledger", "Mailer"]));
  expect(long.text).toContain("level 2:");
});

test("the graph is exported by symbol, by file or by community", async () => {
  const granularities = ["symbol", "file", "community"];
  const [symbols, files, communities] = await read(SHOP, (view) =>
    granularities.map((by) => exportCodeGraph(view, "json", by)),
  );
  expect(symbols.edges).toContainEqual({
    source: "shop/ledger.py#Ledger.run",
    target: "shop/mailer.py#Mailer",
    label: "call",
    attributes: { certain: true, line: 8 },
  });
  expect(files.nodes).toHaveLength(11);
  expect(files.nodes.at(-1)).toMatchObject({ id: "tests/test_tax.py", group: "Tests" });
  expect(communities.edges).toMatchObject([{ source: "1", target: "2" }]);
});

test("same-named symbols get distinct ids, and Mermaid gets what it can draw", async () => {
  const files = { "many.py": "def run():\n    pass\ndef stop():\n    pass\n".repeat(35) };
  const [whole, drawn] = await read(files, (view) =>
    ["json", "mermaid"].map((as) => exportCodeGraph(view, as, "symbol")),
  );
  expect(new Set(whole.nodes.map(({ id }) => id)).size).toBe(71);
  expect(drawn.nodes).toHaveLength(60);
  expect(drawn.notice).toContain("60 of 71 nodes");
});
