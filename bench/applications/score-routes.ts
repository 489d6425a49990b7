/** Compares our routes with a framework's listing. It shares no code with the product's own matching. */

import { formatShare, shareOf } from "../graph/share.ts";
import { printTable } from "../stats.ts";
import { LISTINGS, type ListedRoute } from "./listings.ts";

export interface RouteComparison {
  listed: ListedRoute[];
  ours: ListedRoute[];
  /** The listed routes that we lack. */
  missed: ListedRoute[];
  /** The listed routes that we have only under `ANY`, though the listing names a method. */
  withoutMethod: ListedRoute[];
  /** Our routes that the listing lacks. */
  unlisted: ListedRoute[];
}

const PARAMETER = /\{(?:[^{}]|\{[^{}]*\})*\}|<[^<>]*>|\[+[^[\]]*\]+|:\w+\??|\*+\w*/g;
const OPTIONAL_PART = /\([^()]*\)/;

/** Returns a path's forms with and without its optional parts, the fullest first, and every parameter as `{}`. */
export function shapesOf(path: string): string[] {
  const unnamed = path
    .replace("(.:format)", "")
    .replace("{$}", "")
    .replace(PARAMETER, (parameter) => (/\?\}?$/.test(parameter) ? "({})" : "{}"));
  return expand(unnamed).map((shape) => `/${shape.split("/").filter(Boolean).join("/")}`);
}

function expand(path: string): string[] {
  if (!OPTIONAL_PART.test(path)) return [path];
  const forms = [path.replace(OPTIONAL_PART, (part) => part.slice(1, -1)), path.replace(OPTIONAL_PART, "")];
  return forms.flatMap(expand);
}

export function compareRoutes(listed: ListedRoute[], ours: ListedRoute[]): RouteComparison {
  const withShapes = (route: ListedRoute) => ({ route, method: route.method, shapes: shapesOf(route.path) });
  const [theirs, own] = [listed.map(withShapes), ours.map(withShapes)];
  const overlap = (left: string, right: string): boolean => left === right || left === "ANY" || right === "ANY";
  const comparison: RouteComparison = { listed, ours, missed: [], withoutMethod: [], unlisted: [] };
  for (const { route, method, shapes } of theirs) {
    const matches = own.filter((each) => overlap(each.method, method) && each.shapes.includes(shapes[0]!));
    if (matches.length === 0) comparison.missed.push(route);
    else if (method !== "ANY" && matches.every((each) => each.method === "ANY")) comparison.withoutMethod.push(route);
  }
  for (const { route, method, shapes } of own) {
    if (!theirs.some((each) => overlap(each.method, method) && each.shapes.includes(shapes[0]!)))
      comparison.unlisted.push(route);
  }
  return comparison;
}

export function printRouteMisses(application: string, comparison: RouteComparison): void {
  const labels = { missed: "missed", withoutMethod: "no method", unlisted: "not listed" } as const;
  for (const [field, label] of Object.entries(labels) as [keyof typeof labels, string][])
    for (const { method, path } of comparison[field]) console.error(`${label} ${application}: ${method} ${path}`);
}

export function printRouteScores(comparisons: Map<string, RouteComparison>): void {
  const shares = (group: RouteComparison[]): string[] => {
    const all = (...fields: (keyof RouteComparison)[]): ListedRoute[] =>
      group.flatMap((each) => fields.flatMap((field) => each[field]));
    const outside = (routes: ListedRoute[], wrong: ListedRoute[]): string =>
      formatShare(shareOf(routes, (route) => !wrong.includes(route)));
    return [
      outside(all("listed"), all("missed")),
      outside(all("listed"), all("missed", "withoutMethod")),
      outside(all("ours"), all("unlisted")),
    ];
  };
  printTable(
    ["Routes", "Judge", "Found", "With the method", "Ours that are listed"],
    [
      ...[...comparisons].map(([name, comparison]) => [name, LISTINGS[name]!.judge, ...shares([comparison])]),
      ["all", "", ...shares([...comparisons.values()])],
    ],
  );
}
