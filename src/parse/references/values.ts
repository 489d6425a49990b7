/**
 * Reads an expression such as `a.b().c` from the text, backwards from its last name. Walking its nodes would cost a
 * call into the parser for each; this needs only the ends of the calls and literals that the query has marked.
 */

import type { Node } from "web-tree-sitter";
import type { ParseContext } from "../captures.ts";
import { compilePattern, matchesPattern, type ReferenceRules } from "../descriptor.ts";
import { countWhile } from "../lines.ts";
import { EXTERNAL_EXPRESSION, type Expression, ROOT_MODULE } from "./expression.ts";
import type { NameRole, Scopes } from "./scopes.ts";

/** Describes a range of text whose meaning the query knows: a call, a cast or an object literal. */
export interface MarkedExpression {
  start: number;
  value(): Expression | undefined;
  /** Whether it wins over another for the same text, as `require(a)` being a module does over its being a call. */
  isPreferred?: boolean;
  /** A cast wins over a call of the same text too, as in Go's `make(T)`. */
  isCast?: boolean;
  /** A shorter one with the same end. */
  inner?: MarkedExpression;
}

/** What may stand before a value without changing which members it has. */
const TRANSPARENT_PREFIX = /^(?:[\s*&(]|(?:await|mut|new|try)\b|[\w$.]+\s*(?:=|\?\?|\|\||or\b))*$/;
const MAX_PREFIX_LENGTH = 80;
const MAX_BRACKETED_LENGTH = 200;
const MAX_CHAIN_DEPTH = 100;
const LITERAL = /^(?:[a-z]{0,2}["'`]|[\d[{/])/i;
const NULL_LITERALS = new Set(["null", "nil", "None", "undefined"]);
/** In some languages these are part of the name before them. */
const NAME_SUFFIXES = "?!'";
const DEFAULT_SEPARATORS = ["->", "::", "."];

export class ValueReader {
  private readonly marked = new Map<number, MarkedExpression>();
  private readonly text: string;
  private readonly rules: ReferenceRules;
  private readonly separators: string[];
  /** Where the expression that was read last begins. */
  private expressionStart = 0;
  private depth = 0;

  constructor(
    private readonly context: ParseContext,
    private readonly scopes: Scopes,
  ) {
    this.text = context.text;
    this.rules = context.descriptor.references!;
    this.separators = this.rules.separators ?? DEFAULT_SEPARATORS;
  }

  mark(end: number, expression: MarkedExpression): void {
    const other = this.marked.get(end);
    const isPreferred = expression.isPreferred || (expression.isCast && other?.start === expression.start);
    const [outer, inner] =
      other && other.start <= expression.start && !isPreferred ? [other, expression] : [expression, other];
    outer.inner = inner;
    this.marked.set(end, outer);
  }

  /** Returns the callee that ends at `end`, or undefined if unknown. Anything before it, such as `new`, is skipped. */
  callee(start: number, end: number, mayBeMarked: boolean, isMethod: boolean): Expression | undefined {
    const role = isMethod && this.rules.separateNamespaces ? "method" : "value";
    if (this.rules.singleWordCallees) return this.scopes.resolveName(this.text.slice(start, end), start, role);
    return this.readWithinDepth(start, end, mayBeMarked, role);
  }

  /** Returns what the name that ends at `end` refers to, with all that qualifies it. A local variable gives undefined. */
  use(start: number, end: number, isMethod: boolean): Expression | undefined {
    const isSymbol =
      !isNameCharacter(this.text.charCodeAt(end - 1)) && !/[\w][?!]$/.test(this.text.slice(end - 2, end));
    const role = isMethod && this.rules.separateNamespaces ? "method" : "use";
    if (isSymbol || this.rules.singleWordCallees)
      return this.scopes.resolveName(this.text.slice(start, end), start, role);
    // The sign of an annotation or of an interpolation is no part of the name.
    const limit = this.rules.implicitSelf && "@$".includes(this.text[start - 1] ?? " ") ? start : 0;
    return this.readWithinDepth(limit, end, false, role);
  }

  /** Returns where an identifier ends. Reading the text is much quicker than asking the parser. */
  endOfName(node: Node): number {
    if (this.rules.singleWordCallees) return node.endIndex;
    let end = node.startIndex;
    while (isNameCharacter(this.text.charCodeAt(end))) end++;
    return end === node.startIndex || NAME_SUFFIXES.includes(this.text[end] ?? " ") ? node.endIndex : end;
  }

  /** Tells whether a member of the name that ends at `end` is named next. */
  isBeforeSeparator(end: number): boolean {
    let at = end;
    while (this.text.charCodeAt(at) <= 32) at++;
    return this.separators.some((each) => this.text.startsWith(each, at)) && !this.text.startsWith("..", at);
  }

  /** Returns the expression that fills exactly this range, or undefined when it is unknown. */
  value(start: number, end: number): Expression | undefined {
    if (this.rules.singleWordCallees) return this.scopes.resolveName(this.text.slice(start, end), start);
    const type = this.rules.literals && this.literalType(this.text.slice(start, end));
    if (type) return { op: "external", type };
    const value = this.readWithinDepth(start, end, true);
    if (value?.op === "unknown") return undefined;
    const prefix = this.text.slice(start, Math.min(this.expressionStart, start + MAX_PREFIX_LENGTH));
    if (value && prefix.length < MAX_PREFIX_LENGTH && TRANSPARENT_PREFIX.test(prefix)) return value;
    return LITERAL.test(this.text.slice(start, start + 3)) ? EXTERNAL_EXPRESSION : undefined;
  }

  private literalType(text: string): string | undefined {
    return Object.entries(this.rules.literals!).find(([, pattern]) => matchesPattern(pattern, text))?.[0];
  }

  private readWithinDepth(limit: number, end: number, mayBeMarked: boolean, role?: NameRole): Expression | undefined {
    this.expressionStart = end;
    if (this.depth > MAX_CHAIN_DEPTH) return undefined;
    this.depth++;
    const value = this.readEndingAt(limit, end, mayBeMarked, role);
    this.depth--;
    return value;
  }

  private readEndingAt(limit: number, end: number, mayBeMarked: boolean, role?: NameRole): Expression | undefined {
    let expression = mayBeMarked ? this.marked.get(end) : undefined;
    while (expression && expression.start < limit) expression = expression.inner;
    if (expression) return this.recordStart(expression.value(), expression.start);
    if (end <= limit) return undefined;

    const last = this.text[end - 1]!;
    const endsName = (last === "?" || last === "!") && this.rules.punctuationInNames;
    if (endsName || isNameCharacter(this.text.charCodeAt(end - 1))) return this.readName(limit, end, role);
    if (last === "!") return this.readWithinDepth(limit, end - 1, true);
    if (last === "?") return { op: "element", of: this.readWithinDepth(limit, end - 1, true) };
    if (last === ")") return this.readParenthesised(limit, end);
    const type = last === '"' && this.rules.extensionMethods && this.rules.literals && this.literalType('""');
    if (type) return { op: "external", type };
    if (last === '"' || last === "'" || last === "`") return EXTERNAL_EXPRESSION;
    const opening = last === "]" ? this.opening("[", end) : last === ">" ? this.opening("<", end) : -1;
    if (opening <= limit) return undefined;
    const of = this.readWithinDepth(limit, this.text.endsWith("::", opening) ? opening - 2 : opening, true);
    return last === "]" ? { op: "element", of } : of;
  }

  private readName(limit: number, end: number, role?: NameRole): Expression | undefined {
    let start = end - 1;
    while (start > limit && isNameCharacter(this.text.charCodeAt(start - 1))) start--;
    const { namePrefix } = this.rules;
    const written = this.text.slice(start, end);
    const name = namePrefix ? written.replace(compilePattern(namePrefix), "") : written;
    // Java puts type arguments before a method's name, as in `a.<T>b()`.
    const typeArguments = this.text[start - 1] === ">" ? this.opening("<", start) : -1;
    const before = this.skipSpace(limit, this.text[typeArguments - 1] === "." ? typeArguments : start);
    const separator = before > limit && this.separators.find((each) => this.text.endsWith(each, before));
    const isGlobal = separator === "::" && /[\s(,=&*<!{]/.test(this.text[before - 3] ?? " ");
    if (!separator || isGlobal || this.text.endsWith("..", before)) {
      return this.recordStart(NULL_LITERALS.has(name) ? undefined : this.scopes.resolveName(name, start, role), start);
    }
    const qualifierEnd = before - separator.length;
    if (separator === this.rules.rootSeparator && !/[\p{L}\p{N}_)\]]/u.test(this.text[qualifierEnd - 1] ?? ""))
      return this.recordStart({ op: "member", of: { op: "module", name: ROOT_MODULE }, name }, qualifierEnd);
    const of = this.readWithinDepth(limit, this.skipSpace(limit, qualifierEnd), true);
    // A static property keeps the sigil of a variable, as in `self::$count`.
    if (separator === "::" && name.startsWith("$")) return { op: "member", of, name: name.slice(1) };
    return name === "await" || name === "prototype" || name === this.rules.constructorCall
      ? of
      : { op: "member", of, name };
  }

  private readParenthesised(limit: number, end: number): Expression | undefined {
    const value = this.readWithinDepth(limit, this.skipSpace(limit, end - 1), true);
    const from = Math.max(limit, this.expressionStart - MAX_PREFIX_LENGTH);
    const before = this.text.slice(from, this.expressionStart);
    const opening = before.lastIndexOf("(");
    return opening >= 0 && TRANSPARENT_PREFIX.test(before.slice(opening))
      ? this.recordStart(value, from + opening)
      : undefined;
  }

  private recordStart(value: Expression | undefined, start: number): Expression | undefined {
    this.expressionStart = start;
    return value;
  }

  /** Returns the offset at which the bracket that closes at `end` opens, or -1. */
  opening(bracket: string, end: number): number {
    let depth = 0;
    for (let at = end - 1; at >= end - MAX_BRACKETED_LENGTH; at--) {
      if (this.text[at] === this.text[end - 1]) depth++;
      else if (this.text[at] === bracket && --depth === 0) return at;
    }
    return -1;
  }

  /** Steps back over white space and comments. */
  private skipSpace(limit: number, end: number): number {
    let at = end;
    while (at > limit && this.text.charCodeAt(at - 1) <= 32) at--;
    if (at === end) return at;
    const { leadingNodes } = this.context;
    const comment = leadingNodes[countWhile(leadingNodes, ({ node }) => node.startIndex < at) - 1]?.node;
    const isInComment = comment && comment.startIndex >= limit && comment.endIndex >= at;
    return isInComment ? this.skipSpace(limit, comment.startIndex) : at;
  }
}

/** Accepts letters, digits, `_`, `$`, `#`, `@` and all that is not ASCII. */
function isNameCharacter(code: number): boolean {
  return (
    (code >= 97 && code <= 122) ||
    (code >= 64 && code <= 90) ||
    (code >= 48 && code <= 57) ||
    code === 95 ||
    code === 36 ||
    code === 35 ||
    code > 127
  );
}
