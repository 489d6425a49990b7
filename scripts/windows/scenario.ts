/** Checks the installed product end to end, from inside Windows. Its argument is the path of the product's script. */

import assert from "node:assert/strict";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, statSync, utimesSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { User, write } from "./user.ts";

const FILES = {
  "package.json": "{}",
  "src/Payments.ts":
    "/** Charges the card. */\r\nexport function chargeCard(total: number) {\r\n  return total;\r\n}\r\n",
  "src/checkout.ts": 'import { chargeCard } from "./payments";\nexport function checkout() {\n  chargeCard(1);\n}\n',
  "données/mot de passe.py": "def check_password(user, password):\n    return user.password == password\n",
};
const CHARGE = /^`chargeCard` #src\/Payments\.ts:2 /m;
const PASSWORD = /^`check_password` #données\/mot de passe\.py:1 /m;

const CHECKS: Record<string, (user: User) => Promise<void>> = {
  async "the tools, in paths with spaces, accents and another case"(user) {
    const server = await user.connect();
    assert.match(await server.call("scan_workspace"), /^Scanned café 店 .* 4 files/);
    assert.match(await server.ask("where is the password checked?"), PASSWORD);
    assert.match(await server.call("get_symbol", { symbol: "SRC\\payments.ts:2" }), /return total/);
    assert.match(await server.call("trace_symbol", { symbol: "src/Payments.ts", direction: "impact" }), /checkout/);
    assert.match(
      await user.run(["export", "code", "--format", "dot", "--grain", "file"]),
      /"src\/checkout.ts" -> "src\/Payments.ts"/,
    );

    const gitBash = user.project.replace(/^C:/, "/c").replaceAll("\\", "/");
    for (const path of ["SRC", "Src\\*.TS", `${user.project.toUpperCase()}\\src`, `${gitBash}/src`])
      assert.match(await server.ask("chargeCard", { path }), CHARGE, `with the path ${path}`);
    for (const workspace of [gitBash, user.project.toUpperCase(), String(pathToFileURL(user.project))])
      assert.match(await server.call("get_status", { workspace }), /^Index: 4 files/m);

    await server.call("save_to_memory", { content: "`chargeCard` is never retried, since the bank flags that." });
    assert.match(await server.ask("is a charge retried?"), /the bank flags/);
    for (const name of ["refund", "invoice", "receipt"]) {
      write(join(user.project, "src", `${name}.ts`), `export function ${name}Order() {}`);
      assert.match(await server.ask(`${name}Order`), new RegExp(`#src/${name}\\.ts:1`));
    }
    write(join(user.project, "src", "Payments.ts"), `\n\n${FILES["src/Payments.ts"]}`);
    assert.match(await server.ask("chargeCard"), /#src\/Payments\.ts:4 /);
    await server.close();
  },

  async "repair, an upgrade and forget, while a server has the index open"(user) {
    await user.run(["scan"]);
    const corrupt = indexesOf(user)[0]!;
    const server = await user.connect();
    assert.match(await server.call("get_status"), /^Index: 4 files/m);
    const [file, { size }] = [openSync(corrupt, "r+"), statSync(corrupt)];
    writeSync(file, Buffer.alloc(size - 4096, 0xa5), 0, size - 4096, 4096);
    closeSync(file);
    assert.match(await user.run(["search", "chargeCard"]), CHARGE);
    assert(existsSync(corrupt), "Windows is expected to keep a file that is open.");
    assert.match(await server.ask("check_password"), PASSWORD);
    assert(!existsSync(corrupt), "The corrupt index was left behind.");

    const outdated = join(dirname(corrupt), "index-0123456789ab.db");
    write(outdated, "");
    utimesSync(outdated, 1000, 1000);
    // The flag is libuv's UV_FS_O_EXLOCK: like SQLite, it lets no other process delete the file.
    const holder = openSync(outdated, 0x10000000);
    assert.match(await user.run(["search", "chargeCard"]), CHARGE);
    assert(existsSync(outdated));
    closeSync(holder);

    assert.match(await user.run(["forget"]), /^Forgot café 店.*\nAnother program has its index open/);
    assert.match(await server.call("get_status"), /not scanned yet/);
    await server.close();
    await user.run(["status"]);
    assert.deepEqual(readdirSync(join(user.home, "workspaces")), []);
  },

  async "install, doctor, and the entry that install wrote"(user) {
    assert.match(await user.run(["install", "cursor"]), /^Copied/);
    assert.match(await user.run(["doctor"]), /0 failures/);
    const entry = JSON.parse(readFileSync(join(user.profile, ".cursor", "mcp.json"), "utf8")).mcpServers["code-memory"];
    assert(entry.args[0].startsWith(join(user.home, "app")) && entry.env === undefined, JSON.stringify(entry));
    const server = await user.connect({}, entry);
    assert.match(await server.ask("chargeCard"), CHARGE);
    await server.close();
  },

  async "the data folder's move, beside a server that still uses the old one"(user) {
    const old = join(user.localAppData, "code-memory", "Data");
    const redirected = join(user.localAppData, "Packages", "Claude_abc", "LocalCache", "Local", "code-memory", "Data");
    write(join(old, ".env"), "MAX_FILE_BYTES=2000\n");
    write(join(user.project, "large.py"), "value = 1\n".repeat(300));
    await user.run(["note", "Saved in the packaged app."], { CODE_MEMORY_HOME: redirected });
    const oldServer = await user.connect({ CODE_MEMORY_HOME: old });
    await oldServer.call("save_to_memory", { content: "Saved before the move." });

    const [scan, ...exports] = await Promise.all([["scan"], ["export"], ["export"]].map((args) => user.run(args)));
    assert.match(scan!, /larger than MAX_FILE_BYTES/);
    const contentsOf = (json: string): string[] =>
      JSON.parse(json).notes.map(({ content }: { content: string }) => content);
    for (const json of exports)
      assert.deepEqual(contentsOf(json), ["Saved in the packaged app.", "Saved before the move."]);
    await oldServer.call("save_to_memory", { content: "Refunds need approval." });
    assert.equal(contentsOf(await user.run(["export"])).at(2), "Refunds need approval.");
    await oldServer.close();

    const script = join(old, "app", "node_modules", "code-memory-mcp", "dist", "cli", "main.js");
    write(script, "");
    const mcpServers = { "code-memory": { command: process.execPath, args: [script] } };
    write(join(user.profile, ".cursor", "mcp.json"), JSON.stringify({ mcpServers }));
    const report = await user.run(["doctor"]);
    assert.match(report, /starts an older copy/);
    assert(report.includes(user.home), report);
  },
};

function indexesOf({ home }: User): string[] {
  const folder = join(home, "workspaces", readdirSync(join(home, "workspaces"))[0]!);
  return readdirSync(folder).flatMap((name) => (/^index-.*\.db$/.test(name) ? [join(folder, name)] : []));
}

assert.equal(process.platform, "win32");
console.log(`Node ${process.version} on ${process.platform}`);
let failures = 0;
for (const [name, check] of Object.entries(CHECKS)) {
  const startedAt = Date.now();
  try {
    await check(new User(FILES));
    console.log(`ok    ${name} (${Math.round((Date.now() - startedAt) / 1000)} s)`);
  } catch (error) {
    failures++;
    console.log(`FAIL  ${name}\n`, error);
  }
}
if (failures === 0) console.log("All checks passed.");
// A failed check leaves its server connected.
process.exit(failures);
