/** This child process analyses the files that the pool sends, one at a time and in order. */

import { builtinModel } from "../embed/builtin.ts";
import type { Analysis } from "../index/file-table.ts";
import { exitWithParent } from "../process/parent.ts";
import { errorMessage } from "../util/errors.ts";
import { type AnalysisJob, analyseFile } from "./analyse.ts";
import { type Comparison, type ComparisonJob, compareFile } from "./compare/file.ts";

export type ParserMessage =
  { ready: true } | { parsing: true } | { analysis: Analysis | Comparison } | { failure: string };

exitWithParent(Number(process.argv[2]));
// Ctrl-C reaches the whole process group. The parent decides what ends, and must not take it for a crash.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});

let last = start().catch(sendFailure);
process.on("message", (job: AnalysisJob | ComparisonJob) => {
  last = last.then(() => handleJob(job)).catch(sendFailure);
});

/** What fails before `ready` is a fault of the installation, and no file is blamed for it. */
async function start(): Promise<void> {
  builtinModel();
  await send({ ready: true });
}

async function handleJob(job: AnalysisJob | ComparisonJob): Promise<void> {
  const beforeParsing = (): void => void send({ parsing: true });
  await send({
    analysis: await ("committed" in job ? compareFile(job, beforeParsing) : analyseFile(job, beforeParsing)),
  });
}

function sendFailure(error: unknown): Promise<void> {
  return send({ failure: errorMessage(error) });
}

/** Resolves once the message has left, so that a parse that hangs cannot hold back what came before it. */
function send(message: ParserMessage): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}
