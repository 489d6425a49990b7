/** Chats through DeepSeek, or any other OpenAI-compatible server. */

import type { CompletionUsage } from "openai/resources/completions";
import type { Settings } from "../config/settings.ts";
import { callOpenAi, explainOpenAiFailure, type OpenAiServer } from "../services/openai.ts";
import { UserError } from "../util/errors.ts";
import { type ChatModel, type ChatReply, MAX_REPLY_TOKENS, messagesOf, TEMPERATURE } from "./chat-model.ts";
import { costOf, type TokenCounts } from "./prices.ts";

/** This is far below DeepSeek's context, and within that of nearly any other server. */
const MAX_PROMPT_TOKENS = 24_000;
const MAX_SOURCE_TOKENS = 8000;
const TRUNCATION_REASONS = ["length", "content_filter", "insufficient_system_resource", "aborted"];

export function deepSeekChatModel(settings: Settings, pro: boolean): ChatModel {
  if (settings.DEEPSEEK_API_KEY === undefined) {
    throw new UserError("DEEPSEEK_API_KEY is not set. Set it, or set MEMORY_MODE to local or off.");
  }
  const modelSetting = pro ? "DEEPSEEK_PRO_MODEL" : "DEEPSEEK_MODEL";
  const name = settings[modelSetting];
  const server: OpenAiServer = {
    baseUrl: settings.DEEPSEEK_BASE_URL,
    apiKey: settings.DEEPSEEK_API_KEY,
    settingNames: { baseUrl: "DEEPSEEK_BASE_URL", apiKey: "DEEPSEEK_API_KEY", model: modelSetting },
  };
  // DeepSeek thinks by default, which is slow and can use up the reply. Other servers reject the parameter.
  const thinking = /^deepseek-/i.test(name) ? { thinking: { type: "disabled" } } : {};
  return {
    provider: "deepseek",
    name,
    promptTokens: MAX_PROMPT_TOKENS,
    sourceTokens: MAX_SOURCE_TOKENS,
    explain: (error) => explainOpenAiFailure(error, server),
    async chat(prompt, signal): Promise<ChatReply> {
      const sentAt = new Date();
      const completion = await callOpenAi(server, signal, (client) =>
        client.chat.completions.create({
          model: name,
          messages: messagesOf(prompt),
          max_tokens: MAX_REPLY_TOKENS,
          temperature: TEMPERATURE,
          ...thinking,
        }),
      );
      const choice = completion.choices?.[0];
      const counts = countsOf(completion.usage);
      return {
        text: choice?.message?.content ?? "",
        isTruncated: TRUNCATION_REASONS.includes(choice?.finish_reason ?? ""),
        usage: { ...counts, costUsd: costOf(settings, { ...counts, pro, at: sentAt }) },
      };
    },
  };
}

function countsOf(usage: (CompletionUsage & { prompt_cache_hit_tokens?: number }) | undefined): TokenCounts {
  return {
    inputTokens: usage?.prompt_tokens ?? 0,
    cachedTokens: usage?.prompt_cache_hit_tokens ?? usage?.prompt_tokens_details?.cached_tokens ?? 0,
    outputTokens: usage?.completion_tokens ?? 0,
  };
}
