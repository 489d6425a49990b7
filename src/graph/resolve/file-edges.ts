/** Finds all the edges that start in one file. */

import { Column, FILE, Key, NONE, Operation } from "../../index/facts.ts";
import { isCallable } from "../../parse/declaration.ts";
import { isType } from "../../parse/nesting.ts";
import { REFERENCE_KINDS } from "../../parse/references/expression.ts";
import { getOrCreate } from "../../util/collections.ts";
import { EDGE_KINDS, type EdgeKind, FILE_POSITION, type FileEdges } from "../edge.ts";
import type { Project } from "./project.ts";
import { Resolver } from "./resolver.ts";
import type { SourceFile, Unit } from "./unit.ts";
import { isSame, isVariable, type Place, symbolsNamed, type Value, Want } from "./value.ts";

/** Overloads, or one function written for several platforms, may be many. */
const MOST_TARGETS = 4;
const REFERENCE_WIDTH = 5;

/** Returns the file's edges, and as `dependencies` the lookup keys whose change makes those edges stale. */
export function resolveFile(project: Project, file: SourceFile): FileEdges & { needs: Uint32Array } {
  project.begin();
  const unit = project.open(file);
  const { targets, words } = unit.facts.manifest ? { targets: [], words: [] } : new EdgeFinder(project, unit);
  return { targets, words: Uint32Array.from(words), needs: Uint32Array.from(project.needs) };
}

class EdgeFinder {
  readonly targets: string[] = [];
  readonly words: number[] = [];
  private readonly resolver: Resolver;
  private readonly placeOfTarget = new Map<Unit, number>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly unit: Unit,
  ) {
    this.resolver = new Resolver(project, unit);
    const rows = unit.facts.references;
    // Imports come first, since guesses prefer imported files.
    for (const isImportTurn of [true, false]) {
      for (let i = 0, line = 0; i < rows.length; i += REFERENCE_WIDTH) {
        line += rows[i + 3]!;
        const kind = REFERENCE_KINDS[rows[i]!]!;
        if ((kind === "import") !== isImportTurn) continue;
        if (kind === "call") this.addCall(rows[i + 1]!, rows[i + 2]!, line, rows[i + 4]!);
        else if (kind === "base") this.addBase(rows[i + 1]!, rows[i + 2]!, line, rows[i + 4]!);
        else this.addMention(kind, rows[i + 1]!, rows[i + 2]!, line);
      }
    }
    for (let at = 0; at < unit.count; at++) this.addDefinition(at);
  }

  private addMention(kind: "import" | "uses", from: number, row: number, line: number): void {
    const value = this.resolver.evaluate(this.unit, row, Want.Any);
    const isWritten = value?.is === "module" && kind === "import" && value.unit;
    const places = value?.is === "definition" ? value.places : isWritten ? [{ unit: isWritten, at: FILE }] : [];
    for (const place of places.slice(0, MOST_TARGETS)) {
      if (place.unit === this.unit && (kind === "import" || place.at === from)) continue;
      if (kind === "import") this.resolver.guesser.imported.add(place.unit.file);
      this.add(kind, from, place, !value?.isGuess && place.unit === places[0]!.unit, line);
    }
  }

  private addCall(from: number, row: number, line: number, argumentCount: number): void {
    const { unit, resolver } = this;
    let callee = this.callee(resolver.evaluate(unit, row, Want.Callee));
    if (callee?.is !== "definition") return;
    const caller = { unit, at: from };
    // A call of a same-named method on another receiver is no evidence of recursion.
    const isGuessedMember = callee.isGuess && unit.operation(row) === Operation.member;
    if (isGuessedMember && callee.places.some((place) => isSame(place, caller))) {
      callee = resolver.guessMember(unit, row, Want.Callee, caller);
      if (callee?.is !== "definition") return;
    }
    const places = byArguments(callee.places, argumentCount);
    const isCertain = !callee.isGuess && places.length === 1;
    for (const place of places) {
      this.add("call", from, place, isCertain, line);
      const constructors = byArguments(constructorsOf(place), argumentCount);
      for (const each of constructors) this.add("call", from, each, isCertain && constructors.length === 1, line);
    }
  }

  /** Follows aliases of a function. A variable that holds anything else is itself the callee. */
  private callee(value: Value | undefined): Value | undefined {
    const { members } = this.resolver;
    if (value?.is === "module") return value.unit && members.defaultExport(value.unit, Want.Callee);
    if (value?.is === "super") {
      const base = members.bases(value.place)[0];
      if (base?.is !== "instance") return undefined;
      return { is: "definition", places: [base.place], isGuess: base.isGuess };
    }
    const held = members.held(value, Want.Callee);
    return held?.is === "definition" && !held.isGuess ? held : value;
  }

  private addBase(from: number, row: number, line: number, subject: number): void {
    const { unit, resolver } = this;
    const base = resolver.evaluate(unit, row, Want.Type);
    if (base?.is !== "definition") return;
    const type = resolver.evaluate(unit, subject, Want.Type);
    const source = type?.is === "definition" && type.places[0]!.unit === unit ? type.places[0]!.at : from;
    const target = base.places[0]!;
    if (isSame(target, { unit, at: source })) return;
    const isImplementation = target.unit.kind(target.at) === "interface" && unit.kind(source) !== "interface";
    this.add(isImplementation ? "implements" : "inherits", source, target, !base.isGuess, line);
  }

  private addDefinition(at: number): void {
    const { unit, resolver } = this;
    const place: Place = { unit, at };
    const line = unit.facts.lines[at]!;
    const type = resolver.typeAround(place);
    const container = type?.unit === unit && type.at !== at ? type.at : unit.column(at, Column.Parent);
    this.add("contains", container, place, true, line);
    if (!type || !isCallable(unit.kind(at)!) || isConstructor(place, type)) return;
    if (unit.rules.structuralInterfaces) {
      if (type.unit.kind(type.at) !== "interface") this.addStructural(place, type, line);
      return;
    }
    // C++ declares a method in its class and defines it elsewhere.
    const isOutOfLine = unit.column(at, Column.Owner) !== NONE;
    const declared = isOutOfLine ? resolver.members.own(type, unit.name(at), Want.Callee) : undefined;
    const overridden = declared ?? resolver.members.inherited(type, unit.name(at), Want.Callee);
    if (overridden?.is !== "definition") return;
    const places = byArguments(overridden.places, unit.column(at, Column.Parameters));
    for (const each of places) {
      if (isSame(each, place) || isVariable(each.unit.kind(each.at))) continue;
      this.add("implements", at, each, !overridden.isGuess && places.length === 1, line);
    }
  }

  /** Methods are compared by name and number of parameters, not by types, so these edges are only likely. */
  private addStructural({ unit, at }: Place, type: Place, line: number): void {
    for (const file of this.project.filesWith(Key.InterfaceMethod, unit.name(at))) {
      if (file.role === "test" && unit.file.role !== "test") continue;
      const other = this.project.open(file);
      for (const method of other.definitionsNamed(unit.name(at))) {
        const contract = { unit: other, at: other.column(method, Column.Holder) };
        if (other.kind(contract.at) !== "interface" || !this.satisfies(type, contract)) continue;
        this.add("implements", at, { unit: other, at: method }, false, line);
        if (type.unit === unit) this.add("implements", type.at, contract, false, unit.facts.lines[type.at]!);
      }
    }
  }

  private satisfies(type: Place, { unit, at }: Place): boolean {
    const isVisible = (each: number): boolean =>
      unit.column(each, Column.Exported) === 1 || unit.facts.package === type.unit.facts.package;
    if (!isVisible(at)) return false;
    for (let method = at + 1; unit.column(method, Column.Parent) === at; method++) {
      if (!isVisible(method)) return false;
      const own = this.resolver.members.inType(type, unit.name(method), Want.Callee);
      if (own?.is !== "definition") return false;
      const [first] = own.places;
      if (first!.unit.column(first!.at, Column.Parameters) !== unit.column(method, Column.Parameters)) return false;
    }
    return true;
  }

  private add(kind: EdgeKind, from: number, to: Place, isCertain: boolean, line: number): void {
    const target = getOrCreate(this.placeOfTarget, to.unit, () => this.targets.push(to.unit.path) - 1);
    const ends = ((from < 0 ? FILE_POSITION : from) << 16) | (to.at < 0 ? FILE_POSITION : to.at);
    if (kind !== "contains") {
      // Every call site gets an edge. For other references, the first site is enough.
      const identity = `${kind === "call" ? line : kind} ${ends} ${target}`;
      if (this.seen.has(identity)) return;
      this.seen.add(identity);
    }
    this.words.push(ends, target, (line << 4) | (EDGE_KINDS.indexOf(kind) << 1) | Number(isCertain));
  }
}

/** Prefers the overloads that have as many parameters as there are arguments. */
function byArguments(places: Place[], count: number): Place[] {
  if (places.length <= 1) return places;
  const fitting = places.filter(({ unit, at }) => unit.column(at, Column.Parameters) === count);
  return (count !== NONE && fitting.length > 0 ? fitting : places).slice(0, MOST_TARGETS);
}

function constructorsOf({ unit, at }: Place): Place[] {
  if (!isType(unit.kind(at) ?? "")) return [];
  return symbolsNamed(unit, unit.rules.constructorName ?? unit.name(at), at);
}

function isConstructor({ unit, at }: Place, type: Place): boolean {
  return unit.name(at) === (unit.rules.constructorName ?? type.unit.name(type.at));
}
