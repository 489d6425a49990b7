/** Resolves the expressions of one file to values, following them into other files as far as they lead. */

import { Column, FILE, NONE, Operation } from "../../index/facts.ts";
import { isCallable } from "../../parse/declaration.ts";
import { matches } from "../../parse/descriptor.ts";
import { isType } from "../../parse/nesting.ts";
import { getOrCreate } from "../../util/collections.ts";
import { Guesser } from "./guess.ts";
import { Members } from "./members.ts";
import { findModule } from "./modules/index.ts";
import type { Project } from "./project.ts";
import type { Unit } from "./unit.ts";
import { asGuess, isFound, isVariable, OUTSIDE, type Place, type Value, Want } from "./value.ts";

const DEEPEST = 120;
const WANTS = 4;

/** Each source file gets a new resolver, so a file's edges never depend on the order in which files are resolved. */
export class Resolver {
  readonly members: Members;
  readonly guesser: Guesser;
  /** An entry is null while it is being evaluated, which breaks cycles, and when it is unresolved. */
  private readonly known = new Map<Unit, Map<number, Value | null>>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    source: Unit,
  ) {
    this.members = new Members(project, source.rules, (unit, row, want) => this.evaluate(unit, row, want));
    this.guesser = new Guesser(project, source);
  }

  evaluate(unit: Unit, row: number, want: Want): Value | undefined {
    if (row === NONE || this.depth > DEEPEST) return undefined;
    const known = getOrCreate(this.known, unit, () => new Map<number, Value | null>());
    const slot = row * WANTS + want;
    const remembered = known.get(slot);
    if (remembered !== undefined) return remembered ?? undefined;
    known.set(slot, null);
    this.depth++;
    const value = this.compute(unit, row, want);
    this.depth--;
    known.set(slot, value ?? null);
    return value;
  }

  /** Guesses the target of `a.b` from its two names alone. It is never `exclude`, or a member of that type. */
  guessMember(unit: Unit, row: number, want: Want, not?: Place): Value | undefined {
    const receiver = unit.first(row);
    const operation = unit.operation(receiver);
    const isNamed = operation === Operation.name || operation === Operation.member || operation === Operation.unknown;
    // A class that delegates to one of its fields is not calling itself.
    const owner = operation === Operation.member ? this.evaluate(unit, unit.first(receiver), Want.Holder) : undefined;
    const isOwnField = owner?.is === "instance" && unit.operation(unit.first(receiver)) === Operation.instance;
    return this.guesser.guess({
      name: unit.word(row),
      want,
      receiver: isNamed ? unit.word(receiver) : "",
      not: not ?? (isOwnField ? owner.place : undefined),
    });
  }

  /** Returns the type that a definition is a member of, or undefined when there is none. */
  typeAround({ unit, at }: Place): Place | undefined {
    const holder = unit.column(at, Column.Holder);
    if (holder >= 0) return { unit, at: holder };
    const owner = this.evaluate(unit, unit.column(at, Column.Owner), Want.Type);
    return owner?.is === "definition" ? owner.places[0] : undefined;
  }

  private compute(unit: Unit, row: number, want: Want): Value | undefined {
    const first = unit.first(row);
    switch (unit.operation(row)) {
      case Operation.name:
        return this.named(unit, first, unit.word(row), want);
      case Operation.module:
        return this.module(unit, first, unit.word(row), want);
      case Operation.definition:
        return { is: "definition", places: [{ unit, at: first }] };
      case Operation.member:
        return this.member(unit, row, want);
      case Operation.result:
        return this.result(this.evaluate(unit, first, Want.Callee), want);
      case Operation.instance:
        return instanceOf(this.evaluate(unit, first, Want.Type));
      case Operation.generic: {
        const instance = instanceOf(this.evaluate(unit, first, Want.Type));
        if (isFound(instance)) return instance;
        return { is: "list", element: this.evaluate(unit, unit.second(row), Want.Holder) };
      }
      case Operation.list:
        return { is: "list", element: this.evaluate(unit, first, Want.Holder) };
      case Operation.element:
        return this.resolveElement(this.evaluate(unit, first, Want.Holder));
      case Operation.super: {
        const self = this.evaluate(unit, first, Want.Holder);
        return self?.is === "instance" ? { is: "super", place: self.place } : OUTSIDE;
      }
      case Operation.object:
        return { is: "instance", place: { unit, at: first } };
      case Operation.receiver:
        return this.evaluate(unit, first, want);
      case Operation.outside:
        return OUTSIDE;
      default:
        return undefined;
    }
  }

  private named(unit: Unit, within: number, name: string, want: Want): Value | undefined {
    const { rules } = unit;
    const found = this.inScope(unit, within, name, want) ?? this.inPackages(unit, name, want);
    if (found) return found;
    if (matches(rules.builtin, name)) return OUTSIDE;
    const asPackage: Value | undefined = rules.modules === "namespaces" ? { is: "package", name } : undefined;
    const isQualifier = want === Want.Holder;
    const guess = (): Value | undefined => this.guesser.guess({ name, want });
    if (rules.byName) return guess() ?? (isQualifier && /^[A-Z]/.test(name) ? asPackage : undefined);
    if (asPackage) return asPackage;
    if (rules.modules !== "rust") return OUTSIDE;
    // A macro needs no import, and neither does a crate or a child module.
    return (isQualifier ? findModule(this.project, unit, within, name) : guess()) ?? OUTSIDE;
  }

  private inScope(unit: Unit, within: number, name: string, want: Want): Value | undefined {
    for (let at = within; at !== NONE; at = unit.column(at, Column.Parent)) {
      const kind = unit.kind(at)!;
      if (kind !== "module" && !unit.rules.implicitSelf) continue;
      // A class's own name means the class, not its constructor.
      if (isType(kind) && unit.name(at) === name) return { is: "definition", places: [{ unit, at }] };
      const symbol: Place = { unit, at };
      const isHolder = kind === "module" || isType(kind);
      const holder = isHolder ? symbol : unit.column(at, Column.Owner) !== NONE && this.typeAround(symbol);
      const found = holder && this.members.inType(holder, name, want);
      if (found && isVisibleAs(found, want)) return found;
    }
    const mayBeChildModule = unit.rules.modules === "rust" && want === Want.Holder;
    const child = mayBeChildModule && this.members.of({ is: "module", unit }, name, want);
    return child && isFound(child) ? child : this.members.own({ unit, at: FILE }, name, want);
  }

  private inPackages(unit: Unit, name: string, want: Want): Value | undefined {
    const { modules, openTypes } = unit.rules;
    if (modules === "go" || modules === "namespaces") {
      const parts = unit.facts.package.split(".");
      // C# also sees the namespaces around its own.
      for (let count = parts.length; count >= (openTypes ? 0 : parts.length); count--) {
        const found = this.members.inPackage(parts.slice(0, count).join("."), name, want);
        if (found) return found;
      }
    }
    return this.members.throughWildcards({ unit, at: FILE }, name, want);
  }

  private module(unit: Unit, within: number, name: string, want: Want): Value | undefined {
    const found = findModule(this.project, unit, within, name);
    if (found) return found;
    // A Rust path may start with any name in scope, and an Elixir module is known by its name alone.
    if (unit.rules.modules === "rust") return this.inScope(unit, within, name, want) ?? OUTSIDE;
    const isKnownByName = unit.rules.modules === "paths" && /^[A-Z]\w*$/.test(name);
    return isKnownByName ? this.guesser.guess({ name, want }) : OUTSIDE;
  }

  private member(unit: Unit, row: number, want: Want): Value | undefined {
    const receiver = this.evaluate(unit, unit.first(row), Want.Holder);
    const found = this.members.of(receiver, unit.word(row), want);
    if (found) return found.is === "definition" && want === Want.Callee ? { ...found, receiver } : found;
    return want === Want.Callee || unit.rules.byName ? this.guessMember(unit, row, want) : undefined;
  }

  private result(called: Value | undefined, want: Want): Value | undefined {
    const moduleUnit = called?.is === "module" ? called.unit : undefined;
    const target = moduleUnit ? this.members.defaultExport(moduleUnit, Want.Callee) : called;
    const callee = this.members.held(target, Want.Callee);
    if (callee?.is === "accessor") return asGuess(callee.result, callee.isGuess);
    if (callee?.is === "external" || callee?.is === "package") return OUTSIDE;
    if (callee?.is !== "definition") return undefined;
    const { unit, at } = callee.places[0]!;
    if (!isCallable(unit.kind(at)!)) return instanceOf(callee);
    const row = unit.column(at, Column.Value);
    const returnsReceiver = unit.operation(row) === Operation.receiver && isFound(callee.receiver);
    return asGuess(returnsReceiver ? callee.receiver : this.evaluate(unit, row, want), callee.isGuess);
  }

  private resolveElement(operand: Value | undefined): Value | undefined {
    const collection = this.members.held(operand, Want.Holder);
    // Go's `f[int]` and Python's `Box[int]` resolve to `f` and `Box`.
    if (collection?.is === "definition") return collection;
    const candidates = collection?.is === "instance" ? this.members.bases(collection.place) : [collection];
    const list = candidates.find((candidate) => candidate?.is === "list");
    return asGuess(list?.element, collection?.isGuess);
  }
}

/** Returns an instance of the type. A variable or a module that is used as a type is returned unchanged. */
function instanceOf(type: Value | undefined): Value | undefined {
  if (type?.is === "package") return OUTSIDE;
  if (type?.is !== "definition") return type;
  const place = type.places[0]!;
  return isVariable(place.unit.kind(place.at)) ? type : asGuess({ is: "instance", place }, type.isGuess);
}

/** A constructor does not shadow the class that it is named after, nor a property its own type. */
function isVisibleAs(member: Value, want: Want): boolean {
  if (member.is !== "definition") return member.is !== "external" && (want !== Want.Type || member.is === "module");
  const { unit, at } = member.places[0]!;
  if (unit.kind(at) === "method")
    return want !== Want.Type && unit.name(at) !== unit.name(unit.column(at, Column.Parent));
  return want !== Want.Type || unit.kind(at) !== "property";
}
