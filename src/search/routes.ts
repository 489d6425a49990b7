/** Finds the routes that a question or a symbol means by a pattern, in any framework's spelling, or by a real URL. */

import { entityAt, type IndexedEntity } from "../index/entity-table.ts";
import { listRoutes } from "../index/route-table.ts";
import type { IndexView } from "../index/view.ts";
import { bestRoutes, HTTP_METHODS, normalisePath } from "../parse/frameworks/routes/path.ts";

interface AskedRoute {
  method?: string;
  path: string;
  /** Whether the text is sure to be a URL, and not a file's path. */
  isUrl: boolean;
}

const METHOD = new RegExp(`\\b(${HTTP_METHODS.join("|")})s?\\b`);
const METHOD_BEFORE = new RegExp(`\\b(${HTTP_METHODS.join("|")})\\W{1,4}$`, "i");
/** A URL, a path with a leading slash, or words with a slash between them. */
const CANDIDATE =
  /(?<![^\s"'`(=,])(?:(?:\w+:\/\/|(?=[\w.-]+:\d+\/))[^\s/"'`]+|\^?[\w{:[<-][^\s/"'`]*(?=\/))?\/[^\s"'`]*/g;
const ROUTE_WORDS =
  /\b(?:routes?|endpoints?|url|api|serves?|served|handles?|handler|handled|requests?|controller|page)\b/i;
const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|cs|php|vue|svelte|md|ya?ml|[ch](?:pp)?)(?::\d+)*$/;
const MAX_CANDIDATES = 4;

/** Returns the routes that serve the first path in the text that any route serves, best first. */
export function findRoutes(view: IndexView, text: string): IndexedEntity[] {
  const asked = text.includes("/") ? routesAskedFor(text) : [];
  const routes = asked.length > 0 ? listRoutes(view) : [];
  for (const { method, path, isUrl } of asked) {
    const tolerance = { mayLackPrefix: true, mayHavePrefix: isUrl };
    const exact = bestRoutes(routes, { method, path }, tolerance);
    // The route may exist for other methods alone, which answers why a request fails.
    const found = exact.length > 0 || !method ? exact : bestRoutes(routes, { path }, tolerance);
    const specific = found.filter((route) => isUrl || /\/[^/{]/.test(route.path));
    if (specific.length > 0)
      return [...new Set(specific.map(({ key }) => key))].map((key) => entityAt(view.database, key)!);
  }
  return [];
}

function routesAskedFor(text: string): AskedRoute[] {
  return [...text.matchAll(CANDIDATE)].slice(0, MAX_CANDIDATES).flatMap(({ 0: written, index }) => {
    const method = (METHOD_BEFORE.exec(text.slice(0, index)) ?? METHOD.exec(text))?.[1]?.toUpperCase();
    const local = written.replace(/^(?:\w+:\/\/|(?=[\w.-]+:\d+\/))[^/]+/, "");
    const path = withoutEndPunctuation(local.replace(/[?#][\w%-]+(?:[=&].*)?$|\?\W*=.*/, ""));
    const isUrl = local !== written || method !== undefined || ROUTE_WORDS.test(text);
    const isPlausible = path.startsWith("/") ? path !== "/" || isUrl : isUrl;
    return isPlausible && (method || !SOURCE_FILE.test(path)) ? [{ method, path: normalisePath(path), isUrl }] : [];
  });
}

/** A question mark after a parameter is taken for the question's own. */
function withoutEndPunctuation(path: string): string {
  const trimmed = path.replace(/[?.,;:!]+$/, "");
  const isUnbalanced = trimmed.endsWith(")") && trimmed.split("(").length < trimmed.split(")").length;
  return isUnbalanced ? withoutEndPunctuation(trimmed.slice(0, -1)) : trimmed;
}
