/**
 * Blanks `#if`, `#else` and `#endif`, which grammars accept only around whole declarations. When the branches are whole
 * declarations or statements, all of them stay. When they are alternative halves of one, only the first does.
 */

import { countWhile } from "./lines.ts";

interface Conditional {
  /** The brackets that were open at its `#if`. */
  depth: number;
  beganBetweenStatements: boolean;
  /** Set once a branch has left something unfinished, which another branch would repeat. */
  skipsLaterBranches: boolean;
}

const TOKEN =
  /\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|\/\/.*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,4}'|^[ \t]*#[ \t]*(\w*)(?:.*\\\n)*.*|^@(?:interface|implementation|protocol) [^{;/\n]+(?![^{/\n])|[^\s/"'{}()]+|\S/gm;
const CONDITIONAL = /^[ \t]*#[ \t]*(if|el|endif).*/gm;
const INCLUDE_GUARD = /^\s*#\s*if(?:ndef\s+|\s*!\s*defined\s*\(?)(\w+).*\s*#\s*define\s+\1(?:[ \t]+1)?[ \t]*(?:\n|\/)/;
const MAX_GUARD_LENGTH = 200;
const ALWAYS_FALSE = /^\s*#\s*if\s+(?:0|false)\s*(?:$|\/)/;
/** A word in capitals is taken for a macro that brings its own semicolon. */
const ENDS_STATEMENT = /[;{},:]$|^[A-Z][A-Z0-9_]*$|^@(?:end|optional|required)$/;
/** Objective-C opens a block with a whole line, and closes it with `@end`. */
const OPENS_MEMBERS = /^@\w+ /;

export function blankConditionals(text: string): string {
  if (!/^[ \t]*#[ \t]*(?:if|define)/m.test(text)) return text;
  const reader = new BranchReader();
  return text.replace(TOKEN, (token, directive: string | undefined) => reader.read(token, directive));
}

/** Returns a finder of the innermost branch of an `#if` around an offset: its number, or 0. An include guard is none. */
export function conditionalFinder(text: string): (offset: number) => number {
  const open: number[] = [];
  let count = 0;
  const changes = Array.from(text.matchAll(CONDITIONAL), ({ 0: line, 1: directive, index }) => {
    const isGuard = directive === "if" && INCLUDE_GUARD.test(text.slice(index, index + line.length + MAX_GUARD_LENGTH));
    if (directive !== "if") open.pop();
    if (directive !== "endif") open.push(isGuard ? (open.at(-1) ?? 0) : ++count);
    return { index, block: open.at(-1) ?? 0 };
  });
  return (offset) => changes[countWhile(changes, ({ index }) => index < offset) - 1]?.block ?? 0;
}

class BranchReader {
  private readonly open: Conditional[] = [];
  /** The conditional whose current branch is being left out. */
  private skipping: Conditional | undefined;
  private depth = 0;
  private isBetweenStatements = true;

  /** Returns what the grammar is to see in the token's place. */
  read(token: string, directive: string | undefined): string {
    if (directive?.startsWith("if")) this.begin(token);
    else if (directive === "else" || directive?.startsWith("elif")) this.nextBranch();
    else if (directive === "endif") this.end();
    else if (this.skipping) return blankOut(token);
    else return directive === undefined ? this.readCode(token) : blankInnerComments(token);
    // A comment that opens on the directive's line may close on a later one.
    const comment = token.lastIndexOf("/*");
    return comment < 0 || token.includes("*/", comment)
      ? blankOut(token)
      : blankOut(token.slice(0, comment)) + token.slice(comment);
  }

  private begin(token: string): void {
    const conditional = {
      depth: this.depth,
      beganBetweenStatements: this.isBetweenStatements,
      skipsLaterBranches: false,
    };
    this.open.push(conditional);
    if (ALWAYS_FALSE.test(token)) this.skipping ??= conditional;
  }

  private nextBranch(): void {
    const conditional = this.open.at(-1);
    if (!conditional || (this.skipping && this.skipping !== conditional)) return;
    const isWhole = conditional.beganBetweenStatements && this.isBetweenStatements && this.depth === conditional.depth;
    if (!this.skipping && !isWhole) conditional.skipsLaterBranches = true;
    this.skipping = conditional.skipsLaterBranches ? conditional : undefined;
  }

  private end(): void {
    if (this.open.pop() === this.skipping) this.skipping = undefined;
  }

  private readCode(token: string): string {
    if (token.startsWith("//") || token.startsWith("/*")) return token;
    const opensMembers = token[0] === "@" && OPENS_MEMBERS.test(token);
    if (token === "{" || token === "(" || opensMembers) this.depth++;
    if (token === "}" || token === ")" || token === "@end") this.depth--;
    this.isBetweenStatements = opensMembers || ENDS_STATEMENT.test(token);
    return token;
  }
}

function blankOut(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** Grammars end a macro's body at its first comment, and take the lines after it for code. */
function blankInnerComments(directive: string): string {
  const lastClosed = directive.lastIndexOf("*/");
  if (lastClosed < 0 || !directive.includes("\n")) return directive;
  return directive.slice(0, lastClosed).replaceAll("/*", "  ") + directive.slice(lastClosed);
}
