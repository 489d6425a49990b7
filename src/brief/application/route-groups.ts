/** Groups routes by the starts of their paths. */

import { segmentsOf } from "../../parse/frameworks/routes/path.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import type { ServedRoute } from "./application.ts";

export interface RouteGroup {
  prefix: string;
  routes: ServedRoute[];
}

/** These segments, and parameters, say nothing of what a route serves. */
const UNINFORMATIVE = /^(?:api|v\d+(?:\.\d+)?|\{.*\})$/i;
/** A prefix that this share of many routes have is divided further. */
const MAX_GROUP_SHARE = 0.7;
const MIN_ROUTES_TO_DIVIDE = 20;

/** Returns the groups, largest first. */
export function groupRoutes(all: ServedRoute[]): RouteGroup[] {
  const maxRoutes = Math.max(MIN_ROUTES_TO_DIVIDE, all.length * MAX_GROUP_SHARE);
  const divide = (segments: string[], routes: ServedRoute[]): RouteGroup[] =>
    [...groupBy(routes, ({ path }) => segmentsOf(path.replace(/\(.*/, ""))[segments.length])].flatMap(
      ([segment, members]) => {
        const longer = segment === undefined ? segments : [...segments, segment];
        const isDivided = segment !== undefined && (UNINFORMATIVE.test(segment) || members.length > maxRoutes);
        return isDivided ? divide(longer, members) : [{ prefix: `/${longer.join("/")}`, routes: members }];
      },
    );
  return sortByWeight(divide([], all), ({ routes }) => routes.length);
}
