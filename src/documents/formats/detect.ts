/** Detects a document's format from its name or, failing that, from its content. */

import { detectLanguage } from "../../parse/languages.ts";

type Detected = "markdown" | "html" | "text" | "json" | "latex";

const SNIFFED_LENGTH = 20_000;
const PDF_MARK = "%PDF-";
/** PDF readers accept this many bytes before the magic string. */
const PDF_MARK_WITHIN = 1024;

const WHOLE_PAGE = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[\s\S]{0,2000}?-->\s*){0,3}<(?:!doctype html|html|head|body)[\s>]/i;
const CLOSED_ELEMENT = /<\/(?:p|div|h[1-6]|li|td|pre|a|span|article|section)>/i;
const LATEX_DOCUMENT = /^[ \t]*\\(?:documentclass|begin\{document\})/m;
const LATEX_PART = /^[ \t]*\\(?:chapter|(?:sub){0,2}section|begin)\*?\{/m;
const MARKDOWN_BLOCK = /^(?:#{1,6} \S|```(?!`*\n\n))/m;
const MARKDOWN_HINT = /^---\n\w+:|^\|? ?:?-{3,}:? ?\||\]\([^()\s]{1,500}\)/m;
const JSON_START = /^\s*(?:\{\s*"|\[\s*[[{"\d-])/;

export function isPdf(bytes: Uint8Array, name: string): boolean {
  const start = Buffer.from(bytes.subarray(0, PDF_MARK_WITHIN));
  const at = start.indexOf(PDF_MARK);
  return at === 0 || (at > 0 && /\.pdf$/i.test(name));
}

export async function detectFormat(text: string, name: string): Promise<Detected> {
  if (/\.(?:tex|ltx|latex)$/i.test(name)) return "latex";
  if (/\.(?:txt|text|log|jsonl|ndjson)$/i.test(name)) return "text";
  const language = detectLanguage(name, "");
  if (language === "markdown" || language === "html" || language === "json") return language;
  return language === "text" ? sniffed(text) : "text";
}

async function sniffed(text: string): Promise<Detected> {
  const start = text.slice(0, SNIFFED_LENGTH);
  if (JSON_START.test(start) && (await import("./json.ts")).readsAsJson(text)) return "json";
  if (WHOLE_PAGE.test(start)) return "html";
  if (LATEX_DOCUMENT.test(start.split("```", 1)[0]!)) return "latex";
  if (MARKDOWN_BLOCK.test(start.split(/<pre[\s>]/i, 1)[0]!)) return "markdown";
  if (start.trimStart().startsWith("<") && CLOSED_ELEMENT.test(start)) return "html";
  if (LATEX_PART.test(start)) return "latex";
  return MARKDOWN_HINT.test(start) ? "markdown" : "text";
}
