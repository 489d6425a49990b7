import { expect, test } from "vitest";
import { compareSurfaces, describeDifferences, extendRecord, type Surface } from "../../scripts/surface/compare.ts";

const RECORDED: Surface = {
  offered: [
    "json ask .model: string",
    "tool ask",
    "tool ask mode = fast",
    "tool ask mode: string",
    "tool ask q: string",
  ],
  printed: ["json ask .text: string"],
  required: ["tool ask q"],
  optional: ["json ask .model"],
};

/** Returns the recorded surface with some facts added and some removed. */
function changed(added: Partial<Surface>, removed: string[] = []) {
  const lists = Object.entries(RECORDED).map(([list, facts]) => [
    list,
    [...facts.filter((fact: string) => !removed.includes(fact)), ...(added[list as keyof Surface] ?? [])],
  ]);
  return Object.fromEntries(lists) as Surface;
}

test.each([
  ["no change", changed({})],
  ["an argument that is no longer required", changed({}, ["tool ask q"])],
  ["a field that is now always there", changed({}, ["json ask .model"])],
  ["a declared field that a sample now prints", changed({ printed: ["json ask .model: string"] })],
])("%s passes", (_, present) => {
  expect(describeDifferences(compareSurfaces(RECORDED, present))).toBeUndefined();
});

test.each([
  ["json ask .model: string (gone)", changed({}, ["json ask .model: string"])],
  ["json ask .text: string (gone)", changed({}, ["json ask .text: string"])],
  ["tool ask mode = fast (gone)", changed({}, ["tool ask mode = fast"])],
  [
    "json ask .text: string (no longer printed by the sample runs)",
    changed({ offered: ["json ask .text: string"] }, ["json ask .text: string"]),
  ],
  ["json ask .text: null (changed type)", changed({ offered: ["json ask .text: null"] })],
  ["tool ask q = why (now limited to listed values)", changed({ offered: ["tool ask q = why"] })],
  ["tool ask mode (now required)", changed({ required: ["tool ask mode"] })],
  ["tool ask more (now required)", changed({ required: ["tool ask more"] })],
  ["json ask .text (may now be absent)", changed({ optional: ["json ask .text"] })],
])("%s is a breaking change", (line, present) => {
  const differences = compareSurfaces(RECORDED, present);
  expect(differences).toEqual({ breaking: [line], unrecorded: [] });
  expect(describeDifferences(differences)).toMatch(/Undo them/);
});

test.each<[string, Partial<Surface>]>([
  ["a tool without arguments", { offered: ["tool ping"] }],
  ["a tool with a required argument", { offered: ["tool find", "tool find q: string"], required: ["tool find q"] }],
  ["an argument", { offered: ["tool ask limit: integer"] }],
  ["a listed value", { offered: ["tool ask mode = slow"] }],
  ["an optional field", { offered: ["json ask .cost: number"], optional: ["json ask .cost"] }],
  ["a field that only a sample shows", { printed: ["json ask .extra: boolean"] }],
])("%s fails until it is recorded", (_, added) => {
  const present = changed(added);
  const differences = compareSurfaces(RECORDED, present);
  expect(differences).toEqual({ breaking: [], unrecorded: Object.values(added).flat() });
  expect(describeDifferences(differences)).toMatch(/npm run record:surface/);
  expect(describeDifferences(compareSurfaces(extendRecord(RECORDED, present), present))).toBeUndefined();
});

test("recording drops no fact, and lists a printed one once", () => {
  const present = { offered: [], printed: ["json ask .model: string"], required: [], optional: [] };
  expect(extendRecord(RECORDED, present)).toEqual({
    ...RECORDED,
    offered: RECORDED.offered.slice(1),
    printed: ["json ask .model: string", "json ask .text: string"],
  });
});
