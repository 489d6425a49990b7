/** Ranks definitions by PageRank, for the whole project or around a focus. */

import { fileIdOf } from "../../index/entity-table.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { categoryOf } from "../../parse/languages.ts";
import { termsOf } from "../../terms/terms.ts";
import { getOrCreate } from "../../util/collections.ts";
import { EDGE_KINDS, fileNodeKey, isFileNodeKey } from "../edge.ts";
import type { InputFile } from "./folders.ts";
import { type GraphInput, type InputDefinition, isProduction, LIKELY_WEIGHT, weighedEdges } from "./graph-input.ts";
import { type Network, NetworkBuilder } from "./network.ts";
import { pageRank } from "./pagerank.ts";

export interface Importance {
  /** Each file's share of the total PageRank, by file ordinal. */
  fileRanks: Float64Array;
  /** Each file's candidates for key symbols, best first. */
  candidates: SymbolCandidate[][];
}

/** A seed is an entity or a file at which a personalised PageRank restarts. */
export interface Seed {
  key: number;
  weight: number;
}

export interface SymbolCandidate {
  definition: InputDefinition;
  score: number;
}

/** Damping is low, since rank that travels far ends up in the smallest helpers. */
const DAMPING = 0.6;
const FOCUSED_DAMPING = 0.5;
/** Tests and examples call what users call, so together they get this much seed weight, however many they are. */
const TEST_SEED_WEIGHT = 0.3;
/** With a focus, callers and members matter too, though less than callees. */
const FOCUSED_WEIGHTS = { forward: 1, backward: 0.3, containment: 0.3 };
const NEARBY_USE_WEIGHT = 0.25;
const PRIVATE_WEIGHT = 0.5;
/** Authors name a file or a folder after what matters most in it. */
const NAME_MATCH_WEIGHT = 1.5;
const KIND_WEIGHTS: Partial<Record<EntityKind, number>> = {
  module: 0.05,
  constant: 0.3,
  variable: 0.5,
  property: 0.3,
  type: 0.5,
};
const MAX_KEY_SYMBOLS = 5;

const CONTAINS = EDGE_KINDS.indexOf("contains");
const IMPORT = EDGE_KINDS.indexOf("import");

/**
 * Ranks the whole project. PageRank alone favours the smallest helpers and types, so a key symbol must also rank on the
 * reversed graph, as an entry point does. Members count towards their class, since a map names classes.
 */
export function overallImportance(input: GraphInput): Importance {
  const { files, definitions, graph } = input;
  const seeds = new Float64Array(graph.keys.length);
  const totals = [0, 0];
  const seedFiles = files.filter(({ role }) => role === "source" || role === "test" || role === "example");
  for (const file of seedFiles)
    if (definitions[file.ordinal]!.length > 0) totals[Number(isProduction(file))]! += file.size;
  for (const file of seedFiles) {
    const weight = (file.size * (isProduction(file) ? 1 : TEST_SEED_WEIGHT)) / totals[Number(isProduction(file))]!;
    distributeWeight(weight, definitions[file.ordinal]!, seeds);
  }
  const forwardRanks = pageRank(buildWalkNetwork(input, { forward: 1, backward: 0, containment: 0 }), seeds, DAMPING);
  const reverseRanks = pageRank(buildWalkNetwork(input, { forward: 0, backward: 1, containment: 0 }), seeds, DAMPING);
  const fanIn = countFanIn(input);
  return sumByFile(input, forwardRanks, (own, file) => {
    const totals = new Map<InputDefinition, { rank: number; reverse: number; count: number }>();
    for (const definition of own) {
      const { node, owner = definition } = definition;
      const { rank = 0, reverse = 0, count = 0 } = totals.get(owner) ?? {};
      totals.set(owner, { rank: rank + forwardRanks[node]!, reverse: reverse + reverseRanks[node]!, count: count + 1 });
    }
    const folderAndName = file.path.split("/").slice(-2).join(" ");
    const pathTerms = new Set(termsOf(folderAndName.replace(/\.\w+$/, "")));
    // An element's id or a component's style says nothing of what the code does.
    const isIncidental = ({ kind }: InputDefinition): boolean =>
      kind === "element" || (kind === "rule" && categoryOf(file.language) !== "style");
    return [...totals]
      .filter(([definition]) => !isIncidental(definition))
      .map(([definition, { rank, reverse, count }]) => {
        const exposure = definition.exported ? 1 + Math.log(1 + fanIn[definition.node]!) / 2 : PRIVATE_WEIGHT;
        const isNameMatch = termsOf(definition.name).some((term) => pathTerms.has(term));
        const centrality = (rank ** 0.6 * reverse ** 0.4) / count ** 0.2;
        return { definition, score: centrality * exposure * (isNameMatch ? NAME_MATCH_WEIGHT : 1) };
      });
  });
}

export function focusedImportance(input: GraphInput, seeds: Seed[]): Importance {
  const { graph, definitions, fileOfNode } = input;
  const network = getOrCreate(focusedNetworks, input, () => buildWalkNetwork(input, FOCUSED_WEIGHTS));
  const weights = new Float64Array(graph.keys.length);
  for (const { key, weight } of seeds) {
    const node = graph.nodeOf(key) ?? graph.nodeOf(fileNodeKey(fileIdOf(key)));
    if (node === undefined) continue;
    const members = isFileNodeKey(key) ? definitions[fileOfNode[node]!]! : [];
    if (members.length > 0) distributeWeight(weight, members, weights);
    else weights[node]! += weight;
  }
  const ranks = pageRank(network, weights, FOCUSED_DAMPING);
  return sumByFile(input, ranks, (own) => own.map((definition) => ({ definition, score: ranks[definition.node]! })));
}

/** Returns the highest-scoring candidates with distinct names. It sorts its argument in place. */
export function topCandidates(candidates: SymbolCandidate[]): SymbolCandidate[] {
  const names = new Set<string>();
  return candidates
    .sort((left, right) => right.score - left.score)
    .filter(({ definition: { name } }) => names.size < MAX_KEY_SYMBOLS && !names.has(name) && names.add(name));
}

const focusedNetworks = new WeakMap<GraphInput, Network>();

/** Distributes a file's weight among its definitions, giving more to longer ones. */
function distributeWeight(weight: number, definitions: InputDefinition[], seeds: Float64Array): void {
  const sum = definitions.reduce((total, { lines }) => total + Math.sqrt(lines), 0);
  for (const { node, lines } of definitions) seeds[node]! += (weight * Math.sqrt(lines)) / sum;
}

/** Builds the random walk's network, given the weights of a step along an edge, against one, and of containment. */
function buildWalkNetwork(
  { graph, files, fileOfNode }: GraphInput,
  { forward, backward, containment }: typeof FOCUSED_WEIGHTS,
): Network {
  const { from, to, kinds, certain } = graph.edges;
  const builder = new NetworkBuilder();
  for (const edge of weighedEdges(graph)) {
    const [source, target] = [from[edge]!, to[edge]!];
    const weight = kinds[edge] === CONTAINS ? containment : certain[edge] ? 1 : LIKELY_WEIGHT;
    if (source === target || kinds[edge] === IMPORT || weight === 0) continue;
    if (forward > 0) builder.add(source, target, weight * forward);
    if (backward > 0 && isProduction(files[fileOfNode[source]!]!)) builder.add(target, source, weight * backward);
  }
  return builder.build(graph.keys.length);
}

/** Counts the other files that refer to each node. Those outside its folder's tree use its interface, so count most. */
function countFanIn({ graph: { keys, edges }, files, fileOfNode }: GraphInput): Float32Array {
  const folders = files.map(({ path }) => path.slice(0, path.lastIndexOf("/") + 1));
  const fanIn = new Float32Array(keys.length);
  const lastSource = new Int32Array(keys.length).fill(-1);
  edges.to.forEach((target, edge) => {
    const source = fileOfNode[edges.from[edge]!]!;
    if (lastSource[target] === source || fileOfNode[target] === source || !edges.certain[edge]) return;
    lastSource[target] = source;
    const [from, to] = [folders[source]!, folders[fileOfNode[target]!]!];
    fanIn[target]! += from.startsWith(to) || to.startsWith(from) ? NEARBY_USE_WEIGHT : 1;
  });
  return fanIn;
}

function sumByFile(
  { files, definitions, fileOfNode }: GraphInput,
  ranks: Float64Array,
  candidatesOf: (definitions: InputDefinition[], file: InputFile) => SymbolCandidate[],
): Importance {
  const fileRanks = new Float64Array(files.length);
  ranks.forEach((rank, node) => {
    fileRanks[fileOfNode[node]!]! += rank;
  });
  const candidates = files.map((file) => {
    if (fileRanks[file.ordinal] === 0) return [];
    const scored = candidatesOf(definitions[file.ordinal]!, file).filter(({ score }) => score > 0);
    return topCandidates(
      scored.map(({ definition, score }) => ({ definition, score: score * (KIND_WEIGHTS[definition.kind] ?? 1) })),
    );
  });
  return { fileRanks, candidates };
}
