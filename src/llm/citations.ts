/** Checks the citations in a model's text against the sources that it was sent. */

import type { PromptCode } from "./prompt.ts";

type CitableRange = Pick<PromptCode, "path" | "startLine" | "endLine" | "line">;

/** Stands for a removed citation until the punctuation around it has been tidied. */
const PLACEHOLDER = "\u{E000}";
const PATH_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_@$+~%./\\-]`;
/** Folders such as `[id]` and `(auth)` are common in web projects. */
const BRACKETED_NAME = String.raw`(?<=/)[[(]{1,2}[\w.-]{1,60}[\])]{1,2}`;
const LINES = String.raw`(?::L?|#L)(?<first>\d+)(?:[-–]L?(?<last>\d+))?(?<rest>(?::\d+)?(?: \(\d\.\d+\))?)`;

/** Keeps each citation that points into a source, in the standard form, and removes the others. */
export function checkCitations(text: string, sources: CitableRange[]): { text: string; removed: number } {
  let removed = 0;
  const marked = text.replace(citationPattern(sources), (match, ...details) => {
    const { hash, path, first, last } = details.at(-1) as Record<"hash" | "path" | "first" | "last", string>;
    const written = path.replaceAll("\\", "/").replace(/^\.\//, "");
    const named = sourcesNamed(written, sources);
    if (named.length === 0 && !looksLikeCitation(written, hash !== "", sources)) return match;
    const source = named.find((candidate) => covers(candidate, Number(first)));
    if (source !== undefined) return `#${source.path}:${first}${covers(source, Number(last)) ? `-${last}` : ""}`;
    removed++;
    return PLACEHOLDER;
  });
  return { text: removed > 0 ? removePlaceholders(marked) : marked, removed };
}

/** The sources' own paths are tried first, since they may hold spaces or anything else. */
function citationPattern(sources: CitableRange[]): RegExp {
  const known = sources.map(({ path }) => path.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const path = [...known, `(?:${BRACKETED_NAME}|${PATH_CHARACTER}){1,300}`].join("|");
  return new RegExp(`(?<!${PATH_CHARACTER}|:)(?<hash>#?)(?<path>${path})${LINES}`, "gu");
}

/** Models often shorten a path to its end. That is accepted when only one file fits. */
function sourcesNamed(path: string, sources: CitableRange[]): CitableRange[] {
  const exact = sources.filter((source) => source.path === path);
  if (exact.length > 0) return exact;
  const byEnding = sources.filter((source) => source.path.endsWith(`/${path}`));
  return new Set(byEnding.map((source) => source.path)).size === 1 ? byEnding : [];
}

/** Tells a file and a line from `localhost:8080`, `node:20` or `12:30`. */
function looksLikeCitation(path: string, hasHash: boolean, sources: CitableRange[]): boolean {
  if (hasHash) return /\p{L}/u.test(path);
  const extension = /\.[a-z]\w*$/i.exec(path)?.[0];
  if (extension === undefined) return false;
  return path.includes("/") || sources.some((source) => source.path.endsWith(extension));
}

function covers({ startLine, endLine, line }: CitableRange, cited: number): boolean {
  return cited === line || (cited >= startLine && cited <= endLine);
}

/** Removes each placeholder, with the quotes, brackets and commas that were only there for it. */
function removePlaceholders(text: string): string {
  return text
    .replaceAll(`\`${PLACEHOLDER}\``, PLACEHOLDER)
    .replace(new RegExp(`${PLACEHOLDER}(?:(?:[,;]| and)? ?${PLACEHOLDER})+`, "g"), PLACEHOLDER)
    .replace(new RegExp(`[([](?:see )?${PLACEHOLDER}[)\\]]`, "g"), PLACEHOLDER)
    .replace(new RegExp(`(?<=[([])${PLACEHOLDER}[,;] ?|(?:[,;]| and| at| in)? ?${PLACEHOLDER}`, "g"), "")
    .trim();
}
