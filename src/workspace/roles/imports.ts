/**
 * Finds the file or folder that an import means, by its path alone. The graph's resolver cannot serve here, as it
 * reads roles itself.
 */

import { descriptors } from "../../parse/descriptor.ts";
import { getOrCreate } from "../../util/collections.ts";
import { baseName, foldersUpFrom, isWithin, parentOf } from "../../util/paths.ts";
import { ROLE_WORD, suggestedByFolder } from "./conventions.ts";
import type { FileWithEvidence } from "./evidence.ts";

/** A file, or a folder of code, with the path by which it is imported. */
interface ImportTarget {
  path: string;
  module: string;
  family: string | undefined;
}

/** The usual aliases of a source folder: `@/`, `~/`, `#lib/`, `$lib/`, and the `@` of `@components/`. */
const ALIAS = /^(?:@{1,2}|~{1,2}|[#$]\w*)\/|^@/;
const EXTENSION = /\.\w+$/;

export class ImportTargets {
  private readonly byName = new Map<string, ImportTarget[]>();
  private readonly packages = new Map<string, string>();
  private readonly paths: Set<string>;

  constructor(files: FileWithEvidence[]) {
    this.paths = new Set(files.map(({ path }) => path));
    const seen = new Set<string>();
    for (const { path, language, evidence } of files) {
      if (evidence.packageName) this.packages.set(evidence.packageName, parentOf(path));
      if (!ROLE_WORD.test(path) || descriptors().get(language)?.category !== "code") continue;
      const family = familyOf(language);
      this.add({ path, module: path.replace(EXTENSION, ""), family });
      for (let folder = parentOf(path); folder !== "" && !seen.has(`${family} ${folder}`); folder = parentOf(folder)) {
        seen.add(`${family} ${folder}`);
        this.add({ path: folder, module: folder, family });
      }
    }
  }

  /** Returns the paths of the files and folders that this file imports or ships. */
  of(file: FileWithEvidence): string[] {
    return (file.evidence.imports ?? []).flatMap((specifier) => {
      const { modules } = descriptors().get(file.language)?.references ?? {};
      // A dotted import may end in the name of a definition.
      const mayNameMember = modules === "python" || modules === "namespaces";
      const spellings = [specifier, specifier.replace(EXTENSION, ""), ...(mayNameMember ? [parentOf(specifier)] : [])];
      return spellings.map((each) => this.find(file, each)).find((paths) => paths.length > 0) ?? [];
    });
  }

  private add(target: ImportTarget): void {
    getOrCreate(this.byName, baseName(target.module), () => []).push(target);
  }

  private find(from: FileWithEvidence, specifier: string): string[] {
    const family = familyOf(from.language);
    const exact = specifier.startsWith("/") ? specifier.slice(1) : this.inPackage(specifier);
    const tail = exact ?? specifier.replace(ALIAS, "");
    const isMeant = ({ module }: ImportTarget): boolean => {
      if (exact !== undefined) return module === exact;
      if (!`/${module}`.endsWith(`/${tail}`)) return false;
      const root = module.slice(0, -tail.length).replace(/\/$/, "");
      if (tail === specifier && this.paths.has(`${root}/__init__.py`) && !isWithin(from.path, root)) return false;
      // Tests mirror the product's folders, and an import that does not name their folder means the product's.
      if (foldersUpFrom(root).some((each) => !isWithin(from.path, each) && suggestedByFolder(each))) return false;
      // One word may as well be a library's name, unless it is found where the importer would look.
      return tail.includes("/") || isWithin(from.path, root);
    };
    return (this.byName.get(baseName(tail)) ?? [])
      .filter((target) => (!family || !target.family || target.family === family) && isMeant(target))
      .map(({ path }) => path);
  }

  /** Returns the path that a specifier means if it starts with the name of a package or a module of the workspace. */
  private inPackage(specifier: string): string | undefined {
    const name = foldersUpFrom(specifier).find((each) => this.packages.has(each));
    return name && (this.packages.get(name) + specifier.slice(name.length)).replace(/^\//, "");
  }
}

/** Returns the family of languages that can import each other. Components and manifests have none. */
export function familyOf(language: string): string | undefined {
  return descriptors().get(language)?.references?.family;
}
