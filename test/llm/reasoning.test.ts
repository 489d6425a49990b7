import { expect, test } from "vitest";
import { textAfterReasoning } from "../../src/llm/reasoning.ts";

test.each([
  "<think>Hmm.</think>Yes.",
  "\n<think>\n\n</think>\n\nYes.",
  "Okay, the user asks about `login`.\n</think>\n\nYes.",
  "Okay, it has a stray ` in it.</think>Yes.",
  "The code cuts at `</think>`, and the </think> tag goes.\n</think>\nYes.",
  "<think>It looks for `</think>`.</think> Yes.",
  "<thinking>Hmm.</thinking>Yes.",
  "[THINK]Hmm.[/THINK]Yes.",
  "<|channel>thought\nHmm.<channel|>Yes.",
  "<|channel|>analysis<|message|>Hmm.<|end|><|start|>assistant<|channel|>final<|message|>Yes.",
])("only the answer is left of %j", (text) => {
  expect(textAfterReasoning(text)?.trim()).toBe("Yes.");
});

test("an answer may start with a name, and reasoning that never ends leaves nothing", () => {
  expect(textAfterReasoning("<think>Hmm.</think> login does.")).toBe(" login does.");
  expect(textAfterReasoning("Hmm.\n</think> login does.")).toBe(" login does.");
  expect(textAfterReasoning("Hmm.</think>`login` does.")).toBe("`login` does.");
  expect(textAfterReasoning("<think>Hmm, and")).toBe("");
});

test.each([
  "`strip` cuts at `</think>`\nand returns the rest.",
  'It splits on "</think>" first.',
  "It cuts at the </think> tag.",
  "It removes <think>…</think> Blocks.",
  "The template is:\n```\n</think>\n```",
])("an answer about the tags is kept whole: %j", (text) => {
  expect(textAfterReasoning(text)).toBeUndefined();
});
