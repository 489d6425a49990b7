/** Picks the likely definitions of a reference by name, when scopes and types do not resolve it. */

import { Column, FILE, Key, NONE, Operation, stemOf } from "../../index/facts.ts";
import { matches } from "../../parse/descriptor.ts";
import { parentOf } from "../../workspace/paths.ts";
import type { Project } from "./project.ts";
import type { SourceFile, Unit } from "./unit.ts";
import { asGuess, bestOf, isSame, type Place, symbolsNamed, type Value, type Want } from "./value.ts";

export interface Clue {
  name: string;
  want: Want;
  /** The name before the dot, or "" when the receiver has no name. It is undefined for an unqualified name. */
  receiver?: string;
  /** A definition to rule out, or a type whose members are ruled out. */
  not?: Place;
}

/** A name that is defined in more files than this is looked for only in nearby files. */
const MOST_FILES = 12;
/** When equally good candidates have more owners than this, none of them is likely. */
const MOST_OWNERS = 3;
const HEADER = /\.h(?:h|pp|xx)?$/;

export class Guesser {
  /** The files that the source is known to import from. */
  readonly imported = new Set<SourceFile>();
  private readonly folder: string;

  constructor(
    private readonly project: Project,
    private readonly source: Unit,
  ) {
    this.folder = parentOf(source.path);
  }

  guess(clue: Clue): Value | undefined {
    const { rules, file: source } = this.source;
    const isCommon = clue.receiver !== undefined && matches(rules.commonMember, clue.name);
    if (isCommon && !clue.receiver) return undefined;
    let files = this.project.filesWith(Key.Guess, rules.family, clue.name);
    // Only tests use what tests define, and only nearby ones.
    files = files.filter((file) => file.role !== "test" || (source.role === "test" && this.nearness(file) > 0));
    // In C, prefer a function's definition to its prototype in a header.
    if (!files.every(({ path }) => HEADER.test(path))) files = files.filter(({ path }) => !HEADER.test(path));
    if (files.length > MOST_FILES) files = files.filter((file) => this.nearness(file) > 0);
    if (files.length > MOST_FILES) return undefined;

    const candidates = files.flatMap((file) => this.candidatesIn(this.project.open(file), clue));
    const named = candidates.filter((place) => isNamedAfter(clue.receiver, place));
    // A method of a function-local object has no type through which another file could reach it.
    const declared = rules.byName ? candidates : candidates.filter((place) => !isLocal(place));
    const others = declared.length > 0 ? declared : candidates.filter(({ unit }) => unit === this.source);
    const suited = bestOf(named.length > 0 || isCommon ? named : others, clue.want);
    if (suited?.is !== "definition") return undefined;
    const best = suited.places.reduce((most, { unit }) => Math.max(most, this.nearness(unit.file)), 0);
    const places = suited.places.filter(({ unit }) => this.nearness(unit.file) === best);
    const owners = new Set(places.map((place) => `${place.unit.path} ${ownerName(place)}`));
    return owners.size > MOST_OWNERS ? undefined : asGuess({ is: "definition", places }, true);
  }

  private candidatesIn(unit: Unit, { name, receiver, not }: Clue): Place[] {
    const { rules } = this.source;
    if (unit.rules?.family !== rules.family) return [];
    return symbolsNamed(unit, name).filter((place) => {
      const [kind, holder] = [unit.kind(place.at), unit.column(place.at, Column.Holder)];
      if (not && (isSame(not, place) || isSame(not, { unit, at: holder }))) return false;
      if (!rules.byName) return kind === (receiver === undefined ? "macro" : "method");
      if (holder === FILE)
        return unit === this.source || unit.column(place.at, Column.Exported) === 1 || HEADER.test(unit.path);
      const isMember = holder !== NONE || unit.column(place.at, Column.Owner) !== NONE;
      return isMember && (receiver !== undefined || (kind !== "property" && (kind !== "method" || rules.implicitSelf)));
    });
  }

  private nearness(file: SourceFile): number {
    if (file === this.source.file) return 3;
    if (this.imported.has(file)) return 2;
    return file.path.startsWith(this.folder) && parentOf(file.path) === this.folder ? 1 : 0;
  }
}

/** `mailer.send` suggests the `send` of `Mailer`, of `SmtpMailer` or of `mailer.lua`. */
function isNamedAfter(receiver: string | undefined, place: Place): boolean {
  const word = receiver?.replace(/[_$@#]/g, "").toLowerCase() ?? "";
  return word.length > 2 && ownerName(place).replaceAll("_", "").toLowerCase().endsWith(word);
}

function isLocal({ unit, at }: Place): boolean {
  const parent = unit.kind(unit.column(at, Column.Parent));
  if (unit.column(at, Column.Holder) !== NONE || parent === "module" || parent === "type") return false;
  return parent !== undefined || unit.column(at, Column.Owner) === NONE;
}

function ownerName({ unit, at }: Place): string {
  const owner = unit.column(at, Column.Owner);
  if (owner === NONE) return unit.name(unit.column(at, Column.Parent)) || stemOf(unit.path);
  const operation = unit.operation(owner);
  return operation === Operation.name || operation === Operation.member ? unit.word(owner) : "";
}
