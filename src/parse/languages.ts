/** Looks up languages by name, and detects the one that a file is written in. Nothing here loads a grammar. */

import { baseName } from "../util/paths.ts";
import { type DescriptorField, descriptors, matchesPattern } from "./descriptor.ts";

const PLAIN_TEXT = "text";
const MAX_SHEBANG_LENGTH = 200;

type LookupField = "aliases" | "extensions" | "fileNames" | "shebangs";

type ContentKind = keyof DescriptorField<"content">;

const tables: Partial<Record<LookupField, Map<string, string>>> = {};
const extensionsByKind: Partial<Record<ContentKind, string[]>> = {};
let indexStems: Set<string> | undefined;

/** Returns the language that the file's name, extension, shebang or stem (`Dockerfile.dev`) shows, or else "text". */
export function detectLanguage(path: string, text: string): string {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).toLowerCase();
  const dot = name.lastIndexOf(".");
  const extension = dot < 0 ? "" : name.slice(dot);
  return (
    lookUp("fileNames", name) ??
    detectByContent(extension, text) ??
    lookUp("extensions", extension) ??
    lookUp("shebangs", interpreterOf(text)) ??
    lookUp("fileNames", `${name.split(".", 1)[0]}.*`) ??
    PLAIN_TEXT
  );
}

/** Returns the language with this name, alias or extension, in any case, or undefined when there is none. */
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

/** Tells whether a language's definitions are extracted. If not, its files are indexed as plain passages. */
export function hasSymbols(language: string): boolean {
  const descriptor = descriptors().get(language);
  return (descriptor?.grammar ?? descriptor?.reader ?? descriptor?.embeds) !== undefined;
}

/** Tells whether any descriptor lists an extension, given without its dot, under this kind of `content`. */
export function hasContentKind(extension: string, kind: ContentKind): boolean {
  extensionsByKind[kind] ??= [...descriptors().values()].flatMap(({ content }) => content?.[kind] ?? []);
  return extensionsByKind[kind].includes(`.${extension}`);
}

/** Tells whether a file name without its extension is that of any language's index file, as `__init__` is. */
export function isIndexStem(stem: string): boolean {
  indexStems ??= new Set(
    [...descriptors().values()].flatMap(({ references }) => references?.indexFile?.split(".", 1) ?? []),
  );
  return indexStems.has(stem);
}

/** A `.h` file is C unless its text shows it to be C++ or Objective-C. */
function detectByContent(extension: string, text: string): string | undefined {
  for (const { name, extensionsByContent } of descriptors().values())
    if (matchesPattern(extensionsByContent?.[extension], text)) return name;
  return undefined;
}

function lookUp(field: LookupField, value: string): string | undefined {
  tables[field] ??= new Map(
    [...descriptors().values()].flatMap((language) =>
      (language[field] ?? []).map((entry) => [entry.toLowerCase(), language.name] as const),
    ),
  );
  return tables[field].get(value);
}

/** `#!/usr/bin/env -S python3.12 -u` gives `python`. */
function interpreterOf(text: string): string {
  if (!text.startsWith("#!")) return "";
  const words = text.slice(2, MAX_SHEBANG_LENGTH).split("\n", 1)[0]!.trim().split(/\s+/);
  const program = words
    .filter((word) => !word.startsWith("-") && !word.includes("="))
    .map(baseName)
    .find((word) => word !== "env");
  return program?.replace(/[\d.]+$/, "").toLowerCase() ?? "";
}
