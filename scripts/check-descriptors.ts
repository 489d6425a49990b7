/** Checks every `language.json` against the schema, and what it names against what exists. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import prism from "prismjs/components.js";
import type { z } from "zod";
import { frameworkSchema } from "../frameworks/schema.ts";
import { type DescriptorFile, descriptorSchema } from "../grammars/schema.ts";
import { packagePath } from "../src/process/package.ts";

type Problem = [field: string, message: string];

const PRISM_IDS = Object.entries<{ title?: string; alias?: string | string[] }>(prism.languages)
  .filter(([, { title }]) => title !== undefined)
  .flatMap(([id, { alias = [] }]) => [id, alias].flat());

/** Returns one line for each problem, which names the file and the field. The list is empty when all are valid. */
export function checkDescriptors(root = packagePath("grammars")): string[] {
  const lines: string[] = [];
  const report = (name: string, problems: Problem[]): void => {
    const file = `${basename(root)}/${name}/language.json`;
    for (const [field, message] of problems) lines.push([file, field, message].filter(Boolean).join(": "));
  };
  const files = new Map<string, DescriptorFile>();
  for (const entry of readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
    const result = readChecked(join(root, entry.name, "language.json"), descriptorSchema);
    if (Array.isArray(result)) report(entry.name, result);
    else files.set(entry.name, result);
  }
  // An invalid file would look like a missing one to those that name it.
  if (lines.length > 0) return lines;
  for (const name of files.keys()) report(name, [...findMissing(name, files), ...findConflicts(name, files)]);
  return lines;
}

/** Returns one line for each problem in the frameworks' descriptions. */
export function checkFrameworks(root = packagePath("frameworks")): string[] {
  return readdirSync(root)
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => {
      const result = readChecked(join(root, name), frameworkSchema);
      const problems = Array.isArray(result)
        ? result
        : result.languages
            .filter((language) => !existsSync(packagePath("grammars", language)))
            .map((language): Problem => ["languages", `there is no language ${language}`]);
      return problems.map((problem) => [`${basename(root)}/${name}`, ...problem].filter(Boolean).join(": "));
    });
}

function readChecked<File>(path: string, schema: z.ZodType<File>): File | Problem[] {
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    return [["", (error as Error).message]];
  }
  const { data, error } = schema.safeParse(json);
  return error ? error.issues.flatMap(describeIssue) : data;
}

function describeIssue(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code === "unrecognized_keys")
    return issue.keys.map((key) => [[...issue.path, key].join("."), "is no field"]);
  const causes = issue.code === "invalid_key" ? issue.issues : [issue];
  return causes.map(({ message }) => [issue.path.join("."), message]);
}

function* findMissing(name: string, files: Map<string, DescriptorFile>): Generator<Problem> {
  const { extends: base, embeds = {}, grammar, highlight } = files.get(name)!;
  const isLanguage = (folder: string): boolean => ancestry(folder, files).some((each) => files.get(each)?.category);
  if (base !== undefined && !files.has(base)) yield ["extends", `there is no folder ${base}`];
  if (base !== undefined && ancestry(base, files).includes(name)) yield ["extends", `leads back to ${name}`];
  if (!isLanguage(name) && ![...files.values()].some((other) => other.extends === name)) {
    yield ["category", "is required, unless another folder extends this one"];
  }
  for (const [tag, language] of Object.entries(embeds)) {
    if (!isLanguage(language)) yield [`embeds.${tag}`, `there is no language ${language}`];
  }
  if (grammar && !existsSync(packagePath("node_modules", grammar.package, grammar.file))) {
    yield ["grammar", `${grammar.package}/${grammar.file} is not installed`];
  }
  if (highlight !== undefined && !PRISM_IDS.includes(highlight)) {
    yield ["highlight", `Prism has no language ${highlight}`];
  }
}

/** If two languages listed one extension or name, the order of their folders would decide between them. */
function* findConflicts(name: string, files: Map<string, DescriptorFile>): Generator<Problem> {
  for (const field of ["extensions", "fileNames", "shebangs", "aliases"] as const) {
    const own = new Set(files.get(name)![field]?.map((entry) => entry.toLowerCase()));
    for (const [other, file] of files) {
      const shared = other === name ? [] : (file[field] ?? []).filter((entry) => own.has(entry.toLowerCase()));
      for (const entry of shared) yield [field, `${other} also lists ${entry}`];
    }
  }
}

/** Returns the folder and those that it extends, each once even if they form a cycle. */
function ancestry(name: string, files: Map<string, DescriptorFile>): string[] {
  const folders = new Set([name]);
  for (const folder of folders) folders.add(files.get(folder)?.extends ?? name);
  return [...folders];
}
