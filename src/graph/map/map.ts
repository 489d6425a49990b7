/** Builds the map of a codebase: its communities, their key symbols, and the dependencies between them. */

import type { IndexView } from "../../index/view.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { getOrCreate } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import type { Place } from "./folders.ts";
import {
  best,
  type Candidate,
  focusedImportance,
  type Importance,
  overallImportance,
  type Seed,
} from "./importance.ts";
import { purposeOf } from "./purpose.ts";
import { type Dependency, type Region, regionsOf } from "./regions.ts";
import { savedMap } from "./saved.ts";
import { readGraphInput, type Survey } from "./survey.ts";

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
  dependsOn: Dependency[];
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

interface Atlas {
  survey: Survey;
  importance: Importance;
  latest?: { resolution: number; regions: Region[] };
}

const KEY_FILES = 5;

const atlases = new WeakMap<CodeGraph, Atlas>();

/**
 * Returns the top-level communities: production code, largest first, and then tests, docs and the like. The result is
 * cached and shared, so callers must not modify it.
 */
export function codeMap(view: IndexView, { resolution = 1, seeds }: MapOptions = {}): Community[] {
  const draw = (): Community[] => {
    const atlas = atlasOf(view);
    const { survey, importance } = atlas;
    if (atlas.latest?.resolution !== resolution) {
      atlas.latest = { resolution, regions: regionsOf(survey, importance.ofFile, resolution) };
    }
    return ranked(view, survey, atlas.latest.regions, seeds ? focusedImportance(survey, seeds) : importance);
  };
  return seeds ? draw() : savedMap(view.database, resolution, draw);
}

/** Returns every community of the hierarchy in pre-order. */
export function flatten(communities: Community[]): Community[] {
  return communities.flatMap((community) => [community, ...flatten(community.parts)]);
}

export function surveyOf(view: IndexView): Survey {
  return atlasOf(view).survey;
}

function atlasOf(view: IndexView): Atlas {
  const graph = codeGraph(view);
  return getOrCreate(atlases, graph, () => {
    const input = readGraphInput(view, graph);
    return { survey: input, importance: overallImportance(input) };
  });
}

function ranked(view: IndexView, survey: Survey, regions: Region[], { ofFile, candidates }: Importance): Community[] {
  const symbolOf = ({ definition }: Candidate): KeySymbol => {
    const { name, kind, node, line, lines } = definition;
    return { name, kind, path: survey.places[survey.placeOfNode[node]!]!.path, line, lines };
  };
  const purposes = new Map<Candidate, string>();
  const documented = (candidate: Candidate): KeySymbol => {
    const { key, node } = candidate.definition;
    const isMain = candidates[survey.placeOfNode[node]!]![0] === candidate && !candidate.definition.owner;
    const doc = getOrCreate(purposes, candidate, () => purposeOf(view.database, key, isMain));
    return { ...symbolOf(candidate), doc };
  };
  const fileOf = ({ path, lines, number }: Place): MapFile => ({
    path,
    lines,
    rank: rounded(ofFile[number]!),
    keySymbols: candidates[number]!.map(symbolOf),
  });
  const describe = ({ id, name, summary, role, places, parts, dependsOn }: Region): Community => ({
    id,
    name,
    summary,
    role,
    fileCount: places.length,
    lines: places.reduce((sum, { lines }) => sum + lines, 0),
    rank: rounded(places.reduce((sum, { number }) => sum + ofFile[number]!, 0)),
    keySymbols: role === "source" ? best(places.flatMap(({ number }) => candidates[number]!)).map(documented) : [],
    keyFiles: places
      .filter(({ number }) => ofFile[number]! > 0)
      .sort((left, right) => ofFile[right.number]! - ofFile[left.number]!)
      .slice(0, KEY_FILES)
      .map(({ path }) => path),
    dependsOn,
    parts: parts.map(describe),
    files: parts.length > 0 ? [] : places.map(fileOf),
  });
  return regions.map(describe);
}

function rounded(rank: number): number {
  return Number(rank.toPrecision(3));
}
