/** Splits SQL of the common dialects into statements. */

/** Locates a statement by offsets into the text. */
export interface SqlStatement {
  start: number;
  end: number;
  /** The comments directly above. */
  comments: { start: number; text: string }[];
}

const CLOSERS: Record<string, string> = { "--": "\n", "#": "\n", "/*": "*/" };
const ROUTINE = /\b(?:function|procedure|proc|trigger|event|package)\b/i;
const MAX_ROUTINE_HEAD_LENGTH = 120;
/** `END IF` and the like close something that was not counted as opening a block. */
const OTHER_ENDING = /^\s+(?:if|loop|while|repeat|for)\b/i;
const TRANSACTION = /^\s*(?:;|tran|work\b|distributed\b)/i;
const LOOKAHEAD = 40;

export function splitStatements(text: string): SqlStatement[] {
  return new Splitter(text).split();
}

class Splitter {
  private readonly statements: SqlStatement[] = [];
  private readonly token = /--|\/\*|\$\w{0,63}\$|[\p{L}_][\p{L}\p{N}_]*|\S/gu;
  private comments: SqlStatement["comments"] = [];
  private open: SqlStatement | undefined;
  /** MySQL's scripts change it, so that a routine can hold semicolons. */
  private delimiter = ";";
  /** How many `BEGIN`s and `CASE`s of a routine await their `END`. */
  private depth = 0;
  private previousWord = "";

  constructor(private readonly text: string) {}

  split(): SqlStatement[] {
    for (let found = this.token.exec(this.text); found; found = this.token.exec(this.text)) {
      const [token, start] = [found[0], found.index];
      const word = token.toLowerCase();
      if (token === "--" || token === "/*" || (token === "#" && this.startsLineWith(start, /^#(?:\s|$)/))) {
        this.readComment(token, start);
      } else if (this.depth === 0 && this.text.startsWith(this.delimiter, start)) {
        this.token.lastIndex = start + this.delimiter.length;
        this.finish(this.token.lastIndex);
      } else if (word === "delimiter" && !this.open) {
        this.delimiter = this.text.slice(this.token.lastIndex, this.skipPast("\n")).trim() || ";";
      } else if ((word === "go" || word === "/") && this.startsLineWith(start, /^(?:go|\/)[ \t]*(?:\n|$)/i)) {
        this.finish(this.open?.end);
      } else {
        this.readCode(word, token, start);
      }
    }
    this.finish(this.open?.end);
    return this.statements;
  }

  private readComment(opener: string, start: number): void {
    const text = this.text.slice(start, this.skipPast(CLOSERS[opener]!)).trimEnd();
    if (this.open || !this.startsLineWith(start, /^/)) return;
    this.dropDetachedComments(start);
    this.comments.push({ start, text });
  }

  private readCode(word: string, token: string, start: number): void {
    if (!this.open) this.dropDetachedComments(start);
    this.open ??= { start, end: start, comments: this.comments };
    if (token === "'" || token === '"' || token === "`") this.skipString(token);
    else if (token.length > 1 && token.startsWith("$")) this.skipPast(token);
    else if (this.delimiter === ";") this.countBlocks(word, this.open.start, start);
    this.open.end = this.token.lastIndex;
    this.previousWord = word;
  }

  private countBlocks(word: string, statementStart: number, start: number): void {
    if (word !== "begin" && word !== "case" && word !== "end") return;
    const head = this.text.slice(statementStart, Math.min(start, statementStart + MAX_ROUTINE_HEAD_LENGTH));
    if (!/^(?:create|alter)\b/i.test(head) || !ROUTINE.test(head)) return;
    const rest = this.text.slice(this.token.lastIndex, this.token.lastIndex + LOOKAHEAD);
    if (word === "end") this.depth = Math.max(0, this.depth - (OTHER_ENDING.test(rest) ? 0 : 1));
    else if (word === "case" ? this.previousWord !== "end" : !TRANSACTION.test(rest)) this.depth++;
  }

  private finish(end: number | undefined): void {
    if (this.open) this.statements.push({ ...this.open, end: end! });
    [this.open, this.comments, this.depth] = [undefined, [], 0];
  }

  private dropDetachedComments(next: number): void {
    const last = this.comments.at(-1);
    if (last && this.text.slice(last.start + last.text.length, next).split("\n").length > 2) this.comments = [];
  }

  /** `\'` is an escaped quote in MySQL and the end of a path elsewhere; what follows it tells which. */
  private skipString(quote: string): void {
    for (let end = this.skipPast(quote); end < this.text.length; end = this.skipPast(quote)) {
      const isEscaped = this.text[end - 2] === "\\" && this.text[end - 3] !== "\\";
      if (!isEscaped || /[\s,;)]/.test(this.text[end]!)) return;
    }
  }

  private skipPast(closer: string): number {
    const found = this.text.indexOf(closer, this.token.lastIndex);
    this.token.lastIndex = found < 0 ? this.text.length : found + closer.length;
    return this.token.lastIndex;
  }

  /** Tells whether a token is the first on its line, and the line goes on in a given way. */
  private startsLineWith(start: number, pattern: RegExp): boolean {
    const before = this.text.slice(Math.max(0, start - LOOKAHEAD), start);
    return /(?:^|\n)[ \t]*$/.test(before) && pattern.test(this.text.slice(start, start + LOOKAHEAD));
  }
}
