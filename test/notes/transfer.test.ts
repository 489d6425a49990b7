import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { project, runCommand } from "../support/server.ts";
import { CHARGE, DECISION, shop } from "./support.ts";

const SERVER_MEMORY = join(import.meta.dirname, "fixtures", "server-memory.jsonl");

const fileOf = (content: string | Uint8Array) => join(temporaryFolder({ file: content }), "file");

test("JSON comes back unchanged, and still knows the code that its notes were written about", async () => {
  const { save, call, manage, run } = await shop();
  const id = await save("Charges are retried.", { source_id: "retries" });
  await save(DECISION, { source_id: "retries", tags: ["cards"], importance: 7.5 });
  await manage("archive", { id: await save("=Old\r\n", { relation: "follows", to: id }) });
  await call("ingest_document", { content: "# Spec\n\nSee [fees](#fees).\n\n## Fees\n\nTwo percent." });
  const exported = (await run("export")).stdout;

  const copy = project({ "src/pay.ts": CHARGE.replace("3", "4") });
  expect(await copy.json("import", fileOf(exported))).toMatchObject({ added: 3, links: 1 });
  expect((await copy.run("export", "--json")).stdout).toBe(exported);
  expect((await copy.run("export", "--format", "markdown")).stdout).toMatch(/- Stale: .*attempts: 4/);
});

test("CSV keeps quotes, delimiters and line breaks, and runs no formula", async () => {
  const { save, run } = await shop();
  const contents = ['=SUM(A1), "quoted"\n  second; line ', "'=already marked", "- a list"];
  const first = await save(contents[0]!, { symbols: ["chargeCard"], tags: ["a", "b"] });
  for (const content of contents.slice(1)) await save(content, { relation: "part_of", to: first });
  const csv = (await run("export", "--format", "csv")).stdout;
  expect(csv).not.toMatch(/,"?[=-]/);

  const copy = project({ "src/pay.ts": CHARGE });
  await copy.json("import", fileOf(csv));
  expect((await copy.json("export")).notes.map(({ content }: { content: string }) => content)).toEqual(contents);
  expect((await copy.run("export", "--format", "csv")).stdout).toBe(csv);
});

test("a spreadsheet's CSV is read with its title, semicolons, decimal commas and UTF-16", async () => {
  const { json } = project();
  await json(
    "import",
    fileOf(Buffer.from("\ufeffOur notes\r\n\r\nOwner; Content ;Importance\r\nx;Café, first;7,5\r\n;;\r\n", "utf16le")),
  );
  expect((await json("notes")).notes).toMatchObject([{ content: "Café, first", importance: 7.5 }]);
});

test("a file that server-memory wrote becomes notes and links, once", async () => {
  const { json, run } = project({ "pay.ts": CHARGE });
  expect(await json("import", SERVER_MEMORY)).toMatchObject({ added: 4, links: 3 });
  expect(await json("import", SERVER_MEMORY)).toMatchObject({ added: 0, skipped: 4 });
  expect((await json("notes", "get", "entity:Checkout_Service")).note).toMatchObject({
    category: "service",
    content: expect.stringMatching(/^Checkout_Service\n- Charges cards.*- writes_to Ledger$/s),
    anchors: [{ symbol: "chargeCard" }],
    links: [{ relation: "part_of" }, { relation: "related_to" }, { relation: "caused_by", direction: "in" }],
  });
  expect((await run("export", "links", "--format", "dot")).stdout).toContain("caused_by");
});

test("each rule for conflicts does what it says, and a dry run changes nothing", async () => {
  const { json, run } = project();
  const version = (content: string) => fileOf(JSON.stringify([{ id: "a", content, tags: null }]));
  const after = async (content: string, ...flags: string[]) => {
    await json("import", version(content), ...flags);
    return (await json("export")).notes[0];
  };
  await json("import", version("One."));
  expect((await after("Two.")).content).toBe("One.");
  expect((await after("Two.", "--on-conflict", "replace", "--dry-run")).content).toBe("One.");
  expect(await after("Two.", "--on-conflict", "replace")).toMatchObject({
    content: "Two.",
    history: [{ content: "One." }],
  });
  expect((await after("Three.", "--on-conflict", "merge")).content).toBe("Two.\n\nThree.");
  expect((await run("import", version("Four."), "--on-conflict", "fail")).stderr).toContain("a already exists");
});

test("an invalid file imports nothing, and its line is named", async () => {
  const { json, run } = project();
  for (const [content, message] of [
    ['{"notes": [\n{"content": "a"},\n{"content": "b",\n"importance": 11}]}', "line 4: importance"],
    ['[\n{"content": "a"},\n{"content": b}]', "line 3: it is not valid JSON"],
    ['[{"id": "a", "content": "a"},\n{"id": "a", "content": "b"}]', "line 2: it is the same note"],
    ["id,content,links\na,One,follows b\nb,Two,follows a", 'line 3: "b follows a" would create a cycle'],
    ['content,created_at\n"a\nb",2026-01-02\nc,01/02/2026', "line 4: created_at"],
    [Buffer.from('[\n{"content": "caf\xe9"}]', "latin1"), "line 2 is not valid UTF-8"],
    ['content\na\n"b\nc', "line 3: it is not valid CSV"],
    [`${readFileSync(SERVER_MEMORY, "utf8")}\n{"type":"entity"}`, "line 9: name"],
  ] as const) {
    expect((await run("import", fileOf(content))).stderr).toContain(message);
  }
  expect((await json("export")).notes).toEqual([]);
});

test("notes can be imported from a moved folder's old path", async () => {
  const { env } = project();
  const parent = temporaryFolder();
  const [before, after] = [join(parent, "before"), join(parent, "after")];
  writeFiles(before, { "pay.ts": CHARGE });
  const run = async (workspace: string, ...args: string[]) =>
    (await runCommand(["-w", workspace, ...args], { env })).stdout;
  await run(before, "note", DECISION);
  renameSync(before, after);
  expect(await run(before, "notes")).toContain("Card charges");
  expect(await run(after, "import", "--from", before)).toContain("1 added");
  expect(await run(after, "symbol", "chargeCard")).toContain("Card charges");
});

test("a graph format alone exports the code graph", async () => {
  const { run, json } = project({
    "a.ts": 'import { b } from "./b";\nexport function a() { b(); }',
    "b.ts": "export function b() {}",
  });
  for (const format of ["graphml", "dot", "mermaid"])
    expect((await run("export", "--format", format)).stdout).toContain("b.ts");
  expect((await json("export", "code")).edges).toContainEqual(
    expect.objectContaining({ source: "a.ts#a", target: "b.ts#b" }),
  );
  expect((await run("export", "memory", "--format", "dot")).stderr).toContain("json, markdown, csv");
});
