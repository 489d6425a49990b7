/** Turns a file's text into entities and references, in this process. */
import type { Node, QueryMatch } from "web-tree-sitter";
import { collectCaptures } from "./captures.ts";
import { type Descriptor, descriptors } from "./descriptor.ts";
import { findEmbeddedCode, mergeEmbeddedEntities, mergeEmbeddedReferences } from "./embedded.ts";
import type { ParsedFile } from "./entity.ts";
import { frameworksOf, readFrameworks, withRoutesAndRequests } from "./frameworks/index.ts";
import type { DependencyTest } from "./frameworks/routes/files.ts";
import { SourceTree, withAddedEntities } from "./frameworks/source-tree.ts";
import { Syntax } from "./frameworks/syntax.ts";
import { loadGrammar, withMatches } from "./grammar.ts";
import { buildEntities } from "./nesting.ts";
import { pruneToOutline } from "./outline.ts";
import type { ReaderResult } from "./reader.ts";
import { READERS } from "./readers/index.ts";
import { extractReferences } from "./references/extract.ts";
import type { Recorder } from "./references/recorder.ts";
import { type RewrittenSource, rewriteSource, withHiddenDecorators } from "./rewrite.ts";
import type { InlineTemplate } from "./templates/angular-classes.ts";
import { readFrameworkCode, type TemplateSyntax, templateSyntax, withTemplates } from "./templates/index.ts";

/**
 * Parses text whose lines end in `\n` alone. Broken code gives the entities that parse; a failing grammar throws.
 * The path matters to templates and frameworks, and `dependsOn` to the routes that files are by their paths.
 */
export async function parseFile(
  text: string,
  language: string,
  path = "",
  dependsOn?: DependencyTest,
): Promise<ParsedFile> {
  return withRoutesAndRequests(path, text, await parseWithin(text, language, path, undefined), dependsOn);
}

/** Does the one-off work for a language ahead of `parseFile`, so that callers can time the parse alone. */
export async function loadLanguage(language: string): Promise<void> {
  const descriptor = descriptors().get(language);
  if (!descriptor) return;
  await loadGrammar(descriptor);
  for (const inner of Object.values(descriptor.embeds ?? {})) await loadLanguage(inner);
}

/** `outer` is the template syntax of the file in which the text is embedded. */
async function parseWithin(
  text: string,
  language: string,
  path: string,
  outer: TemplateSyntax | undefined,
): Promise<ParsedFile> {
  const descriptor = descriptors().get(language);
  if (!descriptor) return { entities: [] };
  const grammar = await loadGrammar(descriptor);
  const source = rewriteSource(text, descriptor);
  const syntax = templateSyntax(descriptor, path);
  const read = (
    matches: QueryMatch[],
    referenceMatches: QueryMatch[],
    root?: Node,
  ): ReaderResult & { inline: InlineTemplate[] } => {
    const { recorder, ...result } = readMatches(source, descriptor, matches, referenceMatches);
    const inline = readFrameworkCode(text, result, referenceMatches, syntax, outer);
    const used = root && recorder && descriptor.syntax ? frameworksOf(path, text, language) : [];
    if (used.length === 0) return { ...result, inline };
    const tree = new Syntax(root!, source.text, descriptor.syntax!);
    const file = new SourceTree(path, source.text, language, tree, result.entities, recorder!.result, (node) =>
      recorder!.read(node),
    );
    readFrameworks(file, used);
    return { ...result, entities: withAddedEntities(result.entities, file.added), inline };
  };
  const {
    embedded = [],
    inline,
    ...parsed
  } = grammar ? withMatches(grammar, source, descriptor.maxStartDepth, read) : read([], []);
  if (embedded.length > 0) {
    const blocks = [];
    for (const block of embedded)
      blocks.push({ block, ...(await parseWithin(block.text, block.language, "", syntax)) });
    parsed.entities = mergeEmbeddedEntities(parsed.entities, blocks);
    parsed.references = mergeEmbeddedReferences(blocks);
  }
  const parseTranslation = (code: string, inner: string): Promise<ParsedFile> =>
    parseWithin(code, inner, "", undefined);
  return { ...parsed, references: await withTemplates(text, parsed.references, inline, syntax, parseTranslation) };
}

function readMatches(
  { text, decorators, conditionalAt }: RewrittenSource,
  descriptor: Descriptor,
  matches: QueryMatch[],
  referenceMatches: QueryMatch[],
): ReaderResult & { recorder?: Recorder } {
  const { name, reader, outline, embeds } = descriptor;
  if (reader) return READERS[reader](text, name, matches);
  const captures = collectCaptures(matches, descriptor);
  const leadingNodes = withHiddenDecorators(captures.leadingNodes, decorators);
  const context = { text, descriptor, ...captures, leadingNodes, conditionalAt };
  const { entities, ranges } = buildEntities(context);
  const recorder = descriptor.references && extractReferences(context, ranges, referenceMatches);
  return {
    recorder,
    entities: outline ? pruneToOutline(entities, outline) : entities,
    references: recorder?.result,
    embedded: embeds && findEmbeddedCode(text, embeds),
  };
}
