/** Finds what a change puts at risk: the code that depends on it, and the tests that reach it. */

import { fileIdOf } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { pluralise } from "../../util/format.ts";
import type { SecondLook } from "./doubts.ts";
import { isTest } from "./nodes.ts";
import { findTests, type TestFile } from "./tests.ts";
import { type ReachedNode, walk } from "./walk.ts";

export interface Impact {
  dependents: ReachedNode[];
  /** The nearest come first. */
  tests: TestFile[];
  risk: Risk;
}

export interface Risk {
  level: "low" | "medium" | "high" | "unknown";
  reason: string;
}

/** These count the dependent files that are not tests. Having no test raises the risk by one level. */
const MIN_FILES_FOR_MEDIUM = 3;
const MIN_FILES_FOR_HIGH = 10;
const RISK_LEVELS = ["low", "medium", "high", "high"] as const;

export function analyseImpact(view: IndexView, roots: number[], depth: number, look: SecondLook): Impact {
  const { users = [], broken } = look.removed ?? {};
  const dependents = walk(view, [...roots, ...users], "impact", depth);
  const inCode = look.mentions.found.filter(({ kind }) => kind === "code");
  const tests = findTests(
    view,
    [...roots, ...users],
    inCode.map(({ path }) => path),
  );

  const isRoot = new Set(roots);
  const outsideTests = [
    ...users.map((key) => ({ key, isDirect: true })),
    ...dependents.map(({ key, steps }) => ({ key, isDirect: steps.some(({ origin }) => isRoot.has(origin)) })),
  ].filter(({ key }) => !isTest(view, key));
  const files = new Set(outsideTests.map(({ key }) => fileIdOf(key))).size;
  const direct = outsideTests.filter(({ isDirect }) => isDirect).length;
  const breadth = Number(files >= MIN_FILES_FOR_MEDIUM) + Number(files >= MIN_FILES_FOR_HIGH);
  const extent =
    files > 0
      ? `${pluralise(outsideTests.length, "dependent")} in ${pluralise(files, "file")} outside tests, ${direct} of them direct`
      : look.doubts.length > 0
        ? "the graph has no dependent outside tests"
        : "no dependent was found outside tests";
  const reach =
    tests.length === 0 ? "no test is known to reach it" : `reached by ${pluralise(tests.length, "test file")}`;
  const known = RISK_LEVELS[breadth + Number(files > 0 && tests.length === 0)]!;
  if (broken) {
    const level = known === "high" ? known : broken.level;
    return { dependents, tests, risk: { level, reason: [broken.reason, extent, reach, ...look.doubts].join("; ") } };
  }
  // A few dependents, which may only be the lines that export it, say little about an entry point's users.
  const isUnknown = known === "low" ? look.doubts.length > 0 : breadth === 0 && look.entryPoint !== undefined;
  const reason = (isUnknown ? [...look.doubts, extent, reach] : [extent, reach, ...look.doubts]).join("; ");
  return { dependents, tests, risk: { level: isUnknown ? "unknown" : known, reason } };
}
