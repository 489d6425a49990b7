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
