import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { CHARGE, DECISION, shop, shown } from "./support.ts";

test("a decision saved in one editor is recalled in another, and is stale from an edit until it is confirmed", async () => {
  const { root, save, manage, serve, list } = await shop();
  const other = await serve();
  const id = await save(DECISION, { category: "decision" });
  const ask = () => other.ask("how many times do we retry a failed card payment?");
  expect(await ask()).toMatch(new RegExp(`^\\[note ${id}\\] decision, [\\d-]+ \\(\\d\\.\\d\\d\\)\n  Card charges`));

  writeFiles(root, { "src/pay.ts": `// Payments\n\n${CHARGE.replaceAll('"', "'").replace("3 }", "3,\n}")}` });
  expect(await ask()).not.toMatch(/stale/i);

  writeFiles(root, { "src/pay.ts": CHARGE.replace("3", "9") });
  expect(await ask()).toMatch(/Stale: `chargeCard` #src\/pay.ts:1 changed: «.*attempts: 3.*» became «.*attempts: 9/);
  await manage("get", { id });
  await manage("update", { id, tags: ["payments"] });
  expect(await list({ status: "stale" })).toEqual([id]);

  await manage("confirm", { id });
  expect(await ask()).not.toMatch(/stale/i);
  writeFiles(root, { "src/pay.ts": CHARGE });
  expect(await list({ status: "stale" })).toEqual([id]);
  await manage("update", { id, content: `${DECISION} Back to three.` });
  expect(await list({ status: "fresh" })).toEqual([id]);
});

test("an anchor tracks its code, and says when that is renamed or gone", async () => {
  const { root, save, manage, call } = await shop({ "src/other.ts": "export function chargeCard() { log(); }\n" });
  const id = await save("Three attempts only.", { symbols: ["#src/pay.ts:2"] });
  const onFile = await save("Keep `src/text.ts` free of imports.");

  renameSync(join(root, "src"), join(root, "lib"));
  expect(shown(await call("get_symbol", { symbol: "#lib/pay.ts:1" }))).toEqual([id]);
  expect(await call("get_symbol", { symbol: "#lib/other.ts:1" })).not.toContain(id);
  renameSync(join(root, "lib/text.ts"), join(root, "slug.ts"));
  expect(shown(await call("get_symbol", { symbol: "slug.ts" }))).toEqual([onFile]);

  writeFiles(root, { "lib/pay.ts": "export const other = 1;\n", "lib/cards.ts": `const a = 1;\n${CHARGE}` });
  expect(await manage("get", { id })).toContain("Code: `chargeCard` #lib/cards.ts:2");
  expect(await manage("list")).not.toMatch(/stale/i);

  writeFiles(root, { "lib/cards.ts": CHARGE.replace("chargeCard", "takePayment") });
  expect(await call("get_symbol", { symbol: "takePayment" })).toContain(
    "`takePayment` #lib/cards.ts:1 was called `chargeCard`",
  );

  rmSync(join(root, "lib/cards.ts"));
  expect(await manage("get", { id })).toContain("Stale: `takePayment` of lib/cards.ts is gone");
  expect(await manage("confirm", { id })).not.toMatch(/stale/i);
});

test("a deleted method is not mistaken for an identical one in another class", async () => {
  const classOf = (name: string) => `export class ${name} {\n  close() { this.handle.close(); }\n}\n`;
  const { root, save, list } = await shop({ "io.ts": classOf("Reader") + classOf("Writer") });
  const id = await save("`Writer.close` does not flush.");
  for (const rest of ["export class Writer {}\n", "export class Writer {}\n// Later.\n"]) {
    writeFiles(root, { "io.ts": classOf("Reader") + rest });
    expect(await list({ status: "stale" })).toEqual([id]);
  }
});

test("code that is written later is found, and a rebuilt index changes nothing", async () => {
  const { root, home, call, save, ask, manage, run, client } = await shop();
  const id = await save("Refunds need a manager.", { symbols: ["refund"] });
  expect(await manage("get", { id })).toContain("Not found in the code yet: `refund`");
  writeFiles(root, { "src/refund.py": "def refund(order):\n    if order.paid:\n        pay()\n        log()\n" });
  await ask("slugify");
  await call("scan_workspace", { force: true });
  await client.close();

  rmSync(join(home, "workspaces"), { recursive: true });
  writeFiles(root, { "src/refund.py": "def refund(order):\n    if order.paid:\n        pay()\n    log()\n" });
  expect((await run("notes")).stdout).toContain("«log()» changed its indentation");
});

test("an ambiguous symbol saves the note and lists what it could mean", async () => {
  const { call, manage, list } = await shop({ "src/old.ts": "export function chargeCard() {}\n" });
  const saved = await call("save_to_memory", { content: "Careful.", symbols: ["chargeCard"] });
  expect(saved).toContain("could mean src/old.ts#chargeCard, src/pay.ts#chargeCard");
  const [id] = await list();
  expect(await manage("update", { id, symbols: ["src/pay.ts#chargeCard"] })).toContain("`chargeCard` #src/pay.ts:1");
});
