/** Reads the descriptions under `frameworks/`. The build has checked them against `frameworks/schema.ts`. */

import { readdirSync, readFileSync } from "node:fs";
import type { FrameworkFile } from "../../../frameworks/schema.ts";
import { packagePath } from "../../process/package.ts";

export interface Framework extends FrameworkFile {
  /** Its file's name, without the extension. */
  id: string;
}

let all: Framework[] | undefined;

export function frameworks(): Framework[] {
  all ??= readdirSync(packagePath("frameworks"))
    .filter((name) => name.endsWith(".json"))
    .sort()
    .map((name) => ({
      id: name.slice(0, -".json".length),
      ...(JSON.parse(readFileSync(packagePath("frameworks", name), "utf8")) as FrameworkFile),
    }));
  return all;
}
