/** Decodes the escapes with which source text spells characters. No line break is added or removed. */

const UNICODE_ESCAPE = /\\u([\da-f]{4})/gi;
const OTHER_ESCAPE = /\\[nrt"'\\/]|&(?:#(\d{1,5})|#x([\da-f]{1,4})|([a-z]{2,6}));/gi;
const CHARACTERS: Record<string, string> = {
  amp: "&",
  apos: "'",
  gt: ">",
  hellip: "…",
  ldquo: "“",
  lsquo: "‘",
  lt: "<",
  mdash: "—",
  nbsp: " ",
  ndash: "–",
  quot: '"',
  rdquo: "”",
  rsquo: "’",
};

/** Decodes `\u00e9`, which is how JSON and `.properties` files often hold every letter outside ASCII. */
export function decodeUnicodeEscapes(text: string): string {
  return text.replace(UNICODE_ESCAPE, (_, code: string) => printable(Number.parseInt(code, 16)));
}

/** Also decodes a string's backslash escapes, and HTML's references to punctuation and to numbered characters. */
export function decodeEscapes(text: string): string {
  return decodeUnicodeEscapes(text).replace(OTHER_ESCAPE, (whole, decimal?: string, hex?: string, name?: string) => {
    if (name) return CHARACTERS[name] ?? whole;
    if (decimal ?? hex) return printable(decimal ? Number(decimal) : Number.parseInt(hex!, 16));
    return /[nrt]/.test(whole) ? " " : /[NRT]/.test(whole) ? whole : whole.slice(1);
  });
}

function printable(code: number): string {
  return code < 0x20 ? " " : String.fromCodePoint(code);
}
