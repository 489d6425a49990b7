/** Makes the names that frameworks derive from others by convention. */

import { splitIdentifier } from "../../../terms/terms.ts";
import { compilePattern } from "../../descriptor.ts";

const UNCOUNTABLE = /(?:equipment|information|metadata|money|news|series|species|fish|sheep|staff|feedback)$/i;
const PLURALS: [RegExp, string][] = [
  [/(p)erson$/i, "$1eople"],
  [/(child)$/i, "$1ren"],
  [/(?<![a-z])(wom|m)an$/i, "$1en"],
  [/(dat|medi)(?:um|a)$/i, "$1a"],
  [/(quiz)$/i, "$1zes"],
  [/(ind|vert|matr)[ei]x$/i, "$1ices"],
  [/sis$/i, "ses"],
  [/(kni|wi|li)fe$|([lr])f$/i, "$1$2ves"],
  [/([^aeiou])y$/i, "$1ies"],
  [/(x|ch|sh|ss|us|alias)$/i, "$1es"],
  [/s?$/, "s"],
];

/** Returns the English plural of a name's last word. */
export function pluralOf(name: string): string {
  const [ending, plural] = PLURALS.find(([pattern]) => pattern.test(name))!;
  return UNCOUNTABLE.test(name) ? name : name.replace(ending, plural);
}

/** Fills a template such as `{snake}{s}`. `{folder}` is the one that holds the file's `models` or `migrations`. */
export function applyNaming(template: string, name: string, path: string): string {
  const values: Record<string, string> = {
    name,
    lower: name.toLowerCase(),
    snake: splitIdentifier(name).join("_"),
    folder: /([^/]+)\/(?:models|migrations)\b/.exec(path)?.[1] ?? path.split("/").at(-2) ?? "",
  };
  const filled = template.replace(/\{(\w+)\}/g, (_, key: string) => values[key] ?? "").replace(/^_/, "");
  return template.endsWith("{s}") ? pluralOf(filled) : filled;
}

/** Returns the columns that a field or a call stands for, which by default is the one of its own name. */
export function columnsOf(
  variants: { when: string; columns: string[] }[] | undefined,
  name: string,
  text: string,
): string[] {
  for (const { when, columns } of variants ?? []) {
    const match = compilePattern(when).exec(text);
    if (match)
      return columns.map((column) => column.replace(/\{\}|\$(\d)/g, (_, group) => (group ? match[group]! : name)));
  }
  return name === "" ? [] : [name];
}
