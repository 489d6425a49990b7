/** Parses a setting that lists HTTP headers, and finds the secrets in it. */

import { tryOrUndefined } from "../util/errors.ts";

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[ -~]+$/;
/** The request itself decides these. */
const RESERVED_NAME = /^(?:host|connection|content-length|content-type|transfer-encoding)$/;
/** A comma or semicolon inside a value, as in a cookie, is not followed by `Name: `. */
const SEPARATOR = /[\r\n]+|[,;]\s*(?=[\w-]+:\s)/;
const SECRET_NAME = /auth|key|token|secret|pass|cookie|credential|session|signature/;
/** Hiding a word such as a team's name would garble the answers that contain it. */
const PLAIN_WORD = /^[a-z]{1,15}$/i;

/** Parses `Name: value` pairs or a JSON object into lower-case names and values. Returns undefined for anything else. */
export function parseHeaders(text: string): Record<string, string> | undefined {
  const pairs = text.startsWith("{")
    ? tryOrUndefined(() => Object.entries<unknown>(JSON.parse(text)))
    : text.split(SEPARATOR).map((line) => /^([^:]*):(.*)$/.exec(line)?.slice(1) ?? []);
  if (pairs === undefined) return undefined;
  const headers = new Map<string, string>();
  for (const [givenName, givenValue] of pairs) {
    if (typeof givenName !== "string" || typeof givenValue !== "string") return undefined;
    const [name, value] = [givenName.trim().toLowerCase(), encodeBasic(givenValue.trim())];
    if (!HEADER_NAME.test(name) || RESERVED_NAME.test(name) || headers.has(name)) return undefined;
    if (!HEADER_VALUE.test(value)) return undefined;
    headers.set(name, value);
  }
  return Object.fromEntries(headers);
}

/** Lists what must not be shown, longest first: the text, each value, and the credentials within a value. */
export function secretsInHeaders(text: string): string[] {
  const values = Object.entries(parseHeaders(text) ?? {})
    .filter(([name, value]) => SECRET_NAME.test(name) || !PLAIN_WORD.test(value))
    .flatMap(([, value]) => {
      const [, scheme, credentials] = /^(\w+) +(\S+)$/.exec(value) ?? [];
      if (credentials === undefined) return [value];
      const login = scheme?.toLowerCase() === "basic" ? Buffer.from(credentials, "base64").toString() : "";
      return [credentials, login.slice(login.indexOf(":") + 1)];
    });
  return [text, ...values].sort((left, right) => right.length - left.length);
}

/** Base64 has no colon, so `Basic user:password` is still to be encoded. */
function encodeBasic(value: string): string {
  return value.replace(/^Basic +(.*:.*)$/i, (_, login: string) => `Basic ${Buffer.from(login).toString("base64")}`);
}
