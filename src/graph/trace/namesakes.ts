/** Recognises the occurrences of a name that cannot be uses: closing tags, prototypes, and parameters of that name. */

import { entitiesOfFile, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { splitTopLevel } from "../../parse/references/types.ts";
import { memoise } from "../../util/collections.ts";
import { descriptorOf } from "./nodes.ts";

/** Holds an occurrence, with the text of its line on each side. */
export interface Occurrence {
  name: string;
  line: number;
  before: string;
  after: string;
}

/** Matches what makes a name a member, a symbol or a part of a string. */
const NOT_BARE = /(?:[.:@#\\-]|->|\.\s+)$|["'`]/;

export class Namesakes {
  private readonly functionsOf = memoise((id: number) =>
    entitiesOfFile(this.view.database, id).filter(({ kind }) => isCallable(kind)),
  );

  constructor(
    private readonly view: IndexView,
    private readonly subjects: IndexedEntity[],
  ) {}

  isNoUse(file: IndexedFile, occurrence: Occurrence): boolean {
    const { name, before, after } = occurrence;
    if (/<\/(?:[\w$]+\.)*$/.test(before) && /^[\w$.]*\s*>/.test(after)) return true;
    const subject = this.subjects.find((each) => each.name === name);
    if (!subject || isTypeKind(subject.kind)) return false;
    return isPrototype(subject, file, occurrence) || this.isParameter(file, occurrence);
  }

  private isParameter({ id, language }: IndexedFile, { name, line, before, after }: Occurrence): boolean {
    const rules = descriptorOf(language).references;
    const mayBeMethod = (rules?.separateNamespaces || rules?.implicitSelf) && /^\s*\(/.test(after);
    if (!rules || mayBeMethod || NOT_BARE.test(before)) return false;
    const written = before.endsWith("$") ? `$${name}` : name;
    return this.functionsOf(id).some(
      ({ startLine, endLine, signature }) =>
        startLine <= line && line <= endLine && signature.includes(name) && parameterNames(signature).includes(written),
    );
  }
}

/** An attribute after a prototype's parameters may make the function run, so it must end with them. */
function isPrototype({ path, signature, language }: IndexedEntity, file: IndexedFile, occurrence: Occurrence): boolean {
  const start = occurrence.before.trimStart();
  return (
    descriptorOf(language).references?.globalFunctions === true &&
    path === file.path &&
    start !== "" &&
    signature.startsWith(start + occurrence.name) &&
    /^\s*\([^()]*(?:\)\s*;|$)/.test(occurrence.after)
  );
}

/** A parameter's name is the last word before its default value or its annotation. */
function parameterNames(signature: string): (string | undefined)[] {
  return splitTopLevel(signature.slice(signature.indexOf("(") + 1), ",").map(
    (parameter) => /([\w$]+)\??\s*$/.exec(parameter.split(/=|(?<!:):(?!:)/, 1)[0]!)?.[1],
  );
}
