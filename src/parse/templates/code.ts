/** Collects the code that a template is translated into, so that a language's own grammar can find its references. */

import type { ParsedFile } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { Expression, Reference } from "../references/expression.ts";
import { findOutside, type TextRange } from "./brackets.ts";
import { replaceExpressions } from "./expressions.ts";

export type ParseCode = (text: string, language: string) => Promise<ParsedFile>;

/** Scopes that are never closed would nest too deeply to parse. Further names go into the innermost. */
const MAX_SCOPES = 60;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", "#39": "'" };
const ENTITY = new RegExp(`&(${Object.keys(ENTITIES).join("|")});`, "g");

/** Holds a template's translation. The methods that add syntax of their own write JavaScript. */
export class TemplateCode {
  /** The references that the markup makes without any code, as a component's tag does. */
  readonly references: Reference[] = [];
  readonly lineAt: (offset: number) => number;
  private readonly parts: string[] = [];
  /** The code that ends each open scope. */
  private readonly closers: string[] = [];
  /** The template's line for each line of the code. */
  private readonly lines: number[] = [];

  /** `translate` turns one expression into JavaScript, and must keep its line breaks. */
  constructor(
    readonly text: string,
    private readonly translate = (source: string): string => source,
  ) {
    this.lineAt = lineFinder(text);
  }

  /** The number of open scopes. */
  get depth(): number {
    return this.closers.length;
  }

  slice({ start, end }: TextRange): string {
    return this.text.slice(start, end);
  }

  /** Adds lines of code that stand for the template's lines from `offset` on. */
  write(code: string, offset: number): void {
    const first = this.lineAt(offset);
    this.parts.push(code);
    for (let line = 0, count = code.split("\n").length; line < count; line++) this.lines.push(first + line);
  }

  /** Adds an expression. A malformed one is left out, since it would swallow those after it. */
  expression(range: TextRange): void {
    this.wrap("[", range, "];");
  }

  statements(range: TextRange): void {
    this.wrap("", range, ";");
  }

  /** Adds an expression that the template implies, as `:size` implies `size`. */
  implied(source: string, offset: number): void {
    if (findOutside(source, 0) !== undefined) this.write(`[${source}];`, offset);
  }

  /** Declares a name or a pattern in the innermost scope. It holds the value, or with `isItem` one of its items. */
  declare(pattern: TextRange | string, value?: TextRange, isItem = false): void {
    const [source, offset] =
      typeof pattern === "string" ? [pattern, value?.start ?? 0] : [this.slice(pattern), pattern.start];
    const isValid = source.trim() !== "" && findOutside(source, 0) !== undefined;
    this.write(`const ${isValid ? source : "$malformed"} =`, offset);
    if (!value || !this.wrap("(", value, isItem ? ")[0];" : ");")) this.write("null;", offset);
  }

  /** Opens a scope, which may have parameters and a name. */
  open(parameters?: TextRange, name = ""): void {
    if (this.depth >= MAX_SCOPES) return;
    const head = name ? `function ${name}(` : "((";
    const tail = name ? ") {" : ") => {";
    if (!parameters || !this.wrap(head, parameters, tail)) this.write(head + tail, 0);
    this.closers.push(name ? "}" : "});");
  }

  closeTo(depth: number): void {
    while (this.depth > depth) this.write(this.closers.pop()!, 0);
  }

  refer(kind: Reference["kind"], target: Expression, offset: number): void {
    this.references.push({ kind, target, line: this.lineAt(offset) });
  }

  /** Parses the code as the body of a function, between `before` and `after`, and returns its references. */
  async parse(parse: ParseCode, language: string, before = "() => {", after = "}"): Promise<Reference[]> {
    this.closeTo(0);
    if (this.parts.length === 0) return [];
    const { references } = await parse([before, ...this.parts, after].join("\n"), language);
    const found = (references?.references ?? []).flatMap((reference) => {
      const line = this.lines[reference.line - 2];
      return line === undefined || reference.kind === "base" ? [] : [{ ...reference, from: undefined, line }];
    });
    // What the code defines is no entity of the file.
    replaceExpressions(found, (expression) => {
      if (expression.op === "definition") return { op: "unknown", name: expression.entity.name };
      return "within" in expression ? { ...expression, within: undefined } : undefined;
    });
    return found;
  }

  private wrap(before: string, range: TextRange, after: string): boolean {
    const source = this.translate(this.slice(range).replace(ENTITY, (_, name: string) => ENTITIES[name]!));
    if (findOutside(source, 0) === undefined) return false;
    // The line break ends a comment.
    this.write(before + source + (source.includes("//") ? "\n" : "") + after, range.start);
    return true;
  }
}
