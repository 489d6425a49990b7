/** Reads `go.mod` and `go.work`, whose directives take one line each or share a verb in a parenthesised block. */

import { labelled, type ManifestReader, type ModuleConfig, unlessEmpty } from "./manifest.ts";

interface Directive {
  verb: string;
  value?: string;
  /** What follows the arrow of a `replace`. */
  replacement?: string;
  comment?: string;
}

/** A comment, a quoted string, a word, or any other character. */
const TOKEN = /\/\/.*|"[^"]*"|`[^`]*`|(?:[^\s()"`/]|\/(?!\/))+|\S/g;
const INDIRECT = /^\/\/\s*indirect\s*(?:;|$)/;

export const goMod: ManifestReader<Directive[]> = {
  parse: parseDirectives,
  packageInfo: (directives) => ({
    name: firstValue(directives, "module"),
    runtime: labelled("Go", firstValue(directives, "go")),
    dependencies: directives
      .filter(({ verb, comment = "" }) => verb === "require" && !INDIRECT.test(comment))
      .flatMap(({ value }) => value?.replace(/^github\.com\/|\/v\d+$/g, "") ?? []),
    commands: ["go build ./...", "go test ./..."],
  }),
  moduleConfig,
};

export const goWork: ManifestReader<Directive[]> = { parse: parseDirectives, moduleConfig };

function moduleConfig(directives: Directive[]): ModuleConfig {
  const name = firstValue(directives, "module");
  const valuesOf = (wanted: string): string[] =>
    directives.flatMap(({ verb, value }) => (verb === wanted ? value! : []));
  const local = directives.filter(({ verb, replacement = "" }) => verb === "replace" && replacement.startsWith("."));
  return {
    name,
    dependencies: unlessEmpty(valuesOf("require").filter((path) => path.startsWith(`${name}/`))),
    localDependencies: unlessEmpty(local.map(({ value, replacement }) => [value!, replacement!])),
    members: unlessEmpty(valuesOf("use")),
  };
}

function parseDirectives(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: string[] = [];
  for (const line of text.split("\n")) {
    const tokens: string[] = line.match(TOKEN) ?? [];
    if (tokens.includes('"') || tokens.includes("`")) throw new SyntaxError("A string is not closed.");
    const comment = tokens.at(-1)?.startsWith("//") ? tokens.pop() : undefined;
    const [verb = "", value, ...rest] = [...block, ...tokens.map((token) => token.replace(/^["`]|["`]$/g, ""))];
    const replacement = rest.includes("=>") ? rest[rest.indexOf("=>") + 1] : undefined;
    if (tokens.at(-1) === ")") block = [];
    else if (value === "(") block = [verb];
    else if (value !== undefined) directives.push({ verb, value, replacement, comment });
  }
  if (block.length > 0) throw new SyntaxError("A block is not closed.");
  return directives;
}

function firstValue(directives: Directive[], verb: string): string | undefined {
  return directives.find((directive) => directive.verb === verb)?.value;
}
