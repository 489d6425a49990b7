/** Chooses a package's training files, and splits them into passages as a scan does. */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../../src/encoding/decode.ts";
import { categoryOf, detectLanguage } from "../../src/parse/languages.ts";
import { parseFile } from "../../src/parse/parse.ts";
import { type FilePassages, splitIntoPassages } from "../../src/parse/passages.ts";
import { contentHash } from "../../src/util/hash.ts";

export interface SourceFile extends FilePassages {
  path: string;
  language: string;
}

/** A cap keeps the largest packages from costing most of the time and setting most of the vocabulary. */
const MAX_CODE_BYTES = 1_500_000;
const MAX_MARKDOWN_BYTES = 300_000;
const MAX_FILE_BYTES = 150_000;
const MAX_MEAN_LINE_LENGTH = 150;

const VENDORED_FOLDER =
  /^(_?vendor(ed)?|(third|3rd)[-_]?party|extern(al|als)?|deps|contrib-?libs|node_modules|bundled)$/i;
const EXCLUDED_FOLDER =
  /^(\..*|_*tests?_*|.*-tests?|test-?(data|suite)|specs?|fixtures?|bench(es|marks?)?|generated|locales?|build|umd|cjs|esm5?)$/i;
const EXCLUDED_FILE = /^(test_|change|history|news|release|licen[cs]e|contributing|code.of)|[._-](test|spec|min|pb)\./i;
const GENERATED_MARK = /do not edit|@generated|auto-?generated/i;

/** Returns a sample of the package's files, in path order. It is the same on every run. */
export async function sourceFiles(root: string): Promise<SourceFile[]> {
  const bytesLeft = { code: MAX_CODE_BYTES, markdown: MAX_MARKDOWN_BYTES };
  const files: SourceFile[] = [];
  for (const path of sortByHash(listFiles(root, ""))) {
    const language = detectLanguage(path, "");
    const category = language === "markdown" ? language : categoryOf(language);
    if (category !== "code" && category !== "markdown") continue;
    const { size } = statSync(join(root, path));
    if (size > Math.min(bytesLeft[category], MAX_FILE_BYTES)) continue;
    const text = decodeText(readFileSync(join(root, path)));
    if (isGenerated(text)) continue;
    bytesLeft[category] -= size;
    try {
      files.push({ path, language, ...splitIntoPassages(path, text, language, await parseFile(text, language)) });
    } catch (error) {
      console.error(`Skipped ${path}, which could not be parsed: ${error}`);
    }
  }
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

function listFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder + entry.name;
    if (entry.isFile()) return EXCLUDED_FILE.test(entry.name) ? [] : [path];
    const isWanted = entry.isDirectory() && !VENDORED_FOLDER.test(entry.name) && !EXCLUDED_FOLDER.test(entry.name);
    return isWanted ? listFiles(root, `${path}/`) : [];
  });
}

/** Orders paths by their hashes, so that a cap takes a fair sample of the package. */
function sortByHash(paths: string[]): string[] {
  const byHash = new Map(paths.map((path) => [contentHash(path), path]));
  return [...byHash.keys()].sort().map((hash) => byHash.get(hash)!);
}

function isGenerated(text: string): boolean {
  return GENERATED_MARK.test(text.slice(0, 1000)) || text.length > MAX_MEAN_LINE_LENGTH * text.split("\n").length;
}
