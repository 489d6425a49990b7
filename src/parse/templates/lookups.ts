/** Defines the lookups by which a template finds what no import names. `src/graph/resolve/templates` resolves them. */

import type { Expression, FileReferences } from "../references/expression.ts";

export type LookupKind =
  /** Vue's global components and directives, and the members of mixins and stores. `of` is tried first. */
  | "component"
  | "directive"
  | "member"
  | "store"
  /** The Angular component whose template the file is, or with a name that member of it. */
  | "host"
  /** The classes that match a tag or an `[attribute]`, and their input of a name. `of` describes the element. */
  | "selector"
  | "input"
  /** An Angular pipe, and the directive behind `#name="exported"`. */
  | "pipe"
  | "exportAs"
  /** A file by its relative path, and a script by its address in a page. */
  | "file"
  | "script"
  /** In Rails: a view's bare name, a partial by its path, and a partial by the name of what it shows. */
  | "helper"
  | "partial"
  | "record";

/** Names the member that marks a file whose references hold only if a component names it as its template. */
export const HOSTED_MEMBER = "the host";
/** Names the member that marks a component's class. Its fields hold a view's state, which other code seldom reads. */
export const VIEW_MEMBER = "the view";

export function lookup(kind: LookupKind, name: string, of?: Expression): Expression {
  return { op: "lookup", of, name: `${kind} ${name}` };
}

/** Lets other files' lookups of this kind and name find the value. `detail` tells apart the entries of one name. */
export function register(file: FileReferences, kind: LookupKind, name: string, value: Expression, detail = ""): void {
  file.members.push({ container: "registry", name: `${kind} ${name}\n${detail}`, value });
}
