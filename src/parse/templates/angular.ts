/** Finds the references in an Angular template, whose names are members of its component. */

import type { Expression, Reference } from "../references/expression.ts";
import { KEYWORD_PREFIX, PIPE_PREFIX, toTypeScript } from "./angular-expressions.ts";
import { findOutside, matchAt, splitOutside, type TextRange } from "./brackets.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { memberOf, pascalCase, replaceExpressions } from "./expressions.ts";
import { lookup } from "./lookups.ts";
import { type MarkupElement, scanMarkup } from "./markup.ts";

const BLOCK = /@(else\s+if|if|else|for|empty|switch|case|default|defer|placeholder|loading|error)\b\s*([({])/y;
const LET = /@let\s+([\w$]+)\s*=/y;
/** The head of a message that depends on a value, as in `{count, plural, …}`. */
const MESSAGE = /\{([^,{}<]+),\s*(?:plural|select|selectordinal)\s*,/y;
const BINDING = /^(?:\[\((.+)\)\]|bindon-(.+))$|^(?:\[(.+)\]|bind-(.+))$|^(?:\((.+)\)|on-(.+))$/;
/** These attributes neither select a directive nor set an input. */
const INERT_ATTRIBUTE = /^(?:class|style|i18n)$|^(?:aria|i18n)-|[.:@]/;
const SEMICOLON = /;/y;
const CLOSING_PARENTHESIS = /\)/y;
const INTERPOLATION_END = /\}\}/y;
/** In `*ngIf="a else b"`, an expression also ends where a word follows an operand. */
const CLAUSE_END = /[;,]|(?<=[\w$)\]]!?|[}'"`])(?<!\b(?:typeof|in|void))\s+(?!in\b)(?=[A-Za-z_$])/y;
const CLAUSE_START = /[\s;,]*(?:let\s+([\w$]+)(\s*=\s*[\w$-]+)?)?/y;
const CLAUSE_KEY = /([\w$-]+)\s*:?/y;
const ALIAS = /\s*\bas\s+([\w$]+)/y;

/** `host` is the component. Lines count from the start of `text`. */
export async function readAngular(text: string, host: Expression, parse: ParseCode): Promise<Reference[]> {
  const template = new AngularTemplate(text);
  const found = await template.code.parse(parse, "typescript");
  replaceExpressions(found, (each) => {
    if (each.op !== "name") return undefined;
    if (each.name.startsWith(PIPE_PREFIX)) return lookup("pipe", each.name.slice(PIPE_PREFIX.length));
    const name = each.name.replace(KEYWORD_PREFIX, "");
    if (!template.variables.has(name)) return memberOf(host, name);
    // As a receiver the variable is its component, but naming it is no use of that class.
    return { op: "instance", of: template.variables.get(name) };
  });
  return [...found.filter(({ target }) => target.op !== "instance"), ...template.code.references];
}

class AngularTemplate {
  readonly code: TemplateCode;
  /** The class behind each template reference variable, such as `#menu`. */
  readonly variables = new Map<string, Expression>();
  /** The number of scopes around each open block. */
  private readonly blocks: number[] = [];

  constructor(private readonly text: string) {
    this.code = new TemplateCode(text, toTypeScript);
    scanMarkup(this.code, {
      codeStart: /[{}]|@[a-z]/,
      verbatim: "ngNonBindable",
      readCode: (offset) => this.readCode(offset),
      readElement: (element) => this.readElement(element),
    });
  }

  private readCode(offset: number): number | undefined {
    const { code, text, blocks } = this;
    if (text[offset] === "@") return this.readLet(offset) ?? this.readBlock(offset);
    if (text.startsWith("{{", offset) && text[offset + 2] !== "{") return this.readInterpolation(offset, text);
    if (text[offset] === "}") code.closeTo(blocks.pop() ?? code.depth);
    else blocks.push(code.depth);
    const subject = matchAt(MESSAGE, text, offset)?.[1];
    if (subject) code.expression({ start: offset + 1, end: offset + 1 + subject.length });
    return offset + 1;
  }

  /** `text` ends where the interpolation must have ended. */
  private readInterpolation(offset: number, text: string): number | undefined {
    const end = findOutside(text, offset + 2, INTERPOLATION_END);
    if (end === undefined || end === text.length) return undefined;
    this.code.expression({ start: offset + 2, end });
    return end + 2;
  }

  private readLet(offset: number): number | undefined {
    const [head, name] = matchAt(LET, this.text, offset) ?? [];
    const end = head && findOutside(this.text, offset + head.length, SEMICOLON);
    if (!end) return undefined;
    this.code.declare(name!, { start: offset + head.length, end });
    return end;
  }

  private readBlock(offset: number): number | undefined {
    const { code, text } = this;
    const [head, keyword, opening] = matchAt(BLOCK, text, offset) ?? [];
    if (!head) return offset + 1;
    const start = offset + head.length;
    const end = opening === "(" ? findOutside(text, start, CLOSING_PARENTHESIS) : start - 1;
    if (end === undefined) return undefined;
    const parameters = opening === "(" ? splitOutside(text, { start, end }, SEMICOLON) : [];
    // Consecutive cases share one body.
    const body = matchAt(/\)?\s*\{/y, text, end)?.[0];
    if (body) this.blocks.push(code.depth);
    if (body) code.open();
    for (const [index, range] of parameters.entries()) {
      const source = code.slice(range);
      const after = (prefix: string): TextRange => ({ start: range.start + prefix.length, end: range.end });
      const [loop, item] = (keyword === "for" && index === 0 && /^\s*([\w$]+)\s+of\s/.exec(source)) || [];
      const [clause = "", word] =
        (index > 0 || keyword === "defer" ? /^\s*(?:prefetch\s+|hydrate\s+)?(\w+)\s/.exec(source) : null) ?? [];
      if (loop) code.declare(item!, after(loop), true);
      else if (word === "as") code.declare(code.slice(after(clause)), parameters[0]);
      else if (word === "let") for (const [name] of source.matchAll(/[\w$]+(?=\s*=)/g)) code.declare(name);
      else if (word === "track" || word === "when") code.expression(after(clause));
      else if (index === 0 && /if$|switch|case/.test(keyword!)) code.expression(range);
    }
    return end + (body?.length ?? 0);
  }

  private readElement({ name: tag, offset, attributes }: MarkupElement): undefined {
    const { code } = this;
    const structural = attributes.find(({ name }) => name.startsWith("*"));
    const locals = attributes.filter(({ name }) => name.startsWith("let-"));
    if (structural || locals.length > 0) code.open();
    if (structural) this.readStructural(structural.name.slice(1), structural.offset, structural.value);
    const inputs: Input[] = [];
    for (const { name, offset, value } of attributes) {
      if (/^(?:[*#]|let-|ref-)/.test(name)) continue;
      const [bound, ...groups] = BINDING.exec(name) ?? [];
      const literal = value && !bound ? code.slice(value) : "";
      inputs.push({ name: groups.find(Boolean) ?? name, offset, literal });
      if (groups[0] ?? groups[1]) inputs.push({ name: `${groups[0] ?? groups[1]}Change`, offset });
      if (value && (groups[4] ?? groups[5])) code.statements(value);
      else if (value && bound) code.expression(value);
      for (const { index } of literal.matchAll(/\{\{/g))
        this.readInterpolation(value!.start + index, this.text.slice(0, value!.end));
    }
    const element = this.select(tag, offset, inputs);
    for (const { name, value } of attributes) {
      const variable = /^(?:#|ref-)(.+)/.exec(name)?.[1];
      if (variable)
        this.variables.set(variable, value ? lookup("exportAs", code.slice(value)) : lookup("selector", tag, element));
    }
    for (const { name } of locals) code.declare(name.slice("let-".length));
    return undefined;
  }

  /** Reads a shorthand such as `*ngFor="let item of items; trackBy: byId; index as i"`. */
  private readStructural(directive: string, offset: number, range: TextRange = { start: 0, end: 0 }): void {
    const { code } = this;
    const text = this.text.slice(0, range.end);
    const inputs: Input[] = [{ name: directive, offset }];
    let item: string | undefined;
    for (let at = range.start, isFirst = true; at < range.end; isFirst = false) {
      const [skipped, local, source] = matchAt(CLAUSE_START, text, at)!;
      at += skipped.length;
      if (local) {
        if (source || item) code.declare(local);
        else item = local;
        continue;
      }
      const [label = "", key] = isFirst ? [] : (matchAt(CLAUSE_KEY, text, at) ?? []);
      if (key) inputs.push({ name: directive + pascalCase(key), offset: at });
      const start = at + label.length;
      const end = key && matchAt(ALIAS, text, start) ? start : findOutside(text, start, CLAUSE_END);
      if (end === undefined || end === at) break;
      const [suffix = "", alias] = matchAt(ALIAS, text, end) ?? [];
      const value = end > start ? { start, end } : undefined;
      if (alias) code.declare(alias, value);
      if (key === "of" && item) {
        code.declare(item, value, true);
        item = undefined;
      } else if (value && !alias) code.expression(value);
      at = end + suffix.length;
    }
    if (item) code.declare(item);
    this.select("ng-template", offset, inputs);
  }

  /** Refers to the components and directives that match an element, and to their inputs and outputs. */
  private select(tag: string, offset: number, all: Input[]): Expression {
    const { code } = this;
    const described = all.map(({ name, literal = "" }) => (/^[\w -]+$/.test(literal) ? `${name}=${literal}` : name));
    const element: Expression = { op: "unknown", name: [tag, ...described].join("\n") };
    code.refer("call", lookup("selector", tag, element), offset);
    for (const { name, offset } of all.filter(({ name }) => !INERT_ATTRIBUTE.test(name))) {
      code.refer("call", lookup("selector", `[${name}]`, element), offset);
      code.refer("value", lookup("input", name, element), offset);
    }
    return element;
  }
}

interface Input {
  name: string;
  offset: number;
  /** The value of an attribute that is not bound. */
  literal?: string;
}
