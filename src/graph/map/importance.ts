/** Ranks definitions by PageRank, for the whole project or around a focus. */

import { fileIdOf } from "../../index/entity-table.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { termsOf } from "../../terms/terms.ts";
import { getOrCreate } from "../../util/collections.ts";
import { EDGE_KINDS, fileKey, isFileKey } from "../edge.ts";
import type { Place } from "./folders.ts";
import { type Network, NetworkBuilder } from "./network.ts";
import { pageRank } from "./pagerank.ts";
import { type Definition, isProduct, LIKELY_WEIGHT, type Survey } from "./survey.ts";

export interface Importance {
  /** Each file's share of the total PageRank, by file ordinal. */
  ofFile: Float64Array;
  /** Each file's candidates for key symbols, best first. */
  candidates: Candidate[][];
}

/** A seed is an entity or a file at which a personalised PageRank restarts. */
export interface Seed {
  key: number;
  weight: number;
}

export interface Candidate {
  definition: Definition;
  score: number;
}

/** Damping is low, since rank that travels far ends up in the smallest helpers. */
const DAMPING = 0.6;
const FOCUSED_DAMPING = 0.5;
/** Tests and examples call what users call, so together they get this much seed weight, however many they are. */
const VOTE_OF_USERS = 0.3;
/** With a focus, callers and members matter too, though less than callees. */
const AROUND_FOCUS = { forward: 1, backward: 0.3, inward: 0.3 };
const NEARBY_USER = 0.25;
const PRIVATE_WEIGHT = 0.5;
/** Authors name a file or a folder after what matters most in it. */
const NAMESAKE_WEIGHT = 1.5;
const KIND_WEIGHTS: Partial<Record<EntityKind, number>> = {
  module: 0.05,
  constant: 0.3,
  variable: 0.5,
  property: 0.3,
  type: 0.5,
};
const KEY_SYMBOLS = 5;

const CONTAINS = EDGE_KINDS.indexOf("contains");
const IMPORT = EDGE_KINDS.indexOf("import");

/**
 * Ranks the whole project. PageRank alone favours the smallest helpers and types, so a key symbol must also rank on the
 * reversed graph, as an entry point does. Members count towards their class, since a map names classes.
 */
export function overallImportance(survey: Survey): Importance {
  const { places, definitions, graph } = survey;
  const seeds = new Float64Array(graph.keys.length);
  const totals = [0, 0];
  const voters = places.filter(({ role }) => role === "source" || role === "test" || role === "example");
  for (const place of voters)
    if (definitions[place.number]!.length > 0) totals[Number(isProduct(place))]! += place.size;
  for (const place of voters) {
    const vote = (place.size * (isProduct(place) ? 1 : VOTE_OF_USERS)) / totals[Number(isProduct(place))]!;
    spread(vote, definitions[place.number]!, seeds);
  }
  const leanedOn = pageRank(walkOf(survey, { forward: 1, backward: 0, inward: 0 }), seeds, DAMPING);
  const leadsTo = pageRank(walkOf(survey, { forward: 0, backward: 1, inward: 0 }), seeds, DAMPING);
  const users = countUsers(survey);
  return summed(survey, leanedOn, (own, place) => {
    const totals = new Map<Definition, { rank: number; reach: number; count: number }>();
    for (const definition of own) {
      const { node, owner = definition } = definition;
      const { rank = 0, reach = 0, count = 0 } = totals.get(owner) ?? {};
      totals.set(owner, { rank: rank + leanedOn[node]!, reach: reach + leadsTo[node]!, count: count + 1 });
    }
    const folderAndName = place.path.split("/").slice(-2).join(" ");
    const pathTerms = new Set(termsOf(folderAndName.replace(/\.\w+$/, "")));
    return [...totals].map(([definition, { rank, reach, count }]) => {
      const exposure = definition.exported ? 1 + Math.log(1 + users[definition.node]!) / 2 : PRIVATE_WEIGHT;
      const isNamesake = termsOf(definition.name).some((term) => pathTerms.has(term));
      const centrality = (rank ** 0.6 * reach ** 0.4) / count ** 0.2;
      return { definition, score: centrality * exposure * (isNamesake ? NAMESAKE_WEIGHT : 1) };
    });
  });
}

export function focusedImportance(survey: Survey, seeds: Seed[]): Importance {
  const { graph, definitions, placeOfNode } = survey;
  const network = getOrCreate(twoWayWalks, survey, () => walkOf(survey, AROUND_FOCUS));
  const weights = new Float64Array(graph.keys.length);
  for (const { key, weight } of seeds) {
    const node = graph.nodeOf(key) ?? graph.nodeOf(fileKey(fileIdOf(key)));
    if (node === undefined) continue;
    const members = isFileKey(key) ? definitions[placeOfNode[node]!]! : [];
    if (members.length > 0) spread(weight, members, weights);
    else weights[node]! += weight;
  }
  const ranks = pageRank(network, weights, FOCUSED_DAMPING);
  return summed(survey, ranks, (own) => own.map((definition) => ({ definition, score: ranks[definition.node]! })));
}

/** Returns the highest-scoring candidates with distinct names. It sorts its argument in place. */
export function best(candidates: Candidate[]): Candidate[] {
  const names = new Set<string>();
  return candidates
    .sort((left, right) => right.score - left.score)
    .filter(({ definition: { name } }) => names.size < KEY_SYMBOLS && !names.has(name) && names.add(name));
}

const twoWayWalks = new WeakMap<Survey, Network>();

/** Distributes a file's weight among its definitions, giving more to longer ones. */
function spread(weight: number, definitions: Definition[], seeds: Float64Array): void {
  const sum = definitions.reduce((total, { lines }) => total + Math.sqrt(lines), 0);
  for (const { node, lines } of definitions) seeds[node]! += (weight * Math.sqrt(lines)) / sum;
}

/** Builds the random walk's network, given the weights of a step along an edge, against one, and of containment. */
function walkOf({ graph, places, placeOfNode }: Survey, { forward, backward, inward }: typeof AROUND_FOCUS): Network {
  const { from, to, kinds, certain } = graph.edges;
  const walk = new NetworkBuilder();
  for (let edge = 0; edge < from.length; edge++) {
    const [source, target] = [from[edge]!, to[edge]!];
    const weight = kinds[edge] === CONTAINS ? inward : certain[edge] ? 1 : LIKELY_WEIGHT;
    if (source === target || kinds[edge] === IMPORT || weight === 0) continue;
    if (forward > 0) walk.add(source, target, weight * forward);
    if (backward > 0 && isProduct(places[placeOfNode[source]!]!)) walk.add(target, source, weight * backward);
  }
  return walk.build(graph.keys.length);
}

/** Counts the other files that refer to each node. Those outside its folder's tree use its interface, so count most. */
function countUsers({ graph: { keys, edges }, places, placeOfNode }: Survey): Float32Array {
  const folders = places.map(({ path }) => path.slice(0, path.lastIndexOf("/") + 1));
  const users = new Float32Array(keys.length);
  const lastUser = new Int32Array(keys.length).fill(-1);
  edges.to.forEach((target, edge) => {
    const user = placeOfNode[edges.from[edge]!]!;
    if (lastUser[target] === user || placeOfNode[target] === user || !edges.certain[edge]) return;
    lastUser[target] = user;
    const [theirs, own] = [folders[user]!, folders[placeOfNode[target]!]!];
    users[target]! += theirs.startsWith(own) || own.startsWith(theirs) ? NEARBY_USER : 1;
  });
  return users;
}

function summed(
  { places, definitions, placeOfNode }: Survey,
  ranks: Float64Array,
  candidatesOf: (definitions: Definition[], place: Place) => Candidate[],
): Importance {
  const ofFile = new Float64Array(places.length);
  ranks.forEach((rank, node) => {
    ofFile[placeOfNode[node]!]! += rank;
  });
  const candidates = places.map((place) => {
    if (ofFile[place.number] === 0) return [];
    const scored = candidatesOf(definitions[place.number]!, place).filter(({ score }) => score > 0);
    return best(
      scored.map(({ definition, score }) => ({ definition, score: score * (KIND_WEIGHTS[definition.kind] ?? 1) })),
    );
  });
  return { ofFile, candidates };
}
