/** Reads what files register for templates to find, such as selectors, pipes and global components. */

import { FILE, LookupKey, REGISTRY } from "../../../index/facts.ts";
import type { LookupKind } from "../../../parse/templates/lookups.ts";
import type { MemberLookup } from "../members.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceFile, SourceUnit } from "../unit.ts";
import type { Evaluate, Meaning, Value } from "../value.ts";

/** Holds what a lookup needs. `unit` is the file that asks. */
export interface LookupContext {
  project: ProjectFiles;
  members: MemberLookup;
  evaluate: Evaluate;
  unit: SourceUnit;
  meaning: Meaning;
}

export interface RegistryEntry {
  unit: SourceUnit;
  path: string;
  /** The expression of what is registered. */
  row: number;
  detail: string;
}

/** When more candidates than this are equally near, none of them is likely. */
const MAX_CANDIDATES = 3;

export function registered(project: ProjectFiles, kind: LookupKind, name: string): RegistryEntry[] {
  const key = `${kind} ${name}`;
  return project.filesWith(LookupKey.Registry, key).flatMap((file) => {
    const unit = project.open(file);
    const { members, names } = unit.facts;
    const entries: RegistryEntry[] = [];
    for (let at = 0; at < members.length; at += 3) {
      const [own, detail = ""] = members[at] === REGISTRY ? names[members[at + 1]!]!.split("\n") : [];
      if (own === key) entries.push({ unit, path: unit.path, row: members[at + 2]!, detail });
    }
    return entries;
  });
}

/** A test's stubs are for that test alone. */
export function isVisible(file: SourceFile, from: SourceUnit): boolean {
  return file.role !== "test" || file === from.file;
}

/** Joins candidates into one value. Several, or any that are not `isCertain`, make a guess. */
export function joinValues(candidates: (Value | undefined)[], isCertain: boolean): Value | undefined {
  const values = candidates.filter((value) => value !== undefined);
  if (values.length === 0 || (values.length > MAX_CANDIDATES && !isCertain)) return undefined;
  const symbols = values.flatMap((value) => (value.kind === "definition" ? value.symbols : []));
  const isGuess = !isCertain || values.some((value) => value.isGuess);
  return symbols.length > 0 ? { kind: "definition", symbols, isGuess } : { ...values[0]!, isGuess };
}

/** Returns the nearest of these files, as what a tag or a call renders. */
export function nearestFiles(
  { project, unit }: LookupContext,
  files: SourceFile[],
  isCertain: boolean,
): Value | undefined {
  const units = nearest(files, unit.path).map((file) => project.open(file));
  if (units.length === 1) return { kind: "module", unit: units[0], isGuess: !isCertain };
  return joinValues(
    units.map((each) => ({ kind: "definition", symbols: [{ unit: each, index: FILE }] })),
    isCertain,
  );
}
