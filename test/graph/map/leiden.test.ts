import fc from "fast-check";
import { expect, test } from "vitest";
import { leiden, modularity } from "../../../src/graph/map/leiden.ts";
import { forEachEdge, NetworkBuilder } from "../../../src/graph/map/network.ts";

/** Zachary's karate club (1977): each member's friends with a higher number. */
const KARATE_CLUB = `1 2 3 4 5 6 7 8 10 11 12 13 17 19 21 31, 2 3 7 13 17 19 21 30, 3 7 8 9 13 27 28 32, 7 12 13, 6 10,
  6 10 16, 16, , 30 32 33, 33, , , , 33, 32 33, 32 33, , , 32 33, 33, 32 33, , 32 33, 25 27 29 32 33, 25 27 31, 31,
  29 33, 33, 31 33, 32 33, 32 33, 32 33, 33`;

const friendships = KARATE_CLUB.split(",").flatMap((friends, member) =>
  (friends.match(/\d+/g) ?? []).map((friend) => [member, Number(friend), 1]),
);
const karate = networkOf(34, friendships);

function networkOf(size, edges) {
  const builder = new NetworkBuilder();
  for (const [one, other, weight] of edges) builder.addUndirected(one, other, weight);
  return builder.build(size);
}

const anyNetwork = fc.integer({ min: 1, max: 60 }).chain((size) =>
  fc
    .array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.integer({ min: 1, max: 20 })), {
      maxLength: 150,
      size: "max",
    })
    .map((edges) => networkOf(size, edges)),
);

test.each([1, 2, 3, 4, 5])("the karate club gets its best split, of modularity 0.4198, with seed %i", (seed) => {
  const communities = leiden(karate, { seed });
  expect(new Set(communities).size).toBe(4);
  expect(modularity(karate, communities)).toBeCloseTo(0.4198, 4);
});

test("a higher resolution gives more communities", () => {
  const counts = [0.1, 1, 100].map((resolution) => new Set(leiden(karate, { resolution })).size);
  expect(counts).toEqual([1, 4, 34]);
});

test("the seed decides between equally good splits", () => {
  const ring = networkOf(
    30,
    Array.from({ length: 30 }, (_, node) => [node, (node + 1) % 30, 1]),
  );
  expect(leiden(ring, { seed: 1 })).toEqual(leiden(ring, { seed: 1 }));
  expect(leiden(ring, { seed: 1 })).not.toEqual(leiden(ring, { seed: 2 }));
});

test("without edges, each node is alone", () => {
  expect([...leiden(networkOf(3, []))]).toEqual([0, 1, 2]);
  expect([...leiden(networkOf(0, []))]).toEqual([]);
});

test("every community is connected", () => {
  const property = fc.property(anyNetwork, fc.constantFrom(0.3, 1, 3), (network, resolution) => {
    const communities = leiden(network, { resolution, runs: 1 });
    let components = Array.from(communities.keys());
    forEachEdge(network, (one, other) => {
      const [kept, joined] = [components[one], components[other]];
      if (communities[one] === communities[other]) components = components.map((at) => (at === joined ? kept : at));
    });
    expect(new Set(components).size).toBe(new Set(communities).size);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
