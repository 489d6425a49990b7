/** Indexes the captures of one match of `references.scm` by name. docs/languages.md explains each. */

import type { Node, QueryMatch } from "web-tree-sitter";

/** Holds one match's captures. It is a class so that all matches have one shape and are quick to read. */
export class ReferenceMatch {
  settings: Record<string, string | null> = NO_SETTINGS;
  scope?: Node;
  object?: Node;
  package?: Node;
  call?: Node;
  callee?: Node;
  bareArguments?: Node;
  arguments?: Node;
  cast?: Node;
  base?: Node;
  used?: Node;
  returned?: Node;
  variable?: Node;
  parameter?: Node;
  field?: Node;
  export?: Node;
  spread?: Node;
  type?: Node;
  value?: Node;
  key?: Node;
  module?: Node;
  paths?: Node;
}

const NO_SETTINGS = {};

export function readMatch({ captures, setProperties }: QueryMatch): ReferenceMatch {
  const match = new ReferenceMatch();
  if (setProperties) match.settings = setProperties;
  for (const { name, node } of captures) match[name as Exclude<keyof ReferenceMatch, "settings">] = node;
  return match;
}
