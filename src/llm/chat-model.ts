/** Defines the interface that Ollama's and DeepSeek's chat models share. */

import { UserError } from "../util/errors.ts";

export interface ChatModel {
  provider: "ollama" | "deepseek";
  name: string;
  /** The number of our tokens that are sure to fit in one prompt, with room left for the reply. */
  promptTokens: number;
  /** The number of source tokens that are worth their time and money. */
  sourceTokens: number;
  chat(prompt: Prompt, signal: AbortSignal): Promise<ChatReply>;
  /** Turns a failure of `chat` into advice. */
  explain(error: unknown): unknown;
  /** Allows longer replies from now on, and tells whether they were not allowed before. */
  makeRoomForReasoning?(): boolean;
}

export interface Prompt {
  system: string;
  user: string;
}

export interface ChatReply {
  /** The answer, without any reasoning. */
  text: string;
  /** Whether the model was stopped before it had finished. */
  isTruncated: boolean;
  /** Whether it was stopped before it had finished reasoning. */
  isAllReasoning: boolean;
  /** Whether the context filled up while the model wrote, so that the server dropped a part of the prompt. */
  hasOverflowed?: boolean;
  /** The model's reason for giving no answer. */
  refusal?: string;
  usage: CallUsage;
}

export interface CallUsage {
  /** The number of prompt tokens, cached ones included. */
  inputTokens: number;
  cachedTokens: number;
  outputTokens: number;
  costUsd: number;
}

/** This is enough for a brief, which is the longest text that a model writes here. */
export const MAX_REPLY_TOKENS = 1600;
/** This is for a model that cannot be kept from reasoning, since that counts as part of its reply. */
export const MAX_REASONING_REPLY_TOKENS = 8000;
export const TEMPERATURE = 0.1;

/** Reports that the user has set up no model at all, which is not a model's failure. */
export class NoModelError extends UserError {}

export function messagesOf(prompt: Prompt): { role: keyof Prompt; content: string }[] {
  return (["system", "user"] as const).map((role) => ({ role, content: prompt[role] }));
}
