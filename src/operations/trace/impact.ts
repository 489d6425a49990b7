/** Writes what a change puts at risk. */

import { lookAtSubject, type SecondLook } from "../../graph/trace/doubts.ts";
import { analyseImpact, type Risk } from "../../graph/trace/impact.ts";
import type { TestFile } from "../../graph/trace/tests.ts";
import { MENTIONS_TITLE, tokensForMentions } from "./mentions.ts";
import { MAX_LIST_SHARE, type TraceReport } from "./report.ts";

export interface ImpactDetails {
  risk: Risk;
  tests: string[];
  doubts: string[];
}

const IMPACT_DEPTH = 3;

/** `roots` are the nodes of the subject `of` or, when that is the second look at a diff, the changed definitions. */
export function traceImpact(
  report: TraceReport,
  roots: number[],
  of: number | SecondLook,
  depth = IMPACT_DEPTH,
): ImpactDetails {
  const { view, isBehind } = report;
  const [subject, look] = typeof of === "number" ? [of, lookAtSubject(view, of, isBehind)] : [undefined, of];
  const { dependents, tests, risk } = analyseImpact(view, roots, depth, look);
  report.write(`Risk: ${risk.level} (${risk.reason}).`);
  const describe = ({ path, inline }: TestFile): string =>
    inline === undefined ? path : `${path} (${report.shortName(inline)})`;
  if (tests.length > 0)
    report.writeList("Tests to run, at least:", tests, report.tokensLeft * MAX_LIST_SHARE, describe);
  const title = `${look.removed?.users.length ? "Further dependents" : "Dependents"}, to depth ${depth}`;
  const treeTokens = report.tokensLeft - tokensForMentions(look.mentions, report.tokensLeft);
  if (dependents.length > 0) report.writeTree(title, dependents, "impact", treeTokens, subject);
  else report.write(`${title}: ${look.doubts.length > 0 ? "unknown" : "none found"}.`);
  report.writeMentions(MENTIONS_TITLE, look.mentions, report.tokensLeft);
  return { risk, tests: tests.map(({ path }) => path), doubts: look.doubts };
}
