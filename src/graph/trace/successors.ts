/** Finds the new definition that a removed one has evidently become, by comparing their code. */

import { entityKey, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import type { Entity } from "../../parse/entity.ts";
import { diceCoefficient, tokenBigrams } from "../../parse/similarity.ts";
import { getOrCreate, groupBy } from "../../util/collections.ts";

export interface RemovedCode {
  entity: Entity;
  /** The present path of the file that held it, and that file's committed lines. */
  path: string;
  lines: string[];
}

const MIN_MOVE_SIMILARITY = 0.6;
const MIN_RENAME_SIMILARITY = 0.8;
/** Shorter definitions resemble one another by chance, so they must be equal and in one file to count as renamed. */
const MIN_DISTINCTIVE_BIGRAMS = 20;
/** With more removed and new definitions than make this many pairs, renames are looked for within each file only. */
const MAX_PAIRS = 100_000;
const WORD = /[\p{L}\p{N}_$]+/gu;

export class SuccessorFinder {
  private readonly byName: Map<string, IndexedEntity[]>;
  private readonly byPath: Map<string, IndexedEntity[]>;
  private readonly removedByPath: Map<string, RemovedCode[]>;
  private readonly bigrams = new Map<Entity, Set<string>>();
  private readonly taken = new Set<IndexedEntity>();

  constructor(
    private readonly view: IndexView,
    private readonly added: IndexedEntity[],
    private readonly removed: RemovedCode[],
  ) {
    this.byName = groupBy(added, ({ name }) => name);
    this.byPath = groupBy(added, ({ path }) => path);
    this.removedByPath = groupBy(removed, ({ path }) => path);
  }

  /** Returns undefined when two candidates tie, since a guess would send the reader to the wrong one. */
  find(code: RemovedCode): IndexedEntity | undefined {
    const { entity, path } = code;
    const isFew = this.added.length * this.removed.length <= MAX_PAIRS;
    const inFile = this.byPath.get(path) ?? [];
    const rivals = this.removedByPath.get(path)!;
    const others = isFew ? this.added : inFile.length * rivals.length <= MAX_PAIRS ? inFile : [];
    const found =
      this.best(code, this.byName.get(entity.name) ?? [], (score) => score >= MIN_MOVE_SIMILARITY) ??
      this.best(code, others, (score, candidate) => {
        if (candidate.kind !== entity.kind || score < MIN_RENAME_SIMILARITY) return false;
        const isShort = this.committedBigrams(code).size < MIN_DISTINCTIVE_BIGRAMS;
        if (isShort && (score < 1 || candidate.path !== path)) return false;
        return !rivals.some(
          (rival) =>
            rival !== code && (rival.entity.name === candidate.name || this.similarity(rival, candidate) >= score),
        );
      });
    if (found) this.taken.add(found);
    return found;
  }

  /** Returns the member of the same name in the definition `outer`, which the member's own has become. */
  findMember({ name }: Entity, outer: number): IndexedEntity | undefined {
    const isInside = ({ key, parent }: IndexedEntity): boolean =>
      parent !== undefined && entityKey(fileIdOf(key), parent) === outer;
    const found = this.byName.get(name)?.find(isInside);
    if (found) this.taken.add(found);
    return found;
  }

  private best(
    code: RemovedCode,
    candidates: IndexedEntity[],
    accepts: (score: number, candidate: IndexedEntity) => boolean,
  ): IndexedEntity | undefined {
    const [best, second] = candidates
      .filter((candidate) => !this.taken.has(candidate))
      .map((candidate) => ({ candidate, score: this.similarity(code, candidate) }))
      .filter(({ score, candidate }) => accepts(score, candidate))
      .sort((a, b) => b.score - a.score);
    return best?.score === second?.score ? undefined : best!.candidate;
  }

  private similarity(code: RemovedCode, candidate: IndexedEntity): number {
    const present = getOrCreate(this.bigrams, candidate, () =>
      bigramsOf(candidate, this.view.lines(candidate.path, candidate.startLine, candidate.endLine)),
    );
    return diceCoefficient(this.committedBigrams(code), present);
  }

  private committedBigrams({ entity, lines }: RemovedCode): Set<string> {
    return getOrCreate(this.bigrams, entity, () =>
      bigramsOf(entity, lines.slice(entity.startLine - 1, entity.endLine)),
    );
  }
}

/** Leaves out the names of the definition and its owners, which are what a rename changes. */
function bigramsOf({ qualifiedName, language }: Entity, lines: string[]): Set<string> {
  const names = new Set(qualifiedName.match(WORD));
  const code = lines.join("\n").replace(WORD, (word) => (names.has(word) ? "_" : word));
  return tokenBigrams(code, language);
}
