/** Chats through Ollama: chooses a model, and sizes prompts to its context. */

import type { ChatRequest, ChatResponse } from "ollama/browser";
import type { Settings } from "../config/settings.ts";
import { isUnreachable } from "../services/http.ts";
import { OllamaApi, type OllamaModel } from "../services/ollama.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import {
  type ChatModel,
  type ChatReply,
  MAX_REPLY_TOKENS,
  messagesOf,
  NoModelError,
  TEMPERATURE,
} from "./chat-model.ts";

/** A model's own tokenizer may need a third more tokens than ours for the same code. */
const TOKENIZER_MARGIN = 0.75;
/** A local model reads slowly, so more sources than this cost more in waiting than they add. */
const MAX_SOURCE_TOKENS = 3000;

export async function ollamaChatModel(
  settings: Settings,
  allowCloudModel: boolean,
  signal: AbortSignal,
): Promise<ChatModel> {
  const ollama = new OllamaApi(settings);
  const model = await chooseModel(ollama, settings.OLLAMA_MODEL, signal);
  if (model.isCloud && !allowCloudModel) {
    throw new UserError(
      `"${model.name}" runs in Ollama's cloud, which local mode and use_cloud=false rule out. ` +
        "Set OLLAMA_MODEL to a model that runs on this machine.",
    );
  }
  const contextTokens = Math.min(settings.OLLAMA_CONTEXT_TOKENS, model.contextTokens ?? Number.POSITIVE_INFINITY);
  const replyTokens = Math.min(MAX_REPLY_TOKENS, Math.floor(contextTokens / 3));
  return {
    provider: "ollama",
    name: model.name,
    promptTokens: Math.floor((contextTokens - replyTokens) * TOKENIZER_MARGIN),
    sourceTokens: MAX_SOURCE_TOKENS,
    explain: (error) => ollama.explain(error, model.name),
    async chat(prompt, chatSignal): Promise<ChatReply> {
      const request: ChatRequest & { stream: false; truncate: boolean; shift: boolean } = {
        model: model.name,
        messages: messagesOf(prompt),
        stream: false,
        think: false,
        // Otherwise Ollama silently drops the start of a prompt that is too long, and the instructions with it.
        truncate: false,
        shift: false,
        options: { num_ctx: contextTokens, num_predict: replyTokens, temperature: TEMPERATURE },
      };
      return replyOf(await (await ollama.client(chatSignal)).chat(request));
    },
  };
}

/** Returns the configured model, or else the newest installed one that can chat and is not a cloud model. */
async function chooseModel(
  ollama: OllamaApi,
  configured: string | undefined,
  signal: AbortSignal,
): Promise<OllamaModel> {
  const installed = await ollama.listModels(signal).catch((error: unknown) => {
    const explained = ollama.explain(error);
    throw configured === undefined && isUnreachable(error) ? new NoModelError(errorMessage(explained)) : explained;
  });
  const inspect = (name: string): Promise<OllamaModel> =>
    ollama.inspectModel(name, installed, signal).catch((error: unknown) => {
      throw ollama.explain(error, name);
    });
  if (configured !== undefined) return inspect(configured);
  for (const { name } of installed.filter(isLocalChatModel)) {
    const model = await inspect(name);
    if (isLocalChatModel(model)) return model;
  }
  throw new NoModelError("Ollama has no local chat model. Install one with `ollama pull`, or set MEMORY_MODE=off.");
}

function isLocalChatModel({ name, isCloud, capabilities }: OllamaModel): boolean {
  return !isCloud && (capabilities?.includes("completion") ?? !/embed|minilm|bge-/i.test(name));
}

/** Ollama leaves out counts of zero. */
function replyOf(response: Partial<ChatResponse>): ChatReply {
  return {
    text: response.message?.content ?? "",
    isTruncated: response.done_reason === "length",
    usage: {
      inputTokens: response.prompt_eval_count ?? 0,
      cachedTokens: 0,
      outputTokens: response.eval_count ?? 0,
      costUsd: 0,
    },
  };
}
