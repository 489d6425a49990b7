import { expect, test } from "vitest";
import { parseHeaders } from "../../src/config/headers.ts";
import { hideApiKeys } from "../../src/secrets/api-keys.ts";
import { settingsWith } from "../support/settings.ts";

test.each([
  ["Authorization: Bearer abc", { authorization: "Bearer abc" }],
  ["Authorization:Basic me:p; w", { authorization: `Basic ${btoa("me:p; w")}` }],
  ["Authorization: Basic bWU6cHc=", { authorization: "Basic bWU6cHc=" }],
  [
    "X-Id: one; X-Secret: two, X-Third: 3\r\nX-Last: 4",
    { "x-id": "one", "x-secret": "two", "x-third": "3", "x-last": "4" },
  ],
  ["Cookie: a=b; c=d:e", { cookie: "a=b; c=d:e" }],
  ['{"X-Note": "a; B: c"}', { "x-note": "a; B: c" }],
])("%j is a list of headers", (text, headers) => {
  expect(parseHeaders(text)).toEqual(headers);
});

test.each([
  "Bearer token-with-no-name",
  "Authorization=Bearer token-after-equals",
  "X-Key: token-twice-1; x-key: token-twice-2",
  "X-Key: token-beyond-ascii-é",
  "X-Key: token-before-empty\nX-Other:",
  "Content-Length: 5; X-Key: token-after-length",
  '{"X-Key": "token-in-broken-json"',
  '{"X-Key": ["token-in-array"]}',
])("%j is refused without being shown", (CHROMA_HEADERS) => {
  expect(() => settingsWith({ CHROMA_HEADERS })).toThrow(/^CHROMA_HEADERS is "\[hidden\]" in .*`Name: value`/);
});

test("tokens and passwords are hidden from output, and a plain word is not", () => {
  settingsWith({
    CHROMA_HEADERS: "Authorization: Basic me:open-sesame; X-Gate: Bearer gate-token; X-Id: 0123abcd; X-Team: platform",
  });
  expect(hideApiKeys(`open-sesame ${btoa("me:open-sesame")} gate-token 0123abcd platform`)).toBe(
    "[hidden] [hidden] [hidden] [hidden] platform",
  );
});
