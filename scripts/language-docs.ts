/** Fills in the generated tables of docs/languages.md: the languages, and the fields of a descriptor. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { z } from "zod";
import { descriptorSchema } from "../grammars/schema.ts";
import { type Descriptor, descriptors } from "../src/parse/descriptor.ts";
import { packagePath } from "../src/process/package.ts";
import { table } from "./markdown-table.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Returns the page with its tables brought up to date. */
export function renderLanguagesPage(page: string): string {
  const tables = {
    languages: table(
      ["Language", "Category", "Files", "Definitions", "References"],
      [...descriptors().values()].map(languageRow),
    ),
    fields: table(["Field", "Type", "Meaning"], fieldRows(z.toJSONSchema(descriptorSchema), "")),
  };
  let text = readFileSync(packagePath(page), "utf8");
  for (const [name, content] of Object.entries(tables)) {
    const [start, end] = [`<!-- \`npm run docs\` writes the ${name}. -->`, `<!-- End of the ${name}. -->`];
    const [from, to] = [text.indexOf(start), text.indexOf(end)];
    if (from < 0 || to < from) throw new Error(`${page} needs ${start} and then ${end}`);
    text = `${text.slice(0, from)}${start}\n\n${content}\n\n${text.slice(to)}`;
  }
  // The rest of the page is edited by hand, so the linter checks the format of all of it.
  const biome = packagePath("node_modules", "@biomejs", "biome", "bin", "biome");
  const options = { cwd: packagePath(), input: text, encoding: "utf8" } as const;
  return execFileSync(process.execPath, [biome, "format", `--stdin-file-path=${page}`], options);
}

function languageRow(language: Descriptor): string[] {
  const { name, category, extensions = [], fileNames = [], grammar, reader, embeds, references, templates } = language;
  const embedded = embeds || reader === "notebook" ? "embedded" : "";
  const files = [...extensions, ...fileNames].map(code).join(" ");
  const found = references ? "yes" : (templates?.extensions?.map(code).join(" ") ?? (templates ? "yes" : embedded));
  return [code(name), category!, files, grammar || reader ? "yes" : embedded, found];
}

/** Returns a row for each field, followed by the rows of the fields inside it. */
function fieldRows(schema: JsonSchema, prefix: string): string[][] {
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).flatMap(([name, field]) => {
    const path = prefix + name;
    const type = describeType(field) + (schema.required?.includes(name) ? ", required" : "");
    const item = itemOf(field);
    const inner = item ? fieldRows(item, `${path}${field.items ? "[]" : ".*"}.`) : fieldRows(field, `${path}.`);
    return [[code(path), type, field.description ?? ""], ...inner];
  });
}

function describeType(schema: JsonSchema): string {
  const item = itemOf(schema);
  if (item) return `${schema.items ? "list" : "map"} of ${describeType(item)}`;
  if (schema.anyOf) return schema.anyOf.map(describeType).join(" or ");
  return schema.enum?.map(code).join(", ") ?? schema.format ?? String(schema.type);
}

/** Returns the schema of a list's items or of a map's values, or undefined for any other type. */
function itemOf({ items, additionalProperties }: JsonSchema): JsonSchema | undefined {
  return (items || additionalProperties || undefined) as JsonSchema | undefined;
}

function code(text: unknown): string {
  return `\`${text}\``;
}
