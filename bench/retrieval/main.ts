/** Measures `query_memory`'s retrieval against three baselines. `docs/retrieval.md` has the method. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { groupBy, mean, printTable, quantile } from "../figures.ts";
import { readJson } from "../repositories.ts";
import { foreignTrials, onWholeCheckout, withTypos } from "./labelled.ts";
import { Laboratory, laboratoryCommand } from "./laboratory.ts";
import { bm25, codeMemory, codeMemoryByDefault, type Reply, ripgrep, type System, vectors } from "./systems.ts";
import { firstHit, ndcg, overRepositories, reciprocalRank, type Trial } from "./trial.ts";

type Result = Reply & { trial: Trial };
type Score = (result: Result) => number;

const ENTITY_SYSTEMS = { "code-memory": codeMemory, BM25: bm25, vectors };
const SYSTEMS = { ...ENTITY_SYSTEMS, ripgrep };
const NDCG: Score = ({ trial, hits }) => ndcg(trial, hits);
const MRR: Score = ({ trial, hits }) => reciprocalRank(trial, hits);

const command = laboratoryCommand("bench:retrieval")
  .option("--labelled-only", "skip the measures that index more")
  .parse();
const laboratory = new Laboratory(command, { resident: true });
const { labelled } = laboratory;
try {
  await reportLabelled();
  await reportDefaults();
  if (!command.opts().labelledOnly) await reportHarderSettings();
} finally {
  await laboratory.close();
}

async function reportLabelled(): Promise<void> {
  const results = await runAll(SYSTEMS, labelled);
  const names = Object.keys(SYSTEMS);
  const publishedPath = join(laboratory.labels, "published.json");
  const published = existsSync(publishedPath) ? readJson<Record<string, { semble_ndcg10: number }>>(publishedPath) : {};
  printTable(
    ["NDCG@10 by repository", "questions", ...names, "semble, published"],
    rowsBy(results, ({ repository }) => repository.name, NDCG).map((row) => [
      ...row,
      published[row[0]!]?.semble_ndcg10 ?? "",
    ]),
  );
  printTable(
    ["NDCG@10 by language", "questions", ...names],
    rowsBy(results, ({ repository }) => repository.language, NDCG),
  );
  printTable(
    ["NDCG@10 by category", "questions", ...names],
    rowsBy(results, ({ category }) => category, NDCG),
  );
  printTable(
    ["Overall", "questions", ...names],
    [
      ...rowsBy(results, () => "NDCG@10", NDCG),
      ...rowsBy(
        results,
        () => "A right file in ten hits",
        ({ trial, hits }) => Number(firstHit(trial, hits) >= 0),
      ),
      ["Mean tokens up to it", "", ...results.map((some) => mean(some.flatMap(tokensToFirstHit)).toFixed(0))],
      [
        "Median tokens up to it",
        "",
        ...results.map((some) => quantile(some.flatMap(tokensToFirstHit), 0.5).toFixed(0)),
      ],
    ],
  );
}

async function reportDefaults(): Promise<void> {
  const [own, foreign] = [
    await run(codeMemoryByDefault, labelled),
    await run(codeMemoryByDefault, foreignTrials(labelled)),
  ];
  const share = (results: Result[], test: (result: Result) => boolean): number =>
    mean(results.map((result) => Number(test(result))));
  const isDoubtful = ({ isWeak, hits }: Result): boolean => isWeak === true || hits.length === 0;
  printTable(
    ["With the default 500 tokens", "code-memory"],
    [
      ["NDCG@10", overRepositories(own, NDCG)],
      ["A right file is cited", share(own, ({ trial, hits }) => firstHit(trial, hits) >= 0)],
      ["Another repository's question is called weak", share(foreign, isDoubtful)],
      ["A repository's own question is called weak", share(own, isDoubtful)],
    ],
  );
}

async function reportHarderSettings(): Promise<void> {
  const heading = ["questions", ...Object.keys(ENTITY_SYSTEMS)];
  printTable(
    ["NDCG@10", ...heading],
    [
      ...rowsBy(await runAll(ENTITY_SYSTEMS, withTypos(labelled)), () => "With typos", NDCG),
      ...rowsBy(await runAll(ENTITY_SYSTEMS, labelled.map(onWholeCheckout)), () => "On whole checkouts", NDCG),
    ],
  );
  const derived = [...(await laboratory.docComments()), ...(await laboratory.lookups())];
  printTable(
    ["MRR@10", ...heading],
    rowsBy(await runAll(ENTITY_SYSTEMS, derived), ({ category }) => category, MRR),
  );
}

async function run(system: System, trials: Trial[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const trial of trials) results.push({ trial, ...(await system(laboratory, trial)) });
  return results;
}

async function runAll(systems: Record<string, System>, trials: Trial[]): Promise<Result[][]> {
  const results: Result[][] = [];
  for (const system of Object.values(systems)) results.push(await run(system, trials));
  return results;
}

/** Returns a row for each group of cases, with a column for each retriever. */
function rowsBy(results: Result[][], keyOf: (trial: Trial) => string, score: Score): (string | number)[][] {
  const groups = results.map((some) => groupBy(some, ({ trial }) => keyOf(trial)));
  return [...groups[0]!].map(([key, { length }]) => [
    key,
    String(length),
    ...groups.map((group) => overRepositories(group.get(key)!, score)),
  ]);
}

function tokensToFirstHit({ trial, hits }: Result): number[] {
  const position = firstHit(trial, hits);
  return position < 0 ? [] : [hits.slice(0, position + 1).reduce((sum, hit) => sum + hit.tokens(), 0)];
}
