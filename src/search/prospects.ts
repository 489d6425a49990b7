/** Picks the entities of the candidate files that are worth reading from the database. */

import { entityKey } from "../index/entity-table.ts";
import type { PlacedFile } from "../index/snapshot.ts";
import type { FileCosines } from "./cosines.ts";
import type { Inquiry } from "./inquiry.ts";
import { shareOf } from "./matches.ts";

/** Stands for an entity by its best passage. */
export interface Prospect {
  /** The passage's position within its file. */
  offset: number;
  /** A rough score, which decides whether the entity is read and ranked. */
  promise: number;
  isNamesake: boolean;
}

const BEYOND_THE_LIMIT = 40;
const NAMESAKES_OF_FILE = 8;

/** Picks each file's best entity, the best of all files, and those that the question names. `bestScore` is BM25's. */
export function prospectsOf(
  inquiry: Inquiry,
  files: PlacedFile[],
  cosines: FileCosines[],
  bestScore: number,
  limit: number,
): Prospect[][] {
  const most = limit + BEYOND_THE_LIMIT;
  const byFile = files.map((file, at) => entitiesOf(inquiry, file, cosines[at]!, bestScore));
  const promises: number[] = [];
  for (const prospects of byFile) for (const { promise } of prospects) promises.push(promise);
  const bar = new Float64Array(promises).sort().at(-most) ?? Number.NEGATIVE_INFINITY;
  return byFile.map((prospects) => {
    const best = prospects.reduce((first, other) => (other.promise > first.promise ? other : first), prospects[0]!);
    return prospects
      .filter((prospect) => prospect === best || prospect.promise >= bar || prospect.isNamesake)
      .sort((left, right) => right.promise - left.promise)
      .filter(({ promise }, rank) => rank < (promise >= bar ? most : NAMESAKES_OF_FILE));
  });
}

function entitiesOf(inquiry: Inquiry, placed: PlacedFile, cosines: FileCosines, bestScore: number): Prospect[] {
  const { scope, namesakes, matches, question } = inquiry;
  const { scores, inName } = matches.passages;
  const prospects: Prospect[] = [];
  let lastEntity = -1;
  for (let offset = 0; offset < placed.count; offset++) {
    const passage = placed.firstPassage + offset;
    if (!scope.hasPassage(passage)) continue;
    const entity = placed.segment.entities[placed.firstRow + offset]!;
    const isNamesake = namesakes.size > 0 && namesakes.has(entityKey(placed.file.id, entity));
    const nameBonus = inName[passage] ? shareOf(inName[passage]!, matches) / 2 : 0;
    const namesakeBonus = isNamesake && question.isSymbol ? 2 : Number(isNamesake) / 2;
    const promise = scores[passage]! / bestScore + cosines.scaled[offset]! + nameBonus + namesakeBonus;
    if (entity !== lastEntity) prospects.push({ offset, promise, isNamesake });
    else if (promise > prospects.at(-1)!.promise) prospects[prospects.length - 1] = { offset, promise, isNamesake };
    lastEntity = entity;
  }
  return prospects;
}
