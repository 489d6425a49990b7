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
  trailing?: Node;
  typeParameters?: Node;
  expected?: Node;
  member?: Node;
  cast?: Node;
  base?: Node;
  used?: Node;
  label?: Node;
  notCalled?: Node;
  rawText?: Node;
  operand?: Node;
  rightOperand?: Node;
  operator?: Node;
  override?: Node;
  decorator?: Node;
  constraint?: Node;
  prototype?: Node;
  rightValue?: Node;
  arrow?: Node;
  body?: Node;
  default?: Node;
  returned?: Node;
  variable?: Node;
  assigned?: Node;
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

/** Of several patterns that bind one name, keeps the one that says most about it. Other matches all stay. */
export function bestBindings(matches: ReferenceMatch[]): ReferenceMatch[] {
  const offsetOf = ({ variable, parameter }: ReferenceMatch): number | undefined => (variable ?? parameter)?.startIndex;
  const best = new Map<number | undefined, ReferenceMatch>();
  for (const match of matches) {
    const offset = offsetOf(match);
    const other = best.get(offset);
    if (offset !== undefined && (!other || detail(match) > detail(other))) best.set(offset, match);
  }
  return matches.filter((match) => (best.get(offsetOf(match)) ?? match) === match);
}

function detail({ type, module, value, default: fallback, settings }: ReferenceMatch): number {
  return (type ? 8 : 0) + (module ? 4 : 0) + (value || fallback ? 2 : 0) + Number(settings !== NO_SETTINGS);
}
