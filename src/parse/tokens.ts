/** Reduces code to the tokens that carry its meaning, so that two formattings of it compare equal. */

import { TEMPLATE_TEXT, type TokenSyntax, tokenSyntaxOf } from "./token-syntax.ts";

export interface CodeToken {
  text: string;
  /** The token's line, counted from 0. */
  line: number;
  /** The width of the space before it, if it is the first on its line. */
  indent?: number;
}

interface Bracket {
  opener: number;
  commas: number;
}

/** Stands for the start of a statement. No token of the code itself starts with a line break. */
const BREAK = "\n";
const STATEMENT_WORDS = new Set(["in", "yield", "else", "and", "or", "not"]);
/** Formatters put parentheses around the whole of what follows these, to wrap it. */
const WRAPPED_AFTER = new Set("= => -> ? : , return throw if elif while assert import".split(" "));
const TEMPLATE_REST = new RegExp(`(?<string>\\}${TEMPLATE_TEXT})`, "uy");
const BEFORE_A_TYPE = /^(?:[=:(<?,[]|=>|extends|as)$/;
const DOCSTRING = /^r?("""|''')/;

/** Returns the code's tokens, without comments or anything else that a formatter may add or remove. */
export function significantTokens(code: string, language: string): CodeToken[] {
  const syntax = tokenSyntaxOf(language);
  const layout = syntax.optionalBraces && code.includes("{\n") ? undefined : syntax.layout;
  const tokens = dropOptionalTokens(lex(code, syntax), syntax);
  return layout ? addLayoutTokens(tokens, layout) : tokens;
}

function lex(code: string, syntax: TokenSyntax): CodeToken[] {
  const tokens: CodeToken[] = [];
  let line = 0;
  let lineStart = 0;
  let lineEnd = code.indexOf("\n");
  let previousEnd = -1;
  let depth = 0;
  for (const { 0: text, index, groups } of scanTokens(code, syntax)) {
    for (; lineEnd >= 0 && lineEnd < index; line++)
      [lineStart, lineEnd] = [lineEnd + 1, code.indexOf("\n", lineEnd + 1)];
    if (groups?.comment !== undefined) continue;
    const indent = previousEnd < lineStart ? index - lineStart : undefined;
    const isContinuation = text === "\\" && code[index + 1] === "\n";
    previousEnd = index + text.length + Number(isContinuation);
    depth += Number(isOpener(text)) - Number(isCloser(text));
    const isDocstring = syntax.docstrings && depth === 0 && indent !== undefined && DOCSTRING.test(text);
    if (isContinuation || isDocstring) continue;
    const normalised = groups?.string === undefined ? text : normaliseQuotes(text, syntax);
    const isFormatString = syntax.formatStrings && code[index - 1] === "f";
    tokens.push({
      text: isFormatString ? normalised.replace(/\{.*?\}/g, (field) => field.replaceAll("'", '"')) : normalised,
      line,
      indent,
    });
  }
  return tokens;
}

/** The code inside a template string is read as code, and the text around it as strings. */
function* scanTokens(code: string, syntax: TokenSyntax): Generator<RegExpExecArray> {
  const token = new RegExp(syntax.token);
  const openers: string[] = [];
  for (let match = token.exec(code); match; match = token.exec(code)) {
    if (match[0] === "}" && openers.pop() === "${") {
      TEMPLATE_REST.lastIndex = match.index;
      match = TEMPLATE_REST.exec(code) ?? match;
      token.lastIndex = match.index + match[0].length;
    }
    if (match[0] === "{" || (syntax.ecmascript && /^[`}].*\$\{$/s.test(match[0]))) openers.push(match[0].slice(-2));
    yield match;
  }
}

function normaliseQuotes(text: string, { quotes }: TokenSyntax): string {
  const [, , inside] = /^("""|'''|["'`])(.*)\1$/s.exec(text) ?? [];
  if (inside === undefined || quotes === undefined) return text;
  if (quotes === "interpolating" && /[$`]|#\{|\\[^"']/.test(inside)) return text;
  return `"${inside.replace(/\\(.)/gs, (escaped, character) => ("\"'`".includes(character) ? character : escaped))}"`;
}

/** Drops trailing commas; optional semicolons, bars and quotes; and parentheses that only wrap. */
function dropOptionalTokens(tokens: CodeToken[], syntax: TokenSyntax): CodeToken[] {
  const dropped = new Set<number>();
  const open: Bracket[] = [];
  const textAt = (at: number): string => tokens[at]?.text ?? "";
  const textBefore = (at: number): string => /^[=-]>$/.exec(textAt(at - 2) + textAt(at - 1))?.[0] ?? textAt(at - 1);
  const endsExpression = (at: number): boolean => {
    const next = tokens[at + 1];
    if (!next || /^[;:,)}]$/.test(next.text) || (next.text === "=" && !/^[=>]$/.test(textAt(at + 2)))) return true;
    // When layout has no meaning, an operator on the next line carries the expression on.
    return next.indent !== undefined && (syntax.layout ? open.length === 0 : /^[\p{L}_@]/u.test(next.text));
  };

  const close = (at: number, { opener, commas }: Bracket): void => {
    const previous = textBefore(opener);
    const isCall =
      /[\p{L}\p{N}_)\]>!]$/u.test(previous) && !STATEMENT_WORDS.has(previous) && !WRAPPED_AFTER.has(previous);
    const isParenthesis = textAt(opener) === "(";
    const isSingleTuple =
      syntax.tupleComma &&
      commas === 1 &&
      previous !== "import" &&
      (isParenthesis ? !isCall : isCall && textAt(at) === "]");
    if (textAt(at - 1) === "," && !isSingleTuple) dropped.add(at - 1);
    if (!isParenthesis || at === opener + 1) return;
    const endsStatement = /^(?:if|while)$/.test(previous) ? textAt(at + 1) === ":" : endsExpression(at);
    const isComparison = previous === "=" && /^[=!<>]$/.test(textAt(opener - 2));
    const isObjectBody = previous === "=>" && textAt(opener + 1) === "{";
    const wraps =
      WRAPPED_AFTER.has(previous) &&
      !isComparison &&
      !isObjectBody &&
      endsStatement &&
      (commas === 0 || previous === "import");
    const isSingleParameter = at === opener + 2 + commas && commas <= 1 && textAt(at + 1) + textAt(at + 2) === "=>";
    if (wraps || isSingleParameter) dropped.add(opener).add(at);
  };

  tokens.forEach(({ text }, at) => {
    const innermost = open.at(-1);
    if (isOpener(text)) open.push({ opener: at, commas: 0 });
    else if (isCloser(text) && innermost) close(at, open.pop()!);
    else if (text === "," && (textAt(at + 1) === ">" || at === tokens.length - 1)) dropped.add(at);
    else if (text === "," && innermost) innermost.commas++;
    else if (text === ";" && syntax.optionalSemicolons && textAt(innermost?.opener ?? -1) !== "(") dropped.add(at);
    else if (syntax.ecmascript && /^[|&]$/.test(text) && BEFORE_A_TYPE.test(textBefore(at))) dropped.add(at);
    else if (syntax.ecmascript && textAt(at + 1) === ":" && /^[{,]$/.test(textAt(at - 1))) {
      tokens[at]!.text = text.replace(/^"([a-z_$][\w$]*)"$/i, "$1");
    }
    // Inside brackets a line break starts no statement.
    if (innermost && syntax.layout === "indentation") tokens[at]!.indent = undefined;
  });
  return tokens.filter((_, at) => !dropped.has(at));
}

/** Depth counts levels and not columns, so a change from four spaces to two is no change. */
function addLayoutTokens(tokens: CodeToken[], layout: TokenSyntax["layout"]): CodeToken[] {
  const levels: number[] = [];
  return tokens.flatMap((token) => {
    const { indent, line } = token;
    if (indent === undefined) return [token];
    while (levels.length > 0 && levels.at(-1)! >= indent) levels.pop();
    levels.push(indent);
    return [{ text: layout === "lines" ? BREAK : BREAK + levels.length, line }, token];
  });
}

function isOpener(text: string): boolean {
  return text === "(" || text === "[" || text === "{";
}

function isCloser(text: string): boolean {
  return text === ")" || text === "]" || text === "}";
}
