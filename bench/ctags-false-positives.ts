/** Detects Ctags tags that are not definitions. The rules read the source text, and never our own entities. */

export interface Tag {
  name: string;
  path: string;
  line: number;
  kind: string;
  extras?: string;
}

type Rule = (tag: Tag, line: string, lines: string[]) => boolean;

const RULES: Record<string, Record<string, Rule>> = {
  bash: { "array assignment": ({ name }) => name.endsWith("=") },
  elixir: { "inside a string": ({ line }, _, lines) => isInHeredoc(lines.slice(0, line - 1)) },
  haskell: { keyword: ({ name }) => /^(?:class|deriving|instance|infix[lr]?)$/.test(name) },
  javascript: {
    "object literal": ({ kind }, line) => kind === "class" && /^\s*(?:var|let|const) [\w$]+ = \{/.test(line),
  },
  kotlin: { "lambda or loop parameter": isKotlinParameter },
  lua: {
    "inside a string": (_, line) => /^[^"]*= *"[^"]*\bfunction\b/.test(line),
    "result of a call": (_, line) => /^[^=]*= *[\w.:]+(?<!\bfunction)\(.*\bfunction\b/.test(line),
  },
  typescript: {
    keyword: ({ name }, line) => name === "if" && /\bif \(/.test(line),
    "`type` that declares nothing": ({ kind }, line) => kind === "alias" && !/\btype\s+[\w$]+\s*(?:[<=]|$)/.test(line),
  },
};

/** Returns the name of the first rule that marks the tag as a false positive, or undefined when none does. */
export function findFalsePositiveRule(tag: Tag, language: string, lines: string[]): string | undefined {
  return Object.entries(RULES[language] ?? {}).find(([, applies]) =>
    applies(tag, lines[tag.line - 1] ?? "", lines),
  )?.[0];
}

function isInHeredoc(linesAbove: string[]): boolean {
  return linesAbove.filter((line) => line.includes('"""')).length % 2 === 1;
}

function isKotlinParameter({ kind, name }: Tag, line: string): boolean {
  const lists = line.match(/\{[^{}]*?->|\bfor \(.*? in /g) ?? [];
  const isDeclared = /\bfun\b/.test(line) && line.includes(`${name}(`);
  return kind === "method" && !isDeclared && lists.some((list) => list.split(/\W+/).includes(name));
}
