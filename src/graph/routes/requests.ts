/** Finds the routes that a request may reach. */

import { bestRoutes, segmentsOf } from "../../parse/frameworks/routes/path.ts";
import { parseRequest } from "../../parse/frameworks/routes/requests.ts";
import type { ProjectFiles } from "../resolve/project.ts";
import type { SymbolRef } from "../resolve/value.ts";
import { type WholeRoute, wholeRoutes } from "./whole-paths.ts";

/** A path that fits more routes than this equally well says little about any of them. */
const MAX_ROUTES = 6;

export function requestedRoutes(project: ProjectFiles, stored: string): SymbolRef[] {
  const all = wholeRoutes(project);
  const routes = all.length === 0 ? [] : project.memoise(`request ${stored}`, () => match(all, stored));
  return routes.length > MAX_ROUTES
    ? []
    : routes.map(({ file, position }) => ({ unit: project.openFirst([file])!, index: position }));
}

function match(routes: WholeRoute[], stored: string): WholeRoute[] {
  const { form, method, path } = parseRequest(stored);
  if (form === "name") {
    const named = routes.filter(({ name }) => name === path);
    const forMethod = named.filter((route) => route.method === (method ?? "GET"));
    return forMethod.length > 0 ? forMethod : named;
  }
  // A route of parameters alone, such as `/{slug}`, would take every path on disk and every link to elsewhere.
  const words = new Set(segmentsOf(path.toLowerCase()).map((segment) => segment.replace(/\.\w+$/, "")));
  const sharesWord = (route: WholeRoute): boolean =>
    route.path === path ||
    route.path
      .toLowerCase()
      .split(/[/().]/)
      .some((segment) => words.has(segment) && segment !== "{}");
  return bestRoutes(routes.filter(sharesWord), { method, path }, { mayLackPrefix: form === "partial" });
}
