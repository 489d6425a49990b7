/** Finds all the edges that start in one file. */

import { Column, ExpressionOp, FILE, LookupKey, NONE } from "../../index/facts.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { REFERENCE_KINDS } from "../../parse/references/expression.ts";
import { getOrCreate } from "../../util/collections.ts";
import { EDGE_KINDS, type EdgeKind, FILE_POSITION, type FileEdges, type MissedImport } from "../edge.ts";
import { findGlobImports } from "./modules/glob-imports.ts";
import { MissedImports } from "./modules/missed.ts";
import type { ProjectFiles } from "./project.ts";
import { Resolver } from "./resolver.ts";
import type { SourceFile, SourceUnit } from "./unit.ts";
import { isSameSymbol, isVariable, Meaning, type SymbolRef, symbolsNamed, type Value } from "./value.ts";

/** Overloads, or one function written for several platforms, may be many. */
const MAX_TARGETS = 4;
const REFERENCE_STRIDE = 5;

/** Returns the file's edges, and as `dependencies` the lookup keys whose change makes those edges stale. */
export function resolveFile(
  project: ProjectFiles,
  file: SourceFile,
): FileEdges & { missed: MissedImport[]; dependencies: Uint32Array } {
  project.beginFile();
  const unit = project.open(file);
  const { targets = [], packed = [], missed } = unit.facts.manifest ? {} : new EdgeCollector(project, unit);
  const dependencies = Uint32Array.from(project.dependencies);
  return { targets, packed: Uint32Array.from(packed), missed: missed?.imports ?? [], dependencies };
}

class EdgeCollector {
  readonly targets: string[] = [];
  readonly packed: number[] = [];
  readonly missed: MissedImports;
  private readonly resolver: Resolver;
  private readonly targetIndexes = new Map<SourceUnit, number>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly project: ProjectFiles,
    private readonly unit: SourceUnit,
  ) {
    this.resolver = new Resolver(project, unit);
    this.missed = new MissedImports(project, unit, (...query) => this.resolver.evaluate(...query));
    const rows = unit.facts.references;
    // Imports come first, since guesses prefer imported files.
    for (const isImportPass of [true, false]) {
      for (let i = 0, line = 0; i < rows.length; i += REFERENCE_STRIDE) {
        line += rows[i + 3]!;
        const kind = REFERENCE_KINDS[rows[i]!]!;
        if ((kind === "import") !== isImportPass) continue;
        if (isImportPass) this.checkImport(rows[i + 1]!, rows[i + 2]!, line);
        if (kind === "call") this.addCall(rows[i + 1]!, rows[i + 2]!, line, rows[i + 4]!);
        else if (kind === "base") this.addBase(rows[i + 1]!, rows[i + 2]!, line, rows[i + 4]!);
        else this.addReference(kind, rows[i + 1]!, rows[i + 2]!, line);
      }
    }
    for (let index = 0; index < unit.definitionCount; index++) this.addDefinition(index);
  }

  /** Notes an import that finds nothing, and links one that is a pattern to each file that it matches. */
  private checkImport(from: number, row: number, line: number): void {
    const matched = findGlobImports(this.project, this.unit, row);
    for (const unit of matched?.units ?? []) this.add("import", from, { unit, index: FILE }, matched!.isCertain, line);
    if (!matched) this.missed.check(row, line);
  }

  private addReference(kind: "import" | "uses", from: number, row: number, line: number): void {
    const value = this.resolver.evaluate(this.unit, row, Meaning.Any);
    const importedUnit = value?.kind === "module" && kind === "import" && value.unit;
    const symbols =
      value?.kind === "definition" ? value.symbols : importedUnit ? [{ unit: importedUnit, index: FILE }] : [];
    for (const symbol of symbols.slice(0, MAX_TARGETS)) {
      if (symbol.unit === this.unit && (kind === "import" || symbol.index === from)) continue;
      if (kind === "import") this.resolver.guesser.imported.add(symbol.unit.file);
      this.add(kind, from, symbol, !value?.isGuess && symbol.unit === symbols[0]!.unit, line);
    }
  }

  private addCall(from: number, row: number, line: number, argumentCount: number): void {
    const { unit, resolver } = this;
    let callee = this.callee(resolver.evaluate(unit, row, Meaning.Callee));
    if (callee?.kind !== "definition") return;
    const caller = { unit, index: from };
    // A call of a same-named method on another receiver is no evidence of recursion.
    const isGuessedMember = callee.isGuess && unit.op(row) === ExpressionOp.member;
    if (isGuessedMember && callee.symbols.some((symbol) => isSameSymbol(symbol, caller))) {
      callee = resolver.guessMember(unit, row, Meaning.Callee, caller);
      if (callee?.kind !== "definition") return;
    }
    const symbols = selectByArity(callee.symbols, argumentCount);
    const isCertain = !callee.isGuess && symbols.length === 1;
    for (const symbol of symbols) {
      this.add("call", from, symbol, isCertain, line);
      const constructors = selectByArity(constructorsOf(symbol), argumentCount);
      for (const each of constructors) this.add("call", from, each, isCertain && constructors.length === 1, line);
    }
  }

  /** Follows aliases of a function. A variable that holds anything else is itself the callee. */
  private callee(value: Value | undefined): Value | undefined {
    const { members } = this.resolver;
    if (value?.kind === "module") return value.unit && members.defaultExport(value.unit, Meaning.Callee);
    if (value?.kind === "super") {
      const base = members.bases(value.symbol)[0];
      if (base?.kind !== "instance") return undefined;
      return { kind: "definition", symbols: [base.symbol], isGuess: base.isGuess };
    }
    const target = members.dereference(value, Meaning.Callee);
    return target?.kind === "definition" && !target.isGuess ? target : value;
  }

  private addBase(from: number, row: number, line: number, subject: number): void {
    const { unit, resolver } = this;
    const base = resolver.evaluate(unit, row, Meaning.Type);
    if (base?.kind !== "definition") return;
    const type = resolver.evaluate(unit, subject, Meaning.Type);
    const source = type?.kind === "definition" && type.symbols[0]!.unit === unit ? type.symbols[0]!.index : from;
    const target = base.symbols[0]!;
    if (isSameSymbol(target, { unit, index: source })) return;
    const isImplementation = target.unit.kind(target.index) === "interface" && unit.kind(source) !== "interface";
    this.add(isImplementation ? "implements" : "inherits", source, target, !base.isGuess, line);
  }

  private addDefinition(index: number): void {
    const { unit, resolver } = this;
    const symbol: SymbolRef = { unit, index };
    const line = unit.facts.lines[index]!;
    const type = resolver.containingType(symbol);
    const container = type?.unit === unit && type.index !== index ? type.index : unit.column(index, Column.Parent);
    this.add("contains", container, symbol, true, line);
    if (!type || !isCallable(unit.kind(index)!) || isConstructor(symbol, type)) return;
    if (unit.rules.structuralInterfaces) {
      if (type.unit.kind(type.index) !== "interface") this.addStructuralImplements(symbol, type, line);
      return;
    }
    // C++ declares a method in its class and defines it elsewhere.
    const isOutOfLine = unit.column(index, Column.Owner) !== NONE;
    const declared = isOutOfLine ? resolver.members.findOwn(type, unit.name(index), Meaning.Callee) : undefined;
    const overridden = declared ?? resolver.members.findInherited(type, unit.name(index), Meaning.Callee);
    if (overridden?.kind !== "definition") return;
    const symbols = selectByArity(overridden.symbols, unit.column(index, Column.Parameters));
    for (const each of symbols) {
      if (isSameSymbol(each, symbol) || isVariable(each.unit.kind(each.index))) continue;
      this.add("implements", index, each, !overridden.isGuess && symbols.length === 1, line);
    }
  }

  /** Methods are compared by name and number of parameters, not by types, so these edges are only likely. */
  private addStructuralImplements({ unit, index }: SymbolRef, type: SymbolRef, line: number): void {
    for (const file of this.project.filesWith(LookupKey.InterfaceMethod, unit.name(index))) {
      if (file.role === "test" && unit.file.role !== "test") continue;
      const other = this.project.open(file);
      for (const method of other.definitionsNamed(unit.name(index))) {
        const required = { unit: other, index: other.column(method, Column.Container) };
        if (other.kind(required.index) !== "interface" || !this.satisfies(type, required)) continue;
        this.add("implements", index, { unit: other, index: method }, false, line);
        if (type.unit === unit) this.add("implements", type.index, required, false, unit.facts.lines[type.index]!);
      }
    }
  }

  private satisfies(type: SymbolRef, { unit, index }: SymbolRef): boolean {
    const isVisible = (each: number): boolean =>
      unit.column(each, Column.Exported) === 1 || unit.facts.package === type.unit.facts.package;
    if (!isVisible(index)) return false;
    for (let method = index + 1; unit.column(method, Column.Parent) === index; method++) {
      if (!isVisible(method)) return false;
      const own = this.resolver.members.findInType(type, unit.name(method), Meaning.Callee);
      if (own?.kind !== "definition") return false;
      const [first] = own.symbols;
      if (first!.unit.column(first!.index, Column.Parameters) !== unit.column(method, Column.Parameters)) return false;
    }
    return true;
  }

  private add(kind: EdgeKind, from: number, to: SymbolRef, isCertain: boolean, line: number): void {
    const target = getOrCreate(this.targetIndexes, to.unit, () => this.targets.push(to.unit.path) - 1);
    const ends = ((from < 0 ? FILE_POSITION : from) << 16) | (to.index < 0 ? FILE_POSITION : to.index);
    if (kind !== "contains") {
      // Every call site gets an edge. For other references, the first site is enough.
      const identity = `${kind === "call" ? line : kind} ${ends} ${target}`;
      if (this.seen.has(identity)) return;
      this.seen.add(identity);
    }
    this.packed.push(ends, target, (line << 4) | (EDGE_KINDS.indexOf(kind) << 1) | Number(isCertain));
  }
}

/** Prefers the overloads that have as many parameters as there are arguments. */
function selectByArity(symbols: SymbolRef[], count: number): SymbolRef[] {
  if (symbols.length <= 1) return symbols;
  const fitting = symbols.filter(({ unit, index }) => unit.column(index, Column.Parameters) === count);
  return (count !== NONE && fitting.length > 0 ? fitting : symbols).slice(0, MAX_TARGETS);
}

function constructorsOf({ unit, index }: SymbolRef): SymbolRef[] {
  if (!isTypeKind(unit.kind(index) ?? "")) return [];
  return symbolsNamed(unit, unit.rules.constructorName ?? unit.name(index), index);
}

function isConstructor({ unit, index }: SymbolRef, type: SymbolRef): boolean {
  return unit.name(index) === (unit.rules.constructorName ?? type.unit.name(type.index));
}
