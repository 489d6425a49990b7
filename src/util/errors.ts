/** Reports a failure that the user can act on. Its message names the cause and the next step. */
export class UserError extends Error {
  override readonly name: string = "UserError";
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the `code` of a system or SQLite error, such as `ENOENT`, or "" for any other error. */
export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Returns the result of synchronous `work`, or undefined if it throws. Use it only when the cause does not matter. */
export function tryOrUndefined<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Runs `work`. If it throws an error that `matches` accepts, calls `repair` and runs it once more. */
export function withRepair<Value>(work: () => Value, matches: (error: unknown) => boolean, repair: () => void): Value {
  try {
    return work();
  } catch (error) {
    if (!matches(error)) throw error;
    repair();
    return work();
  }
}
