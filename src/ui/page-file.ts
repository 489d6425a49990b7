/** Locates and reads the built page: one HTML file, with its script and its style inline. */

import { readFileSync } from "node:fs";
import { packagePath } from "../process/package.ts";

export function pagePath(): string {
  return packagePath("dist", "ui", "page.html");
}

export function readPageHtml(): string {
  return readFileSync(pagePath(), "utf8");
}
