/** Finds sentences worth quoting in a README or another document, in Markdown, reStructuredText or plain text. */

import { oneLine } from "../util/format.ts";

/** Holds a paragraph or a list, without markup. */
export interface ProseBlock {
  /** The heading above it, empty at the top of the document. */
  heading: string;
  text: string;
  /** A list's items; a paragraph has none. */
  items: string[];
}

const MAX_DOCUMENT_LENGTH = 30_000;
const MAX_BLOCK_LENGTH = 3000;
const BULLET = /^ {0,3}(?:[-*+]|\d+[.)]) +/;
const UNDERLINE = /^([=~^*#-])\1{2,} *$/;
/** Tables, directives, link definitions, admonitions, indented code and badges. */
const NOT_PROSE = /^(?:\||\.\. |:\w|\[[^\]]{1,100}\]: |> ?\[!| {4}|\t|\[?!\[)/;
const NOT_AN_INTRODUCTION =
  /sponsor|donat|install|licen[sc]e|contribut|support|contents|news|release|available|getting started|usage|requirement/i;
const MIN_WORDS = 6;

export function parseProse(document: string): ProseBlock[] {
  const blocks: ProseBlock[] = [];
  let heading = "";
  for (const lines of splitIntoBlocks(document.slice(0, MAX_DOCUMENT_LENGTH))) {
    const title = /^(?:#{1,6} +| *<h\d[^>]{0,100}>)(.*)/.exec(lines[0]!)?.[1];
    if (title !== undefined) heading = stripMarkup(title);
    if (title !== undefined || NOT_PROSE.test(lines[0]!)) continue;
    const starts = lines.flatMap((line, at) => (BULLET.test(line) ? [at] : []));
    const joinLines = (start: number, end?: number): string => lines.slice(start, end).join(" ");
    const items = starts.map((start, at) => stripMarkup(joinLines(start, starts[at + 1]).replace(BULLET, "")));
    const text = stripMarkup(joinLines(0, starts[0]));
    const previous = blocks.at(-1);
    // A list belongs to the paragraph that announces it, and its items may stand apart.
    if (text === "" && previous?.heading === heading) previous.items.push(...items);
    else blocks.push({ heading, text, items });
  }
  return blocks;
}

/** Returns the paragraphs in which a README says what the project is, best first. */
export function introductionOf(readme: ProseBlock[], name: string): ProseBlock[] {
  const prose = readme
    .filter(({ text, items }) => [text, ...items].join(" ").split(" ").length >= MIN_WORDS && /[.:。!]/.test(text))
    .slice(0, 12);
  const definesProject = ({ text }: ProseBlock): boolean => {
    const subject = /^(.{1,50}?) (?:is|are|provides|lets|aims)\b/.exec(text)?.[1];
    return subject !== undefined && paddedWords(subject).includes(paddedWords(name));
  };
  const first =
    prose.find(definesProject) ??
    prose.find(({ heading, text }) => !NOT_AN_INTRODUCTION.test(heading) && !/![*_]?$/.test(text));
  if (first === undefined) return [];
  const following = prose[prose.indexOf(first) + 1];
  return following?.heading === first.heading ? [first, following] : [first];
}

/** Returns as many whole sentences as fit in `length` characters, or else the start of the first. */
export function leadingSentences(text: string, length: number): string {
  const line = oneLine(text, length);
  if (!line.endsWith("…")) return line;
  return /^.{20,}[.!?](?= [A-Z`])/.exec(line)?.[0] ?? line.replace(/[,;:]? \S*…$/, "…");
}

export function firstSentence(text: string, length: number): string {
  // A doc comment's tags end its description.
  const paragraph = stripMarkup(text.split(/\n *\n|^ *@[a-z]+ /m, 1)[0]!);
  return leadingSentences(paragraph.split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e)\.) (?=[A-Z`])/, 1)[0]!, length);
}

/** Each heading becomes a block of its own, in the `#` form, and fenced code is dropped. */
function splitIntoBlocks(document: string): string[][] {
  const blocks: string[][] = [[]];
  let isFenced = false;
  for (const line of document.replace(/<!--[\s\S]*?(?:-->|$)/g, "").split("\n")) {
    const current = blocks.at(-1)!;
    const isFence = /^ *(?:```|~~~ ?\w)/.test(line);
    if (isFence) isFenced = !isFenced;
    if (isFence || isFenced || line.trim() === "") blocks.push([]);
    else if (UNDERLINE.test(line)) blocks.push(current.length > 0 ? [`# ${current.pop()}`] : [], []);
    else if (/^(?:#{1,6} | *<h\d)/.test(line)) blocks.push([line], []);
    else current.push(line);
  }
  return blocks.filter((lines) => lines.length > 0);
}

function stripMarkup(markup: string): string {
  const text = oneLine(markup, MAX_BLOCK_LENGTH)
    .replace(/!\[[^\]]{0,200}\](?:\([^)]{0,500}\)|\[[^\]]{0,100}\])/g, "")
    .replace(/(?<!\w)\[([^[\]]{0,200})\](?:\([^)]{0,500}\)|\[[^\]]{0,100}\])?/g, "$1")
    .replace(/`([^`<]{1,200}) <[^>]{1,300}>`_+/g, "$1")
    .replace(/:\w{1,20}:`~?/g, "`")
    .replace(/\{@(?:link|code) ([^}]{1,100})\}/g, "`$1`")
    .replace(/(?<![\w`])<[a-z][^<>]{0,500}>|<\/\w+>|<br ?\/?>|&nbsp;|^> |\*\*/gi, "")
    .replaceAll("``", "`");
  return oneLine(text, MAX_BLOCK_LENGTH);
}

/** Returns the words with a space around each, so that one run of whole words can be found in another. */
function paddedWords(text: string): string {
  return ` ${text.toLowerCase()} `.replace(/[^\p{L}\p{N}]+/gu, " ");
}
