/**
 * Reads an expression such as `a.b().c` from the text, backwards from its last name. Walking its nodes would cost a
 * call into the parser for each; this needs only the ends of the calls and literals that the query has marked.
 */

import type { Source } from "../captures.ts";
import type { ReferenceRules } from "../descriptor.ts";
import { countWhile } from "../lines.ts";
import { type Expression, OUTSIDE } from "./expression.ts";
import type { Scopes } from "./scopes.ts";

/** A stretch of text whose meaning the query knows: a call, a cast or an object literal. */
export interface Landmark {
  start: number;
  value(): Expression | undefined;
  /** Wins over another for the same text, as `require(a)` being a module does over its being a call. */
  isPreferred?: boolean;
  /** A shorter one with the same end. */
  inner?: Landmark;
}

/** What may stand before a value without changing which members it has. */
const TRANSPARENT_PREFIX = /^(?:[\s*&(]|(?:await|mut|new|try)\b|[\w$.]+\s*(?:=|\?\?|\|\||or\b))*$/;
const LONGEST_PREFIX = 80;
const LONGEST_BRACKETS = 200;
const LONGEST_CHAIN = 100;
const LITERAL = /^(?:[a-z]{0,2}["'`]|[\d[{/])/i;
const NOTHING = new Set(["null", "nil", "None", "undefined"]);
const SEPARATORS = ["->", "::", "."];

export class ValueReader {
  private readonly landmarks = new Map<number, Landmark>();
  private readonly text: string;
  private readonly rules: ReferenceRules;
  /** Where the expression that was read last begins. */
  private reached = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly scopes: Scopes,
  ) {
    this.text = source.text;
    this.rules = source.descriptor.references!;
  }

  mark(end: number, landmark: Landmark): void {
    const other = this.landmarks.get(end);
    const [outer, inner] =
      other && other.start <= landmark.start && !landmark.isPreferred ? [other, landmark] : [landmark, other];
    outer.inner = inner;
    this.landmarks.set(end, outer);
  }

  /** What is called by the text that ends here. Anything before it, such as `new`, is passed over. */
  callee(start: number, end: number): Expression | undefined {
    if (this.rules.singleWordCallees) return this.scopes.meaning(this.text.slice(start, end), start);
    return this.guarded(start, end, false);
  }

  /** The meaning of exactly this text. */
  value(start: number, end: number): Expression | undefined {
    const value = this.guarded(start, end, true);
    if (value?.op === "unknown") return undefined;
    const prefix = this.text.slice(start, Math.min(this.reached, start + LONGEST_PREFIX));
    if (value && prefix.length < LONGEST_PREFIX && TRANSPARENT_PREFIX.test(prefix)) return value;
    return LITERAL.test(this.text.slice(start, start + 3)) ? OUTSIDE : undefined;
  }

  private guarded(limit: number, end: number, mayBeLandmark: boolean): Expression | undefined {
    this.reached = end;
    if (this.depth > LONGEST_CHAIN) return undefined;
    this.depth++;
    const value = this.endingAt(limit, end, mayBeLandmark);
    this.depth--;
    return value;
  }

  private endingAt(limit: number, end: number, mayBeLandmark: boolean): Expression | undefined {
    let landmark = mayBeLandmark ? this.landmarks.get(end) : undefined;
    while (landmark && landmark.start < limit) landmark = landmark.inner;
    if (landmark) return this.reach(landmark.value(), landmark.start);
    if (end <= limit) return undefined;

    const last = this.text[end - 1]!;
    const marksName = (last === "?" || last === "!") && this.rules.punctuationInNames;
    if (marksName || isNameCharacter(this.text.charCodeAt(end - 1))) return this.named(limit, end);
    if (last === "!") return this.guarded(limit, end - 1, true);
    if (last === "?") return { op: "element", of: this.guarded(limit, end - 1, true) };
    if (last === ")") return this.parenthesised(limit, end);
    if (last === '"' || last === "'" || last === "`") return OUTSIDE;
    const opening = last === "]" ? this.opening("[", end) : last === ">" ? this.opening("<", end) : -1;
    if (opening <= limit) return undefined;
    const of = this.guarded(limit, this.text.endsWith("::", opening) ? opening - 2 : opening, true);
    return last === "]" ? { op: "element", of } : of;
  }

  private named(limit: number, end: number): Expression | undefined {
    let start = end - 1;
    while (start > limit && isNameCharacter(this.text.charCodeAt(start - 1))) start--;
    const name = this.text.slice(start, end);
    const before = this.skipSpace(limit, start);
    const separator =
      before > limit && (this.rules.separators ?? SEPARATORS).find((each) => this.text.endsWith(each, before));
    if (!separator || this.text.endsWith("..", before)) {
      return this.reach(NOTHING.has(name) ? undefined : this.scopes.meaning(name, start), start);
    }
    const of = this.guarded(limit, this.skipSpace(limit, before - separator.length), true);
    return name === "await" || name === "prototype" || name === this.rules.constructorCall
      ? of
      : { op: "member", of, name };
  }

  private parenthesised(limit: number, end: number): Expression | undefined {
    const value = this.guarded(limit, this.skipSpace(limit, end - 1), true);
    const from = Math.max(limit, this.reached - LONGEST_PREFIX);
    const before = this.text.slice(from, this.reached);
    const opening = before.lastIndexOf("(");
    return opening >= 0 && TRANSPARENT_PREFIX.test(before.slice(opening))
      ? this.reach(value, from + opening)
      : undefined;
  }

  private reach(value: Expression | undefined, start: number): Expression | undefined {
    this.reached = start;
    return value;
  }

  /** Where the bracket that closes at `end` opens, or -1. */
  private opening(bracket: string, end: number): number {
    let depth = 0;
    for (let at = end - 1; at >= end - LONGEST_BRACKETS; at--) {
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
    const { leads } = this.source;
    const comment = leads[countWhile(leads, ({ node }) => node.startIndex < at) - 1]?.node;
    const isInComment = comment && comment.startIndex >= limit && comment.endIndex >= at;
    return isInComment ? this.skipSpace(limit, comment.startIndex) : at;
  }
}

/** Letters, digits, `_`, `$`, `#`, `@` and all that is not ASCII. */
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
