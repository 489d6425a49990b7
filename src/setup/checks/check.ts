/** Defines the result of one of `doctor`'s checks. */

export interface CheckResult {
  /** A `warning` means that search works, but something is missing or may break. If `skipped`, the detail says why. */
  outcome: "ok" | "warning" | "failure" | "skipped";
  detail: string;
  /** The next step, unless the detail itself ends with it. */
  fix?: string;
}

export interface Check extends CheckResult {
  name: string;
}

export function ok(detail: string): CheckResult {
  return { outcome: "ok", detail };
}

export function skipped(detail: string): CheckResult {
  return { outcome: "skipped", detail };
}
