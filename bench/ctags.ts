/** Checks our definitions against Universal Ctags': the share of its functions, methods and types that we find too. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { decodeText } from "../src/encoding/decode.ts";
import type { Entity } from "../src/parse/entity.ts";
import { categoryOf, detectLanguage, languageNamed } from "../src/parse/languages.ts";
import { parseFile } from "../src/parse/parse.ts";
import { findFalsePositiveRule, type Tag } from "./ctags-false-positives.ts";
import { loadRepositories } from "./repositories.ts";
import { groupBy, printTable } from "./stats.ts";

interface Options {
  language?: string[];
  repository?: string[];
  misses?: boolean;
  whole?: boolean;
}

interface Check {
  language: string;
  isFound: boolean;
  /** The rule that marks the tag as a false positive. */
  excludedBy: string | undefined;
  description: string;
}

const FUNCTION_KINDS = "function func generator method methodSpec singletonMethod getter setter";
const TYPE_KINDS = "class struct union enum interface trait protocol object annotation type typedef talias typealias";
const COMPARED_KINDS = new Set(`${FUNCTION_KINDS} ${TYPE_KINDS}`.split(" "));
/** Kinds that mean a function or a type in one language and something else in others. */
const COMPARED_IN_LANGUAGE: Record<string, string[]> = {
  typescript: ["alias"],
  elixir: ["module", "macro", "guard", "delegate", "callback"],
  ruby: ["module"],
};

await new Command("bench:ctags")
  .argument("<labels>", "the folder that holds repos.json")
  .argument("<checkouts>", "the folder that holds a checkout of each repository; those it lacks are cloned")
  .option("--language <names...>", "only these languages")
  .option("--repository <names...>", "only these repositories")
  .option("--whole", "read whole checkouts, not only the folders that the benchmark indexes")
  .option("--misses", "list each tag that we do not find or that is set aside")
  .action(compare)
  .parseAsync();

async function compare(labels: string, checkouts: string, options: Options): Promise<void> {
  const wanted = options.language?.map((name) => languageNamed(name) ?? name);
  const checks: Check[] = [];
  for (const { checkout, folder } of loadRepositories(labels, checkouts, options.repository)) {
    for (const [path, tags] of tagsByFile(options.whole ? checkout : join(checkout, folder)))
      checks.push(...(await checkFile(path, tags, wanted)));
  }
  if (options.misses) listMisses(checks);
  report(checks);
}

function tagsByFile(folder: string): Map<string, Tag[]> {
  const options = ["--options=NONE", "--output-format=json", "--fields=NFnKE", "--sort=no", "--links=no"];
  const output = execFileSync("ctags", [...options, "--recurse", "-f", "-", folder], {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const lines = output.split("\n").filter(Boolean);
  const tags = lines.map((line) => JSON.parse(line) as Tag);
  return groupBy(tags, ({ path }) => path);
}

async function checkFile(path: string, tags: Tag[], wanted: string[] | undefined): Promise<Check[]> {
  const text = decodeText(readFileSync(path));
  const language = detectLanguage(path, text);
  if (categoryOf(language) !== "code" || (wanted && !wanted.includes(language))) return [];
  const compared = tags.filter((tag) => isCompared(tag, language));
  if (compared.length === 0) return [];
  const { entities } = await parseFile(text, language);
  const lines = text.split("\n");
  return compared.map((tag) => ({
    language,
    isFound: entities.some((entity) => isSame(entity, tag)),
    excludedBy: findFalsePositiveRule(tag, language, lines),
    description: `${path}:${tag.line} ${tag.kind} ${tag.name} | ${lines[tag.line - 1]?.trim().slice(0, 100)}`,
  }));
}

/** Ctags invents names for anonymous functions and structs, which no one could ask for. */
function isCompared({ kind, name, extras }: Tag, language: string): boolean {
  if (extras?.includes("anonymous") || /^(?:__anon|anonymous(?:Function|Class|Object)|<lambda>)/i.test(name))
    return false;
  return COMPARED_KINDS.has(kind) || (COMPARED_IN_LANGUAGE[language]?.includes(kind) ?? false);
}

function isSame(entity: Entity, tag: Tag): boolean {
  return tag.line >= entity.leadLine && tag.line <= entity.endLine && bareName(entity.name) === bareName(tag.name);
}

/** The two tools differ in whether a name includes its owner, and in the spaces of `operator ==`. */
function bareName(name: string): string {
  return name.replace(/[\s`"']/g, "").replace(/^.*\w[.:\\]+(?=.)/, "");
}

/** A tag that we find and a rule excludes is listed too: one of the two is wrong. */
function listMisses(checks: Check[]): void {
  for (const { isFound, excludedBy, description } of checks) {
    if (excludedBy) console.log(`[${isFound ? "found, yet " : ""}${excludedBy}] ${description}`);
    else if (!isFound) console.log(`[missed] ${description}`);
  }
}

function report(checks: Check[]): void {
  const languages = [...groupBy(checks, ({ language }) => language)].sort(([a], [b]) => a.localeCompare(b));
  const rows = languages.map(([language, all]) => {
    const kept = all.filter(({ excludedBy }) => !excludedBy);
    return [language, all.length, countFound(all), share(all), all.length - kept.length, share(kept)].map(String);
  });
  printTable(["Language", "Tags", "Found", "Raw share", "Set aside", "Share of the rest"], rows);
}

function countFound(checks: Check[]): number {
  return checks.filter(({ isFound }) => isFound).length;
}

function share(checks: Check[]): string {
  return checks.length === 0 ? "-" : `${((100 * countFound(checks)) / checks.length).toFixed(1)}%`;
}
