/** Finds where a file creates, changes and maps tables. */

import type { TableRules } from "../../../../frameworks/data-schema.ts";
import { compilePattern, matchesPattern } from "../../descriptor.ts";
import { findClasses } from "./classes.ts";
import { applyNaming, columnsOf } from "./naming.ts";
import type { SiteSource, TableSite } from "./site.ts";
import { findSqlSites } from "./sql-sites.ts";
import { findTableCalls } from "./table-calls.ts";
import { matchesInCode, nameIn } from "./text.ts";

type ModelRule = NonNullable<TableRules["models"]>[number];

/** A migration's way back is no part of today's schema. */
const DOWN_FILE = /(?:^|[/._-])(?:down|undo|rollback)\.sql$|(?:^|\/)(?:U[\d._]+__[^/]*|revert\/[^/]*)$/i;
const DOWN_FUNCTION = /\b(?:down|downgrade|Down)\b["']?\s*(?:$|[(:={]|do\b)/;
const MAX_HEAD_LENGTH = 80;

export function findTableSites(source: SiteSource, rules: TableRules): TableSite[] {
  if (DOWN_FILE.test(source.path) || matchesPattern(rules.ignore, source.path)) return [];
  const changes = [
    ...(rules.sql ? findSqlSites(source) : []),
    ...(rules.calls ? findTableCalls(source, rules.calls) : []),
  ];
  const undoing = changes.length > 0 ? downRanges(source) : [];
  const isSnapshot = matchesPattern(rules.snapshot, source.path);
  return [
    ...changes
      .filter(({ line }) => !undoing.some(([first, last]) => first <= line && line <= last))
      .map((site): TableSite => (isSnapshot && site.role === "create" ? { ...site, role: "snapshot" } : site)),
    ...(rules.models ?? []).flatMap((rule) => findModels(source, rule)),
    ...(rules.mappings ?? []).flatMap((pattern) => findMappings(source, pattern, false)),
    ...(rules.conventions ?? []).flatMap((pattern) => findMappings(source, pattern, true)),
    ...(rules.revision ? findRevision(source, rules.revision) : []),
  ];
}

function downRanges({ syntax, text, lineAt }: SiteSource): [number, number][] {
  if (!syntax || !/down/i.test(text)) return [];
  return syntax.descendants(syntax.rules.functions).flatMap((node): [number, number][] => {
    const end = node.childForFieldName("name")?.endIndex ?? node.startIndex;
    const head = text.slice(Math.max(text.lastIndexOf("\n", end - 1) + 1, end - MAX_HEAD_LENGTH), end);
    return DOWN_FUNCTION.test(head) ? [[lineAt(node.startIndex), lineAt(node.endIndex - 1)]] : [];
  });
}

function findModels(source: SiteSource, rule: ModelRule): TableSite[] {
  const { path } = source;
  return findClasses(source, rule).map(({ entity, text, fields }) => {
    const written = rule.table.map((pattern) => nameIn(pattern, text)).find((name) => name !== undefined);
    const naming = matchesPattern(rule.abstract, text) ? undefined : rule.naming;
    const name = written?.split(".").at(-1) ?? (naming && applyNaming(naming, entity.name, path));
    const { signature } = entity;
    const bases = signature.slice(signature.indexOf(entity.name) + entity.name.length).match(/\b[A-Z]\w*/g);
    return {
      kind: "table",
      name: name ?? entity.name,
      role: name ? "model" : "base",
      line: entity.startLine,
      endLine: entity.endLine,
      model: entity.name,
      parents: bases ?? [],
      isConventional: written === undefined,
      changes: fields.flatMap(({ name, text, line }) =>
        columnsOf(rule.variants, applyNaming(rule.columnNaming ?? "{name}", name, path), text).map((to) => ({
          to,
          line,
          type: nameIn(rule.type, text),
        })),
      ),
    };
  });
}

function findMappings(source: SiteSource, pattern: string, isConventional: boolean): TableSite[] {
  return matchesInCode(pattern, source).map((match) => {
    const { name, model } = match.groups!;
    const line = source.lineAt(match.index + match[0].lastIndexOf(name!));
    return { kind: "table", name: name!, role: "model", line, endLine: line, model, isConventional, changes: [] };
  });
}

function findRevision({ text }: SiteSource, { id, after }: NonNullable<TableRules["revision"]>): TableSite[] {
  const name = nameIn(id, text);
  const parents =
    compilePattern(after)
      .exec(text)
      ?.groups?.name?.match(/(?<=["'])[\w.-]+(?=["'])/g) ?? [];
  return name ? [{ kind: "table", name, role: "revision", line: 1, endLine: 1, parents, changes: [] }] : [];
}
