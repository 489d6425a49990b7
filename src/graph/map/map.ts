/** Builds the map of a codebase: its communities, their key symbols, and the dependencies between them. */

import type { IndexView } from "../../index/view.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { getOrCreate } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { cachedBesideIndex } from "./cache.ts";
import { buildCommunities, type CommunityDependency, type UnrankedCommunity } from "./communities.ts";
import { docSummaryOf } from "./doc-summary.ts";
import type { InputFile } from "./folders.ts";
import { type GraphInput, readGraphInput } from "./graph-input.ts";
import {
  focusedImportance,
  type Importance,
  overallImportance,
  type Seed,
  type SymbolCandidate,
  topCandidates,
} from "./importance.ts";

export interface Community {
  /** The path in the hierarchy: `2.1` is the largest part of the second community. An edit can change it. */
  id: string;
  name: string;
  /** The main folders and files that the name omits, or that lie within those that it gives. */
  summary: string;
  /** The role, which is `source` for production code. Each other role has one community, split by folder. */
  role: FileRole;
  fileCount: number;
  lines: number;
  /** Its share of the PageRank, from 0 to 1. */
  rank: number;
  /** The key symbols, best first. A caller that shows one must pass its path to `view.cite`. */
  keySymbols: KeySymbol[];
  keyFiles: string[];
  /** The dependencies, most used first. Each is a sibling of this community or of one of its ancestors. */
  dependsOn: CommunityDependency[];
  parts: Community[];
  /** The files of a community that has no parts. The list is otherwise empty. */
  files: MapFile[];
}

export interface KeySymbol {
  name: string;
  kind: EntityKind;
  path: string;
  line: number;
  lines: number;
  /** The first sentence of its doc comment, or else of its file's. Only a community's key symbols carry it. */
  doc?: string;
}

export interface MapFile {
  path: string;
  lines: number;
  rank: number;
  keySymbols: KeySymbol[];
}

export interface MapOptions {
  /** A higher resolution gives more and smaller communities. */
  resolution?: number;
  /** The seeds of a personalised PageRank. They change the ranking, but not the communities. */
  seeds?: Seed[];
}

interface MapCache {
  input: GraphInput;
  importance: Importance;
  latest?: { resolution: number; communities: UnrankedCommunity[] };
}

const MAX_KEY_FILES = 5;

const caches = new WeakMap<CodeGraph, MapCache>();

/**
 * Returns the top-level communities: production code, largest first, and then tests, docs and the like. The result is
 * cached and shared, so callers must not modify it.
 */
export function codeMap(view: IndexView, { resolution = 1, seeds }: MapOptions = {}): Community[] {
  const compute = (): Community[] => {
    const cache = cacheFor(view);
    const { input, importance } = cache;
    if (cache.latest?.resolution !== resolution) {
      cache.latest = { resolution, communities: buildCommunities(input, importance.fileRanks, resolution) };
    }
    return addRanks(view, input, cache.latest.communities, seeds ? focusedImportance(input, seeds) : importance);
  };
  return seeds ? compute() : cachedBesideIndex(view.database, "map", String(resolution), compute);
}

/** Returns every community of the hierarchy in pre-order. */
export function flatten(communities: Community[]): Community[] {
  return communities.flatMap((community) => [community, ...flatten(community.parts)]);
}

export function graphInputOf(view: IndexView): GraphInput {
  return cacheFor(view).input;
}

function cacheFor(view: IndexView): MapCache {
  const graph = codeGraph(view);
  return getOrCreate(caches, graph, () => {
    const input = readGraphInput(view, graph);
    return { input, importance: overallImportance(input) };
  });
}

function addRanks(
  view: IndexView,
  input: GraphInput,
  unranked: UnrankedCommunity[],
  { fileRanks, candidates }: Importance,
): Community[] {
  const toKeySymbol = ({ definition }: SymbolCandidate): KeySymbol => {
    const { name, kind, node, line, lines } = definition;
    return { name, kind, path: input.files[input.fileOfNode[node]!]!.path, line, lines };
  };
  const summaries = new Map<SymbolCandidate, string>();
  const withSummary = (candidate: SymbolCandidate): KeySymbol => {
    const { key, node } = candidate.definition;
    const isMain = candidates[input.fileOfNode[node]!]![0] === candidate && !candidate.definition.owner;
    const doc = getOrCreate(summaries, candidate, () => docSummaryOf(view.database, key, isMain));
    return { ...toKeySymbol(candidate), doc };
  };
  const toMapFile = ({ path, lines, ordinal }: InputFile): MapFile => ({
    path,
    lines,
    rank: roundRank(fileRanks[ordinal]!),
    keySymbols: candidates[ordinal]!.map(toKeySymbol),
  });
  const describe = ({ id, name, summary, role, files, parts, dependsOn }: UnrankedCommunity): Community => ({
    id,
    name,
    summary,
    role,
    fileCount: files.length,
    lines: files.reduce((sum, { lines }) => sum + lines, 0),
    rank: roundRank(files.reduce((sum, { ordinal }) => sum + fileRanks[ordinal]!, 0)),
    keySymbols:
      role === "source" ? topCandidates(files.flatMap(({ ordinal }) => candidates[ordinal]!)).map(withSummary) : [],
    keyFiles: files
      .filter(({ ordinal }) => fileRanks[ordinal]! > 0)
      .sort((left, right) => fileRanks[right.ordinal]! - fileRanks[left.ordinal]!)
      .slice(0, MAX_KEY_FILES)
      .map(({ path }) => path),
    dependsOn,
    parts: parts.map(describe),
    files: parts.length > 0 ? [] : files.map(toMapFile),
  });
  return unranked.map(describe);
}

function roundRank(rank: number): number {
  return Number(rank.toPrecision(3));
}
