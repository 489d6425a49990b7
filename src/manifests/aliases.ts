/** Turns the forms in which bundlers take aliases into patterns with at most one star, like `tsconfig`'s paths. */

import { type Alias, PROJECT_DIR } from "./manifest.ts";
import { entriesOf, propertyOf, type StaticValue } from "./static-values.ts";

/** Matches literal text, then at most one group that takes the rest. A project's own expression is never run. */
const SIMPLE_REGEX = /^\^?((?:\\\W|[^\\.*+?()[\]{}|^$])+)(?:\(\?=\\\/\)|\((\.[*+]\??)\))?(\$)?$/;

/** Reads `{ name: target }`, `[{ find, replacement }]`, webpack's `[{ name, alias }]` and `[[name, target]]`. */
export function readAliases(value: StaticValue): Alias[] {
  if (!Array.isArray(value)) return entriesOf(value).flatMap(([name, target]) => aliasesFor(name, target));
  return value.flatMap((item) => {
    if (Array.isArray(item)) return aliasesFor(item[0], item[1]);
    const name = propertyOf(item, "find") ?? propertyOf(item, "name");
    return aliasesFor(name, propertyOf(item, "replacement") ?? propertyOf(item, "alias"));
  });
}

export function aliasesFor(name: StaticValue, value: StaticValue): Alias[] {
  // webpack's `false` stands for an empty module.
  if (value === false) return [];
  if (Array.isArray(value)) return value.flatMap((each) => aliasesFor(name, each));
  const target = typeof value === "string" ? value.replace(/^(?=\.\.?(?:\/|$)|\/)/, `${PROJECT_DIR}/`) : undefined;
  if (typeof name === "object" && "regex" in name) return fromRegex(name.regex, target);
  if (typeof name !== "string" || name === "") return [];
  // Babel's module resolver takes a regular expression as a key.
  if (name.startsWith("^")) return fromRegex(name, target?.replace("/1", "$1"));
  if (name.length > 1 && name.endsWith("$")) return [{ pattern: name.slice(0, -1), target }];
  const below = { pattern: `${name.replace(/\/\*?$/, "")}/*`, target: target && `${target.replace(/\/\*?$/, "")}/*` };
  return /\/\*?$/.test(name) ? [below] : [{ pattern: name, target }, below];
}

function fromRegex(source: string, target: string | undefined): Alias[] {
  const [, escaped, group, end] = SIMPLE_REGEX.exec(source) ?? [];
  if (escaped === undefined) return [];
  const start = escaped.replace(/\\(.)/g, "$1");
  if (source.endsWith("(?=\\/)")) return [{ pattern: `${start}/*`, target: target && `${target}/*` }];
  if (!group && end) return [{ pattern: start, target }];
  // What the expression does not consume stays at the end of the specifier.
  const leavesRest = !group || (group.endsWith("?") && !end);
  return [
    {
      pattern: `${start}*`,
      target: target && (leavesRest ? `${target.replace("$1", "")}*` : target.replace("$1", "*")),
    },
  ];
}
