/** Reads a Jupyter notebook's cells. Lines are those of the JSON on disk, where each line of source is a string. */

import type { Node, QueryMatch } from "web-tree-sitter";
import { tryOrUndefined } from "../../util/errors.ts";
import { collapseToLine } from "../display-text.ts";
import type { Entity } from "../entity.ts";
import { languageNamed } from "../languages.ts";
import { type EmbeddedCode, plainEntity, type ReaderResult } from "../reader.ts";

interface SourceLine {
  text: string;
  /** The line on disk. */
  line: number;
}

const DEFAULT_KERNEL = "python";
const MAX_SIGNATURE_LENGTH = 120;

export function readNotebook(text: string, language: string, matches: QueryMatch[]): ReaderResult {
  const captures = matches.flatMap((match) => match.captures);
  const nodesOf = (name: string): Node[] => captures.filter((each) => each.name === name).map(({ node }) => node);
  const kernel = decode(nodesOf("language")[0]) || DEFAULT_KERNEL;
  const searchable = text.split("\n").map(() => "");
  const entities: Entity[] = [];
  const embedded: EmbeddedCode[] = [];
  nodesOf("cell").forEach((cell, index) => {
    const source = sourceOf(valueAt(cell, "source"));
    if (source.every((each) => each.text.trim() === "")) return;
    for (const { text, line } of source) searchable[line - 1] += searchable[line - 1] ? ` ${text}` : text;
    const isCode = decode(valueAt(cell, "cell_type")) === "code";
    const cellLanguage = (isCode && languageNamed(kernel)) || language;
    entities.push(cellEntity(source, index + 1, isCode, cellLanguage));
    if (cellLanguage !== language) embedded.push(embeddedCode(source, cellLanguage));
  });
  return { entities, embedded, searchableText: searchable.join("\n") };
}

function cellEntity(source: SourceLine[], number: number, isCode: boolean, language: string): Entity {
  const firstLine = collapseToLine(source.find(({ text }) => text.trim() !== "")!.text, MAX_SIGNATURE_LENGTH);
  const heading = isCode ? undefined : /^#{1,6} (.+)/.exec(firstLine)?.[1];
  return plainEntity({
    kind: "cell",
    name: heading ?? `cell ${number}`,
    signature: firstLine,
    language,
    startLine: source[0]!.line,
    endLine: source.at(-1)!.line,
  });
}

/** Magics and shell escapes are the kernel's, and would be syntax errors in the language. */
function embeddedCode(source: SourceLine[], language: string): EmbeddedCode {
  const text = source.map(({ text }) => (/^\s*[%!]\S/.test(text) ? "" : text)).join("\n");
  return { language, text, lineInFile: (line) => source[line - 1]!.line };
}

/** The format allows one string or a list of them. */
function sourceOf(value: Node | undefined): SourceLine[] {
  const strings = value?.type === "array" ? value.namedChildren : [value];
  return strings.flatMap((node) => {
    if (!node) return [];
    const lines = decode(node)
      .replace(/\r?\n$/, "")
      .split(/\r\n?|\n/);
    return lines.map((text) => ({ text, line: node.startPosition.row + 1 }));
  });
}

function valueAt(object: Node, key: string): Node | undefined {
  const pair = object.namedChildren.find((child) => child?.childForFieldName("key")?.text === `"${key}"`);
  return pair?.childForFieldName("value") ?? undefined;
}

function decode(node: Node | undefined): string {
  if (node?.type !== "string") return "";
  // The grammar accepts escapes that JSON does not; the text is still worth finding.
  return tryOrUndefined(() => JSON.parse(node.text) as string) ?? node.text.slice(1, -1);
}
