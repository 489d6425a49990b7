/** Gathers the facts that the sections of an extracted brief are made from, and formats them as Markdown. */

import { oneLine } from "../util/format.ts";
import { nameOf, parentOf } from "../workspace/paths.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { mainPackage, type Package, packagesOf } from "./packages.ts";
import type { Project } from "./project.ts";
import { type Block, blocksOf } from "./prose.ts";

export interface Facts {
  project: Project;
  packages: Package[];
  main: Package | undefined;
  /** The folder of the main package, or of the one that has the project's name; otherwise the root. */
  home: string;
  readmePath: string | undefined;
  readme: Block[];
  layout: Layout;
}

/** Holds a section's lines. Those that are not text stand for what the project does not have. */
export type Lines = (string | false | undefined)[];

const README = /(?:^|\/)readme(?:\.(?:md|markdown|mdx|rst|txt|adoc|rdoc))?$/i;

export function gatherFacts(project: Project): Facts {
  const packages = packagesOf(project);
  const main = mainPackage(project, packages);
  const readmes = project.pathsMatching(README);
  const namesake = readmes.map(parentOf).find((folder) => nameOf(folder).toLowerCase() === project.name.toLowerCase());
  const home = main?.folder ?? namesake ?? "";
  // The README of a repository of packages is often a link to its main package's, and links are not indexed.
  const [readmePath] = ["", home, ".github", "docs"].flatMap((folder) =>
    readmes.filter((path) => parentOf(path) === folder),
  );
  const readme = blocksOf(readmePath === undefined ? "" : project.read(readmePath));
  return { project, packages, main, home, readmePath, readme, layout: layoutOf(project) };
}

/** Formats a name, a path or a command as inline code. */
export function code(text: string): string {
  return `\`${oneLine(text, 160).replaceAll("`", "'")}\``;
}

/** Formats the distinct items as "a, b and 3 more". */
export function listed(items: string[], most: number): string {
  const distinct = [...new Set(items)].map((item) => oneLine(item, 200));
  const rest = distinct.length - most;
  return distinct.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Returns a labelled line of a list, or undefined when there are no items. */
export function bullet(label: string, items: string[], most: number): string | undefined {
  return items.length === 0 ? undefined : `- ${label}: ${listed(items, most)}`;
}
