/** `query_memory` returns the sources that answer a question, and a model's answer if one is configured. */

import * as z from "zod";
import { answerQuestion } from "../llm/answer.ts";
import { checkCitations } from "../llm/citations.ts";
import type { PromptCode, PromptProse } from "../llm/prompt.ts";
import { ENTITY_KINDS } from "../parse/entity.ts";
import { parseQuestion } from "../search/question.ts";
import type { Call } from "./core/call.ts";
import { defineOperation } from "./core/operation.ts";
import { composeAnswer, DEFAULT_TOKENS, type QueryResult } from "./query/answer.ts";
import { notesForPrompt } from "./query/notes.ts";
import { type FoundSources, findSources, type SourceQuery } from "./query/sources.ts";

const DEFAULT_LIMIT = 10;
const MAX_QUESTION_LENGTH = 8000;

const searchInput = {
  user_query: z
    .string()
    .max(MAX_QUESTION_LENGTH, "it is over the limit of 8,000 characters. Shorten it")
    .regex(/\S/, "it is empty. Ask a question, or give a name")
    .describe("A question, an identifier, an error or UI text"),
  limit: z.int().min(1).max(100).optional().describe(`Max sources (default ${DEFAULT_LIMIT})`),
  max_tokens: z
    .int()
    .min(50)
    .max(100_000)
    .optional()
    .describe(`Budget (default ${DEFAULT_TOKENS}); more adds code bodies`),
  path: z.string().max(1000).optional().describe("Only this folder, file or glob"),
  language: z.string().max(100).optional(),
  kind: z.string().toLowerCase().pipe(z.enum(ENTITY_KINDS)).optional().describe("function, method, class, section, …"),
  category: z.string().max(200).optional().describe("Only notes of this category; or code, or document"),
  explain: z.boolean().optional().describe("Show each ranking signal's share"),
};

const askInput = {
  ...searchInput,
  use_cloud: z.boolean().optional().describe("Force or forbid the cloud model"),
  synthesize: z.boolean().optional().describe("false: sources only, no LLM answer"),
};

export const query = defineOperation({
  tool: {
    name: "query_memory",
    description:
      "Search code, notes and documents by meaning, name or exact text. Ask in the code's language (usually English). Use before grep or reading files. Returns `name` #path:line (distance).",
    effect: "read",
    hidden: ["explain"],
  },
  command: { name: "ask", summary: "Answer a question, with cited sources", arguments: { user_query: "question" } },
  input: askInput,
  run: ask,
  text: ({ text }) => text,
});

export const search = defineOperation({
  command: {
    name: "search",
    summary: "List the sources for a question, with no model",
    arguments: { user_query: "question" },
  },
  input: searchInput,
  run: (input, call) => ask({ ...input, synthesize: false }, call),
  text: ({ text }) => text,
});

async function ask(input: z.output<z.ZodObject<typeof askInput>>, call: Call): Promise<QueryResult> {
  const { user_query, limit, max_tokens, path, language, kind, explain = false } = input;
  const question = parseQuestion(user_query);
  const wantsModel = input.synthesize ?? (call.settings.MEMORY_MODE !== "off" && !question.isSymbol);
  const withBodies = max_tokens !== undefined;
  const request: SourceQuery = {
    question,
    filters: { path, language, kind },
    limit: limit ?? DEFAULT_LIMIT,
    budget: max_tokens ?? DEFAULT_TOKENS,
    withNeighbours: limit === undefined,
    withBodies: withBodies || wantsModel,
    explain,
    category: input.category,
  };
  const opened = await call.openSynced();
  let found = await findSources(opened, request, call);
  let reply: Awaited<ReturnType<typeof answerQuestion>> | undefined;

  if (wantsModel && (found.overview || found.sources.length + found.notes.length > 0)) {
    const { settings, memory, deadline, signal } = call;
    reply = await answerQuestion({
      ...{ settings, memory, deadline, signal, workspaceId: opened.workspaceId },
      brief: () => call.runtime.briefs.current(opened.workspace, opened.index).content,
      question: user_query,
      sources: [...notesForPrompt(found.notes), ...overviewForPrompt(found), ...promptSources(found)],
      useCloud: input.use_cloud,
    });
    // A model is slow enough for a file to be saved meanwhile.
    if (!found.isFresh()) {
      found = await findSources(opened, request, call);
      if ("text" in reply) reply.text = checkCitations(reply.text, promptSources(found)).text;
    }
  }
  return composeAnswer(opened.workspace, found, reply, {
    budget: request.budget,
    withBodies,
    keepAll: limit !== undefined,
  });
}

function overviewForPrompt({ overview }: FoundSources): PromptProse[] {
  return overview ? [{ name: "Map of the codebase", text: overview.text }] : [];
}

function promptSources({ sources, overview }: FoundSources): PromptCode[] {
  const keySymbols = (overview?.cited ?? []).map(({ name, path, line, lines, kind, doc }) => ({
    ...{ name, path, line, startLine: line, endLine: line + lines - 1 },
    text: doc ?? kind,
  }));
  const found = sources.map(({ source: { name, path, line, endLine }, body }) => ({
    ...{ name, path, line, startLine: Math.min(line, body!.firstLine), endLine },
    text: body!.text,
  }));
  return [...keySymbols, ...found];
}
