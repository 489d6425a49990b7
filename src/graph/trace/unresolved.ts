/** Names the unresolved imports that may hide a subject's users, or what it uses. */

import { entityAt } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexView } from "../../index/view.ts";
import { descriptors } from "../../parse/descriptor.ts";
import { formatNumber } from "../../util/format.ts";
import { baseName, foldPath, parentOf } from "../../util/paths.ts";
import { isFileNodeKey, type UnresolvedImport } from "../edge.ts";
import { describeImport, findUnresolvedImports } from "../unresolved.ts";
import { fileOf } from "./nodes.ts";

const MAX_LISTED = 3;

/** Returns a clause on the imports that could mean a node's file or name, or undefined when there are none. */
export function describeImportsOf(view: IndexView, nodes: number[]): string | undefined {
  let subjects: Subject[] | undefined;
  const found = findUnresolvedImports(view, (missed) => {
    subjects ??= nodes.map((key) => subjectOf(view, key));
    const family = familyOf(view.snapshot.fileAt(missed.path)?.language);
    return subjects.some((subject) => subject.family === family && couldMean(missed, subject));
  });
  return found.length > 0 ? `${listImports(view, found)} could not be resolved, and may mean it` : undefined;
}

/** Returns a clause on the unresolved imports in a node's own file, or undefined when there are none. */
export function describeImportsIn(view: IndexView, key: number): string | undefined {
  const { path } = fileOf(view, key);
  const found = findUnresolvedImports(view, (missed) => missed.path === path);
  return found.length > 0 ? `${listImports(view, found)} could not be resolved` : undefined;
}

interface Subject {
  path: string;
  stem: string;
  family?: string;
  /** The name by which it is imported, which for a member is its type's. */
  name?: string;
}

function subjectOf(view: IndexView, key: number): Subject {
  const { path, language } = fileOf(view, key);
  const name = isFileNodeKey(key) ? undefined : entityAt(view.database, key)?.qualifiedName.split(".", 1)[0];
  return {
    path,
    stem: foldPath(moduleStem(path)),
    family: familyOf(language),
    name: name === "default" ? undefined : name,
  };
}

function couldMean({ path, stem, names, expected }: UnresolvedImport, subject: Subject): boolean {
  if (path === subject.path) return false;
  const isFolder = expected[0]?.endsWith("/");
  const isSameFile = isFolder ? stem === baseName(parentOf(subject.path)) : foldPath(stem) === subject.stem;
  return isSameFile || (subject.name !== undefined && names.includes(subject.name));
}

/** A component belongs to the family of its script. */
function familyOf(language = ""): string | undefined {
  const { references, embeds } = descriptors().get(language) ?? {};
  return references?.family ?? (embeds?.script && familyOf(embeds.script));
}

function listImports(view: IndexView, imports: UnresolvedImport[]): string {
  const listed = imports.slice(0, MAX_LISTED);
  for (const { path } of listed) view.cite(path);
  const rest = imports.length > listed.length ? ` and ${formatNumber(imports.length - listed.length)} more` : "";
  return `the import${imports.length > 1 ? "s" : ""} of ${listed.map(describeImport).join(", ")}${rest}`;
}
