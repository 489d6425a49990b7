/** Learns which parameters a model takes. OpenAI-compatible servers differ in that, and tell only by refusing. */

import type { ChatCompletionCreateParamsNonStreaming } from "openai/resources/chat/completions";
import { isTooLong, ServiceError } from "../services/http.ts";
import { getOrCreate } from "../util/collections.ts";
import { MAX_REASONING_REPLY_TOKENS, MAX_REPLY_TOKENS, messagesOf, type Prompt, TEMPERATURE } from "./chat-model.ts";

const REFUSAL_STATUSES = [400, 422];
const RENAMED_LIMIT = /max_completion_tokens|unsupported|not supported/i;
const SYSTEM_ROLE_REFUSAL = /not support\w* ['"]?system\b|\bsystem (?:role|message|prompt)s?\b.*\bnot supported/i;

const dialects = new Map<string, Dialect>();

/** Returns what this process has learnt of the model at that server. */
export function dialectOf(baseUrl: string, model: string): Dialect {
  return getOrCreate(dialects, `${baseUrl} ${model}`, () => new Dialect(model));
}

class Dialect {
  /** The parameters that have been refused, and `system` for the role. */
  private readonly refused = new Set<string>();
  private reasons = false;
  /** Whether the server has refused the room for reasoning. */
  private isReplyCapped = false;

  constructor(private readonly model: string) {}

  request({ system, user }: Prompt): ChatCompletionCreateParamsNonStreaming {
    const limitName = this.refused.has("max_tokens") ? "max_completion_tokens" : "max_tokens";
    return {
      model: this.model,
      messages: this.refused.has("system")
        ? [{ role: "user", content: `${system}\n\n${user}` }]
        : messagesOf({ system, user }),
      [limitName]: this.reasons && !this.isReplyCapped ? MAX_REASONING_REPLY_TOKENS : MAX_REPLY_TOKENS,
      ...Object.fromEntries(Object.entries(this.preferences()).filter(([name]) => !this.refused.has(name))),
    };
  }

  /** Makes later requests ask for little reasoning, and leave room for it. Tells whether that is a change. */
  expectReasoning(): boolean {
    const isChange = !this.reasons;
    this.reasons = true;
    return isChange;
  }

  /** Avoids from now on whatever the server refused in this request. */
  learnFrom(error: unknown, sent: ChatCompletionCreateParamsNonStreaming): void {
    if (!(error instanceof ServiceError) || !REFUSAL_STATUSES.includes(error.status ?? 0)) return;
    const names = (name: string): boolean => name in sent && new RegExp(`\\b${name}\\b`, "i").test(error.message);
    if (names("max_tokens") && !isTooLong(error) && RENAMED_LIMIT.test(error.message)) {
      // It is OpenAI's reasoning models that refuse this parameter.
      this.refused.add("max_tokens");
      this.expectReasoning();
    } else if (names("max_tokens") || names("max_completion_tokens") || isTooLong(error)) {
      this.isReplyCapped ||= this.reasons;
    } else if (SYSTEM_ROLE_REFUSAL.test(error.message)) {
      this.refused.add("system");
    } else {
      for (const name of ["temperature", "thinking", "reasoning", "reasoning_effort"].filter(names)) {
        this.refused.add(name);
      }
    }
  }

  /** Returns the parameters without which a model can still answer. */
  private preferences(): Record<string, unknown> {
    if (!/deepseek/i.test(this.model)) {
      return { temperature: TEMPERATURE, ...(this.reasons && { reasoning_effort: "low" }) };
    }
    // DeepSeek's models think by default, which is slow and can use up the reply. Gateways such as OpenRouter, whose
    // names start with the vendor, have a switch of their own.
    return {
      temperature: TEMPERATURE,
      thinking: { type: "disabled" },
      ...(this.model.includes("/") && { reasoning: { enabled: false } }),
    };
  }
}
