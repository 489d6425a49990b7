import { UserError } from "../util/errors.ts";

/** Waits for `work` until `deadline` (epoch milliseconds) and tells whether it ended. The work is not stopped. */
export function completesBy(work: Promise<unknown>, deadline: number, signal?: AbortSignal): Promise<boolean> {
  signal?.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => {};
  return new Promise<boolean>((resolve, reject) => {
    if (Number.isFinite(deadline)) timer = setTimeout(resolve, Math.max(0, deadline - Date.now()), false);
    onAbort = () => reject(signal?.reason);
    signal?.addEventListener("abort", onAbort);
    work.then(() => resolve(true), reject);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  });
}

/** Runs `work` with a signal that also aborts when the time is up, and then throws `timeoutMessage`. */
export async function withTimeout<Result>(
  { timeoutMs, timeoutMessage, signal }: { timeoutMs: number; timeoutMessage: string; signal?: AbortSignal },
  work: (signal: AbortSignal) => Promise<Result>,
  ErrorClass: new (message: string) => Error = UserError,
): Promise<Result> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const expire = (): void => controller.abort(new ErrorClass(timeoutMessage));
  // If this process was the slow one, the answer is already waiting to be read.
  const timer = setTimeout(() => setImmediate(expire), Math.max(0, timeoutMs));
  const cancel = (): void => controller.abort(signal?.reason);
  signal?.addEventListener("abort", cancel);
  try {
    return await work(controller.signal);
  } catch (error) {
    controller.signal.throwIfAborted();
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }
}
