/** Tracks an exponential backoff with no timer: the caller asks whether it is time to try again. */
export class Backoff {
  private failures = 0;
  private retryAt = 0;

  constructor(
    private readonly firstDelayMs: number,
    private readonly maxDelayMs: number,
  ) {}

  get isActive(): boolean {
    return Date.now() < this.retryAt;
  }

  recordFailure(): void {
    this.retryAt = Date.now() + Math.min(this.firstDelayMs * 2 ** this.failures++, this.maxDelayMs);
  }

  reset(): void {
    this.failures = 0;
    this.retryAt = 0;
  }
}
