/** What Ollama and DeepSeek have in common. */

import { UserError } from "../util/errors.ts";

export interface ChatModel {
  provider: "ollama" | "deepseek";
  name: string;
  /** How many of our tokens are sure to fit in one prompt, with room left for the reply. */
  promptTokens: number;
  /** How many tokens of sources are worth their time and money. */
  sourceTokens: number;
  chat(prompt: Prompt, signal: AbortSignal): Promise<Reply>;
  /** Turns a failure of `chat` into advice. */
  explain(error: unknown): unknown;
}

export interface Prompt {
  system: string;
  user: string;
}

export interface Reply {
  text: string;
  /** Whether the model was stopped before it had finished. */
  isCutShort: boolean;
  usage: CallUsage;
}

export interface CallUsage {
  /** Includes the cached ones. */
  inputTokens: number;
  cachedTokens: number;
  outputTokens: number;
  costUsd: number;
}

/** Enough for a brief, which is the longest text that a model writes here. */
export const REPLY_TOKENS = 1600;
export const TEMPERATURE = 0.1;

/** The user has set up no model at all, which is not a model's failure. */
export class NoModel extends UserError {}
