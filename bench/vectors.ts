/**
 * Measures where Chroma overtakes the exact scan: `npm run bench:vectors -- [--sizes 10000,30000] [--questions 100]`.
 * One index and one collection grow through all the sizes, so a run costs no more than filling the largest.
 */

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { builtinModel } from "../src/embed/builtin.ts";
import { decodeModel } from "../src/embed/builtin-file.ts";
import { quantise } from "../src/embed/vector.ts";
import { seededRandom } from "../src/graph/map/leiden.ts";
import { IndexFile } from "../src/index/database.ts";
import { PostingsBuilder, passageColumns } from "../src/index/segment.ts";
import { insertSegment, SEGMENT_PASSAGES } from "../src/index/segment-table.ts";
import { Snapshot } from "../src/index/snapshot.ts";
import { packagePath } from "../src/process/package.ts";
import { NEAREST_PASSAGES } from "../src/search/query-context.ts";
import { readJsonFile } from "../src/util/files.ts";
import { formatNumber } from "../src/util/format.ts";
import { ChromaCollection } from "../src/vectors/chroma/collection.ts";
import { ChromaFolder } from "../src/vectors/chroma/folder.ts";
import { ManagedChroma, type ServerRecord } from "../src/vectors/chroma/managed.ts";
import { exactNearest } from "../src/vectors/exact.ts";
import { VectorMatrix } from "../src/vectors/matrix.ts";
import { builtinVectors } from "../src/vectors/vector-sets.ts";
import { megabytesOf } from "./processes.ts";
import { millisecondsOf } from "./speed/programs.ts";
import { printTable, quantile } from "./stats.ts";

/** About what the product sends at once. It divides a segment, so Chroma has no log to replay when it starts. */
const RECORDS_PER_BATCH = 125;
const PASSAGES_PER_FILE = 20;
const FILES_PER_FOLDER = 25;
const TERMS_PER_SOURCE = 5;
const WARM_UPS = 5;
const TIMEOUT_MS = 600_000;
const HEADING = [
  "Vectors",
  "Store",
  "Median",
  "95th percentile",
  "Recall of 10",
  "Of 60",
  "Memory",
  "Disk",
  "Load",
  "Fill",
];

const { values } = parseArgs({
  options: {
    sizes: { type: "string", default: "10000,30000,100000,300000,1000000" },
    questions: { type: "string", default: "100" },
  },
});
const sizes = values.sizes.split(",").map(Number);
const questionCount = Number(values.questions);
if (![...sizes, questionCount].every((count) => Number.isInteger(count) && count > 0)) {
  throw new Error("--sizes takes whole numbers with commas between them, and --questions one whole number.");
}
sizes.sort((left, right) => left - right);

const model = builtinModel();
const vocabulary = decodeModel(readFileSync(packagePath("model", "embedding.bin"))).terms;
const home = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
const index = new IndexFile(join(home, "index"));
const { signal } = new AbortController();
let chroma = new ManagedChroma(home, () => {});

try {
  await compare();
} finally {
  await chroma.close();
  index.close();
  rmSync(home, { recursive: true, force: true });
}

async function compare(): Promise<void> {
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, ${model.dimensions} dimensions\n`);
  const rows: string[][] = [];
  let collection = await openCollection();
  let [filled, fillMs] = [0, 0];
  let overtakesAt: number | undefined;
  for (const size of sizes) {
    for (; filled < size; filled += Math.min(SEGMENT_PASSAGES, size - filled)) {
      fillMs += await addPassages(collection, filled, Math.min(SEGMENT_PASSAGES, size - filled));
    }
    const questions = Array.from({ length: questionCount + WARM_UPS }, (_, at) =>
      embed(termsOfPassage(Math.floor(seededRandom(-1 - at)() * size)).filter((_, position) => position % 4 === 0)),
    );

    index.close();
    const [snapshot, exactLoadMs] = await timed(() => Snapshot.of(index.open()));
    const set = builtinVectors();
    const exact = await runQueries(questions, (vector) =>
      exactNearest(snapshot, { vector, set }, NEAREST_PASSAGES, () => true),
    );
    const bytesInMemory = snapshot.segments.reduce(
      (sum, { segment }) => sum + segment.vectors.length + segment.scales.byteLength,
      0,
    );
    const exactCosts = [megabytes(bytesInMemory), diskUse(index.folder), seconds(exactLoadMs), ""];
    rows.push(rowOf(size, "exact scan", exact, exact, exactCosts));

    await chroma.close();
    chroma = new ManagedChroma(home, () => {});
    const chromaLoadMs = await millisecondsOf(async () => {
      collection = await openCollection();
      await collection.nearest(questions[0]!, 1, TIMEOUT_MS);
    });
    const approximate = await runQueries(questions, async (vector) =>
      (await collection.nearest(vector, NEAREST_PASSAGES, TIMEOUT_MS)).map(({ id }) => Number(id)),
    );
    const folder = new ChromaFolder(home);
    const costs = [residentMemory(folder), diskUse(folder.data), seconds(chromaLoadMs), seconds(fillMs)];
    rows.push(rowOf(size, "Chroma", approximate, exact, costs));
    if (latency(approximate, 0.5) < latency(exact, 0.5)) overtakesAt ??= size;
    // The next size takes long, so what is known so far is printed now.
    printTable(HEADING, rows);
  }
  console.log(overtakesAt ? `Chroma is first faster at ${formatNumber(overtakesAt)}.` : "Chroma is never faster.");
}

async function openCollection(): Promise<ChromaCollection> {
  const plan = { name: "code-memory-bench", epoch: model.id, expectedRecords: sizes.at(-1)! };
  return ChromaCollection.findOrCreate(await chroma.connect(signal), plan, signal);
}

/** Adds one segment to both stores, and returns how long Chroma took. */
async function addPassages(collection: ChromaCollection, first: number, count: number): Promise<number> {
  const columns = passageColumns(count, model.dimensions);
  for (let row = 0; row < count; row++) {
    columns.scales[row] = quantise(
      embed(termsOfPassage(first + row)),
      columns.vectors.subarray(row * model.dimensions),
    );
  }
  insertSegment(index.open(), { ...columns, ...new PostingsBuilder().build([], { sorted: true }) });
  const matrix = new VectorMatrix(columns.vectors, columns.scales);
  const records = Array.from({ length: count }, (_, row) => {
    const id = String(first + row);
    const path = `src/file${Math.floor((first + row) / PASSAGES_PER_FILE)}.ts`;
    const location = { path, start_line: row, end_line: row + 9 };
    const metadata = {
      entity_id: id.padStart(16, "0"),
      name: `name${id}`,
      kind: "function",
      language: "go",
      ...location,
    };
    return { id, vector: matrix.row(row), metadata };
  });
  return millisecondsOf(async () => {
    while (records.length > 0) await collection.upsert(records.splice(0, RECORDS_PER_BATCH));
  });
}

/** Like real passages, these form clusters: a third of the terms are the folder's, and a third the file's. */
function termsOfPassage(passage: number): string[] {
  const file = Math.floor(passage / PASSAGES_PER_FILE);
  return [Math.floor(file / FILES_PER_FOLDER), file, passage].flatMap((source, level) =>
    Array.from({ length: TERMS_PER_SOURCE }, (_, at) => {
      // Zipf's law: a few terms are everywhere.
      const rank = vocabulary.length ** seededRandom((source * 3 + level) * TERMS_PER_SOURCE + at)();
      return vocabulary[Math.floor(rank) - 1]!;
    }),
  );
}

function embed(terms: string[]): Float32Array {
  return model.embed(new Map(terms.map((term) => [term, 1])));
}

type TimedResult = [passages: number[], milliseconds: number];

async function runQueries(
  questions: Float32Array[],
  nearest: (vector: Float32Array) => number[] | Promise<number[]>,
): Promise<TimedResult[]> {
  const results: TimedResult[] = [];
  for (const vector of questions) results.push(await timed(() => nearest(vector)));
  return results.slice(WARM_UPS);
}

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

function rowOf(size: number, store: string, results: TimedResult[], truth: TimedResult[], costs: string[]): string[] {
  const latencies = [0.5, 0.95].map((share) => `${latency(results, share).toFixed(1)} ms`);
  const recalls = [10, NEAREST_PASSAGES].map((count) => recall(results, truth, count).toFixed(3));
  return [formatNumber(size), store, ...latencies, ...recalls, ...costs];
}

function latency(results: TimedResult[], share: number): number {
  return quantile(
    results.map(([, milliseconds]) => milliseconds),
    share,
  );
}

/** The share of the `count` truly nearest passages that are among the candidates. */
function recall(results: TimedResult[], truth: TimedResult[], count: number): number {
  const hits = truth.flatMap(([nearest], at) =>
    nearest.slice(0, count).map((found) => results[at]![0].includes(found)),
  );
  return hits.filter(Boolean).length / hits.length;
}

function residentMemory(folder: ChromaFolder): string {
  if (process.platform !== "linux") return "not measured";
  return megabytes(2 ** 20 * megabytesOf([readJsonFile<ServerRecord>(folder.record)!.pid!], "Rss"));
}

function diskUse(folder: string): string {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return megabytes(paths.reduce((sum, path) => sum + statSync(join(folder, path)).size, 0));
}

function megabytes(bytes: number): string {
  return `${formatNumber(bytes / 1e6)} MB`;
}

function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}
