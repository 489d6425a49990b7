/** Finds all the edges that start in one file. */

import { Column, ExpressionOp, FILE, NONE, Standing } from "../../index/facts.ts";
import type { RouteNames } from "../../index/route-table.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { REFERENCE_KINDS, type Reference } from "../../parse/references/expression.ts";
import type { FileEdges, MissedImport } from "../edge.ts";
import { requestedRoutes } from "../routes/requests.ts";
import { routeNamesOf } from "../routes/whole-paths.ts";
import { alternativesOf, soleHolder } from "./alternatives.ts";
import { EdgeList, type Site } from "./edge-list.ts";
import { COMPOUND_NAME } from "./guess.ts";
import { ImplementsFinder } from "./implements.ts";
import { findGlobImports } from "./modules/glob-imports.ts";
import { MissedImports } from "./modules/missed.ts";
import type { Choice } from "./overloads.ts";
import type { ProjectFiles } from "./project.ts";
import { Resolver } from "./resolver.ts";
import { lacksHost } from "./templates/angular.ts";
import type { SourceFile, SourceUnit } from "./unit.ts";
import { asGuess, isSameSymbol, isVariable, Meaning, type SymbolRef, type Value } from "./value.ts";

/** Holds one row of a file's references. `extra` is a call's arguments or a base's subject. */
interface StoredReference extends Site {
  kind: Reference["kind"];
  row: number;
  extra: number;
}

const REFERENCE_STRIDE = 5;
/** Calling one of these calls an object, and never the variable that its type is named by. */
const OBJECT_OPS = new Set<ExpressionOp | undefined>([
  ExpressionOp.result,
  ExpressionOp.instance,
  ExpressionOp.generic,
]);
const USE_MEANINGS: Partial<Record<Reference["kind"], Meaning>> = {
  value: Meaning.Value,
  key: Meaning.Value,
  qualifier: Meaning.Container,
  type: Meaning.Type,
  function: Meaning.Callee,
  keyword: Meaning.Any,
  implicit: Meaning.Any,
  callable: Meaning.Callee,
  word: Meaning.Callee,
};

/** Returns the file's edges, and as `dependencies` the lookup keys whose change makes those edges stale. */
export function resolveFile(
  project: ProjectFiles,
  file: SourceFile,
): FileEdges & { missed: MissedImport[]; routes: RouteNames; dependencies: Uint32Array } {
  project.beginFile();
  const unit = project.open(file);
  const edges = new EdgeList();
  const missed =
    unit.facts.manifest || lacksHost(project, unit) ? [] : new EdgeCollector(project, unit, edges).collect();
  const { targets, packed } = edges;
  const routes = routeNamesOf(project, unit);
  return {
    targets,
    packed: Uint32Array.from(packed),
    missed,
    routes,
    dependencies: Uint32Array.from(project.dependencies),
  };
}

class EdgeCollector {
  private readonly resolver: Resolver;
  private readonly implementsFinder: ImplementsFinder;
  private readonly missed: MissedImports;

  constructor(
    private readonly project: ProjectFiles,
    private readonly unit: SourceUnit,
    private readonly edges: EdgeList,
  ) {
    this.resolver = new Resolver(project, unit);
    this.implementsFinder = new ImplementsFinder(project, this.resolver, edges);
    this.missed = new MissedImports(project, unit, this.resolver.evaluate.bind(this.resolver));
  }

  /** Adds the file's edges, and returns the imports that it could not resolve. */
  collect(): MissedImport[] {
    const references = readReferences(this.unit);
    // Imports come first, since guesses prefer imported files.
    for (const each of references) if (each.kind === "import") this.addImport(each);
    for (const each of references) {
      if (each.kind === "call" || each.kind === "indirect") this.addCall(each);
      else if (each.kind === "handler") this.addHandler(each);
      else if (each.kind === "request") this.addRequest(each);
      else if (each.kind === "base") this.addBase(each);
      else if (each.kind === "override") this.addOverride(each);
    }
    for (const each of references) if (each.kind in USE_MEANINGS) this.addUse(each);
    for (let index = 0; index < this.unit.definitionCount; index++) this.addDefinition(index);
    return this.missed.imports;
  }

  private addHandler(site: StoredReference): void {
    const { unit, resolver } = this;
    const value = resolver.evaluate(unit, site.row, Meaning.Callee);
    const exported =
      value?.kind === "module" && value.unit && resolver.members.defaultExport(value.unit, Meaning.Callee);
    // A page that exports nothing is its own handler.
    const isPage = unit.op(site.row) === ExpressionOp.external;
    const symbols = isPage ? [{ unit, index: FILE }] : symbolsOf(exported || value);
    for (const symbol of symbols) this.edges.add("routes", site, symbol, !value?.isGuess && symbols.length === 1);
  }

  private addRequest(site: StoredReference): void {
    for (const route of requestedRoutes(this.project, this.unit.nameOperand(site.row)))
      if (route.unit !== this.unit || route.index !== site.from) this.edges.add("uses", site, route, false);
  }

  private addImport(site: StoredReference): void {
    const matched = findGlobImports(this.project, this.unit, site.row);
    for (const unit of matched?.units ?? []) this.edges.add("import", site, { unit, index: FILE }, matched!.isCertain);
    if (matched) return;
    this.missed.check(site.row, site.line);
    const value = this.resolver.evaluate(this.unit, site.row, Meaning.Any);
    const symbols = symbolsOf(value);
    for (const symbol of symbols) {
      if (symbol.unit === this.unit) continue;
      this.resolver.guesser.imported.add(symbol.unit.file);
      this.edges.add("import", site, symbol, !value?.isGuess && symbol.unit === symbols[0]!.unit);
    }
  }

  private addUse(site: StoredReference): void {
    const { unit, resolver } = this;
    const { kind, row } = site;
    if (site.extra !== NONE) {
      const { symbols, others = [], isGuess } = resolver.callees.chooseOperator(unit, row, site.extra);
      this.addUses(site, [...symbols, ...others], isGuess);
      return;
    }
    const value = resolver.evaluate(unit, row, USE_MEANINGS[kind]!);
    if (!value || ((kind === "implicit" || kind === "keyword") && value.isGuess)) return;
    if (kind === "keyword" && this.hasConstructor(unit.operand1(row))) return;
    for (const each of alternativesOf(value)) this.addUseOf(site, each!);
    const holder = soleHolder(value);
    if (holder) this.addUses(site, [holder], value.isGuess);
  }

  private addUseOf(site: StoredReference, value: Value): void {
    const { unit, resolver } = this;
    const { kind } = site;
    if (kind === "callable" || kind === "word") {
      this.addNamedFunction(site, value);
      return;
    }
    const isUsedWhole = value.kind === "module" && kind !== "qualifier" && value.unit;
    const used = isUsedWhole
      ? asGuess(resolver.members.defaultExport(isUsedWhole, Meaning.Value), value.isGuess)
      : value;
    let symbols = used?.kind === "definition" ? used.symbols : isUsedWhole ? symbolsOf(value) : [];
    // A key may also be a field's name, which says nothing of a function or a type that has the same one.
    if (kind === "key") symbols = symbols.filter((each) => isVariable(each.unit.kind(each.index)));
    if (kind === "type" && !unit.rules.byName)
      symbols = symbols.filter((each) => !isCallable(each.unit.kind(each.index) ?? ""));
    // Every file may open a namespace again, so naming one uses none of them.
    if (unit.rules.overloads) symbols = symbols.filter((each) => each.unit.kind(each.index) !== "module");
    if (value.holder) this.addUses(site, [value.holder], value.isGuess);
    // Whoever is handed a module may use any of its exports.
    const held =
      kind === "value" && unit.rules.modules === "node"
        ? resolver.members.dereference(value, Meaning.Value)
        : undefined;
    if (held?.kind === "module") this.addUses(site, symbolsOf(held), held.isGuess);
    if (!value.holder || kind !== "qualifier") this.addUses(site, symbols, (used ?? value).isGuess);
  }

  private hasConstructor(typeRow: number): boolean {
    const { unit, resolver } = this;
    const type = resolver.evaluate(unit, typeRow, Meaning.Container);
    return resolver.members.find(type, unit.rules.constructorName ?? "", Meaning.Callee)?.kind === "definition";
  }

  /** Text that equals a function's name may be mere text, so a guess needs a name that is seldom shared by chance. */
  private addNamedFunction(site: StoredReference, value: Value): void {
    if (value.kind !== "definition") return;
    const functions = value.symbols.filter(
      ({ unit, index }) =>
        (unit.kind(index) === "function" || unit.kind(index) === "method") &&
        (!value.isGuess || COMPOUND_NAME.test(unit.name(index))),
    );
    this.addUses(site, functions, value.isGuess || site.kind === "word");
  }

  private addUses(site: Site, symbols: SymbolRef[], isGuess: boolean | undefined): void {
    const { unit } = this;
    // Several definitions in one file are one thing, such as a getter and its setter, unless they are overloads or versions.
    const isOne =
      symbols.length === 1 ||
      (!unit.rules.overloads && !unit.rules.globalFunctions && symbols.every((each) => each.unit === symbols[0]!.unit));
    for (const symbol of symbols) {
      const isItself = symbol.unit === unit && (symbol.index === site.from || symbol.index === FILE);
      if (!isItself || isCallable(unit.kind(symbol.index) ?? ""))
        this.edges.add("uses", site, symbol, !isGuess && isOne);
    }
  }

  private addCall(site: StoredReference): void {
    const called = this.withInherited(site, this.resolver.evaluate(this.unit, site.row, Meaning.Callee));
    for (const each of alternativesOf(called)) this.addCallOf(site, each);
  }

  private addCallOf(site: StoredReference, called: Value | undefined): void {
    const { unit, resolver } = this;
    const { row, from } = site;
    const held = resolver.members.dereference(called, Meaning.Callee);
    if (held?.kind === "instance") this.addOperator(site, held, "()");
    if (called?.holder) this.addUses(site, [called.holder], called.isGuess);
    let callee = OBJECT_OPS.has(unit.op(row)) ? undefined : this.callee(called, held);
    if (callee?.kind === "module")
      for (const file of symbolsOf(callee)) this.edges.add("call", site, file, !callee.isGuess);
    if (callee?.kind !== "definition") return;
    if (callee !== called && called?.kind === "definition") {
      const { unit: owner, index } = called.symbols[0]!;
      this.addUses(site, called.symbols, called.isGuess);
      // A subclass, or an assignment, may give a property another value.
      if (owner.kind(index) === "property") {
        this.addCalls({ ...site, kind: "indirect" }, callee.symbols, callee.isGuess);
        return;
      }
    }
    const caller = { unit, index: from };
    // A call of a same-named method on another receiver is no evidence of recursion.
    const isGuessedMember = callee.isGuess && unit.op(row) === ExpressionOp.member;
    if (isGuessedMember && callee.symbols.some((symbol) => isSameSymbol(symbol, caller))) {
      callee = resolver.guessMember(unit, row, Meaning.Callee, caller);
      if (callee?.kind !== "definition") return;
    }
    this.addCalls(site, callee.symbols, callee.isGuess);
  }

  /** The scopes do not know what an anonymous class inherits, so a name that they cannot explain there is guessed. */
  private withInherited({ row, from }: StoredReference, called: Value | undefined): Value | undefined {
    const { unit } = this;
    if (called?.kind !== "package" || unit.op(row) !== ExpressionOp.name) return called;
    const isInAnonymousClass = unit.kind(from) === "method" && unit.column(from, Column.Container) === NONE;
    const query = { name: unit.nameOperand(row), meaning: Meaning.Callee, receiver: "" };
    return isInAnonymousClass ? this.resolver.guesser.guess(query) : called;
  }

  private addCalls(site: StoredReference, candidates: SymbolRef[], isGuess = false, chosen?: Choice): void {
    const { unit, edges } = this;
    const choice = chosen ?? this.resolver.callees.choose(candidates, unit, site.row, site.extra);
    // A single function that cannot take the arguments is named here all the same.
    if (choice.symbols.length === 0 && !unit.rules.argumentLabels) this.addUses(site, candidates, true);
    if (choice.others) this.addUses(site, choice.others, true);
    // Where a build leaves a definition out, its name may be a library's.
    const isMissable = choice.symbols.some((symbol) => mayBeLeftOut(symbol, { unit, index: site.from }));
    const isCertain = !isGuess && !choice.isGuess && choice.symbols.length === 1 && !isMissable;
    const isBuilt = (symbol: SymbolRef): boolean =>
      !symbol.unit.facts.needsCustomTag || unit.facts.needsCustomTag === true;
    const hasDefault = choice.symbols.some(isBuilt);
    for (const symbol of choice.symbols) {
      edges.add(
        site.kind === "call" && symbol.unit.kind(symbol.index) !== "type" && (isBuilt(symbol) || !hasDefault)
          ? "call"
          : "uses",
        site,
        symbol,
        isCertain,
      );
      if (isTypeKind(symbol.unit.kind(symbol.index) ?? "")) this.addConstruction(site, symbol, isCertain);
    }
  }

  private addConstruction(site: StoredReference, type: SymbolRef, isCertain: boolean): void {
    const { callees } = this.resolver;
    const own = callees.chooseConstructor(type, this.unit, site.extra);
    if (own.symbols.length > 0) this.addCalls(site, own.symbols, !isCertain, own);
    else
      for (const each of callees.labelledMembers(type, this.unit, site.extra)) this.addUses(site, [each], !isCertain);
    this.addOperator(site, { kind: "instance", symbol: type, isGuess: !isCertain }, "new");
  }

  private addOperator(site: Site, operand: Value, operator: string): void {
    for (const name of this.unit.rules.operators?.[operator] ?? []) {
      const method = this.resolver.members.find(operand, name, Meaning.Callee);
      if (method?.kind === "definition") this.addUses(site, method.symbols, method.isGuess);
    }
  }

  /** Follows aliases of a function. A variable that holds anything else is itself the callee. */
  private callee(value: Value | undefined, held: Value | undefined): Value | undefined {
    const { members } = this.resolver;
    if (value?.kind === "module") {
      const exported = value.unit && members.defaultExport(value.unit, Meaning.Callee);
      return exported?.kind === "definition" ? asGuess(exported, value.isGuess) : value;
    }
    if (value?.kind === "super") {
      const base = members.bases(value.symbol)[0];
      if (base?.kind !== "instance") return undefined;
      return { kind: "definition", symbols: [base.symbol], isGuess: base.isGuess };
    }
    return held?.kind === "definition" && !held.isGuess ? held : value;
  }

  private addBase({ from, row, line, extra: subject }: StoredReference): void {
    const { unit, resolver } = this;
    const base = resolver.evaluate(unit, row, Meaning.Type);
    if (base?.kind !== "definition") return;
    const type = resolver.evaluate(unit, subject, Meaning.Type);
    const source = type?.kind === "definition" && type.symbols[0]!.unit === unit ? type.symbols[0]!.index : from;
    const target = base.symbols[0]!;
    if (isSameSymbol(target, { unit, index: source })) return;
    const isImplementation = target.unit.kind(target.index) === "interface" && unit.kind(source) !== "interface";
    this.edges.add(isImplementation ? "implements" : "inherits", { from: source, line }, target, !base.isGuess);
  }

  private addOverride({ from, row }: StoredReference): void {
    const overridden = this.resolver.evaluate(this.unit, row, Meaning.Callee);
    if (!overridden?.isGuess) this.implementsFinder.addOverridden({ unit: this.unit, index: from }, overridden);
  }

  private addDefinition(index: number): void {
    const { unit } = this;
    const symbol: SymbolRef = { unit, index };
    const type = this.resolver.members.containingType(symbol);
    const from = type?.unit === unit && type.index !== index ? type.index : unit.column(index, Column.Parent);
    this.edges.add("contains", { from, line: unit.facts.lines[index]! }, symbol, true);
    if (type) this.implementsFinder.addMember(symbol, type);
    else if (unit.op(unit.column(index, Column.Owner)) === ExpressionOp.unknown)
      this.implementsFinder.addAssigned(symbol);
    if (unit.rules.globalFunctions) this.implementsFinder.addPrototypes(symbol);
  }
}

function readReferences({ facts: { references: rows } }: SourceUnit): StoredReference[] {
  const references: StoredReference[] = [];
  for (let i = 0, line = 0; i < rows.length; i += REFERENCE_STRIDE) {
    line += rows[i + 3]!;
    references.push({
      kind: REFERENCE_KINDS[rows[i]!]!,
      from: rows[i + 1]!,
      row: rows[i + 2]!,
      line,
      extra: rows[i + 4]!,
    });
  }
  return references;
}

/** Tells whether a definition is under an `#if` that its user is not under. */
function mayBeLeftOut({ unit, index }: SymbolRef, user: SymbolRef): boolean {
  const standing = unit.column(index, Column.Standing);
  return (
    standing >= Standing.Conditional && (unit !== user.unit || standing !== unit.column(user.index, Column.Standing))
  );
}

/** Returns the definitions that a value is, or the file of a module. */
function symbolsOf(value: Value | undefined): SymbolRef[] {
  if (value?.kind === "definition") return value.symbols;
  return value?.kind === "module" && value.unit ? [{ unit: value.unit, index: FILE }] : [];
}
