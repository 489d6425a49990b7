/** Turns one file into all that the index stores about it. This runs in the parser processes. */

import { decodeUnicodeEscapes } from "../encoding/escapes.ts";
import { toRow } from "../index/entity-table.ts";
import type { Analysis } from "../index/file-table.ts";
import { MAX_PASSAGES } from "../index/segment.ts";
import { MAX_SITES } from "../index/site-table.ts";
import { readBundlerConfig } from "../manifests/bundlers.ts";
import { dependencyTest } from "../manifests/dependencies.ts";
import type { ParsedFile } from "../parse/entity.ts";
import { categoryOf, detectLanguage } from "../parse/languages.ts";
import { loadLanguage, parseFile } from "../parse/parse.ts";
import { splitIntoPassages } from "../parse/passages.ts";
import { readSource } from "../workspace/read.ts";
import { roleOf } from "../workspace/roles/assign.ts";
import { evidenceOf } from "../workspace/roles/evidence.ts";
import { REASON } from "../workspace/skip.ts";
import { fileSegment } from "./file-segment.ts";
import { packCode, packManifest } from "./pack-facts.ts";

export interface AnalysisJob {
  root: string;
  path: string;
  maxFileBytes: number;
  /** The reason why parsing this file failed before. It is then indexed as plain text. */
  problem?: string;
}

/** Leaves room in a segment for the file's chunks and parts, and for the files that it is merged with. */
export const MAX_ENTITIES = 20_000;
const UNPARSED: ParsedFile = { entities: [] };

/** Reads and analyses a file. It calls `beforeParsing` once the grammar has loaded, so that loading is not timed. */
export async function analyseFile(job: AnalysisJob, beforeParsing: () => void): Promise<Analysis> {
  const source = readSource(job.root, job.path, job.maxFileBytes);
  if ("reason" in source) return source;

  const language = detectLanguage(job.path, source.text);
  let { problem } = job;
  let parsed = UNPARSED;
  if (problem === undefined) {
    await loadLanguage(language);
    beforeParsing();
    parsed = await parseFile(source.text, language, job.path, dependencyTest(job.root));
  }
  if (parsed.entities.length > MAX_ENTITIES || (parsed.sites?.length ?? 0) > MAX_SITES)
    [parsed, problem] = [UNPARSED, "it has too many definitions"];

  const searchable = categoryOf(language) === "data" ? decodeUnicodeEscapes(source.text) : source.text;
  const divided = splitIntoPassages(job.path, searchable, language, parsed);
  if (divided.passages.length > MAX_PASSAGES / 2) return { reason: REASON.tooManyPassages };
  const evidence = evidenceOf(job.path, language, source.text, parsed.references);
  return {
    hash: source.hash,
    language,
    role: roleOf({ path: job.path, language, evidence }),
    evidence,
    lines: divided.entities.reduce((last, entity) => Math.max(last, entity.endLine), 0),
    problem,
    entities: divided.entities.map((entity) => toRow(entity, language)),
    segment: fileSegment(divided),
    sites: parsed.sites,
    facts: parsed.references
      ? packCode(job.path, parsed.entities, parsed.references, await readBundlerConfig(job.path, source.text, language))
      : packManifest(job.path, source.text),
  };
}
