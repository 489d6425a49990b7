/** Reads the keys of a catalogue of translated text. The index keeps only an outline of a data file, not every key. */

import { Parser } from "htmlparser2";
import { decodeEscapes } from "../../encoding/escapes.ts";
import { lineFinder } from "../../parse/lines.ts";
import type { CatalogueFormat } from "../../workspace/locales.ts";

export interface CatalogueEntry {
  /** The key, after those that enclose it. */
  path: string[];
  /** The line of the key. The entry runs to the next one. */
  line: number;
  /** The text in the source language, where code may look a translation up by that and not by the key. */
  source?: string;
}

const READERS: Record<CatalogueFormat, (text: string) => CatalogueEntry[]> = {
  object: readObject,
  yaml: readYaml,
  assignments: readAssignments,
  gettext: readGettext,
  xml: readXml,
};

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|''|[^'\\])*'`;
const OBJECT_TOKEN = new RegExp(
  String.raw`\/\/[^\n]*|\/\*.*?\*\/|#[^\n]*|(${STRING}|\x60[^\x60]*\x60|[\p{L}\p{N}_$]+)(\s*(?::(?!:)|=>))?|[[\]{}(),;]`,
  "gsu",
);
const YAML_KEY = new RegExp(String.raw`^( *)(${STRING}|[^\s#"'-].*?) *:(?: +(.*))?$`);
const ASSIGNMENT = new RegExp(
  String.raw`^\s*(?:\[+([^\]]+)\]+\s*$|(${STRING}|(?:\\.|[^\s=:#!;/])(?:\\.|[^\s=:])*)\s*[=:])`,
);
const GETTEXT_ID = /^msgid[ \t]+((?:".*"\s*)+)/gm;
/** Maps the elements of `.resx`, Android's resources and XLIFF 1 and 2 that hold a text to the attributes that name it. */
const XML_KEYS = new Map([
  ["data", ["name"]],
  ["string", ["name"]],
  ["plurals", ["name"]],
  ["string-array", ["name"]],
  ["trans-unit", ["resname", "id"]],
  ["unit", ["name", "id"]],
  ["entry", ["key"]],
]);

/** Returns a catalogue's entries in the order of their lines. */
export function readEntries(text: string, format: CatalogueFormat): CatalogueEntry[] {
  return READERS[format](text);
}

/** JSON, JavaScript's objects and PHP's arrays differ only in their brackets and in what follows a key. */
function readObject(text: string): CatalogueEntry[] {
  const lineAt = lineFinder(text);
  const entries: CatalogueEntry[] = [];
  const keys: (string | undefined)[] = [undefined];
  for (const { 0: token, 1: name, 2: separator, index } of text.matchAll(OBJECT_TOKEN)) {
    if (name !== undefined && separator !== undefined && keys.length > 1) {
      keys[keys.length - 1] = unquote(name);
      entries.push({ path: keys.filter((key) => key !== undefined), line: lineAt(index) });
    } else if ("[{(".includes(token)) keys.push(undefined);
    else if ("]})".includes(token) && keys.length > 1) keys.pop();
    else if (token === ",") keys[keys.length - 1] = undefined;
  }
  return entries;
}

function readYaml(text: string): CatalogueEntry[] {
  const open: { key: string; indent: number; hasValue: boolean }[] = [];
  return text.split("\n").flatMap((content, row) => {
    const [, spaces, key, value = ""] = YAML_KEY.exec(content) ?? [];
    if (spaces === undefined) return [];
    while (open.length > 0 && open.at(-1)!.indent >= spaces.length) open.pop();
    // What is indented under a value is more of its text.
    if (open.at(-1)?.hasValue) return [];
    open.push({ key: unquote(key!), indent: spaces.length, hasValue: !/^(?:&\S+)?\s*(?:#.*)?$/.test(value) });
    return [{ path: open.map((each) => each.key), line: row + 1 }];
  });
}

/** Reads `key = text` under optional `[sections]`: `.properties`, `.strings`, INI, TOML and Fluent. */
function readAssignments(text: string): CatalogueEntry[] {
  let section: string[] = [];
  return text.split("\n").flatMap((content, row, lines) => {
    const [, heading, key] = (lines[row - 1]?.endsWith("\\") ? null : ASSIGNMENT.exec(content)) ?? [];
    if (heading !== undefined) section = [unquote(heading)];
    return key === undefined ? [] : [{ path: [...section, unquote(key)], line: row + 1 }];
  });
}

function readGettext(text: string): CatalogueEntry[] {
  const lineAt = lineFinder(text);
  return [...text.matchAll(GETTEXT_ID)].map(({ 1: strings, index }) => ({
    path: [
      strings!
        .trim()
        .split(/\s*\n\s*/)
        .map(unquote)
        .join(""),
    ],
    line: lineAt(index),
  }));
}

function readXml(text: string): CatalogueEntry[] {
  const lineAt = lineFinder(text);
  const entries: CatalogueEntry[] = [];
  let isInSource = false;
  const parser = new Parser(
    {
      onopentag(tag, attributes) {
        const key = XML_KEYS.get(tag)?.flatMap((name) => attributes[name] ?? [])[0];
        if (key !== undefined) entries.push({ path: [key], line: lineAt(parser.startIndex) });
        isInSource ||= tag === "source";
      },
      ontext(content) {
        const entry = entries.at(-1);
        if (isInSource && entry) entry.source = (entry.source ?? "") + content;
      },
      onclosetag(tag) {
        isInSource &&= tag !== "source";
      },
    },
    { xmlMode: true },
  );
  parser.end(text);
  return entries;
}

function unquote(key: string): string {
  return decodeEscapes(key.replace(/^(["'`])(.*)\1$/s, "$2"));
}
