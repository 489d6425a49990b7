/** Compares a file with its committed version. This runs in the parser processes. */

import { decodeText } from "../../encoding/decode.ts";
import type { PackedFacts } from "../../index/facts.ts";
import { dependencyTest } from "../../manifests/dependencies.ts";
import type { Entity, ParsedFile } from "../../parse/entity.ts";
import { detectLanguage } from "../../parse/languages.ts";
import { loadLanguage, parseFile } from "../../parse/parse.ts";
import { groupBy } from "../../util/collections.ts";
import { type FileRole, roleOf } from "../../workspace/file-role.ts";
import { readInside, sourceOf } from "../../workspace/read.ts";
import { type AnalysisJob, MAX_ENTITIES } from "../analyse.ts";
import { packCode } from "../pack-facts.ts";
import { compareDefinitions, type DefinitionChanges } from "./definitions.ts";
import { type Restoration, restoreRemoved } from "./restore.ts";

export interface ComparisonJob extends AnalysisJob {
  committed: { path: string; bytes: Buffer };
  isDeleted: boolean;
}

export interface CommittedEntity extends Entity {
  /** The names of a type's bases. */
  bases: string[];
}

export interface Comparison extends DefinitionChanges {
  /** The hash of the present content, unless the file is deleted. */
  hash?: string;
  /** The committed version, with its text masked. It has facts only if it is code and its path is gone. */
  committed: { text: string; language: string; role: FileRole; entities: CommittedEntity[]; facts?: PackedFacts };
  /** The present version's facts with all that was removed put back, if anything was. */
  restored?: Restoration & { facts: PackedFacts };
}

/** Git fills this in on disk for files with the `ident` attribute. */
const EXPANDED_ID = /\$Id: [\da-f]{40,64} \$/g;

export async function compareFile(
  job: ComparisonJob,
  beforeParsing: () => void,
): Promise<Comparison | { reason: string }> {
  if (job.problem !== undefined) return { reason: job.problem };
  const { path, committed, isDeleted } = job;
  const bytes = isDeleted ? Buffer.alloc(0) : readInside(job.root, path, job.maxFileBytes);
  if ("reason" in bytes) return bytes;
  const [oldSource, source] = [sourceOf(committed.path, committed.bytes), sourceOf(path, bytes)];
  if ("reason" in oldSource) return { reason: `its committed version is skipped: ${oldSource.reason}` };
  if ("reason" in source) return source;

  const [oldLanguage, language] = [detectLanguage(committed.path, oldSource.text), detectLanguage(path, source.text)];
  await loadLanguage(oldLanguage);
  await loadLanguage(language);
  beforeParsing();
  const before = await parseFile(oldSource.text, oldLanguage, committed.path, dependencyTest(job.root));
  const after: ParsedFile = isDeleted
    ? { entities: [] }
    : await parseFile(source.text, language, path, dependencyTest(job.root));
  if (Math.max(before.entities.length, after.entities.length) > MAX_ENTITIES)
    return { reason: "it has too many definitions" };

  // Masking would hide a change of a secret, so these lines are unmasked. They never leave this function.
  const linesOf = (content: Buffer): string[] => decodeText(content).replace(EXPANDED_ID, "$$Id$$").split("\n");
  const changes = await compareDefinitions(
    { entities: before.entities, lines: linesOf(committed.bytes) },
    { entities: after.entities, lines: linesOf(bytes) },
  );
  const bases = groupBy(before.references?.references.filter(({ kind }) => kind === "base") ?? [], ({ from }) => from);
  const isPathGone = isDeleted || committed.path !== path;
  const comparison: Comparison = {
    ...changes,
    hash: isDeleted ? undefined : source.hash,
    committed: {
      text: oldSource.text,
      language: oldLanguage,
      role: roleOf(committed.path, oldLanguage, oldSource.text),
      entities: before.entities.map((entity) => ({
        ...entity,
        bases: (bases.get(entity) ?? []).flatMap(({ target }) => ("name" in target ? target.name : [])),
      })),
      facts: isPathGone && before.references ? packCode(committed.path, before.entities, before.references) : undefined,
    },
  };
  if (!before.references || isDeleted) return comparison;

  // A component whose script was deleted has no references left.
  const references = after.references ?? { ...before.references, declarations: new Map(), members: [], references: [] };
  const present = { entities: after.entities, references };
  const restoration = restoreRemoved({ ...before, references: before.references }, present, changes.counterparts);
  if (restoration.origins.length > 0 || restoration.members.length > 0)
    comparison.restored = { ...restoration, facts: packCode(path, present.entities, references) };
  return comparison;
}
