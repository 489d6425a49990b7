/** Measures `query_memory`'s retrieval against three baselines. `docs/retrieval.md` has the method. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { readJson } from "../repositories.ts";
import { groupBy, mean, printTable, quantile } from "../stats.ts";
import { type EvalCase, firstRelevantRank, macroAverage, ndcg, reciprocalRank } from "./eval-case.ts";
import { Harness, harnessCommand } from "./harness.ts";
import { onWholeCheckout, unanswerableCases, withTypos } from "./labelled.ts";
import {
  bm25,
  codeMemory,
  codeMemoryByDefault,
  type RetrievalResult,
  type Retriever,
  ripgrep,
  vectors,
} from "./retrievers.ts";

type Result = RetrievalResult & { evalCase: EvalCase };
type Score = (result: Result) => number;

const ENTITY_RETRIEVERS = { "code-memory": codeMemory, BM25: bm25, vectors };
const RETRIEVERS = { ...ENTITY_RETRIEVERS, ripgrep };
const NDCG: Score = ({ evalCase, hits }) => ndcg(evalCase, hits);
const MRR: Score = ({ evalCase, hits }) => reciprocalRank(evalCase, hits);

const command = harnessCommand("bench:retrieval")
  .option("--labelled-only", "skip the measures that index more")
  .parse();
const harness = new Harness(command, { serverMode: true });
const { labelled } = harness;
try {
  await reportLabelled();
  await reportDefaults();
  if (!command.opts().labelledOnly) await reportHarderSettings();
} finally {
  await harness.close();
}

async function reportLabelled(): Promise<void> {
  const results = await runAll(RETRIEVERS, labelled);
  const names = Object.keys(RETRIEVERS);
  const publishedPath = join(harness.labels, "published.json");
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
        ({ evalCase, hits }) => Number(firstRelevantRank(evalCase, hits) >= 0),
      ),
      [
        "Mean tokens up to it",
        "",
        ...results.map((retrieverResults) => mean(retrieverResults.flatMap(tokensToFirstHit)).toFixed(0)),
      ],
      [
        "Median tokens up to it",
        "",
        ...results.map((retrieverResults) => quantile(retrieverResults.flatMap(tokensToFirstHit), 0.5).toFixed(0)),
      ],
    ],
  );
}

async function reportDefaults(): Promise<void> {
  const [answerable, unanswerable] = [
    await run(codeMemoryByDefault, labelled),
    await run(codeMemoryByDefault, unanswerableCases(labelled)),
  ];
  const share = (results: Result[], test: (result: Result) => boolean): number =>
    mean(results.map((result) => Number(test(result))));
  const isWeakOrEmpty = ({ isWeak, hits }: Result): boolean => isWeak === true || hits.length === 0;
  printTable(
    ["With the default 500 tokens", "code-memory"],
    [
      ["NDCG@10", macroAverage(answerable, NDCG)],
      ["A right file is cited", share(answerable, ({ evalCase, hits }) => firstRelevantRank(evalCase, hits) >= 0)],
      ["Another repository's question is called weak", share(unanswerable, isWeakOrEmpty)],
      ["A repository's own question is called weak", share(answerable, isWeakOrEmpty)],
    ],
  );
}

async function reportHarderSettings(): Promise<void> {
  const heading = ["questions", ...Object.keys(ENTITY_RETRIEVERS)];
  printTable(
    ["NDCG@10", ...heading],
    [
      ...rowsBy(await runAll(ENTITY_RETRIEVERS, withTypos(labelled)), () => "With typos", NDCG),
      ...rowsBy(await runAll(ENTITY_RETRIEVERS, labelled.map(onWholeCheckout)), () => "On whole checkouts", NDCG),
    ],
  );
  const synthetic = [...(await harness.docComments()), ...(await harness.lookups())];
  printTable(
    ["MRR@10", ...heading],
    rowsBy(await runAll(ENTITY_RETRIEVERS, synthetic), ({ category }) => category, MRR),
  );
}

async function run(retriever: Retriever, cases: EvalCase[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const evalCase of cases) results.push({ evalCase, ...(await retriever(harness, evalCase)) });
  return results;
}

async function runAll(retrievers: Record<string, Retriever>, cases: EvalCase[]): Promise<Result[][]> {
  const results: Result[][] = [];
  for (const retriever of Object.values(retrievers)) results.push(await run(retriever, cases));
  return results;
}

/** Returns a row for each group of cases, with a column for each retriever. */
function rowsBy(results: Result[][], keyOf: (evalCase: EvalCase) => string, score: Score): (string | number)[][] {
  const groups = results.map((retrieverResults) => groupBy(retrieverResults, ({ evalCase }) => keyOf(evalCase)));
  return [...groups[0]!].map(([key, { length }]) => [
    key,
    String(length),
    ...groups.map((group) => macroAverage(group.get(key)!, score)),
  ]);
}

function tokensToFirstHit({ evalCase, hits }: Result): number[] {
  const position = firstRelevantRank(evalCase, hits);
  return position < 0 ? [] : [hits.slice(0, position + 1).reduce((sum, hit) => sum + hit.tokens(), 0)];
}
