/** Expands an import that is a tree of paths, such as `a::{b, c as d, e::*}` or `a.b.*`. */

import { WILDCARD_MEMBER } from "./expression.ts";

export interface ImportedPath {
  path: string[];
  /** The name that it gets in the importing file, or `WILDCARD_MEMBER`. */
  name: string;
}

/** When the grammar has no node for the paths alone, the whole statement is given. */
const KEYWORDS = /^(?:import|use(?: function| const)?)\s/;
const TOKEN = /\/\/.*|[\p{L}\p{N}_$]+|[{},*]|=>/gu;

export function expandImportPaths(text: string): ImportedPath[] {
  const found: ImportedPath[] = [];
  const open: string[][] = [];
  let path: string[] = [];
  let alias: string | undefined;
  let previous = "";
  for (const token of [
    ...(text.replace(KEYWORDS, "").match(TOKEN) ?? []).filter((each) => !each.startsWith("//")),
    ",",
  ]) {
    if (token === "{") {
      open.push([...path]);
    } else if (token === "," || token === "}") {
      if (path.length > (open.at(-1)?.length ?? 0) && previous !== "}") found.push(finishPath(path, alias));
      if (token === "}") open.pop();
      [path, alias] = [[...(open.at(-1) ?? [])], undefined];
    } else if (previous === "as" || previous === "=>") {
      alias = token;
    } else if (token !== "as" && token !== "=>") {
      path.push(token);
    }
    previous = token;
  }
  return found;
}

function finishPath(written: string[], alias: string | undefined): ImportedPath {
  const last = written.at(-1)!;
  if (last === "*" || last === "_") return { path: written.slice(0, -1), name: WILDCARD_MEMBER };
  const path = last === "self" && written.length > 1 ? written.slice(0, -1) : written;
  return { path, name: alias ?? path.at(-1)! };
}
