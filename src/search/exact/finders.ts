/** Lists the finders. Their matches lead the answer in this order, ahead of the ranked hits. */

import type { Finder } from "./finder.ts";
import { findStackFrames } from "./stack-trace.ts";

export const FINDERS: Finder[] = [findStackFrames];
