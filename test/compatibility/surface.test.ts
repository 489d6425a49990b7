/** Holds what programs can rely on to `surface.json`, in both directions. `npm run record:surface` adds to that file. */

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareSurfaces, describeDifferences, extendRecord, type Surface } from "../../scripts/surface/compare.ts";
import { commandInputs, mergeInputs, serverInputs, settingInputs } from "../../scripts/surface/inputs.ts";
import { resultFields } from "../../scripts/surface/result-types.ts";
import { project } from "../support/server.ts";
import { printedFacts, runSamples, type Sample } from "./samples.ts";

const RECORD = new URL("surface.json", import.meta.url);
const APPS = { extensions: { "io.modelcontextprotocol/ui": { mimeTypes: ["text/html;profile=mcp-app"] } } };
/** Vitest's `--mode` does not reach the tests of a project. */
const IS_RECORDING = process.env.npm_lifecycle_event === "record:surface";
const COMMANDS_WITHOUT_JSON = ["serve", "help"];

test("everything released is still there, everything there is recorded, and every command has a sample run", async () => {
  const fields = resultFields();
  const [inputs, samples] = await Promise.all([presentInputs(), runSamples()]);
  const offered = [...inputs.offered, ...fields.offered];
  const present = { ...inputs, ...fields, offered, printed: printedFacts(samples, offered) };

  let recorded: Surface = JSON.parse(readFileSync(RECORD, "utf8"));
  if (IS_RECORDING && compareSurfaces(recorded, present).breaking.length === 0) {
    recorded = extendRecord(recorded, present);
    writeFileSync(RECORD, `${JSON.stringify(recorded, undefined, 2)}\n`);
  }
  expect.soft(unsampled(offered, samples), "Add a run of each of these to test/compatibility/samples.ts").toEqual([]);
  const message = describeDifferences(compareSurfaces(recorded, present));
  if (message !== undefined) expect.fail(message);
});

async function presentInputs() {
  const { run, serve } = project();
  const [plain, withApps, commands] = await Promise.all([
    serve().then(({ client }) => serverInputs(client)),
    serve({ capabilities: APPS }).then(({ client }) => serverInputs(client)),
    commandInputs(async (...command) => (await run(...command, "--help")).stdout),
  ]);
  const appsOnly = (list: "offered" | "required") =>
    withApps[list].filter((fact) => !plain[list].includes(fact)).map((fact) => `app-${fact}`);
  const apps = { offered: appsOnly("offered"), required: appsOnly("required") };
  return mergeInputs([plain, apps, commands, settingInputs()]);
}

/** Returns the commands, and the listed values of their first arguments, that no sample runs. */
function unsampled(offered: string[], samples: Sample[]) {
  const commands = offered.flatMap((fact) => /^command (\S+)$/.exec(fact)?.[1] ?? []);
  const variants = offered.flatMap((fact) => {
    const [, command, argument] = /^command (\S+) #1 is (.+)/.exec(fact) ?? [];
    if (command === undefined) return [];
    const prefix = `command ${command} ${argument} = `;
    return offered.filter((other) => other.startsWith(prefix)).map((value) => value.replace(prefix, `${command} `));
  });
  const sampled = samples.flatMap(({ args }) => [args[0], args.slice(0, 2).join(" ")]);
  return [...commands, ...variants].filter((name) => ![...COMMANDS_WITHOUT_JSON, ...sampled].includes(name));
}
