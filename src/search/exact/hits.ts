/** Turns the finders' matches into hits. */

import { distanceOf } from "../../embed/vector.ts";
import { entityCosine } from "../cosines.ts";
import { keyWithText } from "../data/lookup.ts";
import type { QueryContext } from "../query-context.ts";
import type { Hit } from "../search.ts";
import { rankSettingsOrTables } from "./by-kind.ts";
import type { ExactMatch } from "./finder.ts";
import { FINDERS } from "./finders.ts";

/** Returns the matches that the filters allow, each entity once. */
export function exactHits(context: QueryContext, limit: number): Hit[] {
  const matches = new Map<number, ExactMatch>();
  const found = FINDERS.flatMap((find) => find(context.question, context.view));
  for (const match of [...found, ...rankSettingsOrTables(context)]) {
    if (!matches.has(match.entity.key) && context.scope.hasEntity(match.entity)) matches.set(match.entity.key, match);
  }
  return [...matches.values()].slice(0, limit).map((match) => toHit(context, match));
}

function toHit({ view, remote, builtin }: QueryContext, match: ExactMatch): Hit {
  const { entity, line } = match;
  return {
    ...match,
    lines: { start: line ?? entity.leadLine, end: entity.endLine },
    distance: distanceOf(entityCosine(view.snapshot, remote ?? builtin, keyWithText(view, entity))),
    score: 1,
    explain: () => ({ exactMatch: 1 }),
  };
}
