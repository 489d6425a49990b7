/** Loads the benchmark's cases and sets up the product to answer them. The ranker is fitted on the same cases. */

import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import type { IndexView } from "../../src/index/view.ts";
import { Call } from "../../src/operations/core/call.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { workspaceAt } from "../../src/workspace/identity.ts";
import { loadRepositories, type Repository } from "../repositories.ts";
import type { EvalCase } from "./eval-case.ts";
import { labelledCases } from "./labelled.ts";
import { docCommentCases, lookupCases } from "./synthetic.ts";

export function harnessCommand(name: string): Command {
  return new Command(name)
    .argument("<labels>", "a folder with repos.json and annotations/")
    .argument("<checkouts>", "a folder of checkouts; missing ones are cloned")
    .option("--repository <name...>", "only these repositories")
    .option(
      "--work <folder>",
      "where indexes and copies are kept between runs",
      join(tmpdir(), "code-memory-retrieval"),
    );
}

export class Harness {
  readonly labels: string;
  readonly labelled: EvalCase[];
  private readonly repositories: Repository[];
  private readonly work: string;
  private readonly runtime: Runtime;
  private readonly scanned = new Set<string>();

  /** Takes a parsed `harnessCommand`. Server mode watches files, and so need not list them for each question. */
  constructor(command: Command, { serverMode }: { serverMode: boolean }) {
    const [labels, checkouts] = command.args as [string, string];
    const { repository, work } = command.opts<{ repository?: string[]; work: string }>();
    this.labels = labels;
    this.work = resolve(work);
    this.repositories = loadRepositories(labels, checkouts, repository);
    this.labelled = this.repositories.flatMap((each) => labelledCases(labels, each));
    const environment = {
      VECTOR_STORE: "sqlite",
      PARSE_TIMEOUT_MS: "60000",
      ...process.env,
      MEMORY_MODE: "off",
      CODE_MEMORY_HOME: join(this.work, "data"),
    };
    this.runtime = new Runtime({ serverMode, environment });
  }

  docComments(): Promise<EvalCase[]> {
    return this.generateCases(
      ({ checkout, folder }) => join(checkout, folder),
      (repository, view) => docCommentCases(repository, view, join(this.work, "without-docs", repository.name)),
    );
  }

  lookups(): Promise<EvalCase[]> {
    return this.generateCases(({ checkout }) => checkout, lookupCases);
  }

  /** Indexes the folder completely on first use, and returns a call whose workspace it is. */
  async call(root: string): Promise<Call> {
    if (!this.scanned.has(root)) {
      await this.runtime.open(workspaceAt(root)).index.scanner.scanAll(false, Number.POSITIVE_INFINITY, {});
      this.scanned.add(root);
    }
    return new Call(this.runtime, { frontend: "mcp" }, root);
  }

  async read<Result>(root: string, work: (view: IndexView, call: Call) => Result): Promise<Result> {
    const call = await this.call(root);
    return (await call.open()).index.read((view) => work(view, call));
  }

  close(): Promise<void> {
    return this.runtime.close();
  }

  private async generateCases(
    rootOf: (repository: Repository) => string,
    casesOf: (repository: Repository, view: IndexView) => EvalCase[],
  ): Promise<EvalCase[]> {
    const cases: EvalCase[] = [];
    for (const repository of this.repositories)
      cases.push(...(await this.read(rootOf(repository), (view) => casesOf(repository, view))));
    return cases;
  }
}
