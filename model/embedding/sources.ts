/** Chooses a package's training files, and splits them into passages as a scan does. */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../../src/encoding/decode.ts";
import { categoryOf, detectLanguage } from "../../src/parse/languages.ts";
import { parseFile } from "../../src/parse/parse.ts";
import { type DividedFile, divideFile } from "../../src/parse/passages.ts";
import { contentHash } from "../../src/util/hash.ts";

export interface SourceFile extends DividedFile {
  path: string;
  language: string;
}

/** A cap keeps the largest packages from costing most of the time and setting most of the vocabulary. */
const CODE_BYTES = 1_500_000;
const MARKDOWN_BYTES = 300_000;
const LARGEST_FILE = 150_000;
const LONGEST_MEAN_LINE = 150;

const COPIED_FOLDER =
  /^(_?vendor(ed)?|(third|3rd)[-_]?party|extern(al|als)?|deps|contrib-?libs|node_modules|bundled)$/i;
const UNINSTRUCTIVE_FOLDER =
  /^(\..*|_*tests?_*|.*-tests?|test-?(data|suite)|specs?|fixtures?|bench(es|marks?)?|generated|locales?|build|umd|cjs|esm5?)$/i;
const UNINSTRUCTIVE_FILE =
  /^(test_|change|history|news|release|licen[cs]e|contributing|code.of)|[._-](test|spec|min|pb)\./i;
const GENERATED_MARK = /do not edit|@generated|auto-?generated/i;

/** Returns a sample of the package's files, in path order. It is the same on every run. */
export async function sourceFiles(root: string): Promise<SourceFile[]> {
  const room = { code: CODE_BYTES, markdown: MARKDOWN_BYTES };
  const files: SourceFile[] = [];
  for (const path of scrambled(ownFiles(root, ""))) {
    const language = detectLanguage(path, "");
    const category = language === "markdown" ? language : categoryOf(language);
    if (category !== "code" && category !== "markdown") continue;
    const { size } = statSync(join(root, path));
    if (size > Math.min(room[category], LARGEST_FILE)) continue;
    const text = decodeText(readFileSync(join(root, path)));
    if (isGenerated(text)) continue;
    room[category] -= size;
    try {
      files.push({ path, language, ...divideFile(path, text, language, await parseFile(text, language)) });
    } catch (error) {
      console.error(`Skipped ${path}, which could not be parsed: ${error}`);
    }
  }
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

function ownFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder + entry.name;
    if (entry.isFile()) return UNINSTRUCTIVE_FILE.test(entry.name) ? [] : [path];
    const isWanted = entry.isDirectory() && !COPIED_FOLDER.test(entry.name) && !UNINSTRUCTIVE_FOLDER.test(entry.name);
    return isWanted ? ownFiles(root, `${path}/`) : [];
  });
}

/** Orders paths by their hashes, so that a cap takes a fair sample of the package. */
function scrambled(paths: string[]): string[] {
  const byHash = new Map(paths.map((path) => [contentHash(path), path]));
  return [...byHash.keys()].sort().map((hash) => byHash.get(hash)!);
}

function isGenerated(text: string): boolean {
  return GENERATED_MARK.test(text.slice(0, 1000)) || text.length > LONGEST_MEAN_LINE * text.split("\n").length;
}
