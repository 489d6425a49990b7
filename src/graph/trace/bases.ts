/** Finds the base types that are not in the project. Their code may call what a subtype defines. */

import { entitiesNamed, entityAt, entityKey, fileIdOf } from "../../index/entity-table.ts";
import { ExpressionOp } from "../../index/facts.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { BASE_MEMBER } from "../../parse/references/expression.ts";
import { sql } from "../../store/sqlite.ts";
import type { Edge } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { SourceUnit } from "../resolve/unit.ts";
import { descriptorOf, fileOf } from "./nodes.ts";

/** Bounds the subtypes that are looked at. A mixin meets its outside base in nearly all of them. */
const MAX_SUBTYPES = 8;

/** Returns the name of an outside base of a type, of its ancestors or of its subtypes, or undefined if it has none. */
export function findOutsideBase(view: IndexView, type: number): string | undefined {
  const graph = codeGraph(view);
  const subtypes = graph.incoming(type).filter(isBaseEdge).slice(0, MAX_SUBTYPES);
  const family = new Set([type, ...otherParts(view, type), ...subtypes.map(({ from }) => from)]);
  for (const key of family) {
    const written = writtenBases(view, key);
    const { references, usage } = descriptorOf(fileOf(view, key).language);
    const isWritten = ({ to, certain }: Edge): boolean =>
      certain || !references?.implicitInterfaces || written.map(lastName).includes(entityAt(view.database, to)!.name);
    const inside = graph.outgoing(key).filter((edge) => isBaseEdge(edge) && isWritten(edge));
    for (const { to } of inside) family.add(to);
    // Go's types implement interfaces without naming them.
    const isStructural = references?.structuralInterfaces;
    const resolved = inside.filter(({ kind }) => !isStructural || kind === "inherits");
    if (written.length <= resolved.length) continue;
    const names = resolved.map(({ to }) => entityAt(view.database, to)?.name);
    const outside = written.filter((name) => !matchesPattern(usage?.plainBase, lastName(name)));
    const unmatched = outside.find((name) => !names.includes(lastName(name)));
    if (unmatched !== undefined || outside.length > resolved.length) return unmatched ?? outside[0];
  }
  return undefined;
}

function isBaseEdge({ kind }: Edge): boolean {
  return kind === "inherits" || kind === "implements";
}

function lastName(qualified: string): string {
  return qualified.split(/[.:\\]/).at(-1)!;
}

function writtenBases(view: IndexView, type: number): string[] {
  const id = fileIdOf(type);
  const body = sql<Uint8Array>(view.database, "SELECT body FROM facts WHERE file_id = ?").pluck().get(id);
  if (!body) return [];
  const unit = new SourceUnit({ ...fileOf(view, type), signature: "", keys: new Uint32Array() }, body);
  const nameOf = (row: number): string => {
    const op = unit.op(row);
    if (op === ExpressionOp.name) return unit.nameOperand(row);
    if (op === ExpressionOp.member)
      return [nameOf(unit.operand1(row)), unit.nameOperand(row)].filter(Boolean).join(unit.rules.rootSeparator ?? ".");
    if (op === ExpressionOp.definition) return unit.name(unit.operand1(row));
    const wraps = op === ExpressionOp.instance || op === ExpressionOp.generic || op === ExpressionOp.result;
    return wraps ? nameOf(unit.operand1(row)) : "";
  };
  const rows = unit.membersNamed(type - entityKey(id, 0), BASE_MEMBER);
  return rows.filter((row) => unit.op(row) !== ExpressionOp.object).map(nameOf);
}

/** Only one part of a partial or reopened class needs to name its bases. */
function otherParts(view: IndexView, type: number): number[] {
  const { name, qualifiedName, kind, language } = entityAt(view.database, type)!;
  if (!descriptorOf(language).references?.openTypes) return [];
  return entitiesNamed(view.database, name)
    .filter((other) => other.qualifiedName === qualifiedName && other.kind === kind && other.language === language)
    .slice(0, MAX_SUBTYPES)
    .map(({ key }) => key);
}
