/** Starts this package's child processes. */

import { type ChildProcess, type ForkOptions, fork, type SpawnOptions } from "node:child_process";

/** Forks a script. Under an editor, which has no console, Windows would otherwise open a console window for each. */
export function forkHidden(script: string, args: string[], options: ForkOptions): ChildProcess {
  const hidden: ForkOptions & Pick<SpawnOptions, "windowsHide"> = { ...options, windowsHide: true };
  return fork(script, args, hidden);
}
