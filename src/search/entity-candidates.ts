/** Picks the entities of the candidate files that are worth reading from the database. */

import { entityKey } from "../index/entity-table.ts";
import type { FileRange } from "../index/snapshot.ts";
import { idfShare } from "./bm25.ts";
import type { FileCosines } from "./cosines.ts";
import type { QueryContext } from "./query-context.ts";

/** Stands for an entity by its best passage. */
export interface EntityCandidate {
  /** The passage's position within its file. */
  offset: number;
  /** A rough score, which decides whether the entity is read and ranked. */
  preScore: number;
  isNameMatch: boolean;
}

const EXTRA_CANDIDATES = 40;
const MAX_NAME_MATCHES_PER_FILE = 8;

/** Picks each file's best entity, the best of all files, and those that the question names. `bestScore` is BM25's. */
export function candidateEntities(
  context: QueryContext,
  files: FileRange[],
  cosines: FileCosines[],
  bestScore: number,
  limit: number,
): EntityCandidate[][] {
  const maxCount = limit + EXTRA_CANDIDATES;
  const byFile = files.map((file, at) => entitiesOf(context, file, cosines[at]!, bestScore));
  const preScores: number[] = [];
  for (const candidates of byFile) for (const { preScore } of candidates) preScores.push(preScore);
  const threshold = new Float64Array(preScores).sort().at(-maxCount) ?? Number.NEGATIVE_INFINITY;
  return byFile.map((candidates) => {
    const best = candidates.reduce((first, other) => (other.preScore > first.preScore ? other : first), candidates[0]!);
    return candidates
      .filter((candidate) => candidate === best || candidate.preScore >= threshold || candidate.isNameMatch)
      .sort((left, right) => right.preScore - left.preScore)
      .filter(({ preScore }, rank) => rank < (preScore >= threshold ? maxCount : MAX_NAME_MATCHES_PER_FILE));
  });
}

function entitiesOf(
  context: QueryContext,
  range: FileRange,
  cosines: FileCosines,
  bestScore: number,
): EntityCandidate[] {
  const { scope, nameMatches, matches, question } = context;
  const { scores, inName } = matches.passages;
  const candidates: EntityCandidate[] = [];
  let lastEntity = -1;
  for (let offset = 0; offset < range.count; offset++) {
    const passage = range.firstPassage + offset;
    if (!scope.hasPassage(passage)) continue;
    const entity = range.segment.entities[range.firstRow + offset]!;
    const isNameMatch = nameMatches.size > 0 && nameMatches.has(entityKey(range.file.id, entity));
    const nameBonus = inName[passage] ? idfShare(inName[passage]!, matches) / 2 : 0;
    const exactNameBonus = isNameMatch && question.isSymbol ? 2 : Number(isNameMatch) / 2;
    const preScore = scores[passage]! / bestScore + cosines.scaled[offset]! + nameBonus + exactNameBonus;
    if (entity !== lastEntity) candidates.push({ offset, preScore, isNameMatch });
    else if (preScore > candidates.at(-1)!.preScore)
      candidates[candidates.length - 1] = { offset, preScore, isNameMatch };
    lastEntity = entity;
  }
  return candidates;
}
