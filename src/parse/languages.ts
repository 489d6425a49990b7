/** Which languages there are, and which one a file is written in. Nothing here loads a grammar. */

import { type DescriptorField, descriptors, matches, type ReferenceRules } from "./descriptor.ts";

const PLAIN_TEXT = "text";
const LONGEST_SHEBANG = 200;

type Clue = "aliases" | "extensions" | "fileNames" | "shebangs";

type ContentKind = keyof DescriptorField<"content">;

const tables: Partial<Record<Clue, Map<string, string>>> = {};
const extensionsByKind: Partial<Record<ContentKind, string[]>> = {};
let indexStems: Set<string> | undefined;

/** Goes by the file's name, its extension, its shebang and last its stem (`Dockerfile.dev`); otherwise "text". */
export function detectLanguage(path: string, text: string): string {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).toLowerCase();
  const dot = name.lastIndexOf(".");
  const extension = dot < 0 ? "" : name.slice(dot);
  return (
    lookUp("fileNames", name) ??
    claimant(extension, text) ??
    lookUp("extensions", extension) ??
    lookUp("shebangs", interpreterOf(text)) ??
    lookUp("fileNames", `${name.split(".", 1)[0]}.*`) ??
    PLAIN_TEXT
  );
}

/** The language that a user means by a name, an alias or an extension, in any case. */
export function languageNamed(nameOrAlias: string): string | undefined {
  const name = nameOrAlias.trim().toLowerCase();
  if (descriptors().has(name)) return name;
  return lookUp("aliases", name) ?? lookUp("extensions", name.startsWith(".") ? name : `.${name}`);
}

export function languageNames(): string[] {
  return [...descriptors().keys()];
}

export function categoryOf(language: string): DescriptorField<"category"> {
  return descriptors().get(language)?.category ?? "prose";
}

/** Tells whether any descriptor lists an extension, given without its dot, under this kind of `content`. */
export function hasContentKind(extension: string, kind: ContentKind): boolean {
  extensionsByKind[kind] ??= [...descriptors().values()].flatMap(({ content }) => content?.[kind] ?? []);
  return extensionsByKind[kind].includes(`.${extension}`);
}

/** Returns the files that stand for their folder in an import, under one `modules` strategy or under any. */
export function indexFiles(modules?: ReferenceRules["modules"]): string[] {
  const rules = [...descriptors().values()].flatMap(({ references }) => references ?? []);
  return rules.filter((each) => !modules || each.modules === modules).flatMap(({ indexFile }) => indexFile ?? []);
}

/** Tells whether a file name without its extension is that of any language's index file, as `__init__` is. */
export function isIndexStem(stem: string): boolean {
  indexStems ??= new Set(indexFiles().map((file) => file.split(".", 1)[0]!));
  return indexStems.has(stem);
}

/** A `.h` file is C unless its text shows it to be C++. */
function claimant(extension: string, text: string): string | undefined {
  for (const { name, extensionsByContent } of descriptors().values())
    if (matches(extensionsByContent?.[extension], text)) return name;
  return undefined;
}

function lookUp(clue: Clue, value: string): string | undefined {
  tables[clue] ??= new Map(
    [...descriptors().values()].flatMap((language) =>
      (language[clue] ?? []).map((entry) => [entry.toLowerCase(), language.name] as const),
    ),
  );
  return tables[clue].get(value);
}

/** `#!/usr/bin/env -S python3.12 -u` gives `python`. */
function interpreterOf(text: string): string {
  if (!text.startsWith("#!")) return "";
  const words = text.slice(2, LONGEST_SHEBANG).split("\n", 1)[0]!.trim().split(/\s+/);
  const program = words
    .filter((word) => !word.startsWith("-") && !word.includes("="))
    .map((word) => word.slice(word.lastIndexOf("/") + 1))
    .find((word) => word !== "env");
  return program?.replace(/[\d.]+$/, "").toLowerCase() ?? "";
}
