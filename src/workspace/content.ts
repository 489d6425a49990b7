/** Recognises text that nobody wrote to be read: minified code, bulk data and key files. */

import { hasContentKind } from "../parse/languages.ts";
import { baseName, extensionOf } from "../util/paths.ts";
import { readLocalePath } from "./locales.ts";
import { REASON } from "./skip.ts";

const KEY_FILE = /^\s{0,80}(?:-----BEGIN [A-Z\d ]{0,30}PRIVATE KEY|PuTTY-User-Key-File-\d|AGE-SECRET-KEY-1)/;
const CREDENTIAL_JSON = /^\s{0,80}\{\s{0,80}"type": ?"(?:service_account|authorized_user)"/;

/** Smaller data files are samples and settings, and cost little. */
const MAX_SMALL_DATA_LENGTH = 32 * 1024;
const MAX_TREE_LENGTH = 256 * 1024;
const MAX_ORDINARY_LINE_LENGTH = 1000;
/** A minified file has a licence header at most. With more ordinary lines it is source that holds a long literal. */
const MAX_HEADER_LINES = 40;
const SAMPLE_COUNT = 48;
const SAMPLE_LENGTH = 64;

const DEFINITION = /\b(?:return|def|func|fn|function|class)\b/;
const SEPARATORS = /[^A-Za-z\d\xc0-\uffff]+/g;
const NUMBER = /\b(?:0x[\da-f]+|\d[\da-f.]*|[\da-f]{4,})\b|\\[xu][\da-f]+/gi;

/** Returns the reason to skip a file for its text, or undefined when it should be indexed. */
export function skipReasonByContent(path: string, text: string): string | undefined {
  if (KEY_FILE.test(text) || CREDENTIAL_JSON.test(text)) return REASON.secret;
  const extension = extensionOf(baseName(path));
  if (hasContentKind(extension, "longLines")) return undefined;
  if (text.length > MAX_SMALL_DATA_LENGTH && isBulkData(extension, text) && !readLocalePath(path)?.isCertain)
    return REASON.bulkData;
  return skipReasonByLongLines(text);
}

function isBulkData(extension: string, text: string): boolean {
  if (hasContentKind(extension, "table")) return true;
  if (hasContentKind(extension, "tree") && (text.length > MAX_TREE_LENGTH || isListOfRecords(text))) return true;
  return isMostlyNumbers(text) && !DEFINITION.test(text);
}

/** Detects a JSON array, alone or wrapped in an object. Schemas and settings are keyed all the way down. */
function isListOfRecords(text: string): boolean {
  const start = text.slice(0, 200);
  return /^\s*\[/.test(start) || (/^\s*\{[^{[]*\[\s*[{[]/.test(start) && /[}\]]\s*\]\s*\}\s*$/.test(text.slice(-40)));
}

function isMostlyNumbers(text: string): boolean {
  const sample = sampleOf(text);
  const words = sample.replace(NUMBER, "").replace(SEPARATORS, "");
  return words.length < 0.15 * sample.replace(SEPARATORS, "").length;
}

function skipReasonByLongLines(text: string): string | undefined {
  const longLines: string[] = [];
  let ordinaryLines = 0;
  for (let start = 0; start < text.length; ) {
    const newline = text.indexOf("\n", start);
    const end = newline < 0 ? text.length : newline;
    if (end - start > MAX_ORDINARY_LINE_LENGTH) longLines.push(text.slice(start, end));
    else if (end > start && ++ordinaryLines > MAX_HEADER_LINES) return undefined;
    start = end + 1;
  }
  const long = longLines.join("\n");
  if (long.length < Math.max(2 * MAX_ORDINARY_LINE_LENGTH, 0.8 * text.length)) return undefined;
  const sample = sampleOf(long);
  if (shareOf(/[;{}()[\]=<>"]/g, sample) > 0.05) return REASON.minified;
  // Prose has spaces or is not ASCII; what is left is encoded data, which may still be a literal in real code.
  return shareOf(/[^!-~]/g, sample) < 0.02 && ordinaryLines < 2 ? REASON.bulkData : undefined;
}

/** Takes pieces from all over the text, so that a check costs the same at any size. */
function sampleOf(text: string): string {
  const step = Math.max(SAMPLE_LENGTH, Math.floor(text.length / SAMPLE_COUNT));
  return Array.from({ length: SAMPLE_COUNT }, (_, at) => text.slice(at * step, at * step + SAMPLE_LENGTH)).join("");
}

function shareOf(characters: RegExp, text: string): number {
  return (text.match(characters)?.length ?? 0) / text.length;
}
