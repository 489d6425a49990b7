/** Writes the messages for a `symbol` argument that is unknown or ambiguous. */

import type { Settings } from "../../config/settings.ts";
import type { IndexView } from "../../index/view.ts";
import { parseQuestion } from "../../search/question.ts";
import { searchCode } from "../../search/search.ts";
import { UserError } from "../../util/errors.ts";
import { formatCitation, formatNumber, oneLine, pluralise } from "../../util/format.ts";
import type { EntityReport } from "./entity.ts";

export const MAX_LISTED_CANDIDATES = 20;
const MAX_SUGGESTIONS = 3;

export function unknownSymbolError(view: IndexView, symbol: string, settings: Settings): UserError {
  const shown = oneLine(symbol, 200);
  if (/[/\\]|:\d+$/.test(symbol)) {
    return new UserError(
      `Nothing indexed is at "${shown}". Check the path and the line; the status lists skipped files.`,
    );
  }
  const { hits } = searchCode(view, { question: parseQuestion(shown), filters: {} }, MAX_SUGGESTIONS, settings);
  const names = [...new Set(hits.flatMap(({ entity }) => (entity.kind === "chunk" ? [] : [entity.qualifiedName])))];
  const nextStep = names.length > 0 ? `The nearest names: ${names.join(", ")}.` : "Search for it with query_memory.";
  return new UserError(`No symbol or file is called "${shown}". ${nextStep}`);
}

/** Asks the user to pick one of `candidates`, which are the first of `total` matching definitions. */
export function describeCandidates(symbol: string, candidates: EntityReport[], total: number): string {
  const lines = candidates.map(
    ({ name, path, line, signature }) => `${formatCitation(name, path, line)}\n  ${oneLine(signature, 120)}`,
  );
  const rest =
    total > candidates.length ? [`…and ${formatNumber(total - candidates.length)} more. Qualify the name.`] : [];
  return [
    `"${oneLine(symbol, 200)}" has ${formatNumber(total)} definitions. Give the citation of one:`,
    ...lines,
    ...rest,
  ].join("\n");
}

/** Asks the user to pick one of `paths`, which are the first of `total` matching files. */
export function describeCandidateFiles(symbol: string, paths: string[], total: number): string {
  const heading = `"${oneLine(symbol, 200)}" could mean ${pluralise(total, "file")}. Give the path of one:`;
  return [heading, ...paths].join("\n");
}
