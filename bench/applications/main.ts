/** Measures answers to everyday questions about applications. `docs/applications.md` has the method. */

import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { readJson } from "../repositories.ts";
import { loadApplications } from "./applications.ts";
import type { ListedRoute } from "./listings.ts";
import { productRoutes } from "./product-routes.ts";
import { KINDS, loadQuestions, SPLITS, type Split } from "./questions.ts";
import { askAll, printMiss, printQuestionScores, type QuestionResult } from "./score-questions.ts";
import { compareRoutes, printRouteMisses, printRouteScores, type RouteComparison } from "./score-routes.ts";

interface Options {
  repository?: string[];
  kind: string[];
  split: Split[];
  program?: string;
  work: string;
  listings?: string;
  misses?: boolean;
  answers?: boolean;
  testMisses?: boolean;
}

const BUILT_PROGRAM = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

await new Command("bench:applications")
  .argument("<checkouts>", "a folder of checkouts; missing ones are cloned")
  .option("--repository <name...>", "only these applications")
  .addOption(new Option("--kind <kind...>", "only these kinds of question").choices(KINDS).default(KINDS))
  .addOption(new Option("--split <split...>", "only these questions").choices(SPLITS).default(SPLITS))
  .option("--answers", "print the answer to each missed question")
  .option("--test-misses", "list the missed test questions too, which spoils them")
  .option("--listings <folder>", "judge routes too, by what bench:listings wrote there")
  .option("--misses", "list the routes that only we, or only the listing, have")
  .addOption(new Option("--program <main.js>", "ask another build").conflicts("listings"))
  .option("--work <folder>", "where indexes are kept between runs", join(tmpdir(), "code-memory-applications"))
  .action(run)
  .parseAsync();

async function run(checkouts: string, options: Options): Promise<void> {
  const env = {
    CODE_MEMORY_HOME: resolve(options.work),
    MEMORY_MODE: "off",
    VECTOR_STORE: "sqlite",
    PARSE_TIMEOUT_MS: "60000",
  };
  const program = { args: [resolve(options.program ?? BUILT_PROGRAM)], env };
  const questions = options.split.flatMap(loadQuestions).filter(({ kind }) => options.kind.includes(kind));
  const results: QuestionResult[] = [];
  const comparisons = new Map<string, RouteComparison>();
  for (const { name, checkout } of loadApplications(checkouts, options.repository)) {
    const own = questions.filter(({ application }) => application === name);
    for (const result of await askAll(program, checkout, own)) {
      results.push(result);
      if (!result.ours.found && (result.split === "development" || options.testMisses))
        printMiss(result, options.answers === true);
    }
    if (options.listings === undefined) continue;
    const listed = readJson<ListedRoute[]>(join(options.listings, `${name}.json`));
    const comparison = compareRoutes(listed, await productRoutes(checkout, env));
    comparisons.set(name, comparison);
    if (options.misses) printRouteMisses(name, comparison);
  }
  printQuestionScores(results);
  if (comparisons.size > 0) printRouteScores(comparisons);
}
