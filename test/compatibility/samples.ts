/** Runs every command with `--json` on one project, and lists what it prints as facts. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "../support/files.ts";
import { startModels } from "../support/models.ts";
import { COMMAND, project, runCommand } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

/** It holds every kind of record. Its note on `chargeCard` is stale here, since `attempts` was 3. */
const MEMORY = fileURLToPath(new URL("fixtures/memory.json", import.meta.url));
const FILES = {
  ...SHOP,
  "src/pay.js": "export function chargeCard(order) {\n  return gateway.charge(order.total, { attempts: 9 });\n}\n",
  "src/checkout.js":
    'import { chargeCard } from "./pay.js";\n\nexport function checkOut(order) {\n  return chargeCard(order);\n}\n',
  "src/blob.js": new Uint8Array(64),
};
const CLIENTS = [
  "cursor",
  "vscode",
  "claude-desktop",
  "claude-code",
  "antigravity",
  "windsurf",
  "codex",
  "gemini",
  "opencode",
  "zed",
];

export interface Sample {
  /** The command, then its arguments. */
  args: string[];
  output: Record<string, unknown>;
}

export async function runSamples(): Promise<Sample[]> {
  const [home, models] = [temporaryFolder(), await startModels()];
  const { root, env } = project(FILES, {
    ...models.variables,
    HOME: home,
    USERPROFILE: home,
    APPDATA: join(home, "AppData", "Roaming"),
    LOCALAPPDATA: join(home, "AppData", "Local"),
  });
  const samples: Sample[] = [];
  const runWith =
    (variables: Record<string, string>) =>
    async (...args: string[]) => {
      const options = { env: { ...env, ...variables }, cwd: root };
      const { code, stdout, stderr } = await runCommand(["-w", root, "--json", ...args], options);
      if (code !== 0) throw new Error(`\`${args.join(" ")}\` failed: ${stderr}${stdout}`);
      const output = JSON.parse(stdout);
      samples.push({ args, output });
      return output;
    };
  const run = runWith({});
  const runWithModel = runWith({ MEMORY_MODE: "cloud" });

  await run("scan");
  await run("import", MEMORY);
  const { id } = await run("note", "`Cart.total`", "never", "rounds.");
  const ingested = await run("ingest", "--title", "Returns", "--content", "# Returns\n\nGoods come back by post.\n");

  await run("search", "does the cart total round", "--max-tokens", "2000", "--explain");
  await run("symbol", "login");
  await run("symbol", "src/cart.ts");
  await run("symbol", "clear");
  await run("trace", "find_user", "--direction", "impact");
  await run("trace", "checkOut", "--to", "chargeCard");
  await run("map");

  const brief = await run("brief");
  await runWithModel("ask", "how is a card charged, and how do refunds work");
  await run("ask", "login", "--no-synthesize");
  // A model's brief is kept only if it has every section.
  models.deepSeek.behaviour.reply = brief.content;
  await runWithModel("update-brief");
  await run("update-brief", "--new-content", "A shop.");
  await run("usage");
  await run("status");

  await run("export", "memory");
  await run("export", "memory", "--format", "csv");
  await run("export", "links");
  for (const grain of ["symbol", "file", "community"]) await run("export", "code", "--grain", grain);
  await run("export", "code", "--output", join(home, "code.dot"));

  await run("notes", "list");
  await run("notes", "get", "retries");
  await run("notes", "get", ingested.id);
  await run("notes", "update", id, "--importance", "7");
  await run("notes", "confirm", id);
  await run("notes", "link", id, "--to", "retries");
  await run("notes", "unlink", id, "--to", "retries");
  await run("notes", "archive", id);
  await run("notes", "restore", id);
  await run("notes", "merge", id, "--to", "slugs");
  await run("notes", "delete", "fax");

  // With no editor set up yet, the doctor has a fix to suggest on every machine.
  await run("doctor");
  for (const client of CLIENTS)
    await Promise.all(["install", "uninstall"].map((name) => run(name, client, "--dry-run")));
  const page = await firstLineOf(["-w", root, "--json", "ui", "--port", "0"], env);
  samples.push({ args: ["ui"], output: JSON.parse(page) });
  await run("forget", "--delete-notes");
  return samples;
}

/** Returns the facts that the samples show. `declared` says which objects are maps and which types are recursive. */
export function printedFacts(samples: Sample[], declared: string[]): string[] {
  const maps = new Set(declared.flatMap((fact) => /^(.+?)\.\*/.exec(fact)?.[1] ?? []));
  const aliases = new Map(declared.map((fact) => fact.split(": same as ") as [string, string?]));

  const valueFacts = (value: unknown, given: string): string[] => {
    const path = aliases.get(given) ?? given;
    if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => valueFacts(item, `${path}[]`))];
    if (value === null) return [`${path}: null`];
    return [`${path}: ${typeof value}`, ...(typeof value === "object" ? fieldFacts(value, path) : [])];
  };
  const fieldFacts = (object: object, path: string): string[] =>
    Object.entries(object).flatMap(([key, value]) => valueFacts(value, `${path}.${maps.has(path) ? "*" : key}`));

  return samples.flatMap(({ args: [command, variant], output }) => {
    // An export that is JSON is printed as itself, in place of the command's result.
    if (command === "export" && !("what" in output)) return fieldFacts(output, `json export ${variant} `);
    const isVariant = declared.some((fact) => fact.startsWith(`command ${command} `) && fact.endsWith(` = ${variant}`));
    const columns = output.format === "csv" ? String(output.content).trim().split("\r\n")[0]!.split(",") : [];
    return [
      ...fieldFacts(output, `json ${command} `),
      ...(isVariant ? Object.keys(output).map((key) => `json ${command} ${variant} has .${key}`) : []),
      ...columns.map((column, at) => `csv ${command} #${at + 1} is ${column}`),
    ];
  });
}

/** Returns the first line that a command prints, and ends the command. */
async function firstLineOf(args: string[], env: Record<string, string>) {
  const child = spawn(process.execPath, [COMMAND, ...args], { env, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  try {
    for await (const line of createInterface(child.stdout)) return line;
    throw new Error(`\`${args.join(" ")}\` printed nothing.`);
  } finally {
    child.kill();
    await exited;
  }
}
