/** Separates an answer from the reasoning that some models write before it, whatever they are told. */

const DELIMITERS: [opening: string, closing: string][] = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["<thought>", "</thought>"],
  ["[THINK]", "[/THINK]"],
  ["<|START_THINKING|>", "<|END_THINKING|>"],
  ["<|channel>", "<channel|>"],
  ["<|channel|>analysis", "<|channel|>final<|message|>"],
];

const CODE = /```[\s\S]*?```|`[^`\n]*`/g;
/** What follows a delimiter that a sentence only mentions. */
const REST_OF_SENTENCE = /^(?:["'.,;:)]| [a-z])/;

/** Returns what follows the reasoning, which is nothing if that never ends. Returns undefined if there is none. */
export function textAfterReasoning(text: string): string | undefined {
  const prose = text.replace(CODE, (code) => "`".repeat(code.length));
  for (const [opening, closing] of DELIMITERS) {
    const end = endOfReasoning(prose, closing);
    if (text.trimStart().startsWith(opening)) {
      const anyEnd = text.includes(closing) ? text.indexOf(closing) + closing.length : text.length;
      return text.slice(end ?? anyEnd);
    }
    // Many chat templates put the opening delimiter in the prompt, so that the reply has only the closing one.
    if (end !== undefined && !prose.slice(0, end).includes(opening)) return text.slice(end);
  }
  return undefined;
}

function endOfReasoning(prose: string, closing: string): number | undefined {
  for (let at = prose.indexOf(closing); at >= 0; at = prose.indexOf(closing, at + 1)) {
    const end = at + closing.length;
    if (prose[at - 1] === "\n" || !REST_OF_SENTENCE.test(prose.slice(end, end + 2))) return end;
  }
  return undefined;
}
