/** `npm run train:embedding [-- --cache FOLDER]`: fetches the corpus, trains `model/embedding.bin` and measures it. */

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import envPaths from "env-paths";
import { loadModel } from "../../src/embed/builtin.ts";
import { packagePath } from "../../src/process/package.ts";
import { Dataset } from "./dataset.ts";
import { evaluate } from "./evaluate.ts";
import { fetchPackage, pinnedPackages } from "./packages.ts";
import { extractPairs, type Pair } from "./pairs.ts";
import { RECIPE } from "./recipe.ts";
import { sourceFiles } from "./sources.ts";
import { train } from "./train.ts";

const STEPS_PER_REPORT = 500;

const { values } = parseArgs({ options: { cache: { type: "string" } } });
const cache = resolve(values.cache ?? envPaths("code-memory-training", { suffix: "" }).cache);

const dataset = new Dataset();
const heldOut: Pair[][] = [];
for (const pinned of pinnedPackages()) {
  const pairs = extractPairs(await sourceFiles(fetchPackage(pinned, cache)));
  console.error(`${pinned.name}: ${pairs.length} pairs`);
  if (pinned.use === "train") dataset.addPackage(pairs);
  else heldOut.push(pairs);
}
console.log("Pairs by language:", pairsBy("language"));
console.log("Pairs by kind:", pairsBy("kind"));

const file = await train(dataset, RECIPE, (step, loss) => {
  if (step % STEPS_PER_REPORT === 0) console.error(`step ${step} of ${RECIPE.steps}: loss ${loss.toFixed(2)}`);
});
writeFileSync(packagePath("model", "embedding.bin"), file);

const model = loadModel(file);
console.log(`${model.id}: ${file.length} bytes, from ${dataset.exampleCount} pairs`);
console.log(`MRR@10 on ${heldOut.length} held-out packages:`, evaluate(model, heldOut));

function pairsBy(key: "language" | "kind"): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const group of dataset.groups) totals[group[key]] = (totals[group[key]] ?? 0) + group.examples.length;
  return totals;
}
