/** Arranges an answer's hits: exact matches first, then the ranked hits that add something to them. */

import { distanceOf } from "../embed/vector.ts";
import { entityCosine } from "./cosines.ts";
import { keyWithText } from "./data/lookup.ts";
import { rankSettingsOrTables } from "./exact/by-kind.ts";
import type { ExactMatch } from "./exact/finder.ts";
import { FINDERS } from "./exact/finders.ts";
import type { EntityFeatures } from "./features.ts";
import { EXPLANATORY } from "./literal/frame.ts";
import { findLiteralText } from "./literal/literal.ts";
import { offsetsOf } from "./occurrences.ts";
import type { QueryContext } from "./query-context.ts";
import type { Hit, SearchResult } from "./search.ts";
import { catalogueAt } from "./translations/catalogues.ts";
import { describeOtherLocales } from "./translations/follow.ts";

export interface RankedHit extends Hit {
  features: EntityFeatures;
}

/** A hit is poor if it is below all three of one row: its score beside the best, its share of the words, its cosine. */
const POOR_HITS = [
  { relativeScore: 0.02, coverage: 0.3, cosine: 0.3 },
  { relativeScore: 0.001, coverage: 0.7, cosine: 0.5 },
];
const MAX_WEAK_HITS = 5;
/** These limit the ranked hits that follow an exact match, and one that answers all of the question. */
const MAX_HITS_AFTER_MATCH = 4;
const MAX_HITS_AFTER_ANSWER = 2;
const TOP_HITS = 3;

export function arrangeHits(context: QueryContext, ranked: RankedHit[], isWeak: boolean, limit: number): SearchResult {
  const { question, view, scope } = context;
  const exact = [...FINDERS.flatMap((find) => find(question, view)), ...rankSettingsOrTables(context)].filter(
    ({ entity }) => scope.hasEntity(entity),
  );
  const literal = findLiteralText(context, limit);
  const toHits = (matches: ExactMatch[]): Hit[] => matches.map((match) => exactHit(context, match));

  const bestScore = ranked.reduce((best, { score }) => Math.max(best, score), 0);
  // A file's later hits score low by design, and those beside the best one are often the rest of the answer.
  const likely = ranked.filter((hit) => hit.entity.path === ranked[0]!.entity.path || !isPoor(hit, bestScore));
  const worthwhile = foldLocales(context, likely).slice(0, limit);
  const others = (
    literal.isComplete
      ? worthwhile.filter((hit) => isNamedAfter(hit, literal.identifier)).slice(0, MAX_HITS_AFTER_ANSWER)
      : worthwhile
  ).map((hit) => (literal.identifier ? withLineOf(context, literal.identifier, hit) : hit));
  const { identifier } = literal;
  const isInTopHits = others
    .slice(0, TOP_HITS)
    .some((hit) => hit.line !== undefined || showsIdentifier(hit, identifier));
  const isLeading = literal.strength === "certain" || isWeak;
  const literalHits = isInTopHits && !isLeading ? [] : toHits(literal.matches);
  const isFound = exact.length + literalHits.length > 0 || isInTopHits;
  const isAnswered = (exact.length > 0 || (isLeading && literalHits.length > 0)) && !EXPLANATORY.test(question.text);
  const kept = others.slice(0, isAnswered ? MAX_HITS_AFTER_MATCH : isWeak ? MAX_WEAK_HITS : limit);
  // A match that may be chance takes the last of the top places.
  const position = isLeading ? 0 : Math.max(1, TOP_HITS - literalHits.length);
  const hits = distinct([...toHits(exact), ...kept.slice(0, position), ...literalHits, ...kept.slice(position)]);
  return { hits: hits.slice(0, limit), isWeak: isWeak && !isFound, notice: literal.notice };
}

function isPoor({ score, features }: RankedHit, bestScore: number): boolean {
  return POOR_HITS.some(
    ({ relativeScore, coverage, cosine }) =>
      score < bestScore * relativeScore && features.coverage < coverage && features.cosine < cosine,
  );
}

/** Beside a literal match, only code that is named after the question is worth a place. */
function isNamedAfter({ features }: RankedHit, identifier: string | undefined): boolean {
  const isSpeltOtherwise = identifier !== undefined && features.exactNameScore > 0;
  return isSpeltOtherwise || features.name.coverage > 0.99 || features.file.name.coverage > 0.99;
}

/** Keeps one locale of each catalogue. */
function foldLocales({ view }: QueryContext, hits: RankedHit[]): RankedHit[] {
  const catalogues = hits.map(({ entity }) => catalogueAt(view.snapshot, entity.path));
  return hits.flatMap((hit, at) => {
    const catalogue = catalogues[at];
    if (!catalogue) return [hit];
    const siblings = catalogues.filter((other) => other?.locales === catalogue.locales);
    const kept = siblings.includes(catalogue.locales[0]) ? catalogue.locales[0] : siblings[0];
    if (catalogue !== kept) return [];
    return [siblings.some((other) => other !== kept) ? { ...hit, via: describeOtherLocales(catalogue) } : hit];
  });
}

/** Adds the line on which a hit has the identifier, unless its path, name or signature shows it already. */
function withLineOf({ view }: QueryContext, identifier: string, hit: RankedHit): RankedHit {
  const { entity, lines, features } = hit;
  if (showsIdentifier(hit, identifier) || features.exactNameScore > 0 || features.coverage === 0) return hit;
  const texts = view.lines(entity.path, lines.start, lines.end);
  const row = texts.findIndex((text) => offsetsOf(identifier, text).length > 0);
  return row < 0 ? hit : { ...hit, line: lines.start + row, column: texts[row]!.indexOf(identifier) };
}

function showsIdentifier({ entity }: Hit, identifier = ""): boolean {
  const { path, kind, qualifiedName, signature } = entity;
  return offsetsOf(identifier, kind === "chunk" ? path : `${path} ${qualifiedName} ${signature}`).length > 0;
}

/** Keeps each source's first place, and gives it a matched line if any of its repeats has one. */
function distinct(hits: Hit[]): Hit[] {
  const bySource = new Map<string, Hit>();
  for (const hit of hits) {
    const source = `${hit.entity.key}:${hit.entity.startLine}`;
    const first = bySource.get(source) ?? hit;
    bySource.set(source, first.line === undefined ? { ...first, line: hit.line, column: hit.column } : first);
  }
  return [...bySource.values()];
}

function exactHit({ view, remote, builtin }: QueryContext, match: ExactMatch): Hit {
  const { entity, line } = match;
  return {
    ...match,
    lines: { start: Math.max(entity.leadLine, (line ?? 0) - 10), end: entity.endLine },
    distance: distanceOf(entityCosine(view.snapshot, remote ?? builtin, keyWithText(view, entity))),
    score: 1,
    explain: () => ({ exactMatch: 1 }),
  };
}
