/** Turns a file's text into entities and references, in this process. */

import type { QueryMatch } from "web-tree-sitter";
import { collectCaptures } from "./captures.ts";
import { type Descriptor, descriptors } from "./descriptor.ts";
import { embeddedReferences, taggedBlocks, withEmbedded } from "./embedded.ts";
import type { ParsedFile } from "./entity.ts";
import { loadGrammar, withMatches } from "./grammar.ts";
import { buildEntities } from "./nesting.ts";
import { thinToOutline } from "./outline.ts";
import { READERS } from "./readers/index.ts";
import type { Reading } from "./reading.ts";
import { extractReferences } from "./references/extract.ts";
import { type Rewritten, rewritten, withHiddenDecorators } from "./rewrite.ts";

/** Lines must end in `\n` alone. Broken code gives the entities that do parse; a grammar that fails throws. */
export async function parseFile(text: string, language: string): Promise<ParsedFile> {
  const descriptor = descriptors().get(language);
  if (!descriptor) return { entities: [] };
  const grammar = await loadGrammar(descriptor);
  const source = rewritten(text, descriptor);
  const read = (matches: QueryMatch[], ofReferences: QueryMatch[]): Reading =>
    readMatches(source, descriptor, matches, ofReferences);
  const { embedded = [], ...parsed } = grammar
    ? withMatches(grammar, source, descriptor.maxStartDepth, read)
    : read([], []);
  if (embedded.length === 0) return parsed;
  const blocks = [];
  for (const block of embedded) blocks.push({ block, ...(await parseFile(block.text, block.language)) });
  return { ...parsed, entities: withEmbedded(parsed.entities, blocks), references: embeddedReferences(blocks) };
}

/** Does the one-off work for a language ahead of `parseFile`, so that callers can time the parse alone. */
export async function loadLanguage(language: string): Promise<void> {
  const descriptor = descriptors().get(language);
  if (!descriptor) return;
  await loadGrammar(descriptor);
  for (const inner of Object.values(descriptor.embeds ?? {})) await loadLanguage(inner);
}

function readMatches(
  { text, decorators }: Rewritten,
  descriptor: Descriptor,
  matches: QueryMatch[],
  ofReferences: QueryMatch[],
): Reading {
  const { name, reader, outline, embeds } = descriptor;
  if (reader) return READERS[reader](text, name, matches);
  const captures = collectCaptures(matches, descriptor);
  const leads = withHiddenDecorators(captures.leads, decorators);
  const source = { text, descriptor, ...captures, leads };
  const { entities, regions } = buildEntities(source);
  return {
    entities: outline ? thinToOutline(entities, outline) : entities,
    references: descriptor.references && extractReferences(source, regions, ofReferences),
    embedded: embeds && taggedBlocks(text, embeds),
  };
}
