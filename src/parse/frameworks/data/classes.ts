/** Finds the classes that a rule describes, with their fields. */

import { matchesPattern } from "../../descriptor.ts";
import type { Entity } from "../../entity.ts";
import { isTypeKind } from "../../nesting.ts";
import type { SiteSource } from "./site.ts";
import { nameIn } from "./text.ts";

interface ClassRule {
  header?: string;
  body?: string;
  fields: string[];
  field: string;
}

interface DescribedClass {
  entity: Entity;
  /** Its text from its first decorator on, without the lines that are comments. */
  text: string;
  fields: { name: string; text: string; line: number; endLine: number }[];
}

const COMMENT_LINE = /^\s*(?:\/\/|#(?!\[)|\/?\*)/;
const FIELD_KINDS = new Set(["property", "variable", "constant"]);

export function findClasses(source: SiteSource, rule: ClassRule): DescribedClass[] {
  const lines = source.text.split("\n");
  const types = source.entities.filter(({ kind }) => isTypeKind(kind) || kind === "table");
  return types.flatMap((entity) => {
    if (rule.header && !matchesPattern(rule.header, [...entity.decorators, entity.signature].join("\n"))) return [];
    const own = lines.slice(entity.leadLine - 1, entity.endLine);
    const text = own.filter((line) => !COMMENT_LINE.test(line)).join("\n");
    return rule.body && !matchesPattern(rule.body, text)
      ? []
      : [{ entity, text, fields: fieldsOf(source, entity, rule) }];
  });
}

function fieldsOf(
  { root, text, entities, lineAt }: SiteSource,
  type: Entity,
  rule: ClassRule,
): DescribedClass["fields"] {
  const inner = entities.filter(
    ({ kind, startLine, endLine }) => startLine > type.startLine && endLine <= type.endLine && !FIELD_KINDS.has(kind),
  );
  const range = [type.startLine - 1, type.endLine].map((row) => ({ row, column: 0 }));
  const nodes = rule.fields.length > 0 ? root?.descendantsOfType(rule.fields, range[0], range[1]) : [];
  return (nodes ?? []).flatMap((node) => {
    const written = text.slice(node!.startIndex, node!.endIndex).trimEnd();
    const [line, endLine] = [lineAt(node!.startIndex), lineAt(node!.startIndex + written.length - 1)];
    const isOwn = line <= type.endLine && !inner.some((each) => each.startLine <= line && line <= each.endLine);
    const name = isOwn ? nameIn(rule.field, written) : undefined;
    return name ? [{ name, text: written, line, endLine }] : [];
  });
}
