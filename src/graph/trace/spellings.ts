/** Lists the ways in which other text may name a definition or a file. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import { compilePattern } from "../../parse/descriptor.ts";
import { splitIdentifier } from "../../terms/terms.ts";
import { descriptorOf, isConstructor } from "./nodes.ts";

export interface Spelling {
  text: string;
  /** The language whose files do not write the name this way. */
  exceptIn?: string;
  /** For the start of a name that is put together from parts: the whole name, its file, and words that mark others. */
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

/** A constructor goes by its type's name. */
export function spellingsOfDefinition(entity: IndexedEntity): Spelling[] {
  const { name, qualifiedName, language, path } = entity;
  if (isConstructor(entity)) return [{ text: qualifiedName.split(".").at(-2) ?? name }];
  const prefix = PREFIX.exec(name)?.[0];
  const words = descriptorOf(language).usage?.reflection;
  return [
    ...spellingsOf(name, language),
    ...(prefix && words ? [{ text: prefix, computedIn: { name, path, words } }] : []),
  ];
}

export function spellingsOfFile({ path, language }: IndexedFile): Spelling[] {
  return spellingsOf(moduleStem(path), language).filter(({ text }) => text !== "");
}

function spellingsOf(name: string, language: string): Spelling[] {
  const others = (descriptorOf(language).usage?.spellings ?? []).flatMap((rule): Spelling[] => {
    const written = compilePattern(rule.name).exec(name)?.[1];
    const text = written && rule.style ? STYLES[rule.style](splitIdentifier(written)) : written;
    return text && text !== name ? [{ text, exceptIn: rule.inOtherLanguages ? language : undefined }] : [];
  });
  return [{ text: name }, ...others];
}
