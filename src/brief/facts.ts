/** Gathers the facts that the sections of an extracted brief are made from, and formats them as Markdown. */

import { oneLine } from "../util/format.ts";
import { baseName, parentOf } from "../util/paths.ts";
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
  return { project, packages, main, mainFolder, readmePath, readme, layout: layoutOf(project) };
}

/** Formats a name, a path or a command as inline code. */
export function code(text: string): string {
  return `\`${oneLine(text, 160).replaceAll("`", "'")}\``;
}

/** Formats the distinct items as "a, b and 3 more". */
export function formatList(items: string[], maxItems: number): string {
  const distinct = [...new Set(items)].map((item) => oneLine(item, 200));
  const rest = distinct.length - maxItems;
  return distinct.slice(0, maxItems).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Returns a labelled line of a list, or undefined when there are no items. */
export function bullet(label: string, items: string[], maxItems: number): string | undefined {
  return items.length === 0 ? undefined : `- ${label}: ${formatList(items, maxItems)}`;
}
