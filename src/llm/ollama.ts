/** Chats through Ollama: chooses a model, and sizes prompts to its context. */

import type { ChatResponse } from "ollama/browser";
import type { Settings } from "../config/settings.ts";
import { isUnreachable } from "../services/http.ts";
import { OllamaApi, type OllamaModel } from "../services/ollama.ts";
import { countTokens } from "../tokens/count.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import {
  type ChatModel,
  type ChatReply,
  MAX_REASONING_REPLY_TOKENS,
  MAX_REPLY_TOKENS,
  messagesOf,
  NoModelError,
  type Prompt,
  TEMPERATURE,
} from "./chat-model.ts";
import { textAfterReasoning } from "./reasoning.ts";

/** A model's own tokenizer may need a third more tokens than ours for the same code. */
const TOKENIZER_MARGIN = 0.75;
/** A local model reads slowly, so more sources than this cost more in waiting than they add. */
const MAX_SOURCE_TOKENS = 3000;
const DEFAULT_CONTEXT_TOKENS = 8192;
/** This is Ollama's own default on most machines. */
const MIN_SHARED_CONTEXT_TOKENS = 4096;

export async function ollamaChatModel(
  settings: Settings,
  allowCloudModel: boolean,
  signal: AbortSignal,
): Promise<ChatModel & Pick<OllamaModel, "isCloud">> {
  const ollama = new OllamaApi(settings);
  const model = await chooseModel(ollama, settings.OLLAMA_MODEL, signal);
  if (model.isCloud && !allowCloudModel) {
    throw new UserError(
      `"${model.name}" runs in Ollama's cloud, which local mode and use_cloud=false rule out. ` +
        "Set OLLAMA_MODEL to a model that runs on this machine.",
    );
  }
  if (model.capabilities?.includes("embedding") && !model.capabilities.includes("completion")) {
    throw new UserError(`"${model.name}" is an embedding model. Set OLLAMA_MODEL to a chat model.`);
  }
  const loadedTokens = model.isCloud ? undefined : await ollama.loadedContextTokens(model.name, signal);
  const { contextTokens, usedTokens } = chooseContext(settings.OLLAMA_CONTEXT_TOKENS, model, loadedTokens);
  const replyTokens = Math.min(MAX_REPLY_TOKENS, Math.floor(usedTokens / 3));
  const think = thinkingLevel(model);
  const mayReason = think !== false || model.capabilities?.includes("thinking") === true;
  /** Reasoning counts as part of the reply, so it gets whatever the prompt leaves. */
  const roomAfter = ({ system, user }: Prompt): number => {
    const left = contextTokens - Math.ceil((countTokens(system) + countTokens(user)) / TOKENIZER_MARGIN);
    return Math.max(replyTokens, Math.min(left, MAX_REASONING_REPLY_TOKENS));
  };
  return {
    provider: "ollama",
    name: model.name,
    isCloud: model.isCloud,
    promptTokens: Math.floor((usedTokens - replyTokens) * TOKENIZER_MARGIN),
    sourceTokens: MAX_SOURCE_TOKENS,
    explain: (error) => ollama.explain(error, model.name),
    async chat(prompt, chatSignal): Promise<ChatReply> {
      const num_predict = mayReason ? roomAfter(prompt) : replyTokens;
      const options = { num_ctx: contextTokens, num_predict, temperature: TEMPERATURE };
      const request = { model: model.name, messages: messagesOf(prompt), think, options };
      const reply = replyOf(await ollama.chat(request, model.isCloud, chatSignal), mayReason);
      const { inputTokens, outputTokens } = reply.usage;
      return { ...reply, hasOverflowed: !model.isCloud && inputTokens + outputTokens > contextTokens };
    },
  };
}

/**
 * Returns the context to ask for, and how much of it to size prompts to. Ollama reloads a model whenever a request's
 * context differs from the loaded one, so that one is kept if it is large enough.
 */
function chooseContext(
  configured: number | undefined,
  model: OllamaModel,
  loaded: number | undefined,
): { contextTokens: number; usedTokens: number } {
  const wanted = Math.min(configured ?? DEFAULT_CONTEXT_TOKENS, model.contextTokens ?? Number.POSITIVE_INFINITY);
  const needed = Math.min(wanted, configured ?? MIN_SHARED_CONTEXT_TOKENS);
  const contextTokens = loaded !== undefined && loaded >= needed ? loaded : wanted;
  return { contextTokens, usedTokens: Math.min(contextTokens, wanted) };
}

/** GPT-OSS cannot stop thinking, and ignores `false`. Ollama refuses a level for a model that it knows not to think. */
function thinkingLevel({ name, architecture, capabilities }: OllamaModel): "low" | false {
  return /gpt-?oss/i.test(`${architecture} ${name}`) && capabilities?.includes("thinking") !== false ? "low" : false;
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
function replyOf(response: Partial<ChatResponse>, mayReason: boolean): ChatReply {
  const content = response.message?.content ?? "";
  const answer = textAfterReasoning(content);
  const text = answer ?? content;
  const isTruncated = response.done_reason === "length";
  // Reasoning that is cut short may have no delimiter at all, and no answer is anywhere near so long.
  const isUnmarkedReasoning = mayReason && answer === undefined && !response.message?.thinking;
  return {
    text,
    isTruncated,
    isAllReasoning: isTruncated && (text.trim() === "" || isUnmarkedReasoning),
    usage: {
      inputTokens: response.prompt_eval_count ?? 0,
      cachedTokens: 0,
      outputTokens: response.eval_count ?? 0,
      costUsd: 0,
    },
  };
}
