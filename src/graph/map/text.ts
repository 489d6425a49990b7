/** Writes one level of a map within a token budget: headings first, then details, the most important first. */

import type { IndexView } from "../../index/view.ts";
import { countTokens, truncateToTokens } from "../../tokens/count.ts";
import { formatCitation, oneLine, pluralise } from "../../util/format.ts";
import type { Community, KeySymbol, MapFile } from "./map.ts";

export interface MapListing {
  title: string;
  /** Lines that come before the title, the most important first. They take a limited share of the budget. */
  preface?: string[];
  /** The entries, in display order. */
  entries: (Community | MapFile)[];
  /** Whether rank alone, regardless of size, decides which entries matter. */
  isFocused?: boolean;
  /** A closing line that says how to drill down. */
  hint?: string;
  /** The communities that get only a mention, such as the tests. */
  mentions?: Community[];
}

export interface MapText {
  text: string;
  /** The key symbols that the text cites, in its order. */
  cited: KeySymbol[];
  /** The number of communities or files of this level that did not fit the budget. */
  leftOut: number;
}

interface Block {
  entry: Community | MapFile;
  weight: number;
  /** The lines, with the details that have fitted so far. */
  lines: string[];
  cited: KeySymbol[];
}

/** An addition to one line of a block. `weight` is relative to the block's other details. */
interface Detail {
  block: Block;
  line: number;
  text: string;
  weight: number;
  symbol?: KeySymbol;
  /** The line that must be there first. */
  after?: number;
}

/** Bare headings say too little, so they may take only this share of the budget. */
const MAX_HEADING_SHARE = 0.4;
const MAX_PREFACE_SHARE = 0.4;
const MAX_NAME_LENGTH = 100;
const MAX_DEPENDENCIES = 3;
const FIRST_SYMBOL_LINE = 2;

export function writeMap(view: IndexView, listing: MapListing, budget: number): MapText {
  const { title, preface = [], entries, isFocused = false, hint = "", mentions = [] } = listing;
  const weightOf = (entry: Community | MapFile): number =>
    isFocused ? entry.rank : Math.sqrt(entry.lines * entry.rank);
  const all = entries.map((entry): Block => ({ entry, weight: weightOf(entry), lines: [headingOf(entry)], cited: [] }));
  const longestNotice = describeOmitted(entries, true);
  let remaining = budget - lineTokens(title) - lineTokens(longestNotice);
  const trySpend = (text: string, limit = remaining): boolean => {
    if (lineTokens(text) > limit) return false;
    remaining -= lineTokens(text);
    return true;
  };

  const reserved = remaining * (1 - MAX_PREFACE_SHARE);
  const opening = preface.filter((line) => trySpend(line, remaining - reserved));
  const kept = new Set<Block>();
  const detailBudget = remaining * (1 - MAX_HEADING_SHARE);
  for (const block of all.toSorted((one, other) => other.weight - one.weight)) {
    if (!trySpend(block.lines[0]!, kept.size === 0 ? remaining : remaining - detailBudget)) break;
    kept.add(block);
  }
  const blocks = all.filter((block) => kept.has(block));
  const omitted = all.filter((block) => !kept.has(block)).map(({ entry }) => entry);
  remaining += lineTokens(longestNotice) - lineTokens(describeOmitted(omitted, true));
  const mentionsLine = mentions.map(headingOf).join(", ");
  const closing = [mentionsLine, hint].filter((line) => line !== "" && trySpend(line, remaining / 4));

  let isCut = opening.length < preface.length;
  const priority = ({ block, weight }: Detail): number => weight * Math.sqrt(block.weight);
  for (const { block, line, text, symbol, after } of blocks
    .flatMap((block) => detailsOf(view, block, isFocused))
    .sort((one, other) => priority(other) - priority(one))) {
    const fits = (after === undefined || block.lines[after] !== undefined) && trySpend(text);
    isCut ||= !fits;
    if (!fits) continue;
    block.lines[line] = (block.lines[line] ?? "") + text;
    if (symbol) block.cited.push(symbol);
  }

  const cited = blocks.flatMap((block) => block.cited);
  for (const { path } of cited) view.cite(path);
  const lines = [
    ...opening,
    title,
    ...blocks.flatMap((block) => block.lines),
    ...closing,
    describeOmitted(omitted, isCut),
  ];
  return { text: truncateToTokens(lines.filter(Boolean).join("\n"), budget), cited, leftOut: omitted.length };
}

function headingOf(entry: Community | MapFile): string {
  if ("path" in entry) return `${oneLine(entry.path, 300)} (${pluralise(entry.lines, "line")})`;
  return `[${entry.id}] ${oneLine(entry.name, MAX_NAME_LENGTH)} (${pluralise(entry.fileCount, "file")})`;
}

function detailsOf(view: IndexView, block: Block, isFocused: boolean): Detail[] {
  const { entry } = block;
  const symbols = entry.keySymbols.filter(({ path }) => !view.volatileFiles.has(path));
  const details = symbols.flatMap((symbol, i): Detail[] => {
    const line = FIRST_SYMBOL_LINE + i;
    const text = `  ${formatCitation(oneLine(symbol.name, MAX_NAME_LENGTH), symbol.path, symbol.line)}`;
    // With a focus, the symbols are the answer. Otherwise one described symbol says more than two bare ones.
    const weight = isFocused ? 4 * 0.5 ** i : 0.25 ** i;
    const doc = symbol.doc
      ? [{ block, line, text: ` ${symbol.doc}`, weight: weight * (isFocused ? 0.2 : 0.7), after: line }]
      : [];
    return [{ block, line, text, weight, symbol, after: i > 0 ? line - 1 : undefined }, ...doc];
  });
  if ("path" in entry) return details;
  const used = entry.dependsOn.slice(0, MAX_DEPENDENCIES).map(({ name }) => oneLine(name, MAX_NAME_LENGTH));
  if (used.length > 0) details.push({ block, line: 0, text: ` uses ${used.join(", ")}`, weight: 0.8 });
  if (entry.summary) details.push({ block, line: 1, text: `  ${oneLine(entry.summary, 200)}`, weight: 1.5 });
  return details;
}

function describeOmitted(omitted: (Community | MapFile)[], isCut: boolean): string {
  const files = omitted.filter((entry) => "path" in entry).length;
  const parts = [
    omitted.length > files && pluralise(omitted.length - files, "community", "communities"),
    files > 0 && pluralise(files, "file"),
    isCut && "some details",
  ].filter(Boolean);
  return parts.length > 0 ? `Left out: ${parts.join(", ")}. Raise max_tokens for more.` : "";
}

function lineTokens(line: string): number {
  return countTokens(line) + 1;
}
