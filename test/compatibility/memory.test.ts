/**
 * `fixtures/memory.db` was made by the commands of version 0.1.0 for a project at /tmp/shop, and `memory.json` is its
 * export. Every later version must open both whole, so neither is ever made again: a new schema adds a new pair.
 */

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/process/package.ts";
import { temporaryFolder } from "../support/files.ts";
import { project, runCommand } from "../support/server.ts";

const fixture = (name: string) => packagePath("test", "compatibility", "fixtures", name);
const EXPORTED = JSON.parse(readFileSync(fixture("memory.json"), "utf8"));
const [RETRIES, SLUGS, FLAGGED, FAX, BILLING] = EXPORTED.notes.map(({ id }: { id: string }) => id);

/** Since the notes were saved, `attempts` has gone from 3 to 9. */
const CODE = {
  "src/pay.js": "export function chargeCard(order) {\n  return gateway.charge(order.total, { attempts: 9 });\n}\n",
  "src/text.js": "export function slugify(title) {\n  return title.toLowerCase();\n}\n",
};

/** A copy of the old data folder. `old` runs a command on its workspace, and `here` is the same code elsewhere. */
function oldMemory() {
  const home = temporaryFolder({ "memory.db": readFileSync(fixture("memory.db")) });
  const here = project(CODE, { CODE_MEMORY_HOME: home });
  const old = async (...args: string[]) => {
    const { code, stdout, stderr } = await runCommand(["-w", "shop", "--json", ...args], { env: here.env, cwd: home });
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return { old, here };
}

test("its notes and its document are whole, and are found by their words", async () => {
  const { old } = oldMemory();
  const { notes } = await old("export");
  expect(notes).toMatchObject(EXPORTED.notes);
  expect(notes).toMatchObject([
    {
      content: "Charges are retried three times in `chargeCard`.",
      category: "decision",
      tags: ["payments"],
      importance: 8,
      history: [{ content: "Charges are retried twice in `chargeCard`." }],
      links: [{ relation: "caused_by", to: FLAGGED }],
      anchors: [{ path: "src/pay.js", symbol: "chargeCard", code: expect.stringContaining("attempts: 3") }],
    },
    { content: "Slugs keep accents: «café» stays as it is.", confirmed_at: expect.any(String) },
    { source_id: "flagged" },
    { source_id: "fax", archived_at: expect.any(String) },
    { document: { title: "Billing", body: { chunks: [{}, { text: expect.stringContaining("thirty days") }] } } },
  ]);
  expect((await old("notes", "list", "--query", "refund")).notes).toMatchObject([{ id: BILLING }]);
  expect((await old("notes", "list", "--status", "archived")).notes).toMatchObject([{ id: FAX }]);
});

test("its workspace, its briefs and its usage are whole", async () => {
  const { old } = oldMemory();
  expect((await old("status")).workspaces).toMatchObject([{ name: "shop", path: "/tmp/shop" }]);
  expect(await old("brief")).toMatchObject({
    content: "A shop for a café. Payments live in `src/pay.js`.",
    versions: [{ author: "user" }, { author: "stand-in" }, { author: "index" }],
  });
  expect((await old("brief", "2")).content).toContain("## Purpose\nThe shop charges cards.");
  expect((await old("brief", "1")).content).toContain("`chargeCard`");
  expect(await old("usage")).toMatchObject({
    total: { calls: 1, inputTokens: 1000, cachedTokens: 250, outputTokens: 100, costUsd: 0.0003465 },
    byModel: [{ name: "stand-in" }],
    byPurpose: [{ name: "brief" }],
  });
});

test.each([
  ["the database", ["--from", "shop"]],
  ["its export", [fixture("memory.json")]],
])("anchors taken from %s still tell changed code from unchanged", async (_, source) => {
  const { here } = oldMemory();
  expect(await here.json("import", ...source)).toMatchObject({ added: 5, links: 1 });
  expect((await here.json("notes", "list", "--status", "stale")).notes).toMatchObject([
    { id: RETRIES, anchors: [{ change: expect.stringMatching(/attempts: 3.*became.*attempts: 9/) }] },
  ]);
  expect((await here.json("notes", "get", SLUGS)).note).toMatchObject({
    stale: false,
    anchors: [{ path: "src/text.js", symbol: "slugify", line: 1 }],
  });
});
