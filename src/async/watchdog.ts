/** Limits the time that another process may take, not counting the time for which this one could not run either. */

const TICKS = 10;

/**
 * Calls `onExpiry` after `ms`, unless the returned function is called first. The time is counted in ticks, so a
 * machine's sleep or a stopped process group uses up one tick at most.
 */
export function startWatchdog(ms: number, onExpiry: () => void): () => void {
  let ticksLeft = Math.min(TICKS, Math.ceil(ms));
  let expiry: NodeJS.Immediate | undefined;
  const timer = setInterval(() => {
    if (--ticksLeft > 0) return;
    clearInterval(timer);
    // If this process was the slow one, the answer is already waiting to be read.
    expiry = setImmediate(onExpiry);
  }, ms / ticksLeft);
  return () => {
    clearInterval(timer);
    clearImmediate(expiry);
  };
}
