/** Reads a file's build constraint, such as Go's `//go:build linux && !purego`. */

import { matchesPattern } from "../descriptor.ts";

/** Tells whether the file is built only with a tag that the user must pass. `platformTag` matches all other tags. */
export function needsCustomTag(constraint: string, platformTag: string | undefined): boolean {
  // In this three-valued logic a platform's tag is 1, between false at 0 and true at 2.
  let rest = constraint
    .replace(/^\S+/, "")
    .replace(/[\w.]+/g, (tag) => (matchesPattern(platformTag, tag) ? "1" : "0"))
    .replace(/\s/g, "");
  for (let previous = ""; rest !== previous; ) {
    previous = rest;
    rest = rest.replace(/\(([^()]*)\)/g, (_, inner: string) => `${evaluate(inner)}`);
  }
  return evaluate(rest) === 0;
}

function evaluate(flat: string): number {
  const termValue = (term: string): number => (term.startsWith("!") ? 2 - Number(term.slice(1)) : Number(term || 1));
  return Math.max(...flat.split("||").map((all) => Math.min(...all.split("&&").map(termValue))));
}
