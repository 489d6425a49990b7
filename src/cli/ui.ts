/** Defines the `ui` command, which runs in server mode. */

import { type Command, InvalidArgumentError } from "commander";
import { explainFailure } from "../store/failures.ts";
import type { GlobalFlags } from "./commands.ts";
import { withRuntime } from "./lifetime.ts";

export function addUiCommand(program: Command): void {
  program
    .command("ui")
    .description("Serve a local page with search, the map, the brief, notes and the status")
    .option("--port <n>", "listen on this port; 0 takes any free one", parsePort)
    .action(({ port }: { port?: number }) => showPage(program.opts<GlobalFlags>(), port));
}

async function showPage(flags: GlobalFlags, port?: number): Promise<void> {
  const { servePage } = await import("../ui/server.ts");
  await withRuntime({ ...flags, serverMode: true }, async (runtime) => {
    try {
      const url = await servePage(runtime, port);
      process.stdout.write(`${flags.json ? JSON.stringify({ url }) : url}\n`);
      process.stderr.write("Open that address in a browser. Ctrl+C stops the page.\n");
      await new Promise(() => {});
    } catch (error) {
      process.exitCode = 1;
      process.stderr.write(`${explainFailure(error, runtime.home ?? "the data folder")}\n`);
    }
  });
}

function parsePort(value: string): number {
  if (/^\d+$/.test(value) && Number(value) < 65_536) return Number(value);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}
