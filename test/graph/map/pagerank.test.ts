import { expect, test } from "vitest";
import { NetworkBuilder } from "../../../src/graph/map/network.ts";
import { pageRank } from "../../../src/graph/map/pagerank.ts";

function ranks(seeds) {
  const builder = new NetworkBuilder();
  for (const [source, target] of ["01", "02", "12", "20", "32", "24"]) builder.add(Number(source), Number(target), 1);
  return [...pageRank(builder.build(5), Float64Array.from(seeds), 0.85)].map((rank) => Number(rank.toFixed(4)));
}

test("ranks agree with NetworkX's on a graph with a dangling node", () => {
  expect(ranks([1, 1, 1, 1, 1])).toEqual([0.2142, 0.1574, 0.3477, 0.0664, 0.2142]);
});

test("only nodes reachable from the seeds have a personalised rank", () => {
  expect(ranks([0, 1, 0, 0, 0]).map((rank) => rank > 0)).toEqual([true, true, true, false, true]);
  expect(ranks([0, 0, 0, 0, 3])).toEqual([0, 0, 0, 0, 1]);
  expect(ranks([0, 0, 0, 0, 0])).toEqual([0, 0, 0, 0, 0]);
});
