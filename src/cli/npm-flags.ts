/**
 * Recovers the flags that npm kept for itself. Without `--`, which PowerShell can drop, `npm start` takes every flag
 * as a setting of its own and passes it on only as an `npm_config_*` variable.
 */

import type { Command, Option } from "commander";
import { editDistance } from "../search/variants.ts";

/** npm has these too, and acts on them itself. */
const NPM_OWN_FLAGS = ["--version", "--workspace"];

/** Returns the arguments with the command's lost flags put back. It ends the program if a flag's value is lost. */
export function withFlagsKeptByNpm(args: string[], command: Command, env = process.env): string[] {
  const isOurScript = env.npm_lifecycle_event === "start" && env.npm_package_name === "code-memory-mcp";
  const kept = Object.entries(env).flatMap(([variable, value = ""]) => {
    const name = /^npm_config_(.+)/i.exec(variable)?.[1]?.toLowerCase().replaceAll("_", "-");
    // Under npx or another package's script the settings are meant for npm, but a dry run must never write.
    return name && (isOurScript || (name === "dry-run" && value === "true")) ? [{ flag: `--${name}`, value }] : [];
  });
  const options = [...command.options, ...command.parent!.options].filter(({ long }) => !NPM_OWN_FLAGS.includes(long!));
  const typed = args.map((word) => word.replace(/^--no-/, "--").split("=")[0]);

  const recovered = kept.flatMap(({ flag, value }) => {
    if (typed.includes(flag)) return [];
    const option = options.find(({ long }) => long === flag);
    if (option === undefined) return value === "true" && isMisspelling(flag, options) ? [flag] : [];
    if (option.isBoolean()) {
      if (value === "true") return [flag];
      return options.some(({ long }) => long === negated(flag)) ? [negated(flag)] : [];
    }
    if (value === "true") {
      command.error(`npm kept ${flag} for itself, without its value. Use \`node dist/cli/main.js\` for \`npm start\`.`);
    }
    // npm joins the values of a repeated flag with a blank line.
    return value === "" ? [] : value.split("\n\n").map((each) => `${flag}=${each}`);
  });
  if (recovered.length > 0) process.stderr.write(`Taking ${recovered.join(" ")} back from npm.\n`);
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.toSpliced(end, 0, ...recovered);
}

/** A misspelt flag is put back too, so that the command refuses it as it would without npm. */
function isMisspelling(flag: string, options: Option[]): boolean {
  return options.some(({ long }) => editDistance(flag, long!, 1) <= 1);
}

function negated(flag: string): string {
  return flag.replace("--", "--no-");
}
