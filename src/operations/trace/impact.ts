/** Writes what a change puts at risk. */

import { analyseImpact, type Risk } from "../../graph/trace/impact.ts";
import { MAX_LIST_SHARE, type TraceReport } from "./report.ts";

export interface ImpactDetails {
  risk: Risk;
  tests: string[];
}

const IMPACT_DEPTH = 3;

export function traceImpact(
  report: TraceReport,
  roots: number[],
  depth = IMPACT_DEPTH,
  subject?: number,
): ImpactDetails {
  const { dependents, tests, risk } = analyseImpact(report.view, roots, depth);
  report.write(`Risk: ${risk.level} (${risk.reason}).`);
  if (tests.length > 0) report.writeList("Tests to run, at least:", tests, report.tokensLeft * MAX_LIST_SHARE, String);
  report.writeTree(`Dependents, to depth ${depth}`, dependents, "impact", report.tokensLeft, subject);
  return { risk, tests };
}
