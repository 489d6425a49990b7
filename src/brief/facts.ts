/** Gathers the facts that the sections of an extracted brief are made from. */

import { baseName, parentOf } from "../util/paths.ts";
import { type Application, findApplication } from "./application/application.ts";
import { type CodeLayout, layoutOf } from "./layout.ts";
import { findPackages, mainPackage, type Package } from "./packages.ts";
import type { IndexedProject } from "./project.ts";
import { type ProseBlock, parseProse } from "./prose.ts";

export interface BriefFacts {
  project: IndexedProject;
  packages: Package[];
  main: Package | undefined;
  /** The folder of the main package, or of the one that has the project's name; otherwise the root. */
  mainFolder: string;
  readmePath: string | undefined;
  readme: ProseBlock[];
  layout: CodeLayout;
  application: Application | undefined;
}

/** Holds a section's lines. Those that are not text stand for what the project does not have. */
export type SectionLines = (string | false | undefined)[];

const README = /(?:^|\/)readme(?:\.(?:md|markdown|mdx|rst|txt|adoc|rdoc))?$/i;

export function gatherFacts(project: IndexedProject): BriefFacts {
  const packages = findPackages(project);
  const main = mainPackage(project, packages);
  const readmes = project.pathsMatching(README);
  const sameNamed = readmes
    .map(parentOf)
    .find((folder) => baseName(folder).toLowerCase() === project.name.toLowerCase());
  const mainFolder = main?.folder ?? sameNamed ?? "";
  // The README of a repository of packages is often a link to its main package's, and links are not indexed.
  const [readmePath] = ["", mainFolder, ".github", "docs"].flatMap((folder) =>
    readmes.filter((path) => parentOf(path) === folder),
  );
  const readme = parseProse(readmePath === undefined ? "" : project.read(readmePath));
  return {
    project,
    packages,
    main,
    mainFolder,
    readmePath,
    readme,
    layout: layoutOf(project),
    application: findApplication(project, packages),
  };
}
