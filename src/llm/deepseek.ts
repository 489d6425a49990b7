/** Chats through DeepSeek, or any other OpenAI-compatible server. */

import { isDeepStrictEqual } from "node:util";
import type { ChatCompletion } from "openai/resources/chat/completions";
import type { CompletionUsage } from "openai/resources/completions";
import type { Settings } from "../config/settings.ts";
import { callOpenAi, explainOpenAiFailure, MissingKeyError, type OpenAiServer } from "../services/openai.ts";
import type { ChatModel, ChatReply, Prompt } from "./chat-model.ts";
import { dialectOf } from "./dialect.ts";
import { costOf, type TokenCounts } from "./prices.ts";
import { textAfterReasoning } from "./reasoning.ts";

/** This is far below DeepSeek's context, and within that of nearly any other server. */
const MAX_PROMPT_TOKENS = 24_000;
const MAX_SOURCE_TOKENS = 8000;
const TRUNCATION_REASONS = ["length", "content_filter", "insufficient_system_resource", "aborted"];

/** Tells whether a key is known to be missing. DeepSeek's own server needs one, and another may not. */
export function lacksKey({ DEEPSEEK_API_KEY, DEEPSEEK_BASE_URL }: Settings): boolean {
  return DEEPSEEK_API_KEY === undefined && /(?:^|\.)deepseek\.com\.?$/.test(new URL(DEEPSEEK_BASE_URL).hostname);
}

export function deepSeekServer(settings: Settings, pro = false): OpenAiServer {
  const model = pro ? "DEEPSEEK_PRO_MODEL" : "DEEPSEEK_MODEL";
  return {
    baseUrl: settings.DEEPSEEK_BASE_URL,
    apiKey: settings.DEEPSEEK_API_KEY,
    settingNames: { baseUrl: "DEEPSEEK_BASE_URL", apiKey: "DEEPSEEK_API_KEY", model },
  };
}

export function deepSeekChatModel(settings: Settings, pro: boolean): ChatModel {
  if (lacksKey(settings)) {
    throw new MissingKeyError("DEEPSEEK_API_KEY is not set. Set it, or set MEMORY_MODE to local or off.");
  }
  const name = pro ? settings.DEEPSEEK_PRO_MODEL : settings.DEEPSEEK_MODEL;
  const server = deepSeekServer(settings, pro);
  const dialect = dialectOf(server.baseUrl, name);
  return {
    provider: "deepseek",
    name,
    promptTokens: MAX_PROMPT_TOKENS,
    sourceTokens: MAX_SOURCE_TOKENS,
    explain: (error) => explainOpenAiFailure(error, server),
    makeRoomForReasoning: () => dialect.expectReasoning(),
    async chat(prompt, signal): Promise<ChatReply> {
      const sentAt = new Date();
      const completion = await complete(server, name, prompt, signal);
      const choice = completion.choices?.[0];
      const content = textOf(choice?.message?.content);
      const text = textAfterReasoning(content) ?? content;
      const counts = countsOf(completion.usage);
      // A server that asks for no key has no account to bill.
      const costUsd = server.apiKey === undefined ? 0 : costOf(settings, { ...counts, pro, at: sentAt });
      return {
        text,
        isTruncated: TRUNCATION_REASONS.includes(choice?.finish_reason ?? ""),
        isAllReasoning: choice?.finish_reason === "length" && text.trim() === "",
        refusal: choice?.message?.refusal ?? undefined,
        usage: { ...counts, costUsd },
      };
    },
  };
}

/** Sends the prompt again for as long as each refusal shows what to change. */
async function complete(
  server: OpenAiServer,
  model: string,
  prompt: Prompt,
  signal: AbortSignal,
): Promise<ChatCompletion> {
  const dialect = dialectOf(server.baseUrl, model);
  for (;;) {
    const request = dialect.request(prompt);
    try {
      return await callOpenAi(server, signal, (client) => client.chat.completions.create(request));
    } catch (error) {
      dialect.learnFrom(error, request);
      if (signal.aborted || isDeepStrictEqual(dialect.request(prompt), request)) throw error;
    }
  }
}

/** Some servers send a list of parts, with the reasoning in parts of other types. */
function textOf(content: unknown): string {
  if (typeof content === "string") return content;
  if (Array.isArray(content)) return content.map(textOf).join("");
  const { type = "text", text } = (content ?? {}) as { type?: string; text?: unknown };
  return ["text", "output_text"].includes(type) && typeof text === "string" ? text : "";
}

function countsOf(usage: (CompletionUsage & { prompt_cache_hit_tokens?: number }) | undefined): TokenCounts {
  return {
    inputTokens: usage?.prompt_tokens ?? 0,
    cachedTokens: usage?.prompt_cache_hit_tokens ?? usage?.prompt_tokens_details?.cached_tokens ?? 0,
    outputTokens: usage?.completion_tokens ?? 0,
  };
}
