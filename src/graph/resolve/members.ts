/** Looks up a member of a type, an object, a module or a package. */

import { Column, EXPORTS, FILE, Key, NONE } from "../../index/facts.ts";
import { isCallable } from "../../parse/declaration.ts";
import { matches, type ReferenceRules } from "../../parse/descriptor.ts";
import { BASE, EVERY_NAME } from "../../parse/references/expression.ts";
import { submodule } from "./modules/index.ts";
import type { Project } from "./project.ts";
import type { Unit } from "./unit.ts";
import {
  asGuess,
  bestOf,
  type Evaluate,
  isFound,
  isSame,
  isVariable,
  OUTSIDE,
  type Place,
  symbolsNamed,
  UNKNOWN,
  type Value,
  Want,
} from "./value.ts";

const DEEPEST_SEARCH = 40;
/** Many bases or wildcard imports that lead to one another would otherwise take exponential time. */
const MOST_STEPS = 2000;

export class Members {
  /** The lookups in progress, which must not be re-entered: bases and wildcard imports may form cycles. */
  private readonly searching: { place: Place; name: string }[] = [];
  private steps = 0;

  constructor(
    private readonly project: Project,
    private readonly rules: ReferenceRules,
    private readonly evaluate: Evaluate,
  ) {}

  of(holder: Value | undefined, name: string, want: Want): Value | undefined {
    return holder && asGuess(this.ofValue(holder, name, want), holder.isGuess);
  }

  /** Returns a member that the container itself defines, imports or assigns. */
  own({ unit, at }: Place, name: string, want: Want): Value | undefined {
    if (!unit.has(name)) return undefined;
    const places = symbolsNamed(unit, name, at);
    const defined = bestOf(places, want);
    const isPlaceholder = (member: Place): boolean =>
      isVariable(unit.kind(member.at)) && unit.column(member.at, Column.Value) === NONE;
    if (defined && (want === Want.Callee || !places.every(isPlaceholder))) return defined;
    const assigned = this.firstKnown(unit, unit.membersNamed(at, name), want);
    return isFound(assigned) ? assigned : (defined ?? assigned);
  }

  /** Returns a member that the container gets through a wildcard, such as `from a import *`. */
  throughWildcards(place: Place, name: string, want: Want): Value | undefined {
    const rows = place.unit.membersNamed(place.at, EVERY_NAME);
    if (rows.length === 0) return undefined;
    return this.once(place, EVERY_NAME + name, () => {
      for (const row of rows) {
        const found = this.of(this.evaluate(place.unit, row, Want.Holder), name, want);
        if (isFound(found)) return found;
      }
      return undefined;
    });
  }

  inPackage(packageName: string, name: string, want: Want): Value | undefined {
    const units = this.project.filesWith(Key.InPackage, packageName, name).map((file) => this.project.open(file));
    const places = units
      .filter((unit) => unit.facts.package === packageName && unit.rules?.family === this.rules.family)
      .flatMap((unit) => symbolsNamed(unit, name, FILE));
    return bestOf(places, want);
  }

  inType(place: Place, name: string, want: Want): Value | undefined {
    return this.once(place, name, () => {
      const direct = this.own(place, name, want);
      if ((direct && direct.is !== "unknown" && !this.rules.openTypes) || isFound(direct)) return direct;
      const found = this.added(place, name, want) ?? this.throughWildcards(place, name, want);
      return found ?? this.inherited(place, name, want) ?? direct;
    });
  }

  /** Returns the member from the first base that has it. An external base may have it too, which prevents a guess. */
  inherited(place: Place, name: string, want: Want): Value | undefined {
    let fallback: Value | undefined;
    for (const base of this.bases(place)) {
      const found = this.of(base, name, want);
      if (isFound(found)) return found;
      fallback ??= found;
    }
    return fallback;
  }

  bases(place: Place): Value[] {
    const { unit, at } = place;
    const bases = unit.membersNamed(at, BASE).map((row) => this.evaluate(unit, row, Want.Holder));
    for (const other of this.extenders(place, BASE)) {
      const rows = other.facts.extensions;
      for (let row = 0; row < rows.length; row += 2) {
        if (this.denotes(other, rows[row]!, place)) bases.push(this.evaluate(other, rows[row + 1]!, Want.Holder));
      }
    }
    return bases.filter((base) => base !== undefined);
  }

  /** Returns the value that a variable holds. Any other value is returned unchanged. */
  held(value: Value | undefined, want: Want): Value | undefined {
    if (value?.is !== "definition") return value;
    const { unit, at } = value.places[0]!;
    if (!isVariable(unit.kind(at))) return value;
    const row = unit.column(at, Column.Value);
    const search = (): Value | undefined => this.held(this.evaluate(unit, row, want), want);
    return asGuess(this.once({ unit, at }, "", search), value.isGuess);
  }

  private ofValue(holder: Value, name: string, want: Want): Value | undefined {
    switch (holder.is) {
      case "definition":
        return this.ofDefinition(holder.places, name, want);
      case "instance":
        return this.inType(holder.place, name, want);
      case "super":
        return this.inherited(holder.place, name, want) ?? OUTSIDE;
      case "module":
        return this.inModule(holder, name, want) ?? (this.rules.byName ? undefined : OUTSIDE);
      case "package":
        return this.inPackage(holder.name, name, want) ?? this.innerPackage(holder.name, name);
      case "list":
        if (matches(this.rules.elementMember, name)) return { is: "accessor", result: holder.element };
        return matches(this.rules.sameMember, name) ? { is: "accessor", result: holder } : OUTSIDE;
      case "unknown":
        return undefined;
      default:
        return OUTSIDE;
    }
  }

  private innerPackage(outer: string, name: string): Value {
    return this.rules.modules === "go" ? OUTSIDE : { is: "package", name: `${outer}.${name}` };
  }

  private ofDefinition(places: Place[], name: string, want: Want): Value | undefined {
    let fallback: Value | undefined;
    for (const place of places) {
      const kind = place.unit.kind(place.at)!;
      let found = this.inType(place, name, want);
      if (!found && isVariable(kind)) {
        const [unit, row] = [place.unit, place.unit.column(place.at, Column.Value)];
        found = this.once(place, name, () => this.of(this.evaluate(unit, row, Want.Holder), name, want));
      }
      if (isFound(found)) return found;
      fallback ??= found ?? (isCallable(kind) && !this.rules.byName ? OUTSIDE : undefined);
    }
    return fallback;
  }

  private inModule(module: Value & { is: "module" }, name: string, want: Want): Value | undefined {
    const { unit } = module;
    const child = (): Value | undefined => submodule(this.project, this.rules, module, name);
    if (!unit) return child();
    const exported = this.firstKnown(unit, unit.membersNamed(EXPORTS, name), want);
    if (exported) return exported;
    const isHidden = !unit.definitionsNamed(name).some((at) => unit.column(at, Column.Exported));
    const passedOn = isHidden ? this.throughWildcards({ unit, at: EXPORTS }, name, want) : undefined;
    // A module and the function that it is named after are often both in scope.
    const preferred = passedOn ?? (want === Want.Holder ? child() : undefined);
    const found = preferred ?? this.own({ unit, at: FILE }, name, want);
    if (found && found.is !== "unknown") return found;
    const further = child() ?? this.throughWildcards({ unit, at: FILE }, name, want) ?? found;
    if (further) return further;
    if (name === "default") return module;
    const search = (): Value | undefined => this.of(this.defaultExport(unit, Want.Holder), name, want);
    return this.once({ unit, at: EXPORTS }, name, search);
  }

  defaultExport(unit: Unit, want: Want): Value | undefined {
    return this.firstKnown(unit, unit.membersNamed(EXPORTS, "default"), want);
  }

  /** Finds members defined outside their type: in a Go method, a Rust `impl`, a partial class, or on a prototype. */
  private added(type: Place, name: string, want: Want): Value | undefined {
    const places = this.extenders(type, name).flatMap((unit) => symbolsNamed(unit, name));
    const belongs = ({ unit, at }: Place): boolean => {
      const owner = unit.column(at, Column.Owner);
      if (owner !== NONE) return this.denotes(unit, owner, type);
      const containerName = unit.name(unit.column(at, Column.Holder));
      return unit.facts.package === type.unit.facts.package && containerName === type.unit.name(type.at);
    };
    return bestOf(places.filter(belongs), want);
  }

  private extenders({ unit, at }: Place, name: string): Unit[] {
    if (unit.kind(at) === undefined) return [];
    const files = this.project.filesWith(Key.Extension, unit.name(at), name);
    return files.map((file) => this.project.open(file)).filter(({ rules }) => rules?.family === unit.rules.family);
  }

  private denotes(unit: Unit, row: number, type: Place): boolean {
    const value = this.evaluate(unit, row, Want.Type);
    return value?.is === "definition" && value.places.some((place) => isSame(place, type));
  }

  private firstKnown(unit: Unit, rows: number[], want: Want): Value | undefined {
    let fallback = rows.length > 0 ? UNKNOWN : undefined;
    for (const row of rows) {
      const value = this.evaluate(unit, row, want);
      if (isFound(value)) return value;
      if (value && fallback === UNKNOWN) fallback = value;
    }
    return fallback;
  }

  /** Runs a lookup, unless it is already in progress or the limit on depth or steps is reached. */
  private once(place: Place, name: string, search: () => Value | undefined): Value | undefined {
    if (this.searching.length === 0) this.steps = 0;
    if (this.searching.length > DEEPEST_SEARCH || this.steps++ > MOST_STEPS) return undefined;
    if (this.searching.some((each) => each.name === name && isSame(each.place, place))) return undefined;
    this.searching.push({ place, name });
    const found = search();
    this.searching.pop();
    return found;
  }
}
