/** Writes one level of a map within a token budget: headings first, then details, the most important first. */

import type { IndexView } from "../../index/view.ts";
import { countTokens, truncateToTokens } from "../../tokens/count.ts";
import { citation, oneLine, pluralise } from "../../util/format.ts";
import type { Community, KeySymbol, MapFile } from "./map.ts";

export interface Listing {
  title: string;
  /** The entries, in display order. */
  entries: (Community | MapFile)[];
  /** Whether rank alone, regardless of size, decides which entries matter. */
  isFocused?: boolean;
  /** A closing line that says how to drill down. */
  hint?: string;
  /** The communities that get only a mention, such as the tests. */
  asides?: Community[];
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
  worth: number;
  symbol?: KeySymbol;
  /** The line that must be there first. */
  after?: number;
}

/** Bare headings say too little, so they may take only this share of the budget. */
const SHARE_OF_HEADINGS = 0.4;
const LONGEST_NAME = 100;
const DEPENDENCIES_SHOWN = 3;
const FIRST_SYMBOL_LINE = 2;

export function writeMap(view: IndexView, listing: Listing, budget: number): MapText {
  const { title, entries, isFocused = false, hint = "", asides = [] } = listing;
  const weightOf = (entry: Community | MapFile): number =>
    isFocused ? entry.rank : Math.sqrt(entry.lines * entry.rank);
  const all = entries.map((entry): Block => ({ entry, weight: weightOf(entry), lines: [headingOf(entry)], cited: [] }));
  const mostOmitted = omissions(entries, true);
  let left = budget - cost(title) - cost(mostOmitted);
  const afford = (text: string, most = left): boolean => {
    if (cost(text) > most) return false;
    left -= cost(text);
    return true;
  };

  const kept = new Set<Block>();
  const forDetails = left * (1 - SHARE_OF_HEADINGS);
  for (const block of all.toSorted((one, other) => other.weight - one.weight)) {
    if (!afford(block.lines[0]!, kept.size === 0 ? left : left - forDetails)) break;
    kept.add(block);
  }
  const blocks = all.filter((block) => kept.has(block));
  const omitted = all.filter((block) => !kept.has(block)).map(({ entry }) => entry);
  left += cost(mostOmitted) - cost(omissions(omitted, true));
  const mentionsLine = asides.map(headingOf).join(", ");
  const closing = [mentionsLine, hint].filter((line) => line !== "" && afford(line, left / 4));

  let isCut = false;
  const priority = ({ block, worth }: Detail): number => worth * Math.sqrt(block.weight);
  for (const { block, line, text, symbol, after } of blocks
    .flatMap((block) => detailsOf(view, block, isFocused))
    .sort((one, other) => priority(other) - priority(one))) {
    const isGranted = (after === undefined || block.lines[after] !== undefined) && afford(text);
    isCut ||= !isGranted;
    if (!isGranted) continue;
    block.lines[line] = (block.lines[line] ?? "") + text;
    if (symbol) block.cited.push(symbol);
  }

  const cited = blocks.flatMap((block) => block.cited);
  for (const { path } of cited) view.cite(path);
  const lines = [title, ...blocks.flatMap((block) => block.lines), ...closing, omissions(omitted, isCut)];
  return { text: truncateToTokens(lines.filter(Boolean).join("\n"), budget), cited, leftOut: omitted.length };
}

function headingOf(entry: Community | MapFile): string {
  if ("path" in entry) return `${oneLine(entry.path, 300)} (${pluralise(entry.lines, "line")})`;
  return `[${entry.id}] ${oneLine(entry.name, LONGEST_NAME)} (${pluralise(entry.fileCount, "file")})`;
}

function detailsOf(view: IndexView, block: Block, isFocused: boolean): Detail[] {
  const { entry } = block;
  const symbols = entry.keySymbols.filter(({ path }) => !view.unsettled.has(path));
  const details = symbols.flatMap((symbol, at): Detail[] => {
    const line = FIRST_SYMBOL_LINE + at;
    const text = `  ${citation(oneLine(symbol.name, LONGEST_NAME), symbol.path, symbol.line)}`;
    // With a focus, the symbols are the answer. Otherwise one described symbol says more than two bare ones.
    const worth = isFocused ? 4 * 0.5 ** at : 0.25 ** at;
    const doc = symbol.doc
      ? [{ block, line, text: ` ${symbol.doc}`, worth: worth * (isFocused ? 0.2 : 0.7), after: line }]
      : [];
    return [{ block, line, text, worth, symbol, after: at > 0 ? line - 1 : undefined }, ...doc];
  });
  if ("path" in entry) return details;
  const used = entry.dependsOn.slice(0, DEPENDENCIES_SHOWN).map(({ name }) => oneLine(name, LONGEST_NAME));
  if (used.length > 0) details.push({ block, line: 0, text: ` uses ${used.join(", ")}`, worth: 0.8 });
  if (entry.summary) details.push({ block, line: 1, text: `  ${oneLine(entry.summary, 200)}`, worth: 1.5 });
  return details;
}

function omissions(omitted: (Community | MapFile)[], isCut: boolean): string {
  const files = omitted.filter((entry) => "path" in entry).length;
  const parts = [
    omitted.length > files && pluralise(omitted.length - files, "community", "communities"),
    files > 0 && pluralise(files, "file"),
    isCut && "some details",
  ].filter(Boolean);
  return parts.length > 0 ? `Left out: ${parts.join(", ")}. Raise max_tokens for more.` : "";
}

function cost(line: string): number {
  return countTokens(line) + 1;
}
