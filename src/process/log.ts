/** Writes diagnostics to stderr, because stdout belongs to the protocol or to a command's result. */

import { hideApiKeys } from "../secrets/api-keys.ts";
import { errorMessage } from "../util/errors.ts";

export function logError(what: string, error: unknown): void {
  process.stderr.write(`code-memory: ${what}: ${hideApiKeys(errorMessage(error))}\n`);
}
