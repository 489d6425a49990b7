/** Registers operations as commands. Each input becomes a positional argument or a flag. */

import { type Command, Option } from "commander";
import { flagOf, type Parameter, parametersOf } from "../operations/core/input.ts";
import type { Operation } from "../operations/core/operation.ts";
import { type CallOutcome, perform, resultJson } from "../operations/core/perform.ts";
import { withRuntime } from "./lifetime.ts";
import { ProgressBar } from "./progress-bar.ts";

export interface GlobalFlags {
  workspace?: string;
  json?: boolean;
  /** The value of `--settings-file` or `--env-file`. */
  envFile?: string;
}

export function addCommand(program: Command, operation: Operation): void {
  if (operation.command === undefined) return;
  const { name, summary, arguments: positional = {} } = operation.command;
  const command = program.command(name).description(summary);
  const parameters = parametersOf(operation.input);
  const positions = Object.keys(positional);
  positions.forEach((input, at) => {
    const parameter = parameters.find(({ name }) => name === input);
    // The last argument takes the remaining words, so that a question needs no quotes.
    const label =
      positional[input] +
      (at === positions.length - 1 && /question|text|content/.test(positional[input]!) ? "..." : "");
    command.argument(parameter?.required ? `<${label}>` : `[${label}]`, parameter && helpText(parameter));
  });
  const flags = parameters.filter(({ name }) => !positions.includes(name));
  for (const option of flags.flatMap(buildOptions)) command.addOption(option);

  command.action(async () => {
    const values = command.opts();
    const given = Object.fromEntries([
      ...flags.map(({ name }) => [name, values[new Option(flagOf(name)).attributeName()]]),
      ...positions.map((name, at) => [name, [command.processedArgs[at] ?? []].flat().join(" ") || command.args[at]]),
    ]);
    await runCommand(operation, given, program.opts<GlobalFlags>());
  });
}

async function runCommand(operation: Operation, given: Record<string, unknown>, flags: GlobalFlags): Promise<void> {
  const positional = operation.command?.arguments ?? {};
  const label = (name: string): string => (positional[name] ? `The ${positional[name]}` : flagOf(name));
  await withRuntime({ ...flags, serverMode: false }, async (runtime) => {
    const bar = new ProgressBar();
    const outcome = await perform(runtime, operation, given, {
      frontend: "cli",
      label,
      onProgress: (progress) => bar.show(progress),
    });
    bar.end();
    if (outcome.failed) process.exitCode = 1;
    await printOutcome(outcome, flags.json === true);
  });
}

function printOutcome({ text, result }: CallOutcome, asJson: boolean): Promise<void> {
  const stream = result === undefined ? process.stderr : process.stdout;
  const output = asJson && result !== undefined ? resultJson(result, 2) : text;
  // Control characters in a scanned file must not drive the terminal.
  const shown = stream.isTTY ? output.replace(/[^\P{Cc}\n\t]/gu, "") : output;
  // A reader such as `head` may close the pipe early.
  stream.on("error", () => {});
  return new Promise((resolve) => stream.write(shown.endsWith("\n") ? shown : `${shown}\n`, () => resolve()));
}

function buildOptions(parameter: Parameter): Option[] {
  const { name, schema } = parameter;
  const flag = flagOf(name);
  if (schema.type === "boolean")
    return [new Option(flag, helpText(parameter)), new Option(`--no-${flag.slice(2)}`).hideHelp()];
  const option = new Option(`${flag} <${/integer|number/.test(schema.type) ? "n" : "value"}>`, helpText(parameter));
  if (schema.type === "array") option.argParser((value, previous: string[] = []) => [...previous, value]);
  return [option];
}

function helpText({ schema }: Parameter): string {
  return [schema.description, schema.enum && `(${schema.enum.join(", ")})`, schema.type === "array" && "(repeatable)"]
    .filter(Boolean)
    .join(" ");
}
