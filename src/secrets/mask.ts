/** Masks secret-looking values before text is stored, returned or sent to a model. Line numbers do not change. */

import { classifyName, isPlaceholder, isSecretValue, looksRandom, type TextKind } from "./values.ts";

const MASK = "[masked]";

/** Matches keys that have a vendor's known prefix. */
const VENDOR_KEY = new RegExp(
  `\\b(?:${[
    "(?:AKIA|ASIA)[A-Z\\d]{16}\\b",
    "(?:gh[pousr]|hf|npm|gsk|whsec|shp(?:at|ca|ss)|dop_v1)_[A-Za-z\\d]{24,255}",
    "(?:github_pat_|glpat-|sk-|xai-|pypi-AgE|GOCSPX-|ya29\\.|hvs\\.|AGE-SECRET-KEY-)[\\w-]{20,400}",
    "[sr]k_(?:live|test)_[A-Za-z\\d]{10,255}",
    "(?:xox[abeprs]|xapp)-[A-Za-z\\d-]{10,255}",
    "AIza[\\w-]{30,60}",
    "SG\\.[\\w-]{16,64}\\.[\\w-]{16,64}",
    "eyJ[\\w-]{8,1000}\\.eyJ[\\w-]{8,8000}\\.[\\w-]{8,1400}",
  ].join("|")})`,
  "g",
);
const MIN_KEY_LENGTH = 20;
const KEY_CHARACTERS = Array.from({ length: 256 }, (_, code) => /[\w.-]/.test(String.fromCharCode(code)));

/** Finds secrets by the text before them. A pattern runs only on text that has one of its keywords. */
const CONTEXT_RULES: { keywords: string[]; pattern: RegExp; isSecret: (value: string) => boolean }[] = [
  {
    keywords: ["@"],
    pattern: /(:\/\/[^\s:/@"'`]{0,100}:)([^\s/"'`]{1,200})(?=@[\w[$.{-])/g,
    isSecret: (password) => !isPlaceholder(password),
  },
  {
    keywords: ["Bearer ", "Basic "],
    pattern: /\b((?:Bearer|Basic) )([\w.~+/-]{12,2000}={0,2})/g,
    isSecret: (token) => looksRandom(token) || token.endsWith("="),
  },
  {
    keywords: ["ks.slack.com/", "/api/webhooks/"],
    pattern: /(hooks\.slack\.com\/services\/|\.com\/api\/webhooks\/)([\w/-]{20,200})/g,
    isSecret: (path) => path.split("/").some(looksRandom),
  },
];

const PRIVATE_KEY_START = /-----BEGIN [A-Z\d ]{0,30}(?:PRIVATE|SECRET) KEY(?: BLOCK)?-----/g;
/** This exceeds the largest key in use, even when it is quoted and indented. */
const MAX_PRIVATE_KEY_LENGTH = 16_384;
const KEY_MATERIAL = /(?<!\\)[A-Za-z\d+/][A-Za-z\d+/=]{15,}|(?<!\\)[A-Za-z\d+/]{2,}={1,2}(?![\w="])/g;

/** The search starts at the keyword, which is rare, and only then looks back for the start of the name. */
const SECRET_WORD = String.raw`(?:pass|pwd|secret|token|key|credential|auth|salt)[\w-]{0,40}`;
const TYPE = String.raw`(?:: ?[\w&'.<>[\]|? ]{1,30}?| string|\[\d{0,4}\])`;
const QUOTED_SEPARATOR = [
  String.raw`(?:\\?["']\]?)?${TYPE}?[ \t]{0,40}(?::=|=>|={1,3}|\?=|:|\|\||\?\?)[ \t]{0,40}(?:\(?\n[ \t]{1,40})?`,
  String.raw`(?<=\(\\?["'][\w.-]{1,60})\\?["'], ?`, // define("PASSWORD", "…") and getenv("PASSWORD", "…")
  String.raw`"?[ \t]{1,40}(?:value=|is )?`, // #define PASSWORD "…" and <add key="Password" value="…">
  String.raw`\(`, // setPassword("…")
].join("|");
const BARE_SEPARATOR = String.raw`[ \t]{0,40}[:=][ \t]{0,40}|>| is | (?<=--[\w-]{1,40} )`;
const NEXT_LINE_VALUE = String.raw`"?\n[ \t]{1,40}value: `;
/** Quotes are escaped when code lies in a string, as it does in a Jupyter notebook. */
const NAMED_VALUE = new RegExp(
  `(${SECRET_WORD})(?![\\w-])(?:(${QUOTED_SEPARATOR}|${NEXT_LINE_VALUE})(?:[bru@]?("{3}|\\\\?["'\`]))((?:(?!\\3)[^\\n]){4,2000})\\3` +
    `|(${NEXT_LINE_VALUE}|${BARE_SEPARATOR})(?=([^\\s"'\`<,;&]{6,2000})))`,
  "gi",
);

export function maskSecrets(text: string, kind: TextKind = "prose"): string {
  let masked = maskVendorKeys(maskPrivateKeys(text));
  for (const { keywords, pattern, isSecret } of CONTEXT_RULES) {
    if (!keywords.some((keyword) => masked.includes(keyword))) continue;
    masked = masked.replace(pattern, (whole, prefix: string, value: string) =>
      isSecret(value) ? prefix + MASK : whole,
    );
  }
  return maskNamedValues(masked, kind);
}

/** Masks a setting's value if its name says that it is a secret, unless it is empty, a placeholder or an expression. */
export function maskValueOf(name: string, value: string): string {
  const bare = value.replace(/^(["'`])(.*)\1$/s, "$2");
  const isLiteral = bare !== value || !/[\s(]|^\w+(?:\.\w+)+$/.test(value);
  const confidence = classifyName(name);
  const isSecret = confidence === "certain" || (confidence === "possible" && looksRandom(bare));
  return isSecret && isLiteral && bare !== "" && !isPlaceholder(bare) ? MASK : value;
}

/** Only a long run of key characters can hold a key, and looking for those skips most of the text unread. */
function maskVendorKeys(text: string): string {
  const isKeyCharacter = (at: number): boolean => KEY_CHARACTERS[text.charCodeAt(at) & 0xff] === true;
  let masked = "";
  let copied = 0;
  for (let probe = MIN_KEY_LENGTH - 1; probe < text.length; probe += MIN_KEY_LENGTH) {
    let start = probe;
    while (start > probe - MIN_KEY_LENGTH && isKeyCharacter(start)) start--;
    if (start++ > probe - MIN_KEY_LENGTH) {
      probe = start - 1;
      continue;
    }
    while (probe < text.length && isKeyCharacter(probe)) probe++;
    const run = text.slice(start, probe);
    if (run.search(VENDOR_KEY) < 0) continue;
    masked += text.slice(copied, start) + run.replace(VENDOR_KEY, (key) => (isVendorKey(key) ? MASK : key));
    copied = probe;
  }
  return masked + text.slice(copied);
}

/** `sk-` also starts CSS classes, and `hf_` starts functions. */
function isVendorKey(key: string): boolean {
  return !/^(?:sk-|xai-|hvs\.)[a-z_-]+\d?$/.test(key) && !/x{8}/i.test(key);
}

/** The quotes and the `+` of a key that is written in code stay, so that the code still parses. */
function maskPrivateKeys(text: string): string {
  let masked = "";
  let copied = 0;
  for (const header of text.matchAll(PRIVATE_KEY_START)) {
    const start = header.index + header[0].length;
    if (start < copied) continue;
    const body = keyBody(text.slice(start, start + MAX_PRIVATE_KEY_LENGTH));
    if (!/[A-Za-z\d+/]{32}/.test(body.slice(0, 400))) continue;
    masked += text.slice(copied, start) + body.replace(KEY_MATERIAL, MASK);
    copied = start + body.length;
  }
  return masked + text.slice(copied);
}

/** Returns the text up to the footer or, in a truncated key, up to the first line that is not key material. */
function keyBody(rest: string): string {
  const end = rest.indexOf("-----");
  return end < 0 ? /^.*(?:\n.*[A-Za-z\d+/]{32}.*)*/.exec(rest)![0] : rest.slice(0, end);
}

function maskNamedValues(text: string, kind: TextKind): string {
  let masked = "";
  let copied = 0;
  NAMED_VALUE.lastIndex = 0;
  for (let match = NAMED_VALUE.exec(text); match !== null; match = NAMED_VALUE.exec(text)) {
    const [, nameEnd = "", quotedSeparator, quote = "", quoted, bareSeparator, bare] = match;
    const value = quoted ?? bare!;
    const start = NAMED_VALUE.lastIndex - (quoted === undefined ? 0 : value.length + quote.length);
    const name = nameStartBefore(text, match.index) + nameEnd;
    const confidence = classifyName(name);
    const separator = quotedSeparator ?? bareSeparator!;
    const next = text.charAt(start + value.length);
    const nameStart = match.index + nameEnd.length - name.length;
    const startsLine = /(?:^|\n)[ -]*$/.test(text.slice(Math.max(0, nameStart - 40), nameStart));
    const named = { name, separator, value, next, quoted: quote !== "", startsLine, kind };
    if (confidence !== undefined && isSecretValue({ ...named, confidence })) {
      masked += text.slice(copied, start) + MASK;
      copied = start + value.length;
      NAMED_VALUE.lastIndex = copied;
    } else {
      // The value may hold a secret of its own, as a connection string does.
      NAMED_VALUE.lastIndex = match.index + nameEnd.length;
    }
  }
  return masked + text.slice(copied);
}

function nameStartBefore(text: string, index: number): string {
  let start = index;
  while (start > 0 && index - start < 60 && /[\w-]/.test(text.charAt(start - 1))) start--;
  return text.slice(start, index);
}
