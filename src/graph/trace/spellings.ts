/** Lists the ways in which other text may name a definition or a file. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import { compilePattern, matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { splitIdentifier } from "../../terms/terms.ts";
import { descriptorOf, isConstructor } from "./nodes.ts";

export interface Spelling {
  text: string;
  /** The language whose files do not write the name this way. */
  exceptIn?: string;
  /** Says what the name is, if the files of this language may write it in any letter case. */
  anyCase?: { language: string; isType: boolean };
  /** For the start or the end of a name that is put together from parts: the whole name, its file, and words that mark others. */
  computedIn?: { name: string; path: string; words: string[] };
}

const capitalise = (part: string): string => part.charAt(0).toUpperCase() + part.slice(1);

const STYLES = {
  camel: ([first = "", ...rest]: string[]) => first + rest.map(capitalise).join(""),
  kebab: (parts: string[]) => parts.join("-"),
  pascal: (parts: string[]) => parts.map(capitalise).join(""),
  snake: (parts: string[]) => parts.join("_"),
};

/** Matches `handle_` in `handle_click`, and `on` in `onClick`. */
const PREFIX = /^_*[a-z\d]{2,}(?:_+(?=[a-zA-Z])|(?=[A-Z]))/;

/** Matches `_action` in `purge_action`, and `Handler` in `clickHandler`. */
const SUFFIX = /(?<=[a-zA-Z\d])(?:_[a-z\d]{2,}|(?<![A-Z])[A-Z][a-z\d]+)[?!]?$/;

/** Tells whether a name is one of the usual operators, which all code is full of. */
export function isOperator(name: string): boolean {
  return /^(?:[-+*/%&|^<>=!~]{1,2}@?|<=>|===|\[\]=?)$/.test(name);
}

/** A constructor goes by its type's name. */
export function spellingsOfDefinition(entity: IndexedEntity): Spelling[] {
  const { name, qualifiedName, language, path, kind } = entity;
  if (isConstructor(entity)) return [{ text: qualifiedName.split(".").at(-2) ?? name }];
  if (isOperator(name)) return [];
  const { reflection: words, ignoresCase } = descriptorOf(language).usage ?? {};
  const parts = [PREFIX, SUFFIX].flatMap((pattern) => pattern.exec(name)?.[0] ?? []);
  const isType = isTypeKind(kind);
  return [
    ...spellingsOf(name, language, kind),
    ...(ignoresCase && (isType || isCallable(kind)) ? [{ text: name, anyCase: { language, isType } }] : []),
    ...(words ? parts.map((text) => ({ text, computedIn: { name, path, words } })) : []),
  ];
}

export function spellingsOfFile({ path, language }: IndexedFile): Spelling[] {
  return spellingsOf(moduleStem(path), language, "file").filter(({ text }) => text !== "");
}

function spellingsOf(name: string, language: string, kind: string): Spelling[] {
  const others = (descriptorOf(language).usage?.spellings ?? []).flatMap((rule): Spelling[] => {
    const written = compilePattern(rule.name).exec(name)?.[1];
    if (!written || (rule.kind !== undefined && !matchesPattern(rule.kind, kind))) return [];
    const text = (rule.prefix ?? "") + (rule.style ? STYLES[rule.style](splitIdentifier(written)) : written);
    return text && text !== name ? [{ text, exceptIn: rule.inOtherLanguages ? language : undefined }] : [];
  });
  return [{ text: name }, ...others];
}
