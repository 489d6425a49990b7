/** Finds the references in a Svelte component's markup. */

import { type FileReferences, memberPath } from "../references/expression.ts";
import { splitOutside, type TextRange } from "./brackets.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { asComponent, expressionLanguage, setHeldValue } from "./component.ts";
import { memberOf, named, partsOf, replaceExpressions, topLevelEntities, topLevelNames } from "./expressions.ts";
import { closingBrace, type MarkupElement, scanMarkup } from "./markup.ts";

const KEYWORD = /^\s*(?:([#:@])(else\s+if|\w+)|(const|let)(?=[\s{[]))/;
const BLOCK_END = /\{\s*\/\w+\s*\}/y;
const AS = /\sas(?=[\s{[])/y;
const THEN = /\s(?:then|catch)(?![\w$])/y;
const KEY = /(?=\()/y;
const COMMA = /,/y;
const FUNCTION_DIRECTIVE = /^(?:use|transition|in|out|animate)$/;
const SHORTHAND_DIRECTIVE = /^(?:bind|class|style)$/;
const RUNE_CALL = /\$(state|derived|effect|props|bindable|inspect|host)(?:\.(?:raw|by|pre|id|root|snapshot))?[(<]/g;

export async function readSvelte(
  text: string,
  script: FileReferences | undefined,
  parse: ParseCode,
): Promise<FileReferences> {
  const file = asComponent(script);
  const code = new TemplateCode(text);
  /** The number of scopes around each open block. */
  const blocks: number[] = [];
  scanMarkup(code, {
    codeStart: /\{/,
    hasBracesInTags: true,
    readCode(offset) {
      BLOCK_END.lastIndex = offset;
      if (BLOCK_END.test(text)) {
        code.closeTo(blocks.pop() ?? code.depth);
        return BLOCK_END.lastIndex;
      }
      const end = closingBrace(text, offset);
      if (end !== undefined) readTag(code, { start: offset + 1, end }, blocks);
      return end;
    },
    readElement: (element) => readElement(code, element, file),
  });
  file.references = [...file.references, ...(await code.parse(parse, expressionLanguage(file))), ...code.references];
  for (const [name, entity] of topLevelEntities(file)) {
    if (entity.exported)
      file.members.push({ container: "file", name: `prop ${name}`, value: { op: "definition", entity } });
  }
  bindStores(text, file);
  return file;
}

/** Reads what stands in braces between elements. */
function readTag(code: TemplateCode, range: TextRange, blocks: number[]): void {
  const [head = "", sign, word, declaration] = KEYWORD.exec(code.slice(range)) ?? [];
  const rest = { start: range.start + head.length, end: range.end };
  if (sign === "#") blocks.push(code.depth);
  if (sign === ":") code.closeTo(blocks.at(-1) ?? code.depth);
  if (word === "snippet") {
    const [before = "", name] = /^\s*([\w$]+)[^(]*\(/.exec(code.slice(rest)) ?? [];
    code.open({ start: rest.start + before.length, end: code.text.lastIndexOf(")", rest.end) }, name);
    return;
  }
  if (sign === "#" || sign === ":") code.open();
  if (declaration) code.statements(range);
  else if (word === "const") code.statements({ start: range.start + head.indexOf("@") + 1, end: range.end });
  else if (word === "each") readEach(code, rest);
  else if (word === "then" || word === "catch") code.declare(rest);
  else if (word === "await") {
    const [promise, pattern] = splitOutside(code.text, rest, THEN);
    if (pattern && code.slice(pattern).trim()) code.declare(pattern, promise);
    else code.expression(promise ?? rest);
  } else code.expression(rest);
}

/** Reads `items as item, index (key)`. TypeScript's `as` may come before the block's own. */
function readEach(code: TemplateCode, range: TextRange): void {
  const parts = splitOutside(code.text, range, AS);
  const last = parts.at(-1);
  if (!last) return;
  const names = parts.length > 1 ? splitOutside(code.text, last, KEY)[0]! : last;
  const [item, index] = splitOutside(code.text, names, COMMA);
  if (parts.length > 1) code.declare(item!, { start: range.start, end: parts.at(-2)!.end }, true);
  else code.expression(item!);
  if (index) code.declare(index);
  if (names.end < range.end) code.expression({ start: names.end, end: range.end });
}

function readElement(
  code: TemplateCode,
  { name: tag, offset, attributes }: MarkupElement,
  file: FileReferences,
): undefined {
  const isComponent = /^[A-Z][\w$]*$|^[\w$]+(?:\.[\w$]+)+$/.test(tag);
  const [first, ...path] = tag.split(".");
  const component = isComponent ? memberPath(named(first!), path) : undefined;
  // As code, the tag may also be a block's local name.
  if (isComponent) code.implied(`${tag}()`, offset);
  const locals: (TextRange | string)[] = [];
  for (const { name, offset, value } of attributes) {
    const [, directive = "", argument = name] = /^(\w+):([^|]*)/.exec(name) ?? [];
    const expressions = value ? expressionsIn(code.text, value) : [];
    const source = expressions[0] ? code.slice(expressions[0]).trim() : "";
    if (directive === "let") {
      locals.push(expressions[0] ?? argument);
      continue;
    }
    if (FUNCTION_DIRECTIVE.test(directive)) code.implied(`${argument}()`, offset);
    if (SHORTHAND_DIRECTIVE.test(directive) && !value && !argument.includes("-")) code.implied(argument, offset);
    for (const { start, end } of expressions)
      code.expression({ start: start + (/^\s*@attach\b/.exec(code.text.slice(start, end))?.[0].length ?? 0), end });
    const prop = argument || source;
    if (name === "bind:this") setHeldValue(file, source, component);
    else if (component && /^(?:bind)?$/.test(directive) && /^[\w$]+$/.test(prop))
      code.refer("value", memberOf(component, `prop ${prop}`), offset);
  }
  if (locals.length > 0) code.open();
  for (const local of locals) code.declare(local);
  return undefined;
}

function expressionsIn(text: string, { start, end }: TextRange): TextRange[] {
  const ranges: TextRange[] = [];
  for (let at = start; at < end; at++) {
    if (text[at] !== "{") continue;
    ranges.push({ start: at + 1, end: closingBrace(text, at)! });
    at = ranges.at(-1)!.end;
  }
  return ranges;
}

/** `$cart` uses the store `cart`, in the script as in the markup, and stands for the value in it. */
function bindStores(text: string, file: FileReferences): void {
  const names = topLevelNames(file);
  const runes = new Set(Array.from(text.matchAll(RUNE_CALL), ([, name]) => name));
  const storeOf = (name: string): string | undefined => {
    const store = name.slice(1);
    return name[0] === "$" && !names.has(name) && names.has(store) && !runes.has(store) ? store : undefined;
  };
  for (const reference of file.references) {
    const store = reference.target.op === "name" && storeOf(reference.target.name);
    if (store) reference.target = named(store);
  }
  replaceExpressions(partsOf(file), (found) => {
    const store = found.op === "name" && storeOf(found.name);
    return store ? { op: "unknown", name: store } : undefined;
  });
}
