/** Adds to a file's references those of its templates, by the syntax that its descriptor names. */

import type { Node, QueryMatch } from "web-tree-sitter";
import type { Descriptor } from "../descriptor.ts";
import type { ParsedFile } from "../entity.ts";
import type { FileReferences } from "../references/expression.ts";
import { readAngular } from "./angular.ts";
import { type InlineTemplate, readAngularClasses } from "./angular-classes.ts";
import { readAstro } from "./astro.ts";
import type { ParseCode } from "./code.ts";
import { findRenderedPartials, readErb } from "./erb.ts";
import { instanceOf } from "./expressions.ts";
import { readHtml } from "./html.ts";
import { readSvelte } from "./svelte.ts";
import { readVue } from "./vue.ts";
import { readVueOptions } from "./vue-options.ts";

export type TemplateSyntax = NonNullable<Descriptor["templates"]>["syntax"];

/** Returns the syntax of the templates in a file of this language, or undefined when it has none. */
export function templateSyntax({ templates }: Descriptor, path: string): TemplateSyntax | undefined {
  const applies = templates?.extensions?.some((extension) => path.toLowerCase().endsWith(extension)) ?? true;
  return applies ? templates?.syntax : undefined;
}

/** Reads what code tells its framework, while its syntax tree lives. `outer` is the syntax of the file around it. */
export function readFrameworkCode(
  text: string,
  { entities, references }: ParsedFile,
  matches: QueryMatch[],
  syntax: TemplateSyntax | undefined,
  outer: TemplateSyntax | undefined,
): InlineTemplate[] {
  if (references && syntax === "rails") references.references.push(...findRenderedPartials(text, entities));
  if (!references || syntax !== "script") return [];
  let objects: Map<number, Node> | undefined;
  const nodes = (): Map<number, Node> => {
    objects ??= new Map(
      matches.flatMap(({ captures }) =>
        captures.flatMap(({ name, node }) => (name === "object" ? [[node.startIndex, node]] : [])),
      ),
    );
    return objects;
  };
  readVueOptions(text, references, nodes, outer === "vue");
  return readAngularClasses(text, references, nodes);
}

/** Returns the references of the file's scripts, which are `script`, together with those of its templates. */
export async function withTemplates(
  text: string,
  script: FileReferences | undefined,
  inline: InlineTemplate[],
  syntax: TemplateSyntax | undefined,
  parse: ParseCode,
): Promise<FileReferences | undefined> {
  for (const { text, host, firstLine } of inline) {
    for (const reference of await readAngular(text, instanceOf(host), parse))
      script!.references.push({ ...reference, from: host, line: firstLine + reference.line - 1 });
  }
  if (syntax === "vue") return readVue(text, script, parse);
  if (syntax === "svelte") return readSvelte(text, script, parse);
  if (syntax === "astro") return readAstro(text, script, parse);
  if (syntax === "html") return readHtml(text, script, parse);
  return syntax === "erb" ? readErb(text, parse) : script;
}
