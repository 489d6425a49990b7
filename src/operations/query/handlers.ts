/** Puts each route's handler after it in an answer, since whoever asks about a route wants its code. */

import { distanceOf } from "../../embed/vector.ts";
import { isFileNodeKey } from "../../graph/edge.ts";
import { codeGraph } from "../../graph/graph.ts";
import { isGraphInSync } from "../../graph/linking.ts";
import { handlersOf } from "../../graph/routes/handlers.ts";
import { entityAt } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { entityCosine } from "../../search/cosines.ts";
import { builtinQuestionVector, type SearchRequest } from "../../search/query-context.ts";
import { hasFilters } from "../../search/scope.ts";
import type { Hit } from "../../search/search.ts";

/** Only the routes that the question names exactly get one. It goes after them all, so that each keeps its place. */
export function withHandlers(view: IndexView, hits: Hit[], { question, filters, remote }: SearchRequest): Hit[] {
  const count = hits.findIndex(({ entity, score, line }) => entity.kind !== "route" || score < 1 || line !== undefined);
  const routes = count < 0 ? hits : hits.slice(0, count);
  if (routes.length === 0 || hasFilters(filters) || !isGraphInSync(view.database)) return hits;
  const vector = remote ?? builtinQuestionVector(question);
  const handlers = routes.flatMap((route) =>
    handlersOf(codeGraph(view), route.entity.key)
      .filter((key) => !isFileNodeKey(key))
      .map((key): Hit => {
        const entity = entityAt(view.database, key)!;
        const distance = distanceOf(entityCosine(view.snapshot, vector, key));
        const lines = { start: entity.leadLine, end: entity.endLine };
        return { ...route, entity, lines, distance, via: `serves ${route.entity.qualifiedName}` };
      }),
  );
  const all = [...routes, ...handlers, ...hits.slice(routes.length)];
  return all.filter(({ entity }, at) => all.findIndex((other) => other.entity.key === entity.key) === at);
}
