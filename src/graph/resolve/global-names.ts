/** Finds definitions by their qualified names, in languages where a constant needs no import. */

import { Column, ExpressionOp, LookupKey, moduleStem, NONE } from "../../index/facts.ts";
import type { ReferenceRules } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { nearest, type ProjectFiles } from "./project.ts";
import type { SourceFile, SourceUnit } from "./unit.ts";
import { bestFit, isVariable, type Meaning, type SymbolRef, symbolsNamed, type Value } from "./value.ts";

export const CONSTANT_NAME = /^\p{Lu}/u;

/** Tells whether modules and types are the only namespaces, as in Ruby, where no file declares a package. */
export function hasNestedNamespaces(rules: ReferenceRules): boolean {
  return rules.globalNames === true && rules.modules === "paths";
}

/** Returns the dotted name under which a definition is known everywhere. */
export function globalNameOf({ unit, index }: SymbolRef): string {
  const parent = unit.column(index, Column.Parent);
  const outer = parent === NONE ? "" : globalNameOf({ unit, index: parent });
  return [outer, writtenPath(unit, unit.column(index, Column.Owner)), unit.name(index)].filter(Boolean).join(".");
}

/** Returns what the namespace defines under this name. The outermost one is "", and its functions are left out. */
export function findGlobal(
  project: ProjectFiles,
  source: SourceUnit,
  namespace: string,
  name: string,
  meaning: Meaning,
): Value | undefined {
  const { family } = source.rules;
  const wanted = namespace ? `${namespace}.${name}` : name;
  const definedIn = (file: SourceFile): SymbolRef[] => {
    const unit = project.open(file);
    if (unit.rules?.family !== family) return [];
    return symbolsNamed(unit, name).filter(
      (symbol) => globalNameOf(symbol) === wanted && (namespace !== "" || !isCallable(unit.kind(symbol.index)!)),
    );
  };
  const files = (
    namespace
      ? project.filesWith(LookupKey.Extension, namespace.slice(namespace.lastIndexOf(".") + 1), name)
      : project.filesWith(LookupKey.Guess, family, name)
  ).filter((file) => file.role !== "test" || source.file.role === "test");
  // Hundreds of files may continue a module. The one that is named after it stands for them all.
  const ownFiles = CONSTANT_NAME.test(name) ? files.filter(({ path }) => isNamedAfter(path, name)) : [];
  const own = ownFiles.flatMap(definedIn);
  const symbols = own.length > 0 ? own : files.flatMap(definedIn);
  const isNamespace = ({ unit, index }: SymbolRef): boolean =>
    CONSTANT_NAME.test(name) && !isVariable(unit.kind(index)) && !isCallable(unit.kind(index)!);
  if (symbols.length < 2 || !symbols.every(isNamespace)) return bestFit(symbols, meaning);
  const located = symbols.map((symbol) => ({ symbol, path: symbol.unit.path }));
  const inProduct = located.filter(({ symbol }) => symbol.unit.file.role !== "test");
  return bestFit([nearest(inProduct.length > 0 ? inProduct : located, source.path)[0]!.symbol], meaning);
}

function isNamedAfter(path: string, name: string): boolean {
  return moduleStem(path).replaceAll("_", "").toLowerCase() === name.toLowerCase();
}

function writtenPath(unit: SourceUnit, row: number): string {
  if (unit.op(row) === ExpressionOp.name) return unit.nameOperand(row);
  return unit.op(row) === ExpressionOp.member
    ? `${writtenPath(unit, unit.operand1(row))}.${unit.nameOperand(row)}`
    : "";
}
