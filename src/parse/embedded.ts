/** Finds the scripts and styles in a page or a component, and puts their entities among the file's own. */

import type { TextSpan } from "./chunking/span.ts";
import type { Entity, ParsedFile } from "./entity.ts";
import { languageNamed } from "./languages.ts";
import { countWhile, lineFinder } from "./lines.ts";
import type { EmbeddedCode } from "./reader.ts";
import type { FileReferences } from "./references/expression.ts";

const MAX_START_TAG_LENGTH = 2000;
/** A block whose lines are longer than this on average is minified. */
const MAX_MEAN_LINE_LENGTH = 500;
/** Values of `type` and `lang` that mean the tag's default language. */
const DEFAULT_TYPES = new Set(["", "module", "babel", "postcss"]);

/** Stands for the front matter among the tags. */
const FENCE = "---";
/** Only comments may precede the opening fence. */
const OPENING_FENCE = /^\s*(?:<!--(?:(?!-->)[\s\S])*-->\s*)*---/;
/** Skips template strings and block comments, in which a line of dashes closes nothing. */
const CLOSING_FENCE =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`|(?<fence>^[ \t]*---|---[ \t]*$)/gm;

/** Locates the code between the `---` fences that open a component. Without a closing fence, it runs to the end. */
export function frontMatterOf(text: string): TextSpan | undefined {
  const start = OPENING_FENCE.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  const code = text.slice(start);
  // A backtick in a regular expression is taken for a string's, and would hide the fence.
  const first = code.search(/^---[ \t]*$/m);
  for (const { groups, index } of code.matchAll(CLOSING_FENCE)) if (groups!.fence) return { start, end: start + index };
  return { start, end: first < 0 ? text.length : start + first };
}

/** Returns the code inside the given tags. Each tag has its default language unless `lang` or `type` names another. */
export function findEmbeddedCode(text: string, defaultLanguages: Record<string, string>): EmbeddedCode[] {
  const lineAt = lineFinder(text);
  const opening = new RegExp(`<!--|<(${Object.keys(defaultLanguages).join("|")})(?=[\\s>])`, "gi");
  const blocks: EmbeddedCode[] = [];
  const frontMatter = defaultLanguages[FENCE] && frontMatterOf(text);
  if (frontMatter) {
    const { start, end } = frontMatter;
    const firstLine = lineAt(start);
    blocks.push({
      language: defaultLanguages[FENCE]!,
      text: text.slice(start, end),
      lineInFile: (line) => firstLine + line - 1,
    });
    opening.lastIndex = end;
  }
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const tag = found[1]?.toLowerCase();
    const head = text.slice(opening.lastIndex, opening.lastIndex + MAX_START_TAG_LENGTH);
    const attributes = tag ? (/^(?:"[^"]*"|'[^']*'|[^"'>])*>/.exec(head)?.[0] ?? "") : "";
    if (attributes.endsWith("/>")) continue;
    const start = opening.lastIndex + attributes.length;
    const closing = new RegExp(tag ? `</${tag}` : "-->", "gi");
    closing.lastIndex = start;
    opening.lastIndex = closing.exec(text)?.index ?? text.length;
    const language = tag && attributes && languageOf(attributes, defaultLanguages[tag]!);
    const [firstLine, code] = [lineAt(start), text.slice(start, opening.lastIndex)];
    const isMinified = code.length > MAX_MEAN_LINE_LENGTH * (lineAt(opening.lastIndex) - firstLine + 1);
    if (!language || isMinified || code.trim() === "") continue;
    blocks.push({ language, text: code, lineInFile: (line) => firstLine + line - 1 });
  }
  return blocks;
}

/** Adds a block's entities, moved to the file's lines, under the innermost of the file's own that holds them. */
export function mergeEmbeddedEntities(own: Entity[], blocks: { block: EmbeddedCode; entities: Entity[] }[]): Entity[] {
  const parents = new Map(own.map((entity) => [entity, own[entity.parent ?? -1]]));
  for (const { block, entities } of blocks) {
    for (const entity of entities) {
      entity.leadLine = block.lineInFile(entity.leadLine);
      entity.startLine = block.lineInFile(entity.startLine);
      entity.endLine = block.lineInFile(entity.endLine);
      parents.set(entity, entity.parent === undefined ? enclosingEntity(entity, own) : entities[entity.parent]);
    }
  }
  // The sort is stable, so a parent stays ahead of a child on its own line.
  const sorted = [...parents.keys()].sort((a, b) => a.startLine - b.startLine);
  const positions = new Map<Entity | undefined, number>(sorted.map((entity, position) => [entity, position]));
  for (const entity of sorted) entity.parent = positions.get(parents.get(entity));
  return sorted;
}

/** Joins the blocks' references, since they share names as a notebook's cells do. Returns undefined if none has any. */
export function mergeEmbeddedReferences(blocks: (ParsedFile & { block: EmbeddedCode })[]): FileReferences | undefined {
  const parts = blocks.flatMap(({ block, references }) => (references ? [{ block, ...references }] : []));
  if (parts.length === 0) return undefined;
  return {
    language: parts[0]!.language,
    package: "",
    declarations: new Map(parts.flatMap(({ declarations }) => [...declarations])),
    members: parts.flatMap(({ members }) => members),
    references: parts.flatMap(({ block, references }) =>
      references.map((reference) => ({ ...reference, line: block.lineInFile(reference.line) })),
    ),
  };
}

function enclosingEntity(entity: Entity, own: Entity[]): Entity | undefined {
  let enclosing = own[countWhile(own, ({ startLine }) => startLine <= entity.startLine) - 1];
  while (enclosing && enclosing.endLine < entity.endLine) enclosing = own[enclosing.parent ?? -1];
  return enclosing;
}

/** Returns undefined for a block in no known language, such as a template. */
function languageOf(attributes: string, defaultLanguage: string): string | undefined {
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*["']?(?:\\w+/)?([\\w+-]*)`, "i").exec(attributes)?.[1]?.toLowerCase();
  const declared = attribute("lang") ?? attribute("type") ?? "";
  return DEFAULT_TYPES.has(declared) ? defaultLanguage : languageNamed(declared);
}
