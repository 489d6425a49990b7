/** Builds a language's tokeniser from its descriptor's `tokens`: enough syntax to tell formatting from meaning. */

import { memoise } from "../util/collections.ts";
import { type DescriptorField, descriptors } from "./descriptor.ts";
import { categoryOf } from "./languages.ts";

export interface TokenSyntax extends DescriptorField<"tokens"> {
  /** A pattern that matches one comment, string or other token. */
  token: RegExp;
  /** A pattern that matches one comment or string. */
  commentOrString: RegExp;
}

/** Matches up to the end of a template string, or to the next piece of code in it. */
export const TEMPLATE_TEXT = String.raw`(?:\\[^]|\$(?!\{)|[^\\\x60$])*(?:\x60|\$\{)`;

const REGEX_LITERAL = String.raw`/(?<=(?:[=(,:!&|?[~]|=>|\breturn)\s{0,80}/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+/`;
const HEREDOC = String.raw`<<<?[-~]?["']?(?<heredoc>[A-Z_]{2,})\b[^]*?\n\s*\k<heredoc>\b`;
const DOUBLE_QUOTED = String.raw`"(?:\\[^]|[^"\\\n])*"`;
const SINGLE_QUOTED = String.raw`'(?:\\[^]|[^'\\\n])*'`;
const CHARACTER = String.raw`'(?:\\.[^'\n]{0,9}|[^'\\\n])'`;
const DEFAULT_WORD = String.raw`[\p{L}\p{N}_$]+|\+\+|--`;

export const tokenSyntaxOf = memoise((language: string): TokenSyntax => {
  const rules = descriptors().get(language)?.tokens ?? {};
  const commentOrString = commentOrStringSource(rules);
  const token = categoryOf(language) === "prose" ? "\\S+" : `${commentOrString}|${rules.word ?? DEFAULT_WORD}|\\S`;
  return { ...rules, token: new RegExp(token, "gu"), commentOrString: new RegExp(commentOrString, "gu") };
});

function commentOrStringSource(rules: DescriptorField<"tokens">): string {
  const comment = rules.comments?.join("|") || "(?!)";
  const strings = [
    rules.regexLiterals && REGEX_LITERAL,
    rules.heredocs && HEREDOC,
    ...(rules.strings ?? []),
    rules.ecmascript && `\x60${TEMPLATE_TEXT}`,
    DOUBLE_QUOTED,
    rules.characterLiterals ? CHARACTER : SINGLE_QUOTED,
  ].filter(Boolean);
  return `(?<comment>${comment})|(?<string>${strings.join("|")})`;
}
