/** Finds what a user means by a name or a path that only the last commit has. */

import { codeGraph } from "../../graph/graph.ts";
import type { Removal } from "../../graph/trace/removals.ts";
import type { IndexView } from "../../index/view.ts";
import { segmentsOf } from "../../search/question.ts";
import { workspacePath } from "../../search/scope.ts";
import { CITATION, findSymbol } from "../../search/symbols.ts";
import { baseName, parentOf } from "../../util/paths.ts";

/** Returns a word that the committed path or text must have, or undefined when the symbol is in today's code. */
export function missingName(view: IndexView, symbol: string): string | undefined {
  const { entities = [], files = [] } = findSymbol(view, symbol);
  const { name, path } = readSymbol(view, symbol);
  const last = segmentsOf(name ?? "").at(-1);
  // A search also finds `getUser` for `get_user`, which may be what it was renamed to.
  const isPresent = entities.some(
    (each) =>
      last === undefined || (segmentsOf(each.name).at(-1) === last && codeGraph(view).nodeOf(each.key) !== undefined),
  );
  // A file that only shares the name may have lost the component that it defined.
  if (isPresent || files.some((file) => /[./\\]/.test(symbol) || baseName(file.path) === path)) return undefined;
  return /[/\\]/.test(name ?? "/") ? baseName(path) : last;
}

/** Returns the removals that a symbol names, and those that went with them. */
export function removalsNamed(view: IndexView, removals: Removal[], symbol: string): Removal[] {
  const { name, path, line } = readSymbol(view, symbol);
  const isInFile = (removal: Removal): boolean => `/${removal.path.normalize("NFC")}`.endsWith(`/${path}`);
  const dotted = `.${segmentsOf(name ?? "").join(".")}`;
  const matches = (removal: Removal): boolean => {
    const { change, entity } = removal;
    if (change === "unexported" || change === "unreachable" || (line !== undefined && !isInFile(removal))) return false;
    if (!entity) return isInFile(removal) && (line === undefined || !name);
    if (name === undefined) return entity.startLine === line;
    const modules = [removal.path.replace(/\.\w+$/, ""), parentOf(removal.path)];
    return modules.some((module) => `.${module.replaceAll("/", ".")}.${entity.qualifiedName}`.endsWith(dotted));
  };
  const isNamed = (removal: Removal | undefined): boolean =>
    removal !== undefined && (matches(removal) || isNamed(removal.within));
  return removals.filter(isNamed);
}

/** Reads a symbol both as a name and as a path, unless it is a citation. */
function readSymbol({ root }: IndexView, symbol: string): { name?: string; path: string; line?: number } {
  const bare = symbol.replace(/^`([^`]*)`$/, "$1");
  const [, name, path, line] = CITATION.exec(bare) ?? [];
  if (path !== undefined) return { name, path: workspacePath(path, root), line: Number(line) };
  return { name: bare.replace(/\(\)$/, ""), path: workspacePath(bare.replace(/^#/, ""), root) };
}
