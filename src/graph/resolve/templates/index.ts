/** Resolves a lookup: a name in a template that its framework finds without an import. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import type { LookupKind } from "../../../parse/templates/lookups.ts";
import { parentOf } from "../../../util/paths.ts";
import { COMPONENTS_MODULE, findAutoImport } from "../modules/auto-imports.ts";
import { nearest } from "../project.ts";
import { isInProject, Meaning, type SymbolRef, type Value } from "../value.ts";
import { findByName, findBySelector, findInHost, findInput } from "./angular.ts";
import { findHelper, findPartial, findRecordPartial } from "./rails.ts";
import { isVisible, joinValues, type LookupContext, registered } from "./registry.ts";
import { findComponentFile } from "./vue.ts";

export function resolveLookup(context: LookupContext, row: number): Value | undefined {
  const { project, unit } = context;
  const [operand, written] = [unit.operand1(row), unit.nameOperand(row)];
  const [kind, name] = [written.split(" ", 1)[0] as LookupKind, written.slice(written.indexOf(" ") + 1)];
  switch (kind) {
    case "component":
    case "directive":
    case "member":
    case "store":
      return findGlobal(context, kind, name, operand);
    case "host":
      return findInHost(context, name);
    case "selector":
      return findBySelector(context, name, unit.nameOperand(operand));
    case "input":
      return findInput(context, name, unit.nameOperand(operand));
    case "pipe":
    case "exportAs":
      return findByName(context, kind, name);
    case "file": {
      const file = project.openFirst([posix.join(parentOf(unit.path), name)]);
      return file && { kind: "module", unit: file };
    }
    case "script":
      return findScript(context, name);
    case "helper":
      return findHelper(context, name);
    case "partial":
      return findPartial(context, name);
    case "record":
      return findRecordPartial(context, name);
  }
}

/** Returns what the expression `local` is, or for a member what it has, or else what the application registers. */
function findGlobal(context: LookupContext, kind: LookupKind, name: string, local: number): Value | undefined {
  const { project, members, evaluate, unit, meaning } = context;
  const own =
    kind === "member"
      ? members.find(evaluate(unit, local, Meaning.Container), name, meaning)
      : evaluate(unit, local, meaning);
  // A component may share its name with a type that is in scope.
  if (isInProject(own) && !(own.kind === "definition" && own.symbols.every(isOnlyType))) return own;
  const imported = kind === "component" && findAutoImport(project, unit, name, COMPONENTS_MODULE);
  if (imported) return members.find({ kind: "module", unit: imported.unit }, imported.name, meaning);
  const entries = registered(project, kind, name).filter((entry) => isVisible(entry.unit.file, unit));
  const values = nearest(entries, unit.path).map((entry) => evaluate(entry.unit, entry.row, meaning));
  return joinValues(values, false) ?? (kind === "component" ? findComponentFile(context, name) : undefined);
}

function isOnlyType({ unit, index }: SymbolRef): boolean {
  return unit.kind(index) === "type" || unit.kind(index) === "interface";
}

/** Returns the script that a page loads. Where its folder is served from is unknown, so a path's end may have to do. */
function findScript({ project, unit }: LookupContext, source: string): Value | undefined {
  const beside = source.startsWith("/") ? undefined : project.openFirst([posix.join(parentOf(unit.path), source)]);
  if (beside) return { kind: "module", unit: beside };
  const suffix = `/${source.replace(/^[./]+/, "")}`;
  const files = project.filesWith(LookupKey.Stem, moduleStem(source)).filter(({ path }) => `/${path}`.endsWith(suffix));
  const [file] = nearest(files, unit.path);
  return file && { kind: "module", unit: project.open(file), isGuess: true };
}
