/** Reads the memory and CPU time of a process and its descendants from Linux's `/proc`. */

import { readdirSync, readFileSync } from "node:fs";

/** `Pss` divides shared pages among the processes that share them, and `Rss` counts them in each. */
type MemoryField = "Rss" | "Pss";

const TICKS_PER_SECOND = 100;

export function processTree(pid: number): number[] {
  const threads = attempt(() => readdirSync(`/proc/${pid}/task`)) ?? [];
  const children = threads.flatMap((thread) => readProcess(pid, `task/${thread}/children`).match(/\d+/g) ?? []);
  return [pid, ...children.map(Number).flatMap(processTree)];
}

export function megabytesOf(pids: number[], field: MemoryField): number {
  // The total in `status` costs far less to read than a walk of the mappings.
  const [file, label] = field === "Rss" ? ["status", "VmRSS"] : ["smaps_rollup", "Pss"];
  const kilobytes = pids.map((pid) =>
    Number(new RegExp(`^${label}:\\s+(\\d+)`, "m").exec(readProcess(pid, file))?.[1] ?? 0),
  );
  return Math.round(kilobytes.reduce((sum, size) => sum + size, 0) / 1024);
}

/** Starts sampling memory, and returns a function that stops the sampling and returns the peak in megabytes. */
export function watchPeak(pid: number, field: MemoryField, intervalMs: number): () => number {
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(peak, megabytesOf(processTree(pid), field));
  }, intervalMs);
  return () => {
    clearInterval(sampler);
    return peak;
  };
}

export function cpuSecondsOf(pid: number): number {
  const [user, system] = readProcess(pid, "stat").split(") ")[1]!.split(" ").slice(11, 13);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

export function commandLineOf(pid: number): string {
  return readProcess(pid, "cmdline");
}

/** Returns an empty string once the process has exited. */
function readProcess(pid: number, file: string): string {
  return attempt(() => readFileSync(`/proc/${pid}/${file}`, "utf8")) ?? "";
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
