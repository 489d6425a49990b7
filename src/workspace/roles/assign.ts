/** Decides every file's role. A name suggests one; manifests, source roots, imports and markers confirm or refute it. */

import { categoryOf } from "../../parse/languages.ts";
import { baseName, foldersUpFrom, isWithin, parentOf } from "../../util/paths.ts";
import type { FileRole } from "../file-role.ts";
import type { AttributedRole } from "./attributes.ts";
import { CHANGELOG, suggestedByFileName, TOOLING } from "./conventions.ts";
import type { FileWithEvidence } from "./evidence.ts";
import { Folders, isCode, looksLikeTest, type NamedFolder } from "./folders.ts";
import { ImportTargets } from "./imports.ts";

/** Returns the roles in the order of `files`. */
export function assignRoles(
  files: FileWithEvidence[],
  attributesOf: (path: string) => AttributedRole = () => ({}),
): FileRole[] {
  return new RoleAssignment(files, attributesOf).run();
}

/** Returns the role that a file has as far as it alone can tell. */
export function roleOf(file: FileWithEvidence): FileRole {
  return assignRoles([file])[0]!;
}

class RoleAssignment {
  private readonly folders: Folders;
  private readonly targets: ImportTargets;
  /** The files and folders that product code imports, or that a manifest ships. */
  private readonly used = new Set<string>();
  private readonly withUsedCode = new Set<NamedFolder>();

  constructor(
    private readonly files: FileWithEvidence[],
    private readonly attributesOf: (path: string) => AttributedRole,
  ) {
    this.folders = new Folders(files);
    this.targets = new ImportTargets(files);
  }

  run(): FileRole[] {
    let importers = this.files.filter(({ evidence }) => evidence.imports);
    for (const path of importers.filter(looksLikeTest).flatMap((file) => this.targets.of(file))) {
      for (const folder of this.folders.namedAround(path)) folder.isImportedByTests = true;
    }
    // What product code imports is product code, whose own imports then count too.
    for (;;) {
      const product = new Set(importers.filter((file) => this.isProduct(file)));
      if (product.size === 0) return this.files.map((file) => this.roleOf(file));
      for (const file of product) this.addImports(file);
      importers = importers.filter((file) => !product.has(file));
    }
  }

  private isProduct(file: FileWithEvidence): boolean {
    return ["source", "data"].includes(this.roleOf(file)) && !TOOLING.test(file.path) && !file.evidence.hasTestMarker;
  }

  private addImports(file: FileWithEvidence): void {
    for (const path of this.targets.of(file)) {
      this.used.add(path);
      for (const folder of this.folders.namedAround(path)) {
        if (!isWithin(file.path, folder.path)) this.withUsedCode.add(folder);
      }
    }
  }

  private roleOf(file: FileWithEvidence): FileRole {
    const { override, linguist = {} } = this.attributesOf(file.path);
    if (override) return override;
    const suggested = new Set<FileRole | undefined>([this.roleByName(file)]);
    for (const folder of this.folders.namedAround(parentOf(file.path))) {
      if (this.takesRoleOf(folder, file)) suggested.add(folder.role);
    }
    const category = categoryOf(file.language);
    if (suggested.has("vendored") && linguist.vendored !== false) return "vendored";
    // Projects also set Linguist's attributes on their tests and examples, to keep them out of GitHub's statistics.
    if (suggested.has("test")) return "test";
    if (suggested.has("example")) return "example";
    if (category === "prose") return CHANGELOG.test(file.path) ? "changelog" : "docs";
    if (linguist.docs ?? suggested.has("docs")) return "docs";
    if (linguist.vendored) return "vendored";
    if (linguist.generated ?? (file.evidence.isGenerated || suggested.has("generated"))) return "generated";
    return category === "data" ? "data" : "source";
  }

  private takesRoleOf(folder: NamedFolder, file: FileWithEvidence): boolean {
    const verdict = this.folders.verdictOn(folder);
    if (verdict === "certain") return true;
    const isUsed = this.used.has(file.path);
    if (folder.role === "test" && file.evidence.hasTestMarker && (verdict !== "product" || !isUsed)) return true;
    if (verdict !== "likely") return verdict === "presumed" && !this.withUsedCode.has(folder);
    return (
      !isUsed && !foldersUpFrom(parentOf(file.path)).some((each) => this.used.has(each) && isWithin(each, folder.path))
    );
  }

  private roleByName(file: FileWithEvidence): FileRole | undefined {
    const suggested = isCode(file) ? suggestedByFileName(baseName(file.path)) : undefined;
    if (!suggested || suggested.strength === "reserved") return suggested?.role;
    const { hasTestMarker } = file.evidence;
    const isUsed = this.used.has(file.path);
    if (suggested.strength === "usual") return hasTestMarker || !isUsed ? "test" : undefined;
    const folder = parentOf(file.path);
    // A script that checks something needs no framework.
    const isScript =
      TOOLING.test(file.path) || (baseName(file.path).startsWith("test-") && this.folders.isProject(folder));
    return !isUsed && (isScript || (hasTestMarker ?? !this.folders.isSourceFolder(folder))) ? "test" : undefined;
  }
}
