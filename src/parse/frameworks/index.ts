/** Finds the entities that a file defines through a framework. docs/applications.md says how one is described. */

import { matchesPattern } from "../descriptor.ts";
import { type Framework, frameworks } from "./frameworks.ts";
import type { SourceTree } from "./source-tree.ts";

/** Returns the frameworks that a file may use. Most files use none, and their trees are not read again. */
export function frameworksOf(path: string, text: string, language: string): Framework[] {
  return frameworks().filter(
    ({ languages, detect, detectPath }) =>
      languages.includes(language) && (matchesPattern(detectPath, path) || matchesPattern(detect, text)),
  );
}

export function readFrameworks(file: SourceTree, used: Framework[]): void {
  void [file, used];
}
