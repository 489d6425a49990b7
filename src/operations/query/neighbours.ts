/** Finds the callers and callees of the top hits, for a question about how something works. */

import { distanceOf } from "../../embed/vector.ts";
import { nearestNeighbours } from "../../graph/neighbours.ts";
import { entityAt, fileIdOf } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { entityCosine } from "../../search/cosines.ts";
import { builtinQuestionVector, type SearchRequest } from "../../search/query-context.ts";
import { hasFilters } from "../../search/scope.ts";
import type { Hit } from "../../search/search.ts";
import { roleMismatch } from "../../search/signals.ts";

export interface NeighbourHit extends Omit<Hit, "explain"> {
  /** The relation to a hit, such as "called by Cart.total". */
  via: string;
}

const HOW_IT_WORKS = /^\W*(how (?!to\b|(do|can) i\b)|what happens\b|explain\b|walk me\b)/i;
const MAX_SEED_HITS = 3;
const MAX_CANDIDATES = 20;
const MAX_NEIGHBOURS = 5;
/** A caller or callee may be unlike the question in meaning, and still help to answer it. */
const MIN_RELEVANCE = 0.05;

/** Returns call-graph neighbours of the top hits, ordered by closeness to the hits and similarity to the question. */
export function findNeighbourHits(
  view: IndexView,
  hits: Hit[],
  { question, filters, remote }: SearchRequest,
): NeighbourHit[] {
  if (!HOW_IT_WORKS.test(question.text) || hasFilters(filters)) return [];
  const entities = new Map(hits.map(({ entity }) => [entity.key, entity]));
  const questionVector = remote ?? builtinQuestionVector(question);
  return nearestNeighbours(view, [...entities.keys()].slice(0, MAX_SEED_HITS), MAX_CANDIDATES)
    .flatMap(({ key, origin, relation, weight }) => {
      const { path, role } = view.snapshot.files.get(fileIdOf(key))!;
      if (entities.has(key) || view.volatileFiles.has(path) || roleMismatch(role, question) > 0) return [];
      const entity = entityAt(view.database, key)!;
      const cosine = entityCosine(view.snapshot, questionVector, key);
      const via = `${relation === "caller" ? "calls" : "called by"} ${entities.get(origin)!.qualifiedName}`;
      const lines = { start: entity.leadLine, end: entity.endLine };
      const priority = weight * Math.max(cosine, MIN_RELEVANCE);
      return [{ entity, lines, distance: distanceOf(cosine), score: 0, via, priority }];
    })
    .sort((left, right) => right.priority - left.priority)
    .slice(0, MAX_NEIGHBOURS);
}
