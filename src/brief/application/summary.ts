/** Sums up an application in the lines that open its map. */

import { basename } from "node:path";
import { isGraphInSync } from "../../graph/linking.ts";
import { cachedBesideIndex } from "../../graph/map/cache.ts";
import type { IndexView } from "../../index/view.ts";
import { findPackages } from "../packages.ts";
import { IndexedProject } from "../project.ts";
import { findApplication } from "./application.ts";
import { commandLines, routeLines, schemaLines, stackLines } from "./text.ts";

const MAX_ROUTE_GROUPS = 5;

/** Returns the lines, the most important first. A project that is no application has none. */
export function summariseApplication(view: IndexView, maxFileBytes: number): string[] {
  return cachedBesideIndex(view.database, "application", String(isGraphInSync(view.database)), () => {
    const project = new IndexedProject(view, basename(view.root), maxFileBytes);
    const packages = findPackages(project);
    const application = findApplication(project, packages);
    if (application === undefined) return [];
    return [
      ...stackLines(application),
      ...routeLines(application, MAX_ROUTE_GROUPS),
      ...schemaLines(application, 0),
      ...commandLines(project, packages, application),
    ].flatMap((line) => line?.replace(/^- /, "") ?? []);
  });
}
