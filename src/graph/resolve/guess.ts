/** Picks the likely definitions of a reference by name, when scopes and types do not resolve it. */

import { Column, ExpressionOp, FILE, LookupKey, moduleStem, NONE } from "../../index/facts.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { VIEW_MEMBER } from "../../parse/templates/lookups.ts";
import { parentOf } from "../../util/paths.ts";
import type { MemberLookup } from "./members.ts";
import type { ProjectFiles } from "./project.ts";
import type { SourceFile, SourceUnit } from "./unit.ts";
import {
  asGuess,
  bestFit,
  isSameSymbol,
  isVariable,
  Meaning,
  type SymbolRef,
  symbolsNamed,
  type Value,
} from "./value.ts";

export interface GuessQuery {
  name: string;
  meaning: Meaning;
  /** The name before the dot, or "" when the receiver has no name. It is undefined for an unqualified name. */
  receiver?: string;
  /** Whether only a type that the receiver is named after will do. */
  needsHint?: boolean;
  /** A definition to rule out, or a type whose members are ruled out. */
  exclude?: SymbolRef;
  excludedUnit?: SourceUnit;
}

/** A name that is defined in more files than this is looked for only in nearby files. */
const MAX_FILES = 12;
/** When equally good candidates have more owners than this, none of them is likely. */
const MAX_OWNERS = 3;
/** A name of several words is seldom shared by chance, as `name` or `id` is. */
export const COMPOUND_NAME = /[a-z\d]_?[A-Z]|[^\W_]_[^\W_]|^[A-Z]{4,}$/;
const TYPE_NAME = /^[A-Z].*[a-z]/;
const MAX_OVERRIDE_DEPTH = 8;
const HEADER = /\.h(?:h|pp|xx)?$/;

export class Guesser {
  /** The files that the source is known to import from. */
  readonly imported = new Set<SourceFile>();
  private readonly folder: string;

  constructor(
    private readonly project: ProjectFiles,
    private readonly source: SourceUnit,
    private readonly members: MemberLookup,
  ) {
    this.folder = parentOf(source.path);
  }

  guess(query: GuessQuery): Value | undefined {
    const { rules, file: source } = this.source;
    if (query.receiver === undefined && matchesPattern(rules.commonName, query.name)) return undefined;
    const needsHint = query.needsHint || (query.receiver !== undefined && this.needsHint(query, query.receiver));
    if (needsHint && !query.receiver) return undefined;
    let files = this.project.filesWith(LookupKey.Guess, rules.family, query.name);
    files = files.filter((file) => file !== query.excludedUnit?.file);
    // Only tests use what tests define, and only nearby ones.
    files = files.filter((file) => file.role !== "test" || (source.role === "test" && this.proximity(file) > 0));
    // In C, prefer a function's definition to its prototype in a header.
    if (!files.every(({ path }) => HEADER.test(path))) files = files.filter(({ path }) => !HEADER.test(path));
    if (files.length > MAX_FILES) files = files.filter((file) => this.proximity(file) > 0);
    if (files.length > MAX_FILES) return undefined;

    const candidates = files.flatMap((file) => this.candidatesIn(this.project.open(file), query));
    const named = candidates.filter((symbol) => isNamedAfter(query.receiver, symbol));
    // A method of a function-local object has no type through which another file could reach it.
    const declared = rules.byName ? candidates : candidates.filter((symbol) => !isLocal(symbol));
    const others = declared.length > 0 ? declared : candidates.filter(({ unit }) => unit === this.source);
    const selected = bestFit(named.length > 0 || needsHint ? named : others, query.meaning);
    if (selected?.kind !== "definition") return undefined;
    const best = selected.symbols.reduce((max, { unit }) => Math.max(max, this.proximity(unit.file)), 0);
    const nearest = selected.symbols.filter(({ unit }) => this.proximity(unit.file) === best);
    // One global function may be written once for each platform.
    const isGlobal = ({ unit, index }: SymbolRef): boolean => unit.column(index, Column.Container) === FILE;
    if (rules.globalFunctions && query.receiver === undefined && nearest.every(isGlobal))
      return { kind: "definition", symbols: nearest, isGuess: true };
    const symbols = nearest.length > 1 ? this.withoutOverrides(nearest, selected.symbols) : nearest;
    const owners = new Set(symbols.map((symbol) => `${symbol.unit.path} ${ownerName(symbol)}`));
    return owners.size > MAX_OWNERS ? undefined : asGuess({ kind: "definition", symbols }, true);
  }

  /** Replaces each method by the candidate that it overrides, since a trace goes on from there to every override. */
  private withoutOverrides(symbols: SymbolRef[], candidates: SymbolRef[]): SymbolRef[] {
    const rootsOf = (symbol: SymbolRef, depth: number): SymbolRef[] => {
      const type = depth < MAX_OVERRIDE_DEPTH ? this.members.containingType(symbol) : undefined;
      const inherited = type && this.members.findInherited(type, symbol.unit.name(symbol.index), Meaning.Callee);
      if (inherited?.kind !== "definition" || inherited.symbols.length > 1) return [symbol];
      const overridden = candidates.find((each) => isSameSymbol(each, inherited.symbols[0]!));
      return overridden && sameArity(overridden, symbol) ? rootsOf(overridden, depth + 1) : [symbol];
    };
    return [...new Set(symbols.flatMap((symbol) => rootsOf(symbol, 0)))];
  }

  /** Tells whether a member's name is no evidence unless the receiver is named after its type. */
  private needsHint({ name, meaning }: GuessQuery, receiver: string): boolean {
    const { rules } = this.source;
    if (matchesPattern(rules.commonMember, name) || (rules.byName && TYPE_NAME.test(receiver))) return true;
    return (
      meaning !== Meaning.Callee && !COMPOUND_NAME.test(name) && !(rules.byName && !receiver && TYPE_NAME.test(name))
    );
  }

  private candidatesIn(unit: SourceUnit, { name, receiver, exclude, meaning }: GuessQuery): SymbolRef[] {
    const { rules } = this.source;
    if (unit.rules?.family !== rules.family) return [];
    const isRead = meaning !== Meaning.Callee;
    // An enumerator stands for its enum.
    const enums = (receiver === undefined && isRead ? unit.membersNamed(FILE, name) : [])
      .filter((row) => unit.op(row) === ExpressionOp.definition && (unit === this.source || HEADER.test(unit.path)))
      .map((row): SymbolRef => ({ unit, index: unit.operand1(row) }));
    const defined = symbolsNamed(unit, name).filter((symbol) => {
      const [kind, container] = [unit.kind(symbol.index), unit.column(symbol.index, Column.Container)];
      if (exclude && (isSameSymbol(exclude, symbol) || isSameSymbol(exclude, { unit, index: container }))) return false;
      if (!rules.byName && receiver === undefined) return kind === "macro" && !isRead;
      if (isRead && unit.membersNamed(container, VIEW_MEMBER).length > 0) return isNamedAfter(receiver, symbol);
      if (!rules.byName) return kind === "method" || (isRead && container >= 0 && isVariable(kind));
      if (container === FILE && isRead && receiver !== undefined) return isNamedAfter(receiver, symbol);
      if (container === FILE)
        return unit === this.source || unit.column(symbol.index, Column.Exported) === 1 || HEADER.test(unit.path);
      const isPrivate = unit.kind(container) === "module" && !unit.column(symbol.index, Column.Exported);
      if (isPrivate && !rules.implicitSelf && unit !== this.source) return false;
      if (rules.objectMethods && (receiver === undefined || kind === "method")) return receiver !== undefined;
      const isMember = container !== NONE || unit.column(symbol.index, Column.Owner) !== NONE;
      const mayBeBare = this.mayBeBare(symbol, isRead);
      return isMember && (receiver !== undefined || mayBeBare);
    });
    return [...defined, ...enums];
  }

  /** Tells whether a member may be named without a receiver, outside the scopes that are known to have it. */
  private mayBeBare({ unit, index }: SymbolRef, isRead: boolean): boolean {
    const { bareMembers, implicitSelf, extensionMethods } = this.source.rules;
    const kind = unit.kind(index)!;
    const isInType = isTypeKind(unit.kind(unit.column(index, Column.Container)) ?? "");
    if (extensionMethods && isTypeKind(kind)) return unit === this.source && !isInType;
    if (bareMembers === "none" && isInType) return false;
    if (kind === "property") return bareMembers !== undefined && COMPOUND_NAME.test(unit.name(index));
    return kind !== "method" || (implicitSelf === true && !isRead);
  }

  private proximity(file: SourceFile): number {
    if (file === this.source.file) return 3;
    if (this.imported.has(file)) return 2;
    return file.path.startsWith(this.folder) && parentOf(file.path) === this.folder ? 1 : 0;
  }
}

/** `mailer.send` suggests the `send` of `Mailer`, of `SmtpMailer` or of `mailer.lua`. */
function isNamedAfter(receiver: string | undefined, symbol: SymbolRef): boolean {
  const word = receiver?.replace(/[_$@#]/g, "").toLowerCase() ?? "";
  return word.length > 2 && ownerName(symbol).replaceAll("_", "").toLowerCase().endsWith(word);
}

function sameArity(one: SymbolRef, other: SymbolRef): boolean {
  const countOf = ({ unit, index }: SymbolRef): number => unit.column(index, Column.Parameters);
  return !one.unit.rules.overloads || countOf(one) === countOf(other);
}

function isLocal({ unit, index }: SymbolRef): boolean {
  const parent = unit.kind(unit.column(index, Column.Parent));
  if (unit.column(index, Column.Container) !== NONE || parent === "module" || parent === "type") return false;
  return parent !== undefined || unit.column(index, Column.Owner) === NONE;
}

function ownerName({ unit, index }: SymbolRef): string {
  const owner = unit.column(index, Column.Owner);
  if (owner === NONE) return unit.name(unit.column(index, Column.Parent)) || moduleStem(unit.path);
  const op = unit.op(owner);
  return op === ExpressionOp.name || op === ExpressionOp.member ? unit.nameOperand(owner) : "";
}
