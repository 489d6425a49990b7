/** The lower bound for a scan: reads and parses one shard of the listed files with tree-sitter, and drops the trees. */

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Language, Parser } from "web-tree-sitter";

const [list, share, shares] = process.argv.slice(2);
await Parser.init();
const parser = new Parser();
const languages = new Map();
for (const [at, { path, grammar }] of JSON.parse(readFileSync(list, "utf8")).entries()) {
  if (at % Number(shares) !== Number(share)) continue;
  if (!languages.has(grammar)) languages.set(grammar, await Language.load(gunzipSync(readFileSync(grammar))));
  parser.setLanguage(languages.get(grammar));
  parser.parse(readFileSync(path, "utf8")).delete();
}
