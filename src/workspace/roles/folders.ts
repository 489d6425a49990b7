/** Decides whether each folder whose name suggests a role has that role, by where it lies and what it holds. */

import { categoryOf } from "../../parse/languages.ts";
import { memoise } from "../../util/collections.ts";
import { baseName, foldersUpFrom, parentOf } from "../../util/paths.ts";
import { isManifest } from "../project-types.ts";
import {
  APPLICATION_NAME,
  ASSET_FOLDER,
  DOCS_SITE,
  LOADED_BY_PATH,
  SOURCE_ROOTS,
  SOURCE_SET,
  type SuggestedRole,
  subjectOf,
  suggestedByFileName,
  suggestedByFolder,
  TEST_AID_FOLDER,
  TOOLING,
} from "./conventions.ts";
import type { FileWithEvidence } from "./evidence.ts";
import { familyOf } from "./imports.ts";

export interface NamedFolder extends SuggestedRole {
  path: string;
  /** The files below it, apart from those in a nearer folder that suggests the same role. */
  files: FileWithEvidence[];
  isImportedByTests: boolean;
}

/** Says what an import by product code takes out of a folder's role: nothing, what is imported, or all of it. */
export type FolderVerdict = "certain" | "likely" | "presumed" | "product";

const MIN_DOCS_PAGES = 2;
/** In a marketplace, `vendor/vendor.service.ts` is the project's own. */
const ABOUT_VENDORS = /^vendors?(?!\W*(?:bundle|min|[\da-f]{6,})?\.\w+$)/i;

export class Folders {
  /** Returns the folders at and above this one whose names suggest a role, nearest first. */
  readonly namedAround: (folder: string) => NamedFolder[] = memoise((path) => {
    if (path === "") return [];
    const [suggested, outer] = [suggestedByFolder(path), this.namedAround(parentOf(path))];
    return suggested ? [{ ...suggested, path, files: [], isImportedByTests: false }, ...outer] : outer;
  });
  /** Call it once `isImportedByTests` is known. */
  readonly verdictOn = memoise((folder: NamedFolder) => this.judge(folder));
  private readonly paths = new Set<string>();
  private readonly projects = new Set([""]);
  /** The folders at and above a manifest. */
  private readonly aroundProjects = new Set<string>();
  private readonly sourceRoots = new Set<string>();
  private readonly testFolders = new Set<string>();
  /** The families of the languages that have code outside every named folder. */
  private readonly productFamilies = new Set<string>();

  constructor(files: FileWithEvidence[]) {
    for (const file of files) this.add(file);
  }

  /** Tells whether a build or a framework takes all the code in this folder for the product. */
  isSourceFolder(folder: string): boolean {
    for (const each of foldersUpFrom(folder)) {
      if (this.sourceRoots.has(each) || SOURCE_SET.test(each)) return true;
      if (this.projects.has(each)) return false;
      if (LOADED_BY_PATH.test(each)) return true;
    }
    return false;
  }

  /** Tells whether the folder is the root or has a manifest. */
  isProject(folder: string): boolean {
    return this.projects.has(folder);
  }

  private add(file: FileWithEvidence): void {
    const [folder, name] = [parentOf(file.path), baseName(file.path)];
    this.paths.add(file.path);
    for (const each of file.evidence.testFolders ?? []) this.testFolders.add(each);
    if (name !== ".memignore" && isManifest(name)) {
      this.projects.add(folder);
      for (const each of foldersUpFrom(folder)) this.aroundProjects.add(each);
    }
    for (const root of SOURCE_ROOTS.find(([manifest]) => manifest.test(name))?.[1] ?? [])
      this.sourceRoots.add([folder, root].filter(Boolean).join("/"));
    const named = this.namedAround(folder);
    for (const each of named) if (named.find(({ role }) => role === each.role) === each) each.files.push(file);
    const family = named.length === 0 ? familyOf(file.language) : undefined;
    if (family && !this.productFamilies.has(family) && !TOOLING.test(file.path) && !suggestedByFileName(name))
      this.productFamilies.add(family);
  }

  private judge(folder: NamedFolder): FolderVerdict {
    if (folder.strength === "reserved") return "certain";
    if (folder.role === "test") return this.judgeTests(folder);
    if (folder.role === "example") return this.judgeExamples(folder);
    if (folder.role === "docs") return this.judgeDocs(folder);
    return this.isOwnCode(folder) ? "product" : "certain";
  }

  private judgeTests(folder: NamedFolder): FolderVerdict {
    const { path, strength, files } = folder;
    const code = files.filter(isCode);
    const isAtTop = this.projects.has(parentOf(path));
    if (this.testFolders.has(path)) return "certain";
    if (countSeparateTests(code) > (strength === "usual" ? 0 : code.length / 2)) return isAtTop ? "certain" : "likely";
    if (folder.isImportedByTests && TEST_AID_FOLDER.test(baseName(path))) return "presumed";
    if (this.isInProduct(folder)) return "product";
    if (strength === "usual" || TOOLING.test(`${path}/`)) return "presumed";
    // Data in `fixtures` serves tests, but a `spec` without code is a specification.
    if (files.length > 0 && code.length === 0) return /^specs?$/i.test(baseName(path)) ? "product" : "presumed";
    return isAtTop && !this.isShippedPackage(path) ? "presumed" : "product";
  }

  private judgeExamples(folder: NamedFolder): FolderVerdict {
    const { path, strength, files } = folder;
    const code = files.filter(isCode);
    if (code.length > 0 && code.every((file) => /(?:Example|Benchmark)s?\.\w+$/.test(file.path))) return "likely";
    const isPlural = /^(?:examples|bench(?:es|marks))$/.test(baseName(path));
    if (this.isInProduct(folder) || (!isPlural && this.isShippedPackage(path))) return "product";
    if (APPLICATION_NAME.test(baseName(path)) && this.isOnlyApplication(folder)) return "product";
    if (this.projects.has(parentOf(path))) return isPlural ? "likely" : "presumed";
    return strength === "usual" || this.aroundProjects.has(path) || code.length === 0 ? "presumed" : "product";
  }

  private judgeDocs(folder: NamedFolder): FolderVerdict {
    const { path, strength, files } = folder;
    if (files.some((file) => DOCS_SITE.test(file.path.slice(path.length + 1)))) return "likely";
    if (this.isShippedPackage(path) || this.isInProduct(folder)) return "product";
    const pages = files.filter((file) => /(?<!readme|changelog|license)\.(?:mdx?|rst|adoc)$/i.test(file.path)).length;
    const code = files.filter(isCode).length;
    if (code === 0 || pages >= Math.max(MIN_DOCS_PAGES, code / 2)) return "likely";
    return strength === "usual" ? "presumed" : "product";
  }

  /** Product code imports vendored and generated code too, so only a folder's place and its files' names can tell. */
  private isOwnCode({ path, role, files }: NamedFolder): boolean {
    if (files.some(({ evidence }) => evidence.isGenerated)) return false;
    if (this.paths.has(`${path}/apps.py`)) return true;
    if (ASSET_FOLDER.test(path)) return false;
    const isRoute = (file: FileWithEvidence): boolean => /^(?:\+?page|route)\.\w+$/.test(baseName(file.path));
    if (LOADED_BY_PATH.test(parentOf(path)) || (this.isSourceFolder(path) && files.some(isRoute))) return true;
    const isAboutVendors = (file: FileWithEvidence): boolean => isCode(file) && ABOUT_VENDORS.test(baseName(file.path));
    return role === "vendored" && !this.projects.has(parentOf(path)) && files.some(isAboutVendors);
  }

  /** Tells whether it is within a source root, or is part of the name of a package such as `com.acme.demo`. */
  private isInProduct({ path, files }: NamedFolder): boolean {
    if (this.isSourceFolder(parentOf(path)) && !this.aroundProjects.has(path)) return true;
    return files.some(
      ({ evidence }) => evidence.packageRoot !== undefined && path.startsWith(`${evidence.packageRoot}/`),
    );
  }

  /** Tells whether it is a Python package within another, in the `src` layout, or of a Django project. */
  private isShippedPackage(path: string): boolean {
    if (!this.paths.has(`${path}/__init__.py`)) return false;
    const beside = path.slice(0, -baseName(path).length);
    const markers = [`${beside}__init__.py`, `${beside}manage.py`, `${path}/apps.py`];
    return baseName(parentOf(path)) === "src" || markers.some((each) => this.paths.has(each));
  }

  /** An example needs a product to show. A project of its own must share a language with that product. */
  private isOnlyApplication({ path, files }: NamedFolder): boolean {
    const families = files.flatMap(({ language }) => familyOf(language) ?? []);
    if (families.length === 0 || families.some((family) => this.productFamilies.has(family))) return false;
    return this.productFamilies.size === 0 || this.projects.has(path);
  }
}

export function isCode({ language }: FileWithEvidence): boolean {
  return categoryOf(language) === "code";
}

/** Counts the tests that do not lie beside their subjects, as those do in any folder of product code. */
function countSeparateTests(code: FileWithEvidence[]): number {
  const subjectPath = ({ path }: FileWithEvidence): string => `${parentOf(path)}/${subjectOf(baseName(path))}`;
  const subjects = new Set(code.filter((file) => !looksLikeTest(file)).map(subjectPath));
  return code.filter((file) => looksLikeTest(file) && !subjects.has(subjectPath(file))).length;
}

export function looksLikeTest({ path, evidence }: FileWithEvidence): boolean {
  if (evidence.hasTestMarker) return true;
  const suggested = suggestedByFileName(baseName(path));
  return suggested?.role === "test" && (suggested.strength !== "ambiguous" || evidence.hasTestMarker === undefined);
}
