/** Lists the finders. Their matches lead the answer in this order, ahead of the ranked hits. */

import { findRoutes } from "../routes.ts";
import type { Finder } from "./finder.ts";
import { findSettings } from "./settings.ts";
import { findStackFrames } from "./stack-trace.ts";
import { findTables } from "./tables.ts";

export const FINDERS: Finder[] = [
  findStackFrames,
  (question, view) => findRoutes(view, question.text).map((entity) => ({ entity })),
  findSettings,
  findTables,
];
