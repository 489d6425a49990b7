/** Detects a document's format from its name or, failing that, from its content. */

import { detectLanguage } from "../../parse/languages.ts";

type DetectedFormat = "markdown" | "html" | "text" | "json" | "latex";

const SNIFF_LENGTH = 20_000;
const PDF_MAGIC = "%PDF-";
/** PDF readers accept this many bytes before the magic string. */
const MAX_PDF_MAGIC_OFFSET = 1024;

const HTML_DOCUMENT =
  /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[\s\S]{0,2000}?-->\s*){0,3}<(?:!doctype html|html|head|body)[\s>]/i;
const CLOSED_ELEMENT = /<\/(?:p|div|h[1-6]|li|td|pre|a|span|article|section)>/i;
const LATEX_DOCUMENT = /^[ \t]*\\(?:documentclass|begin\{document\})/m;
const LATEX_FRAGMENT = /^[ \t]*\\(?:chapter|(?:sub){0,2}section|begin)\*?\{/m;
const MARKDOWN_BLOCK = /^(?:#{1,6} \S|```(?!`*\n\n))/m;
const MARKDOWN_HINT = /^---\n\w+:|^\|? ?:?-{3,}:? ?\||\]\([^()\s]{1,500}\)/m;
const JSON_START = /^\s*(?:\{\s*"|\[\s*[[{"\d-])/;

export function isPdf(bytes: Uint8Array, name: string): boolean {
  const start = Buffer.from(bytes.subarray(0, MAX_PDF_MAGIC_OFFSET));
  const at = start.indexOf(PDF_MAGIC);
  return at === 0 || (at > 0 && /\.pdf$/i.test(name));
}

export async function detectFormat(text: string, name: string): Promise<DetectedFormat> {
  if (/\.(?:tex|ltx|latex)$/i.test(name)) return "latex";
  if (/\.(?:txt|text|log|jsonl|ndjson)$/i.test(name)) return "text";
  const language = detectLanguage(name, "");
  if (language === "markdown" || language === "html" || language === "json") return language;
  return language === "text" ? sniffFormat(text) : "text";
}

async function sniffFormat(text: string): Promise<DetectedFormat> {
  const start = text.slice(0, SNIFF_LENGTH);
  if (JSON_START.test(start) && (await import("./json.ts")).looksLikeJson(text)) return "json";
  if (HTML_DOCUMENT.test(start)) return "html";
  if (LATEX_DOCUMENT.test(start.split("```", 1)[0]!)) return "latex";
  if (MARKDOWN_BLOCK.test(start.split(/<pre[\s>]/i, 1)[0]!)) return "markdown";
  if (start.trimStart().startsWith("<") && CLOSED_ELEMENT.test(start)) return "html";
  if (LATEX_FRAGMENT.test(start)) return "latex";
  return MARKDOWN_HINT.test(start) ? "markdown" : "text";
}
