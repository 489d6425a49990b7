/** Runs an operation for any frontend, and turns every failure into a message. */

import { hideApiKeys } from "../../secrets/api-keys.ts";
import { explainFailure } from "../../store/failures.ts";
import { Call, type CallRequest } from "./call.ts";
import { checkInput, WORKSPACE_INPUT } from "./input.ts";
import type { Operation } from "./operation.ts";
import type { Runtime } from "./runtime.ts";

export interface CallOutcome {
  text: string;
  failed: boolean;
  /** The operation's result, or undefined if it threw. */
  result?: unknown;
}

/** Validates the input and runs the operation; never throws. `label` gives an argument's name in the frontend. */
export async function perform(
  runtime: Runtime,
  operation: Operation,
  given: Record<string, unknown>,
  request: CallRequest & { label?(name: string): string },
): Promise<CallOutcome> {
  try {
    await runtime.prepare();
    const call = new Call(runtime, request, checkInput(WORKSPACE_INPUT, given, request.label).workspace);
    const result = await operation.run(checkInput(operation.input, given, request.label), call);
    return { text: hideApiKeys(operation.text(result)), failed: operation.failed?.(result) ?? false, result };
  } catch (error) {
    return { text: hideApiKeys(explainFailure(error, runtime.home ?? "the data folder")), failed: true };
  }
}

/** Serialises a result as JSON, with API keys masked. */
export function resultJson(result: unknown, indent?: number): string {
  return hideApiKeys(JSON.stringify(result, undefined, indent));
}
