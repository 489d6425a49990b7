/** Traces a field that is no entity, such as a Go struct's or `self.name`. Its uses are edges to the type that has it. */

import { entityAt, entityKey, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { lineFinder } from "../../parse/lines.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { filesWith, offsetsOf } from "../../search/occurrences.ts";
import { modulesOf } from "../../search/symbols.ts";
import { sql } from "../../store/sqlite.ts";
import { memoise } from "../../util/collections.ts";
import { pluralise } from "../../util/format.ts";
import type { Edge } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { SourceUnit } from "../resolve/unit.ts";
import type { SecondLook } from "./doubts.ts";
import { findMentionsOfName } from "./mentions.ts";
import { fileOf } from "./nodes.ts";

export interface Field {
  name: string;
  type: IndexedEntity;
  /** The first line of the type that has the name. */
  line: number;
}

const MAX_SEARCHED_FILES = 200;

/** Returns the fields of this name, in any type or in those whose qualified name, with its module, ends in `owner`. */
export function findFields(view: IndexView, name: string, owner?: string): Field[] {
  const files = filesWith(view.snapshot, owner ? owner.split(".").at(-1)! : name).slice(0, MAX_SEARCHED_FILES);
  return files
    .flatMap((file) => typesWithField(view, file, name))
    .filter(
      (type) =>
        !owner || modulesOf(type.path).some((module) => `.${module}.${type.qualifiedName}`.endsWith(`.${owner}`)),
    )
    .map((type) => {
      const line = [...linesWith(view, type.path, name)].find((each) => each >= type.startLine);
      return { name, type, line: line ?? type.startLine };
    });
}

/** Returns a test for the edges to the field's type that are uses of the field, and what the text adds to those. */
export function lookAtField(
  view: IndexView,
  { name, type, line }: Field,
): { isUse(edge: Edge): boolean; look: SecondLook } {
  const linesOf = memoise((path: string) => linesWith(view, path, name));
  const isDeclaration = (path: string, at: number): boolean => path === type.path && at === line;
  const isUse = ({ kind, from, line: at }: Edge): boolean =>
    (kind === "uses" || kind === "call") && linesOf(fileOf(view, from).path).has(at);
  const uses = codeGraph(view).incoming(type.key).filter(isUse);
  const sites = new Set(uses.map(({ from, line: at }) => `${fileOf(view, from).path}:${at}`));
  const all = findMentionsOfName(view, name, type.path);
  const found = all.found.filter(
    (each) => !sites.has(`${each.path}:${each.line}`) && !isDeclaration(each.path, each.line),
  );
  const inCode = found.filter(({ kind }) => kind === "code").length;
  const entryPoint = "a field may be read or set without its name, as a serialiser does";
  const doubts = [entryPoint, ...(inCode > 0 ? [`${pluralise(inCode, "mention")} in code may be of it`] : [])];
  const users = [...new Set(uses.map(({ from }) => from))];
  return { isUse, look: { mentions: { ...all, found }, doubts, removed: { users } } };
}

function typesWithField({ database }: IndexView, file: IndexedFile, name: string): IndexedEntity[] {
  const body = sql<Uint8Array>(database, "SELECT body FROM facts WHERE file_id = ? AND definitions NOT NULL")
    .pluck()
    .get(file.id);
  if (!body) return [];
  const unit = new SourceUnit({ ...file, signature: "", keys: new Uint32Array() }, body);
  return Array.from({ length: unit.hasName(name) ? unit.definitionCount : 0 }, (_, index) => index)
    .filter((index) => isTypeKind(unit.kind(index)!) && unit.membersNamed(index, name).length > 0)
    .map((index) => entityAt(database, entityKey(file.id, index))!);
}

function linesWith(view: IndexView, path: string, name: string): Set<number> {
  const text = view.unmaskedText(path) ?? "";
  return new Set(offsetsOf(name, text).map(lineFinder(text)));
}
