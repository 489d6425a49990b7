/** Finds where a file declares, sets and reads settings. */

import type { Node } from "web-tree-sitter";
import type { SettingRules } from "../../../../frameworks/data-schema.ts";
import { maskValueOf } from "../../../secrets/mask.ts";
import { splitIdentifier } from "../../../terms/terms.ts";
import { compilePattern, matchesPattern } from "../../descriptor.ts";
import { collapseToLine, unquoted } from "../../display-text.ts";
import { childrenOf } from "../syntax.ts";
import { findClasses } from "./classes.ts";
import type { SettingSite, SiteSource } from "./site.ts";
import { expressionAt, matchesInCode, nameIn } from "./text.ts";

type Rule<Name extends keyof SettingRules> = NonNullable<SettingRules[Name]>[number];
type FoundSetting = Omit<SettingSite, "kind">;

const MAX_VALUE_LENGTH = 100;
const MAX_LOOKAROUND = 200;
const MAX_KEY_DEPTH = 8;
const KEY = /^\s*(?:\w+\s*[=:]\s*)?(?:(["'`])(?<name>[\w.:-]+)\1|(?<constant>[A-Za-z_](?:[\w.]|::)*))\s*(?=[,)\]])/;
const NAMED_DEFAULT = /^\s*(?:default|defaultValue|fallback)\s*[=:]\s*/;
const NAMED_ARGUMENT = /^\s*\w+\s*(?:=|:\s)/;
/** These follow a read, and come before the value that it falls back to. */
const FALLBACK =
  /^(?:\.presence|\.ok\(\))?\s*(?:\|\||\?\?|\?:|or\b|\.(?:unwrap_or|unwrap_or_else|orElse)\((?:\|_?\|)?)\s*/;
const CONVERSION = /(?:parse(?:Int|Float)|Number|\bint|\bfloat)\(\s*$/;
const BLOCK = /^ *\{(?: *\|\w+\|)?/;
const ASSIGNED = /^\s*(?:\|\||\?\?)?=(?![=>~])\s*/;
const CONDITION = /\b(?:if|elif|elsif|unless|while)\b(?![^(]*\{)|&&|!\(?$/;

export function findSettingSites(source: SiteSource, rules: SettingRules): SettingSite[] {
  const applies = ({ path }: { path?: string }): boolean => path === undefined || matchesPattern(path, source.path);
  const found = [
    ...(rules.calls ?? []).flatMap((rule) => inCalls(source, rule)),
    ...(rules.patterns ?? []).filter(applies).flatMap((rule) => inPatterns(source, rule)),
    ...(rules.keys ?? []).filter(applies).flatMap((rule) => inKeys(source, rule)),
    ...(rules.classes ?? []).flatMap((rule) => inClasses(source, rule)),
  ];
  return found.map(({ value, ...site }) => {
    const shown = value?.trim() ? collapseToLine(maskValueOf(site.name, value.trim()), MAX_VALUE_LENGTH) : undefined;
    return { kind: "setting", ...site, value: shown };
  });
}

function inCalls(
  source: SiteSource,
  { before, role = "read", hasDefault, prefix = "" }: Rule<"calls">,
): FoundSetting[] {
  const { text, lineAt } = source;
  return matchesInCode(before, source).flatMap((match) => {
    const start = match.index + match[0].length;
    const key = KEY.exec(text.slice(start, start + MAX_LOOKAROUND));
    const name = key && (key.groups!.name ?? constantValue(text, key.groups!.constant!));
    if (!name) return [];
    const others: string[] = [];
    let end = start + key[0].length;
    while (text[end] === ",") {
      others.push(expressionAt(text, end + 1));
      end += 1 + others.at(-1)!.length;
    }
    end += /^\s*[)\]]?/.exec(text.slice(end, end + MAX_LOOKAROUND))![0].length;
    const named = others.find((each) => NAMED_DEFAULT.test(each))?.replace(NAMED_DEFAULT, "");
    const next = hasDefault && others[0]?.trim() && !NAMED_ARGUMENT.test(others[0]) ? others[0] : undefined;
    const after = readAfter(source, match.index, end);
    const [line, endLine] = [lineAt(start + key[0].trimEnd().length - 1), lineAt(end - 1)];
    return [{ name: prefix + name, line, endLine, role: after.role ?? role, value: named ?? next ?? after.value }];
  });
}

/** Returns the string that the file gives to a constant. A variable in lower case may hold any key. */
function constantValue(text: string, written: string): string | undefined {
  const name = written.split(/\.|::/).at(-1)!;
  if (!/[A-Z]/.test(name)) return undefined;
  return new RegExp(String.raw`\b${name}\b(?::? ?[\w&' ]{1,20}?)?\s*:?=\s*["']([\w.:-]+)["'](?!\s*[+.%])`).exec(
    text,
  )?.[1];
}

/** Reads what follows a read: a value to fall back to, or an assignment, which makes it no read. */
function readAfter({ text, language }: SiteSource, start: number, end: number): Partial<FoundSetting> {
  const before = text.slice(Math.max(text.lastIndexOf("\n", start) + 1, start - MAX_LOOKAROUND), start);
  const closing = CONVERSION.test(before) ? /^(?:, ?10)?\)/.exec(text.slice(end, end + MAX_LOOKAROUND)) : null;
  const from = end + (closing?.[0].length ?? 0);
  const rest = text.slice(from, from + MAX_LOOKAROUND);
  const assigned = ASSIGNED.exec(rest);
  if (assigned)
    return { role: /[|?]/.test(assigned[0]) ? "read" : "set", value: expressionAt(text, from + assigned[0].length) };
  const fallback = FALLBACK.exec(rest) ?? (language === "ruby" || before.includes("<%") ? BLOCK.exec(rest) : null);
  return fallback && !CONDITION.test(before) ? { value: expressionAt(text, from + fallback[0].length) } : {};
}

function inPatterns(source: SiteSource, rule: Rule<"patterns">): FoundSetting[] {
  const { text, lineAt } = source;
  const { role } = rule;
  return matchesInCode(rule.pattern, source).flatMap((match) => {
    const { name, names, value } = match.groups!;
    const end = match.index + match[0].length;
    if (names !== undefined) return inDestructuring(source, match.index + match[0].indexOf(names), names, role);
    const line = lineAt(match.index + match[0].indexOf(name!));
    if (rule.default === undefined) {
      const after = role === "read" && !("value" in match.groups!) ? readAfter(source, match.index, end) : {};
      return [{ name: name!, role, line, endLine: Math.max(line, lineAt(end - 1)), value, ...after }];
    }
    const expression = expressionAt(text, end);
    const marker = compilePattern(rule.default).exec(expression);
    const found = marker ? expressionAt(expression, marker.index + marker[0].length) : undefined;
    return [{ name: name!, role, line, endLine: lineAt(end + expression.trimEnd().length - 1), value: found }];
  });
}

/** Reads `A, B = "x", C: c`. */
function inDestructuring(
  { lineAt }: SiteSource,
  start: number,
  names: string,
  role: SettingSite["role"],
): FoundSetting[] {
  const found: FoundSetting[] = [];
  const code = names.replace(/(?<!\S)\/\/.*/g, (comment) => " ".repeat(comment.length));
  for (let at = 0; at < code.length; at++) {
    const item = expressionAt(code, at);
    const [, space = "", name, value] = /^(\s*)(\w+)(?:\s*:\s*\w+)?(?:\s*=([\s\S]*))?/.exec(item) ?? [];
    const line = lineAt(start + at + space.length);
    if (name) found.push({ name, role, line, endLine: line, value });
    at += item.length;
  }
  return found;
}

function inKeys(source: SiteSource, rule: Rule<"keys">): FoundSetting[] {
  const prefix = nameIn(rule.prefix, source.path) ?? nameIn(rule.prefix, source.text);
  const keys = source.syntax ? keysInCode(source, rule.root) : keysInData(source);
  return keys.flatMap(({ name, ...key }) => {
    if (rule.under && !matchesPattern(rule.under, name)) return [];
    const own = rule.under ? name.replace(compilePattern(rule.under), "") : name;
    const whole = prefix ? `${prefix.replaceAll("/", ".")}.${own}` : own;
    return /^\w[\w.:-]*$/.test(whole) ? [{ ...key, name: whole, role: rule.role }] : [];
  });
}

function keysInData({ text, entities }: SiteSource): Omit<FoundSetting, "role">[] {
  const lines = text.split("\n");
  const parents = new Set(entities.map(({ parent }) => parent));
  return entities.map(({ name, qualifiedName, startLine, endLine }, position) => {
    const written = lines[startLine - 1]!;
    const rest = written.slice(written.indexOf(name) + name.length).replace(/^["']?\s*[:=]|(?:\s+#.*|,\s*)$/g, "");
    const hasValue = !parents.has(position) && startLine === endLine;
    return { name: qualifiedName, line: startLine, endLine, value: hasValue ? rest : undefined };
  });
}

function keysInCode({ syntax, text, lineAt }: SiteSource, root: string | undefined): Omit<FoundSetting, "role">[] {
  const { lists } = syntax!.rules;
  const keysOf = (literal: Node, path: string[]): Omit<FoundSetting, "role">[] =>
    childrenOf(literal).flatMap((child) => {
      const pair = syntax!.asPair(child);
      if (!pair || path.length >= MAX_KEY_DEPTH) return [];
      const [names, value] = [[...path, unquoted(syntax!.textOf(pair.key))], syntax!.unwrap(pair.value)];
      const inner = lists.includes(value.type) ? keysOf(value, names) : [];
      const [line, endLine] = [lineAt(child.startIndex), lineAt(child.endIndex - 1)];
      return [
        { name: names.join("."), line, endLine, value: inner.length > 0 ? undefined : syntax!.textOf(value) },
        ...inner,
      ];
    });
  return syntax!
    .descendants(lists)
    .filter(({ startIndex }) => matchesPattern(root, text.slice(Math.max(0, startIndex - MAX_LOOKAROUND), startIndex)))
    .flatMap((literal) => keysOf(literal, []));
}

function inClasses(source: SiteSource, rule: Rule<"classes">): FoundSetting[] {
  return findClasses(source, rule).flatMap(({ text, fields }) => {
    const prefix = nameIn(rule.prefix, text) ?? "";
    return fields.map(({ name, text: written, line, endLine }) => {
      const dotted = [prefix, splitIdentifier(name).join("-")].filter(Boolean).join(".");
      const key = rule.style === "dotted" ? dotted : (nameIn(rule.alias, written) ?? prefix + name).toUpperCase();
      return { name: key, role: "declare", line, endLine, value: initialValue(written, name) };
    });
  });
}

/** A field's value may be a call that describes it, with the default as an argument. */
function initialValue(field: string, name: string): string | undefined {
  const value = /^(?:[^=([]|\([^)]*\)|\[[^=]*\])*=([\s\S]*?);?$/.exec(field.slice(field.indexOf(name)))?.[1];
  const call = value && /^\s*Field\(/.exec(value);
  if (!call) return value;
  const named = /\bdefault(?:_factory)?=/.exec(value);
  const first = expressionAt(value, named ? named.index + named[0].length : call[0].length);
  return named || !/^\s*(?:\.\.\.|\w+=)/.test(first) ? first : undefined;
}
