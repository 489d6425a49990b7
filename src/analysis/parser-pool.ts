/** Runs parsers in child processes, so that a grammar that crashes or hangs costs only one file its structure. */

import type { ChildProcess } from "node:child_process";
import { availableParallelism, loadavg } from "node:os";
import { startWatchdog } from "../async/watchdog.ts";
import type { Analysis } from "../index/file-table.ts";
import { forkHidden } from "../process/fork.ts";
import { packagePath } from "../process/package.ts";
import { UserError } from "../util/errors.ts";
import type { AnalysisJob } from "./analyse.ts";
import type { Comparison, ComparisonJob } from "./compare/file.ts";
import type { ParserMessage } from "./parser.process.ts";

export interface ParserFailure {
  /** The hash of the file's content, unless it could not even be read. */
  hash?: string;
  timeoutMs: number;
}

export interface ParserResult<Result = Analysis> {
  analysis: Result;
  /** It is set if the parser crashed or ran out of time, so that the file is plain text or skipped. */
  failure?: ParserFailure;
}

interface Task {
  job: AnalysisJob;
  timeoutMs: number;
  /** A parser can be killed, stopped or starved, or corrupted by an earlier file, so one failure proves nothing. */
  hasFailed: boolean;
  resolve(result: ParserResult<Analysis | Comparison>): void;
  reject(error: Error): void;
}

interface Parser {
  child: ChildProcess;
  /** The tasks sent and not yet answered. The first is the one being worked on. */
  tasks: Task[];
  isReady: boolean;
  stopWatchdog?(): void;
}

/** Past this, the one process that writes the index cannot keep up. */
const MAX_PARSERS = 16;
/** This is enough to keep a parser busy while this process writes a batch. */
const MAX_TASKS_PER_PARSER = 16;
const MAX_SLOWDOWN = 10;
const IDLE_TIMEOUT_MS = 5000;
/** This limits all but parsing: starting, loading a grammar, and reading from a drive that may have stalled. */
const STALL_TIMEOUT_MS = 60_000;
/** Nearly all that a parser makes dies young, so a large young generation saves time. Later Nodes cannot afford it. */
const YOUNG_GENERATION_FLAGS =
  Number.parseInt(process.versions.node, 10) < 22 ? ["--min-semi-space-size=16"] : ["--max-semi-space-size=4"];
/** Every core is busy during a scan, so the collector's helper threads only add work. */
const NODE_FLAGS = ["--single-threaded-gc", ...YOUNG_GENERATION_FLAGS];

export class ParserPool {
  private readonly parsers = new Set<Parser>();
  private readonly waiting: Task[] = [];
  private idleTimer?: NodeJS.Timeout;
  private spare?: ParserPool;

  constructor(private readonly size = Math.min(availableParallelism(), MAX_PARSERS)) {}

  /** Returns a pool in which the files that a question waits for do not queue behind a scan's. */
  get priorityPool(): ParserPool {
    if (this.isIdle) return this;
    this.spare ??= new ParserPool(1);
    return this.spare;
  }

  /** Tells how many files to keep in flight for every parser to stay busy. */
  get capacity(): number {
    return this.size * MAX_TASKS_PER_PARSER;
  }

  /** Analyses a file. It gets a second try in a new parser, unless it `hasFailed` in an earlier scan. */
  analyse(job: AnalysisJob, timeoutMs: number, hasFailed = false): Promise<ParserResult> {
    return this.submit(job, timeoutMs, hasFailed);
  }

  /** Compares a file with its committed version, or returns the reason why one of the two cannot be parsed. */
  async compare(job: ComparisonJob, timeoutMs: number): Promise<Comparison | { reason: string }> {
    return (await this.submit<Comparison | { reason: string }>(job, timeoutMs, false)).analysis;
  }

  close(): void {
    this.spare?.close();
    this.stop();
  }

  private get isIdle(): boolean {
    return [...this.parsers].every(({ tasks }) => tasks.length === 0);
  }

  /** The kind of job decides which kind of result the parser sends. */
  private submit<Result>(job: AnalysisJob, timeoutMs: number, hasFailed: boolean): Promise<ParserResult<Result>> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ job, timeoutMs, hasFailed, resolve: resolve as Task["resolve"], reject });
      this.dispatch();
    });
  }

  private stop(): void {
    clearTimeout(this.idleTimer);
    for (const parser of this.parsers) this.kill(parser);
    for (const task of this.waiting.splice(0)) task.reject(new Error("The parsers were stopped."));
  }

  private dispatch(): void {
    clearTimeout(this.idleTimer);
    while (this.waiting.length > 0) {
      const parser = this.leastBusyParser();
      if (parser.tasks.length >= MAX_TASKS_PER_PARSER) return;
      const task = this.waiting.shift()!;
      if (parser.tasks.push(task) === 1) this.setDeadline(parser, STALL_TIMEOUT_MS, "the parser stalled");
      // A failed send means that the parser has died, which its exit reports.
      parser.child.send(task.job, () => {});
    }
    if (this.isIdle) this.idleTimer = setTimeout(() => this.stop(), IDLE_TIMEOUT_MS).unref();
  }

  /** Another process is started only for more files than one would finish in the time that starting takes. */
  private leastBusyParser(): Parser {
    const [leastBusy] = [...this.parsers].sort((left, right) => left.tasks.length - right.tasks.length);
    const isEnough = leastBusy && (leastBusy.tasks.length < MAX_TASKS_PER_PARSER || this.parsers.size >= this.size);
    return isEnough ? leastBusy : this.startParser();
  }

  private startParser(): Parser {
    const child = forkHidden(packagePath("dist", "analysis", "parser.process.js"), [String(process.pid)], {
      execArgv: NODE_FLAGS,
      // Node reads these certificates at every start, which can take longer than a saved file's parse.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const parser: Parser = { child, tasks: [], isReady: false };
    child.on("message", (message: ParserMessage) => this.receive(parser, message));
    child.on("error", (error) => this.handleCrash(parser, error.message));
    child.on("close", (code, signal) => this.handleCrash(parser, signal ?? `exit code ${code}`));
    this.parsers.add(parser);
    return parser;
  }

  private receive(parser: Parser, message: ParserMessage): void {
    const task = parser.tasks[0];
    if (task === undefined) return;
    if ("ready" in message) {
      parser.isReady = true;
    } else if ("parsing" in message) {
      this.setDeadline(parser, task.timeoutMs * slowdown(), `parsing took over ${task.timeoutMs} ms`);
    } else if ("failure" in message) {
      this.handleCrash(parser, message.failure);
    } else {
      parser.stopWatchdog?.();
      parser.tasks.shift();
      if (parser.tasks.length > 0) this.setDeadline(parser, STALL_TIMEOUT_MS, "the parser stalled");
      const { analysis } = message;
      const failure = { hash: "hash" in analysis ? analysis.hash : undefined, timeoutMs: task.timeoutMs };
      task.resolve(task.job.problem === undefined ? { analysis } : { analysis, failure });
      this.dispatch();
    }
  }

  /** Sets the time that the parser has left for its present task. */
  private setDeadline(parser: Parser, ms: number, problem: string): void {
    parser.stopWatchdog?.();
    parser.stopWatchdog = startWatchdog(ms, () => this.fail(parser, problem));
  }

  private handleCrash(parser: Parser, cause: string): void {
    this.fail(parser, `the parser crashed (${cause})`);
  }

  /** Replaces the parser, since a failed grammar can corrupt later parses, and retries the file, lastly as plain text. */
  private fail(parser: Parser, problem: string): void {
    if (!this.parsers.has(parser)) return;
    const task = parser.tasks.shift();
    this.kill(parser);
    if (task) this.retryOrSettle(task, problem, parser.isReady);
    this.dispatch();
  }

  private retryOrSettle(task: Task, problem: string, hasStarted: boolean): void {
    const { job, timeoutMs } = task;
    if (!task.hasFailed) this.waiting.unshift({ ...task, hasFailed: true });
    else if (!hasStarted) task.reject(new UserError(`No parser starts: ${problem}. Run \`code-memory doctor\`.`));
    else if (job.problem === undefined) this.waiting.unshift({ ...task, job: { ...job, problem } });
    else task.resolve({ analysis: { reason: problem }, failure: { timeoutMs } });
  }

  private kill(parser: Parser): void {
    this.parsers.delete(parser);
    parser.stopWatchdog?.();
    parser.child.kill("SIGKILL");
    this.waiting.unshift(...parser.tasks.splice(0));
  }
}

/** A build that keeps every core busy must not cost ordinary files their structure. */
function slowdown(): number {
  return Math.min(MAX_SLOWDOWN, Math.max(1, loadavg()[0]! / availableParallelism()));
}
