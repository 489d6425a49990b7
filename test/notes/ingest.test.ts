import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pdfFile } from "../documents/pdf-file.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { idsIn, shop, shown } from "./support.ts";

const SPEC = `# Billing

## Refunds

A refund goes back to the original card within five days.

## Dunning

${"An unpaid invoice gets a reminder every week. ".repeat(80)}

${"After four reminders an unpaid invoice is written off. ".repeat(30)}
`;

test("a hit is cited by its headings and lines, and only changed chunks are embedded again", async () => {
  const { call, ask, root, manage, list } = await shop({ "billing.md": SPEC });
  const first = await call("ingest_document", { path: "billing.md" });
  const [id] = idsIn(first);
  expect(first).toMatch(/Billing \(markdown; 3 sections, (\d+) chunks, \1 embedded\)/);
  const only = { category: "document" };
  expect(await ask("how long does a refund take", only)).toMatch(/^\[document \w+\] Billing > Refunds, .*, lines 1-5/);
  const merged = await ask("reminders for an unpaid invoice", only);
  expect(shown(merged)).toEqual([id]);
  expect(merged).toContain("lines 7-11");

  writeFiles(root, { "billing.md": SPEC.replace("five days", "ten days.\nNever in cash") });
  expect(await call("ingest_document", { path: join(root, "billing.md") })).toMatch(`Updated document ${id}`);
  expect(await ask("reminders for an unpaid invoice", only)).toContain("lines 8-12");
  writeFiles(root, { "billing.md": SPEC });
  expect(await call("ingest_document", { path: "billing.md" })).toContain(", 1 embedded");
  expect(await manage("get", { id })).toContain("within five days");
  expect(await list({ query: "dunning" })).toEqual([id]);
  await manage("delete", { id });
  expect(shown(await ask("how long does a refund take"))).toEqual([]);
});

test("a PDF, which a scan skips, is ingested and cited by its page", async () => {
  const pdf = pdfFile(
    [
      [[12, "Welcome to the shop."]],
      [
        [20, "Returns"],
        [12, "Parcels come back free of charge."],
      ],
    ],
    {
      bookmarks: [
        ["Welcome", 1],
        ["Returns", 2],
      ],
    },
  );
  const { call, ask } = await shop({ "terms.pdf": pdf });
  await call("ingest_document", { path: "terms.pdf" });
  expect(await ask("are parcel returns free")).toMatch(/^\[document .* > Returns, .*, page 2,/m);
});

test("pasted text replaces a document only under its given title, or when most of it is the same", async () => {
  const { call, list } = await shop();
  const paste = async (content: string, title?: string) => idsIn(await call("ingest_document", { content, title }))[0];
  const id = await paste(SPEC);
  expect(await paste(`${SPEC}\nOne more line.`)).toBe(id);
  expect(await paste("# Billing\n\nSomething else entirely.")).not.toBe(id);
  expect(await paste("First.", "Plan")).toBe(await paste("Second.", "Plan"));
  expect(await list()).toHaveLength(3);
});

test("the tool reads only what the workspace includes, and the command any file except a secrets file", async () => {
  const outside = join(temporaryFolder({ "plan.md": "The plan is secret." }), "plan.md");
  const files = {
    ".gitignore": "private/\nplan.pdf\n",
    "private/a.md": "Hidden.",
    "plan.pdf": "%PDF-1.4",
    ".env": "A=1",
  };
  const { refusal, run, root } = await shop(files);
  symlinkSync(outside, join(root, "link.md"));
  for (const [path, reason] of [
    [outside, "outside the workspace"],
    ["link.md", "outside the workspace"],
    ["private/a.md", "excluded"],
    ["plan.pdf", "excluded"],
    [".env", "secrets"],
    ["src", "no such file"],
    ["missing.md", "no such file"],
    ["https://example.invalid/a", "no URLs"],
  ]) {
    expect(await refusal("ingest_document", { path })).toContain(reason);
  }
  expect((await run("ingest", outside)).stdout).toContain("Ingested");
  expect((await run("ingest", join(root, ".env"))).code).toBe(1);
});

test("a document's secrets are masked before it is stored", async () => {
  const { call, home, client } = await shop();
  const [start, end] = ["ghp_a1B2c3D4e5F6", "g7H8i9J0k1L2m3N4o5P6q7R8"];
  await call("ingest_document", { content: `# Access\n\nThe bot signs in with ${start}${end} every night.` });
  await call("ingest_document", { content: `<h1>Keys</h1><p>Use ${start}<b></b>${end} here.</p>`, format: "html" });
  await client.close();
  const stored = readFileSync(join(home, "memory.db"), "latin1");
  expect(stored).toContain("The bot signs in with [masked]");
  expect(stored.toLowerCase()).not.toContain(end.toLowerCase());
});
