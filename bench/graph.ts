/** Checks the graph against the truth files that compilers and traced test runs give. docs/graph.md has the method. */

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { Command } from "commander";
import { checkoutOf } from "./graph/checkout.ts";
import { type Product, withProduct } from "./graph/product.ts";
import { EdgeScorer, type Precision } from "./graph/score-edges.ts";
import { scoreTests } from "./graph/score-tests.ts";
import { scoreUnused } from "./graph/score-unused.ts";
import { formatShare, type MissLog } from "./graph/share.ts";
import type { GraphTruth, TestsTruth } from "./graph/truth.ts";
import { readJson } from "./repositories.ts";
import { printTable } from "./stats.ts";

const GRAPH_HEADING = [
  "Repository",
  "Calls found",
  "Certain calls right",
  "Likely calls right",
  "Used by name, found",
  "Used, with no edge",
  "And no mention",
  "Reads found",
  "Certain uses right",
  "Likely uses right",
  "Not judged",
];
const TESTS_HEADING = ["Repository", "Test files that run it, named", "Named, and run it", "Functions with none named"];

await new Command("bench:graph")
  .argument("<checkouts>", "the folder of checkouts; a missing one is cloned")
  .argument("<truth...>", "folders of truth files")
  .option("--repository <names...>", "only these truth files, named without .json")
  .option("--misses", "list what is wrong, missed or not judged, on standard error")
  .action(run)
  .parseAsync();

async function run(
  checkouts: string,
  folders: string[],
  options: { repository?: string[]; misses?: boolean },
): Promise<void> {
  const [graphRows, testsRows]: [string[][], string[][]] = [[], []];
  // Every checkout is verified before the first scan, so that a wrong one is reported at once.
  const repositories = findTruthFiles(folders, options.repository).map(({ name, path }) => {
    const truth = readJson<GraphTruth | TestsTruth>(path);
    if (!truth.revision) throw new Error(`${path} is not a truth file. Move it out of that folder.`);
    return { name, truth, root: checkoutOf(checkouts, name, truth) };
  });
  for (const { name, truth, root } of repositories) {
    const log: MissLog = (...words) => options.misses && console.error(name, ...words);
    await withProduct(root, async (product) => {
      if ("ranBy" in truth) {
        const { named, right, noneNamed } = await scoreTests(product, truth, log);
        testsRows.push([name, ...[named, right, noneNamed].map(formatShare)]);
      } else graphRows.push([name, ...(await scoreGraph(product, truth, root, log))]);
    });
  }
  if (graphRows.length > 0) printTable(GRAPH_HEADING, graphRows);
  if (testsRows.length > 0) printTable(TESTS_HEADING, testsRows);
}

function findTruthFiles(folders: string[], only?: string[]): { name: string; path: string }[] {
  const files = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith(".json"))
      .map((file) => ({ name: basename(file, ".json"), path: join(folder, file) })),
  );
  const missing = only?.find((wanted) => !files.some(({ name }) => name === wanted));
  if (missing || files.length === 0)
    throw new Error(`There is no ${missing ?? "*"}.json in ${folders.join(" or ")}. bench:judge writes truth files.`);
  return files.filter(({ name }) => only?.includes(name) ?? true);
}

async function scoreGraph(product: Product, truth: GraphTruth, root: string, log: MissLog): Promise<string[]> {
  const scorer = new EdgeScorer(product.graph, truth, log);
  const [calls, uses] = [scorer.callPrecision(), scorer.usesPrecision(root)];
  const { noEdge, noMention } = await scoreUnused(product, truth, log);
  const cellsOf = (precision?: Precision): string[] =>
    precision ? [formatShare(precision.certain), formatShare(precision.likely)] : ["", ""];
  return [
    formatShare(scorer.found("calls")),
    ...cellsOf(calls),
    formatShare(scorer.found("refs")),
    `${formatShare(noEdge)} (${noEdge.passed})`,
    `${noMention}`,
    formatShare(scorer.found("reads")),
    ...cellsOf(uses),
    `${calls.notJudged + (uses?.notJudged ?? 0)}`,
  ];
}
