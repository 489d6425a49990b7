import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ExportedGraph } from "../../bench/graph/exported-graph.ts";
import type { Product } from "../../bench/graph/product.ts";
import { EdgeScorer } from "../../bench/graph/score-edges.ts";
import { scoreTests } from "../../bench/graph/score-tests.ts";
import { scoreUnused } from "../../bench/graph/score-unused.ts";
import type { GraphTruth, Reference } from "../../bench/graph/truth.ts";
import type { Trace } from "../../src/operations/trace/answer.ts";

const SOURCE = ["run()", "other()", "unknown.stop()", "pass(run)", "a + b", "skipped()", "stop = 1", "base.draw()"];
const LINES = { run: 1, stop: 4, "Base.draw": 7, "Shape.draw": 10, handler: 13, quiet: 16 };
const EDGES = [
  ["main.py", "run", "call", true, 1],
  ["main.py", "run", "call", true, 2],
  ["main.py", "stop", "call", false, 3],
  ["main.py", "run", "uses", true, 4],
  ["main.py", "stop", "uses", true, 5],
  ["main.py", "stop", "call", true, 6],
  ["main.py", "stop", "uses", true, 7],
  ["main.py", "Base.draw", "call", false, 8],
  ["Shape.draw", "Base.draw", "implements", true, 10],
];

const graph = new ExportedGraph(
  JSON.stringify({
    nodes: [
      { id: "main.py", label: "main.py", path: "main.py", kind: "file", lines: SOURCE.length },
      ...Object.entries(LINES).map(([id, line]) => ({
        id,
        label: id,
        path: "lib.py",
        kind: "function",
        line,
        lines: 2,
      })),
    ],
    edges: EDGES.map(([source, target, label, certain, line]) => ({ source, target, label, certain, line })),
  }),
);
const truth: GraphTruth = {
  repo: "a/b",
  revision: "0",
  judge: "none",
  files: ["main.py"],
  calls: [reference(1, "run"), reference(4, "run"), reference(8, "Shape.draw")],
  refs: [reference(4, "run"), reference(2, "handler"), reference(2, "quiet")],
  allowed: [],
  names: [],
  open: [["main.py", 3, "stop"]],
  skip: [["main.py", 6, 6]],
};

function reference(line: number, target: keyof typeof LINES): Reference {
  return ["main.py", line, "lib.py", LINES[target], target.split(".").at(-1)!];
}

function productWith(traces: Record<string, object>): Product {
  return { graph, trace: async ({ id }) => (traces[id] ?? {}) as Trace };
}

function ignore(): void {}

test("only a call edge finds a call, and any edge finds a function that is named", () => {
  const scorer = new EdgeScorer(graph, truth, ignore);
  expect(scorer.found("calls")).toEqual({ passed: 1, total: 3 });
  expect(scorer.found("refs")).toEqual({ passed: 1, total: 3 });
});

test("an edge is not judged where the judge is unsure, nor counted on a line that was not compiled", () => {
  expect(new EdgeScorer(graph, truth, ignore).callPrecision()).toEqual({
    certain: { passed: 1, total: 2 },
    likely: { passed: 0, total: 1 },
    notJudged: 1,
  });
});

test("uses are judged only against a complete list, and an implicit one is not judged", () => {
  const root = mkdtempSync(join(tmpdir(), "graph-score-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeFileSync(join(root, "main.py"), SOURCE.join("\n"));
  expect(new EdgeScorer(graph, truth, ignore).usesPrecision(root)).toMatchObject({
    certain: { passed: 1, total: 2 },
    notJudged: 1,
  });
  expect(new EdgeScorer(graph, { ...truth, names: undefined }, ignore).usesPrecision(root)).toBeUndefined();
});

test("a field with no node of its own is read by an edge to its type", () => {
  const withType = new ExportedGraph(
    JSON.stringify({
      nodes: [
        { id: "main.py", label: "main.py", path: "main.py", kind: "file", lines: 1 },
        { id: "Card", label: "Card", path: "lib.py", kind: "class", line: 1, lines: 3 },
        { id: "limit", label: "Card.limit", path: "lib.py", kind: "property", line: 3, lines: 1 },
      ],
      edges: [{ source: "main.py", target: "Card", label: "uses", certain: true, line: 1 }],
    }),
  );
  const found = (line: number, name: string): number =>
    new EdgeScorer(withType, { ...truth, reads: [["main.py", 1, "lib.py", line, name]] }, ignore).found("reads").passed;
  expect([found(2, "owner"), found(3, "limit"), found(5, "outside")]).toEqual([1, 0, 0]);
});

test("an override of a called method has an edge, and a mention does not count as one", async () => {
  const score = await scoreUnused(productWith({ handler: { mentions: [{}] } }), truth, ignore);
  expect(score).toEqual({ noEdge: { passed: 2, total: 4 }, noMention: 1 });
});

test("tests are counted by pairs, and a decorator's line finds its function", async () => {
  const product = productWith({ run: { tests: ["a", "x", "y"] }, "Shape.draw": { tests: ["b"] } });
  const ranBy = { "lib.py:1:run": ["a", "b"], "lib.py:9:Shape.draw": ["b"], "lib.py:4:stop": ["a", "b"] };
  expect(await scoreTests(product, { ...truth, ranBy }, ignore)).toEqual({
    named: { passed: 2, total: 5 },
    right: { passed: 2, total: 4 },
    noneNamed: { passed: 1, total: 3 },
  });
});
