/** Shows a command's progress on stderr: a bar in a terminal, and a periodic line elsewhere. */

import { createRequire } from "node:module";
import type CliProgress from "cli-progress";
import type { Progress } from "../operations/core/call.ts";

/** A few changed files are done before a bar could be read. */
const MIN_STEPS = 10;

export class ProgressBar {
  private bar?: CliProgress.SingleBar;
  private stage?: string;

  show({ done, total, stage = "Indexing files" }: Progress): void {
    if (total < MIN_STEPS) return;
    if (stage !== this.stage) {
      this.end();
      const { SingleBar, Presets } = createRequire(import.meta.url)("cli-progress") as typeof CliProgress;
      const format = `${stage} {bar} {value}/{total}`;
      const options = {
        format,
        barsize: 30,
        clearOnComplete: true,
        noTTYOutput: true,
        notTTYSchedule: 5000,
        linewrap: true,
      };
      this.bar = new SingleBar(options, Presets.shades_classic);
      this.bar.start(total, done);
      this.stage = stage;
    }
    this.bar?.setTotal(total);
    this.bar?.update(done);
  }

  end(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
