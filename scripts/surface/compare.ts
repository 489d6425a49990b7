/** Compares what programs can rely on now with the record of it, `test/compatibility/surface.json`. */

/** A fact is one line: a name (`command scan`), a type (`NAME: string`) or an allowed value (`NAME = list`). */
export interface Surface {
  /** The facts that the server, the help, the settings and the results' types declare. */
  offered: string[];
  /** The facts that the sample runs print. The record does not repeat them in `offered`. */
  printed: string[];
  /** The arguments that a caller must give. */
  required: string[];
  /** The `--json` fields that may be absent. */
  optional: string[];
}

export interface Differences {
  /** The changes that would break a program written against the record, each with its reason. */
  breaking: string[];
  /** The facts that are new and harmless. */
  unrecorded: string[];
}

export function compareSurfaces(recorded: Surface, present: Surface): Differences {
  const [before, now] = [factsOf(recorded), factsOf(present)];
  const added = without(now, before);
  const gone = without(before, now);
  const newlyRequired = without(present.required, recorded.required);
  const newlyOptional = without(present.optional, recorded.optional);

  const typed = new Set(before.map((fact) => nameBefore(": ", fact)));
  const enumerated = new Set(before.map((fact) => nameBefore(" = ", fact)));
  const owners = new Set(before.map(ownerOf));
  const isRetyped = (fact: string): boolean => fact.includes(": ") && typed.has(nameBefore(": ", fact));
  const isNarrowed = (fact: string): boolean => {
    const name = nameBefore(" = ", fact);
    return name !== undefined && !fact.startsWith("json ") && typed.has(name) && !enumerated.has(name);
  };
  const reasons = new Map([
    ...because("gone", gone),
    ...because("no longer printed by the sample runs", without(recorded.printed, [...present.printed, ...gone])),
    ...because("changed type", added.filter(isRetyped)),
    ...because("now limited to listed values", added.filter(isNarrowed)),
    ...because(
      "now required",
      newlyRequired.filter((name) => owners.has(ownerOf(name))),
    ),
    ...because(
      "may now be absent",
      newlyOptional.filter((name) => typed.has(name)),
    ),
  ]);
  return {
    breaking: [...reasons].map(([fact, reason]) => `${fact} (${reason})`),
    unrecorded: without([...added, ...newlyRequired, ...newlyOptional], [...reasons.keys()]),
  };
}

/** Returns a message that lists the differences and says what to do about them, or undefined when there are none. */
export function describeDifferences({ breaking, unrecorded }: Differences): string | undefined {
  const section = (advice: string, facts: string[]): string[] =>
    facts.length > 0 ? [[advice, ...facts].join("\n  ")] : [];
  const sections = [
    ...section(
      "These changes would break programs written against a release. Undo them; do not edit surface.json.",
      breaking,
    ),
    ...section("These are not recorded. If they are meant to stay for good, run `npm run record:surface`.", unrecorded),
  ];
  return sections.join("\n\n") || undefined;
}

/** Returns the record with the present facts added, sorted. It drops no fact. */
export function extendRecord(recorded: Surface, present: Surface): Surface {
  const merge = (list: keyof Surface): string[] => [...new Set([...recorded[list], ...present[list]])].sort();
  const printed = merge("printed");
  return {
    offered: without(merge("offered"), printed),
    printed,
    required: merge("required"),
    optional: merge("optional"),
  };
}

function factsOf({ offered, printed }: Surface): string[] {
  return [...offered, ...printed];
}

function without(facts: string[], others: string[]): string[] {
  const excluded = new Set(others);
  return [...new Set(facts)].filter((fact) => !excluded.has(fact));
}

function because(reason: string, facts: string[]): [string, string][] {
  return facts.map((fact) => [fact, reason]);
}

function nameBefore(separator: string, fact: string): string | undefined {
  return fact.includes(separator) ? fact.split(separator)[0] : undefined;
}

/** Returns the tool, prompt or command that a fact is about, such as `command scan`. */
function ownerOf(fact: string): string {
  return fact.split(" ", 2).join(" ");
}
