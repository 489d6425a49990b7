/** Adds and removes the rule that tells an agent when to use the memory, as a marked block in a Markdown file. */

import { UserError } from "../util/errors.ts";
import type { UserFile } from "./user-file.ts";

export const RULE = `## code-memory

- To find where or how something is done, call \`query_memory\` before grep or reading files, then \`get_symbol\` on a citation. Use grep when you need every literal occurrence.
- Call \`get_brief\` once when starting on an unfamiliar project.
- Call \`trace_symbol\` before changing code that other code uses.
- Save decisions and lessons that the code does not show with \`save_to_memory\`.`;

const START = "<!-- code-memory:start -->";
const END = "<!-- code-memory:end -->";

export function hasRule(file: UserFile): boolean {
  return textAround(file) !== undefined;
}

export function withRule(file: UserFile): string {
  const { text, newline } = file;
  const block = [START, RULE, END].join("\n").replaceAll("\n", newline);
  const around = textAround(file);
  if (around) return around.join(block);
  return `${text && text.replace(/.$/, `$&${newline}`) + newline}${block}${newline}`;
}

export function withoutRule(file: UserFile): string {
  const around = textAround(file);
  return around ? around[0].replace(/(?<=\n)\r?\n$/, "") + around[1].replace(/^\r?\n/, "") : file.text;
}

function textAround({ path, text }: UserFile): [string, string] | undefined {
  const [starts, ends] = [text.split(START), text.split(END)];
  if (starts.length === 1 && ends.length === 1) return undefined;
  if (starts.length === 2 && ends.length === 2 && starts[1]!.includes(END)) return [starts[0]!, ends[1]!];
  throw new UserError(
    `${path} is left as it is: it needs one ${START} followed by one ${END}, or neither. Correct that.`,
  );
}
