/** Reads the `language.json` files under `grammars/`. The build has checked them against `grammars/schema.ts`. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { DescriptorFile } from "../../grammars/schema.ts";
import { packagePath } from "../process/package.ts";
import { baseName } from "../util/paths.ts";

/** Holds a language's own fields, together with those that it inherits. */
export interface Descriptor extends DescriptorFile {
  name: string;
  /** The folders whose query files apply: the language's own, then those that it extends. */
  queryFolders: string[];
}

export type DescriptorField<Name extends keyof Descriptor> = NonNullable<Descriptor[Name]>;
export type ReferenceRules = DescriptorField<"references">;

const NOT_INHERITED = { aliases: [], extensions: [], fileNames: [], shebangs: [], extensionsByContent: {} };

let languages: Map<string, Descriptor> | undefined;
const compiled = new Map<string, RegExp>();

/** Returns every language's descriptor, by name. */
export function descriptors(): Map<string, Descriptor> {
  languages ??= new Map(
    readdirSync(packagePath("grammars"))
      .sort()
      .filter((name) => existsSync(packagePath("grammars", name, "language.json")))
      .map(readDescriptor)
      .filter((descriptor) => descriptor.category !== undefined)
      .map((descriptor) => [descriptor.name, descriptor]),
  );
  return languages;
}

/** Tests text against one of a descriptor's regular expressions. One that is left out matches nothing. */
export function matchesPattern(source: string | undefined, text: string): boolean {
  return source !== undefined && compilePattern(source).test(text);
}

/** Compiles one of a descriptor's regular expressions. The result is cached and shared between callers. */
export function compilePattern(source: string, flags = "u"): RegExp {
  if (compiled.get(source)?.flags !== flags) compiled.set(source, new RegExp(source, flags));
  return compiled.get(source)!;
}

/** Returns the path to which the build copies a grammar's file. */
export function builtGrammarPath(file: string): string {
  return packagePath("dist", "grammars", `${baseName(file)}.gz`);
}

function readDescriptor(name: string): Descriptor {
  const own = JSON.parse(readFileSync(packagePath("grammars", name, "language.json"), "utf8")) as DescriptorFile;
  const base = own.extends === undefined ? undefined : readDescriptor(own.extends);
  return { ...base, ...NOT_INHERITED, ...own, name, queryFolders: [name, ...(base?.queryFolders ?? [])] };
}
