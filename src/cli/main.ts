#!/usr/bin/env node
/** Defines the `code-memory` command. With no arguments it serves MCP on stdio. */

import { Command } from "commander";
import { OPERATIONS } from "../operations/all.ts";
import { packageVersion } from "../process/package.ts";
import { addCommand, type GlobalFlags } from "./commands.ts";
import { withRuntime } from "./lifetime.ts";
import { withFlagsKeptByNpm } from "./npm-flags.ts";
import { addUiCommand } from "./ui.ts";

const program = new Command("code-memory")
  .description("One persistent, cited memory of each codebase, for every editor. With no command, serves MCP on stdio.")
  .version(packageVersion())
  .option("-w, --workspace <workspace>", "a project's path, name or id (default: the current project)")
  .option("--json", "print the result as JSON")
  .option("--settings-file <path>", "read settings from this file")
  .option("--env-file <path>", "the same, but Node reads the file first, and exits if it is missing")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Run with --help for usage.");

program.on("option:settings-file", (path: string) => program.setOptionValue("envFile", path));

async function startServer(): Promise<void> {
  const { serve } = await import("../mcp/server.ts");
  await withRuntime({ ...program.opts<GlobalFlags>(), serverMode: true }, serve);
}

program.command("serve").description("Serve MCP on stdio").action(startServer);
addUiCommand(program);

const args = process.argv.slice(2);
// As commander's default command, `serve` would swallow a mistyped one.
const { operands, unknown } = program.parseOptions(args);
const hasNoCommand = operands.length + unknown.length === 0;

// Converting every command's input schema takes time, so it is done only when the help needs it.
const requested = OPERATIONS.filter(({ command }) => command && command.name === operands[0]);
if (!hasNoCommand)
  for (const operation of requested.length > 0 ? requested : OPERATIONS) addCommand(program, operation);
const command = program.commands.find((each) => each.name() === operands[0]);
if (hasNoCommand) await startServer();
else await program.parseAsync(command ? withFlagsKeptByNpm(args, command) : args, { from: "user" });
