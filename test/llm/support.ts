import { expect, onTestFinished } from "vitest";
import { type AnswerRequest, answerQuestion } from "../../src/llm/answer.ts";
import { reportUsage } from "../../src/llm/usage.ts";
import { openMemory } from "../../src/store/memory.ts";
import { startModels } from "../support/models.ts";
import { settingsWith } from "../support/settings.ts";

const login = { name: "login", path: "auth.py", startLine: 3, endLine: 4, line: 3, text: "def login():\n  pass" };
export const longSources = Array.from({ length: 30 }, (_, at) => ({
  ...login,
  path: `file${at}.py`,
  text: "result = compute_something(argument, another_argument)\n".repeat(200),
}));

/** Both stand-ins, and a way to ask them a question. */
export async function setUp(given: Record<string, string | undefined> = {}) {
  const { ollama, deepSeek, variables } = await startModels();
  const settings = settingsWith({ ...variables, ...given });
  const memory = openMemory(settings.CODE_MEMORY_HOME);
  onTestFinished(() => void memory.close());
  const usual = { settings, memory, workspaceId: "w", brief: "A shop.", question: "Who logs in?", sources: [login] };
  const ask = (request: Partial<AnswerRequest> = {}) =>
    answerQuestion({ ...usual, deadline: Date.now() + 50_000, ...request });
  return { ollama, deepSeek, settings, memory, ask, usage: () => reportUsage(memory).total };
}

export const problem = (text: string) => ({ problem: expect.stringContaining(text) });
