/** An operation is defined once, and serves the MCP server, the command line, the page and the reference docs. */

import type * as z from "zod";
import type { Call } from "./call.ts";

type Shape = Record<string, z.ZodType>;

export interface Operation<Input extends Shape = Shape, Result = unknown> {
  /** The MCP tool's definition. Without one, the operation is not a tool. */
  tool?: Tool<keyof Input & string>;
  /** The command's definition. Without one, the operation is not a command. */
  command?: Command<keyof Input & string>;
  /** The input schemas: flat, with no unions or nullables, which some clients reject. Frontends add `workspace`. */
  input: Input;
  /** Runs the operation. Its result is what `--json` prints. */
  run(input: z.output<z.ZodObject<Input>>, call: Call): Promise<Result>;
  text(result: Result): string;
  /** Returns whether a result counts as a failure. It is shown either way. */
  failed?(result: Result): boolean;
}

interface Tool<Name extends string> {
  name: string;
  description: string;
  /** `read` changes only derived data, `write` adds and keeps what was there, and `destroy` can delete. */
  effect: "read" | "write" | "destroy";
  /** Inputs that only the command line and the page offer. They must be optional. */
  hidden?: Name[];
}

interface Command<Name extends string> {
  name: string;
  summary: string;
  /** The inputs that are given by position, with their labels. Every other input is a flag. */
  arguments?: Partial<Record<Name | "workspace", string>>;
}

/** Checks a definition against its own input and result types, which a list of operations cannot keep. */
export function defineOperation<Input extends Shape, Result>(
  operation: Operation<Input, Result>,
): Operation<Input, Result> & Operation {
  return operation as Operation<Input, Result> & Operation;
}
