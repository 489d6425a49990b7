/** Defines the `ui` command, which runs in server mode. */

import { type Command, InvalidArgumentError } from "commander";
import { explainFailure } from "../store/failures.ts";
import type { SharedFlags } from "./commands.ts";
import { withRuntime } from "./lifetime.ts";

export function addUiCommand(program: Command): void {
  program
    .command("ui")
    .description("Serve a local page with search, the map, the brief, notes and the status")
    .option("--port <n>", "listen on this port; 0 takes any free one", portOf)
    .action(({ port }: { port?: number }) => showPage(program.opts<SharedFlags>(), port));
}

async function showPage(flags: SharedFlags, port?: number): Promise<void> {
  const { servePage } = await import("../ui/server.ts");
  await withRuntime({ ...flags, resident: true }, async (runtime) => {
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

function portOf(written: string): number {
  if (/^\d+$/.test(written) && Number(written) < 65_536) return Number(written);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}
