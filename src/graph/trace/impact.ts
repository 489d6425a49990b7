/** Finds what a change puts at risk: the code that depends on it, and the tests that reach it. */

import { fileIdOf } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { pluralise } from "../../util/format.ts";
import { MAX_TRACE_DEPTH, type ReachedNode, walkByDepth } from "./walk.ts";

export interface Impact {
  dependents: ReachedNode[];
  /** The paths of test files, nearest first. */
  tests: string[];
  risk: Risk;
}

export interface Risk {
  level: "low" | "medium" | "high";
  reason: string;
}

/** These count the dependent files that are not tests. Having no test raises the risk by one level. */
const MIN_FILES_FOR_MEDIUM = 3;
const MIN_FILES_FOR_HIGH = 10;
const RISK_LEVELS = ["low", "medium", "high", "high"] as const;

export function analyseImpact(view: IndexView, roots: number[], depth: number): Impact {
  const fileOf = (key: number): IndexedFile => view.snapshot.files.get(fileIdOf(key))!;
  const isTest = (key: number): boolean => fileOf(key).role === "test";
  let dependents: ReachedNode[] = [];
  const tests = new Set(roots.filter(isTest).map((key) => fileOf(key).path));
  let currentDepth = 0;
  // When no test is within the depth, the nearest ones beyond it are still the ones to run.
  for (const level of walkByDepth(view, roots, "impact", MAX_TRACE_DEPTH)) {
    if (++currentDepth <= depth) dependents = dependents.concat(level);
    for (const { key } of level) if (isTest(key)) tests.add(fileOf(key).path);
    if (currentDepth >= depth && tests.size > 0) break;
  }

  const outsideTests = dependents.filter(({ key }) => !isTest(key));
  const files = new Set(outsideTests.map(({ key }) => fileIdOf(key))).size;
  const direct = outsideTests.filter((each) => each.depth === 1).length;
  const breadth = Number(files >= MIN_FILES_FOR_MEDIUM) + Number(files >= MIN_FILES_FOR_HIGH);
  const extent =
    files === 0
      ? "no dependent was found outside tests"
      : `${pluralise(outsideTests.length, "dependent")} in ${pluralise(files, "file")} outside tests, ${direct} of them direct`;
  const reach = tests.size === 0 ? "no test is known to reach it" : `reached by ${pluralise(tests.size, "test file")}`;
  const level = RISK_LEVELS[breadth + Number(files > 0 && tests.size === 0)]!;
  return { dependents, tests: [...tests], risk: { level, reason: `${extent}; ${reach}` } };
}
