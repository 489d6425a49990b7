/** Distinguishes secrets from the variables, labels and placeholders that are given the same names. */

import { splitIdentifier } from "../terms/terms.ts";

/** A `certain` name always means a secret. A `possible` one may also mean a parser's token or a map's key. */
export type SecretConfidence = "certain" | "possible";

/** Decides how an unquoted word is read: as a variable in code, and as a value in settings. Prose may hold either. */
export type TextKind = "code" | "settings" | "prose";

export interface NamedValue {
  name: string;
  confidence: SecretConfidence;
  /** The text between the name and the value, such as ` = `. */
  separator: string;
  value: string;
  /** The character after the value. */
  next: string;
  quoted: boolean;
  startsLine: boolean;
  kind: TextKind;
}

const CERTAIN_NAME = new RegExp(
  "(?:pass(?:word|wd|phrase)|secret|(?:db|mysql|smtp|mail|admin|user|redis|ftp) (?:pass|pwd)|secret key base|" +
    "(?:api|secret|access|private|signing|encryption|master|account|license|app) ?key|" +
    "(?:api|auth|access|refresh|bearer|bot|secret|private|admin|github|gitlab|slack|npm) ?token)\\d*$",
);
const POSSIBLE_NAME =
  /\b(?:pass|pwd|passw(?:or)?d|secrets?|tokens?|keys?|apikey|credentials?|auth|authorization|salt)\d*\b/;
const NOT_SECRET_NAME =
  /\b(?:public|pub|primary|foreign|cache)\b|\b(?:id|name|path|file|url|uri|type|field|header|algorithm|fingerprint)$/;

const TEMPLATE =
  /^[$%]\w*$|^\$[({]|\$\{|\{\{|#\{|<%|^%[(\w].*[%s]$|^[<[{(].*[>\]})]$|^@.*@$|^__\w+__$|\.\.\.|…|\*\*\*|^(.)\1*$/;
const PLACEHOLDER_WORDS =
  /\b(?:your|example|sample|dummy|placeholder|change ?(?:me|this|it)|replace|redacted|todo|here|x{3,})\b/;
const GENERIC_WORDS = new Set(
  `password passwd pass pwd secret token key api auth access private user username my the a x new old current test foo bar
   true false null none nil undefined required optional string text hidden default empty`.split(/\s+/),
);
const PATH_OR_URL = /^(?:\.{0,2}\/|~\/)[\w.-]+\/[\w./-]*$|^\w+:\/\/|^[\w./-]+\.(?:pem|key|json|txt|html|ya?ml)$/;
const EXPRESSION = /^[-+*&!@$(.]*[A-Za-z_][\w$]*(?:$|[([{)\]}:/]|\??\.|->|[?!]$)|^[[{(|>=/\\:*&!~^-]/;
const NUMBERED_TYPE = /(?:int|float|sha|utf|base|aes|byte|bytes|uuid|vec|hash|arg|param|value|string)\d+/i;

export function classifyName(name: string): SecretConfidence | undefined {
  const words = splitIdentifier(name).join(" ");
  if (CERTAIN_NAME.test(words)) return "certain";
  return POSSIBLE_NAME.test(words) && !NOT_SECRET_NAME.test(words) ? "possible" : undefined;
}

export function isSecretValue(named: NamedValue): boolean {
  const { name, confidence, separator, value } = named;
  if (isPlaceholder(value) || PATH_OR_URL.test(value)) return false;
  const assigned = /[:=>|?{]|\bor\b|unwrap_or|orElse/.test(separator);
  const literal = named.quoted || isBareLiteral(named);
  if (looksRandom(value)) return literal || !/[.(]/.test(value);
  if (confidence === "possible")
    return literal && assigned && /^(?:pwd|pass)$|_TOKEN$/.test(name) && looksLikePassword(value);
  if (literal && assigned) return !isLabel(name, value);
  return (named.quoted || !mayBeCode(named)) && looksLikePassword(value);
}

export function isPlaceholder(value: string): boolean {
  if (TEMPLATE.test(value)) return true;
  if (!/^[A-Za-z_. -]+$/.test(value)) return false;
  const words = splitIdentifier(value);
  return PLACEHOLDER_WORDS.test(words.join(" ")) || words.every((word) => GENERIC_WORDS.has(word));
}

/** Tests for a generated key, which switches case, or between digits and letters, far more often than a name does. */
export function looksRandom(value: string): boolean {
  if (value.length < 16 || !/^[\w+/=.~:-]+$/.test(value)) return false;
  const numbers = value.match(/\d+/g)?.length ?? 0;
  if (/^[\da-f-]+$/i.test(value)) return numbers > 0 && /[a-f]/i.test(value);
  const runs = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const longestPiece = Math.max(...value.split(/[_./:-]/).map((piece) => piece.length));
  return longestPiece >= 12 && runs.join("").length / runs.length < (numbers >= 2 ? 3.3 : 2.5);
}

/** Accepts a shell's `NAME=value`, a connection string's `Password=value;`, `<password>value<`, and settings. */
function isBareLiteral({ name, separator, value, next, startsLine, kind }: NamedValue): boolean {
  if (separator === ">") return next === "<";
  if (/^[$!&*|>{[]/.test(value)) return false;
  if (kind === "settings") return !/^[\w.]+\(/.test(value);
  const isLineOfYaml =
    startsLine && separator === ": " && (next === "" || next === "\n") && /^[a-z][a-z_-]+$/.test(value);
  if (kind === "prose" && isLineOfYaml) return true;
  if (separator !== "=" || /[()[\]{}]/.test(value)) return false;
  return /^[A-Z\d_]+$/.test(name) ? next !== "," : next === ";" && /^[A-Z]/.test(name);
}

/** Tests whether the value is a caption, a message, or the name of a setting. */
function isLabel(name: string, value: string): boolean {
  if (/\s/.test(value))
    return !/^[a-z\d]+(?: [a-z\d]+){2,}$/.test(value) || /\b(?:password|secret|key|token|is|be|not|to)\b/.test(value);
  if (/\d/.test(value)) return /^[~^]?\d+\.\d+\.\d+$/.test(value);
  if (/^[A-Z]+(?:_[A-Z]+)+$|^\p{Lu}\p{Ll}+:?$|[^\0-\u024f]|^[^\p{L}]+$/u.test(value)) return true;
  return splitIdentifier(value).join("").includes(splitIdentifier(name).join("")) && name.length > "password".length;
}

function looksLikePassword(value: string): boolean {
  return /^\S{6,}$/.test(value) && /[A-Za-z]/.test(value) && /\d/.test(value) && !NUMBERED_TYPE.test(value);
}

/** `hunter2` alone at the end of a line is taken for a value; `password2`, `user.hash1` and `sha1(text)` are code. */
function mayBeCode({ separator, value, next }: NamedValue): boolean {
  if (separator === ">" || next === "," || next === ";") return true;
  const bare = value.replace(/[.!]+$/, "");
  return /^\w+$/.test(bare)
    ? /^(?:\w*_)?(?:pass(?:word|wd)?|pwd|secret|key|token)\d$|[a-z](?:Pass|Secret|Key|Token)/.test(bare)
    : EXPRESSION.test(bare);
}
