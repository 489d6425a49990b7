import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { cited, project, runCommand } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

test("a question needs no quotes, no scan and no workspace inside a project", async () => {
  const { root, env } = project(SHOP);
  const { code, stdout } = await runCommand(["ask", "resize", "an", "image", "--limit", "1"], {
    env,
    cwd: join(root, "src"),
  });
  expect([code, cited(stdout)]).toEqual([0, ["resizeImage src/images.js:1"]]);
});

test("--json gives an entity's metadata, and an id that survives a shift of lines", async () => {
  const shop = project(SHOP);
  const { sources } = await shop.json("search", "Cart.total", "--explain");
  expect(sources[0]).toMatchObject({
    ...{
      name: "Cart.total",
      kind: "method",
      language: "typescript",
      parent: "Cart",
      path: "src/cart.ts",
      line: 4,
      endLine: 6,
    },
    ...{ returnType: "number", parameterCount: 1, decorators: [], doc: "Sums the prices of all items." },
  });
  expect(sources[0].signals.isTheSymbol).toBeGreaterThan(0);
  writeFiles(shop.root, { "src/cart.ts": `\n\n${SHOP["src/cart.ts"]}` });
  expect((await shop.json("symbol", "Cart.total")).definition).toMatchObject({ id: sources[0].id, line: 6 });
});

test("progress goes to stderr", async () => {
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`${at}.py`, "value = 1"]));
  const { stdout, stderr } = await project(files).run("scan");
  expect(stdout).toMatch(/^Scanned .* 20 files/);
  expect(stderr).toContain("20/20");
});

test.each([
  [["serch"], "Did you mean search?"],
  [["search"], "missing required argument"],
  [["search", "cart", "--limit", "0"], "--limit"],
  [["scan", "/no/such/folder"], "does not exist"],
  [["forget"], "Nothing is stored"],
])("%j fails with its reason on stderr", async (args, reason) => {
  expect(await project(SHOP).run(...args)).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(reason) });
});

test("settings come from --env-file, and a bad one is named", async () => {
  const folder = temporaryFolder({ "my.env": "MAX_FILE_BYTES=huge" });
  const { stderr } = await project(SHOP).run("status", "--env-file", join(folder, "my.env"));
  expect(stderr).toMatch(/MAX_FILE_BYTES is "huge" in .*my\.env: use a whole number/);
});

test("a missing --settings-file gets our message, not Node's", async () => {
  const { code, stderr } = await project().run("notes", "list", "--settings-file", "nope.env");
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^Cannot read the settings file .*nope\.env/)]);
});

test("status names a misspelt setting", async () => {
  const shop = project();
  writeFiles(shop.home, { ".env": "VECTOR_STORES=sqlite" });
  expect((await shop.run("status")).stdout).toMatch(/^Warning: VECTOR_STORES in .* Did you mean VECTOR_STORE\?$/m);
});

test("forget removes the workspace and its index", async () => {
  const shop = project(SHOP);
  await shop.json("scan");
  await shop.json("forget");
  expect((await shop.json("status")).workspaces).toEqual([]);
  expect(readdirSync(join(shop.home, "workspaces"))).toEqual([]);
});
