/** Lists the finders. Their matches lead the answer in this order, ahead of the ranked hits. */

import type { Finder } from "./finder.ts";
import { findSettings } from "./settings.ts";
import { findTables } from "./tables.ts";

export const FINDERS: Finder[] = [findSettings, findTables];
