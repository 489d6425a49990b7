/** Defines a site: one place that declares, changes or reads a setting or a table. One of those has many. */

import type { Node } from "web-tree-sitter";
import type { Entity } from "../../entity.ts";
import type { Syntax } from "../syntax.ts";

interface SitePlace {
  name: string;
  line: number;
  endLine: number;
}

export interface SettingSite extends SitePlace {
  kind: "setting";
  /** `example` is a line of a template such as `.env.example`, and `set` is a deployment's or a profile's value. */
  role: "declare" | "read" | "example" | "set";
  /** The default or the value as it is written, or a mask if it is a secret. */
  value?: string;
}

export interface TableSite extends SitePlace {
  kind: "table";
  /** A `base` is a class that gives its columns to models. A `revision` only says which migrations it follows. */
  role: "create" | "snapshot" | "alter" | "drop" | "rename" | "model" | "base" | "revision";
  changes: ColumnChange[];
  /** The new name, after a `rename`. */
  to?: string;
  model?: string;
  /** A model's base classes, or the revisions before a revision. */
  parents?: string[];
  /** Whether the name follows from the model's by convention, so that a name given elsewhere overrules it. */
  isConventional?: boolean;
}

/** A column is added if it has only `to`, removed if it has only `from`, and otherwise renamed. */
export interface ColumnChange {
  from?: string;
  to?: string;
  line: number;
  /** The field's type, if it may be another model and so no column. */
  type?: string;
}

export type Site = SettingSite | TableSite;

/** Holds what the readers of sites see of a file. It is valid until the file's syntax tree is freed. */
export interface SiteSource {
  path: string;
  text: string;
  language: string;
  /** Its definitions or, in a data file, all its keys. */
  entities: Entity[];
  root?: Node;
  syntax?: Syntax;
  lineAt: (offset: number) => number;
}

/** Returns the spelling under which a name is stored: `Jwt:Key` and `jwt.key` are one, as are `a.b-c` and `a.bC`. */
export function siteKey(name: string): string {
  const dotted = name.replace(/:|(?<=[^_])__(?=[^_])/g, ".");
  return dotted.includes(".") ? dotted.replace(/[-_]/g, "").toLowerCase() : dotted;
}
